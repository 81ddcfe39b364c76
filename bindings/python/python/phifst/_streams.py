"""The objects that keep something between calls. Each serves one thread at a time."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from . import _native
from ._documents import Document, DocumentOptions, DocumentWarning
from ._records import Alternative, Limits, Match, Results, StrPath, Word, results_of, word_list

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._model import Model


class Matcher:
    """A text that grows and shrinks, with the search for it kept alive. See `Model.matcher`.

    Work is kept when text is taken back, and shared with forks, so keep one matcher for many words.
    """

    __slots__ = ("_native",)

    def __init__(self, native: _native.Matcher) -> None:
        if not isinstance(native, _native.Matcher):
            raise TypeError("make a matcher with model.matcher()")
        self._native = native

    @property
    def text(self) -> str:
        """The text so far."""
        return self._native.text()

    def push(self, text: str) -> None:
        """Adds one character or more."""
        self._native.push(text)

    def pop(self) -> str | None:
        """Takes the last character back, if there is one."""
        return self._native.pop()

    def clear(self) -> None:
        """Takes the whole text back."""
        self._native.clear()

    def fork(self) -> Matcher:
        """A matcher with the same text, which can go on differently."""
        return Matcher(self._native.fork())

    def can_match(self) -> bool:
        """Whether the text, or any that begins with it, has a result. False is always final."""
        return self._native.can_match()

    def best(self, k: int = 1) -> Results:
        """The best results for the text as it is: those of `Model.lookup`."""
        return results_of(self._native.best(k))

    def completions(self, k: int = 1) -> Results:
        """The best results over all texts that begin with this one, itself included."""
        return results_of(self._native.completions(k))

    def __copy__(self) -> Matcher:
        return self.fork()

    def __deepcopy__(self, memo: object) -> Matcher:
        return self.fork()

    def __repr__(self) -> str:
        return f"<phifst.Matcher {self.text!r}>"


class Scanner:
    """Finds the spans that a model accepts, in a text that may come in pieces.

    Of spans that overlap it reports the cheapest, then the leftmost, then the longest; with
    `overlapping`, all. `whole_words` keeps to spans with no letter or digit next to them. A span
    has at most `max_length` symbols; if its default cuts one off, there is a warning.
    """

    __slots__ = ("_native", "_warns")

    def __init__(
        self,
        model: Model,
        *,
        overlapping: bool = False,
        whole_words: bool = False,
        max_length: int | None = None,
        **limits: Unpack[Limits],
    ) -> None:
        self._native = _native.Scanner(model._native, overlapping, whole_words, max_length, limits)
        self._warns = max_length is None

    def feed(self, text: str) -> list[Match]:
        """Reads more of the text, and returns the matches that nothing after it can change."""
        return [Match(*row) for row in self._native.feed(text)]

    def finish(self) -> list[Match]:
        """Ends the text and returns its last matches. The scanner is then ready for another."""
        matches = [Match(*row) for row in self._native.finish()]
        if self._warns and self._native.status() == "truncated":
            self._warns = False
            warnings.warn("spans were given up for their length; raise max_length", stacklevel=2)
        return matches

    def scan(self, text: str) -> list[Match]:
        """The matches of a whole text."""
        return self.feed(text) + self.finish()


class Normalizer:
    """Rewrites the words of running text, remembering the words it has seen. It pickles.

    A word is left alone if the best result's confidence is below `threshold`. `exceptions` maps
    words to their outputs, whatever the model says, and `keep` has words and names to leave alone.
    A model that has context chooses by the neighbouring words unless `context` is false. `k` is the
    most alternatives of a word.
    """

    __slots__ = ("_native", "_remake")

    def __init__(
        self,
        model: Model,
        *,
        threshold: float = 0.0,
        exceptions: Mapping[str, str] | None = None,
        keep: Iterable[str] = (),
        context: bool = True,
        k: int | None = None,
        **limits: Unpack[Limits],
    ) -> None:
        exceptions, keep = dict(exceptions or {}), word_list(keep)
        self._native = _native.Normalizer(
            model._native, threshold, [*exceptions.items()], keep, context, k, limits
        )
        self._remake = partial(
            Normalizer,
            model,
            threshold=threshold,
            exceptions=exceptions,
            keep=keep,
            context=context,
            k=k,
            **limits,
        )

    def normalize(self, text: str) -> str:
        """The text with its words rewritten, and all else as it was."""
        return self._native.normalize(text)

    def analyze(self, text: str) -> list[Word]:
        """All words of the text, changed or not, and what becomes of each."""
        return _words(self._native.analyze(text))

    def normalize_document(self, source: str, **options: Unpack[DocumentOptions]) -> Document:
        """XML, HTML, Markdown or TeX with its prose rewritten, and what became of each word."""
        output, words, warnings = self._native.normalize_document(source, options)
        return Document(output, _words(words), [DocumentWarning(*row) for row in warnings])

    def normalize_file(
        self, source: StrPath, target: StrPath, **options: Unpack[DocumentOptions]
    ) -> list[DocumentWarning]:
        """Rewrites a plain or marked-up file in its own encoding, whole or not at all."""
        rows = self._native.normalize_file(source, target, options)
        return [DocumentWarning(*row) for row in rows]

    def __reduce__(self) -> tuple[Callable[[], Normalizer], tuple[()]]:
        return self._remake, ()


def _words(rows: list[_native._Word]) -> list[Word]:
    return [Word(*row[:-1], [Alternative(*one) for one in row[-1]]) for row in rows]
