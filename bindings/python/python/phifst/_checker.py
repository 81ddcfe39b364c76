"""Spell checking."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _native
from ._documents import DocumentOptions
from ._records import Limits, Misspelling, word_list

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._model import Model


class Checker:
    """A spell checker. It remembers the words that it has met, and serves one thread at a time.

    `keep` has words and names that are right, and `k` is the most suggestions for a word: ten by
    default. If the model has context, `check` orders suggestions by the neighbouring words unless
    `context` is false, and with `real_words` it also reports listed words that do not fit.
    """

    __slots__ = ("_native",)

    def __init__(
        self,
        model: Model,
        *,
        keep: Iterable[str] = (),
        k: int | None = None,
        context: bool = True,
        real_words: bool = False,
        **limits: Unpack[Limits],
    ) -> None:
        self._native = _native.Checker(model._native, context, real_words, k, limits)
        for word in word_list(keep):
            self.keep(word)

    def keep(self, word: str) -> None:
        """Takes a word, or each word of a name, as right. One in lower case stands for any case."""
        self._native.keep(word)

    def add(self, word: str) -> None:
        """As `keep`, and suggests the word for its own misspellings."""
        self._native.add(word)

    def is_right(self, word: str) -> bool:
        """Whether a word is right. With a lexicon that takes no search."""
        return self._native.is_right(word)

    def suggestions(self, word: str) -> list[str]:
        """What a word may stand for, the likeliest first."""
        return self._native.suggestions(word)

    def check(self, text: str) -> list[Misspelling]:
        """The wrong words of a text, in their order."""
        return [Misspelling(*row) for row in self._native.check(text)]

    def check_document(self, source: str, **options: Unpack[DocumentOptions]) -> list[Misspelling]:
        """The wrong words in the prose of XML, HTML, Markdown or TeX, with their places there."""
        return [Misspelling(*row) for row in self._native.check_document(source, options)]
