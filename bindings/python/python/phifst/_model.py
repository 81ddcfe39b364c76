"""Models, lookups and sums."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Literal

from . import _native
from ._records import Limits, Match, Results, StrPath, results_of, word_list
from ._streams import Matcher, Normalizer, Scanner

if TYPE_CHECKING:
    from typing_extensions import Unpack

Semiring = Literal["log", "real", "tropical", "count", "boolean"]
Algorithm = Literal[
    "auto", "expand", "memo", "ring", "general", "static-split", "shortest-distance", "closure"
]


class Model:
    """A cascade, ready for lookups. It is immutable, can be shared by threads, and pickles.

    Get one from `Model.load`, `Model.from_bytes`, `phifst.compile` or `phifst.train`.
    """

    __slots__ = ("_native",)

    def __init__(self, native: _native.Model) -> None:
        if not isinstance(native, _native.Model):
            raise TypeError("open a model with Model.load(name_or_path)")
        self._native = native

    @classmethod
    def load(cls, name_or_path: StrPath, *, in_memory: bool = False) -> Model:
        """Opens a built-in such as "en", or a file: a model, manifest, speller or stage.

        A compiled model is mapped, and writing into its file can then kill the process. With
        `in_memory` it is copied instead.
        """
        return cls(_native.Model.load(name_or_path, in_memory))

    @classmethod
    def from_bytes(cls, data: bytes) -> Model:
        """Opens a compiled model from its bytes."""
        return cls(_native.Model.from_bytes(data))

    def to_bytes(self) -> bytes:
        """The bytes of the compiled model."""
        return self._native.to_bytes()

    def save(self, path: StrPath) -> None:
        """Writes the compiled model. The file is replaced whole or not at all."""
        self._native.save(path)

    @property
    def description(self) -> str:
        """What the model is for, in its maker's words."""
        return self._native.description()

    @property
    def stage_names(self) -> list[str]:
        """The names of the stages, in order."""
        return self._native.stage_names()

    def lookup(self, word: str, k: int | None = None, **limits: Unpack[Limits]) -> Results:
        """The `k` best results for a word. By default `k` is the model's, else 1."""
        return results_of(self._native.lookup(word, k, limits))

    def lookup_batch(
        self,
        words: Iterable[str],
        k: int | None = None,
        *,
        threads: int = 0,
        **limits: Unpack[Limits],
    ) -> list[Results]:
        """The results for many words, in their order. With 0 threads it uses all cores."""
        answers = self._native.lookup_batch(word_list(words), k, threads, limits)
        return list(map(results_of, answers))

    def probabilities(
        self, word: str, k: int | None = None, **limits: Unpack[Limits]
    ) -> dict[str, float]:
        """The outputs of `lookup`, in its order, each with p(output | word) within the cutoffs."""
        return dict(self._native.probabilities(word, k, limits))

    def pathsum(
        self,
        word: str,
        semiring: Semiring = "log",
        *,
        algorithm: Algorithm = "auto",
        max_cost: float | None = None,
        beam: float | None = None,
        max_arcs: int | None = None,
    ) -> float:
        """The sum over all paths of a word: an int for "count", and a bool for "boolean".

        The model's cutoffs do not apply; `max_cost` and `beam` prune the lattice.
        """
        return self._native.pathsum(word, semiring, algorithm, (max_cost, beam, max_arcs))

    def matcher(self, **limits: Unpack[Limits]) -> Matcher:
        """A matcher with an empty text. The limits hold for each of its questions."""
        return Matcher(_native.Matcher(self._native, limits))

    def normalize(
        self,
        text: str,
        *,
        threshold: float = 0.0,
        exceptions: Mapping[str, str] | None = None,
        keep: Iterable[str] = (),
        context: bool = True,
        **limits: Unpack[Limits],
    ) -> str:
        """The text with its words rewritten. For many texts, keep a `Normalizer`."""
        normalizer = Normalizer(
            self, threshold=threshold, exceptions=exceptions, keep=keep, context=context, **limits
        )
        return normalizer.normalize(text)

    def scan(
        self,
        text: str,
        *,
        overlapping: bool = False,
        whole_words: bool = False,
        max_length: int | None = None,
        **limits: Unpack[Limits],
    ) -> list[Match]:
        """The spans of a text that the model accepts. For many texts, keep a `Scanner`."""
        return Scanner(
            self, overlapping=overlapping, whole_words=whole_words, max_length=max_length, **limits
        ).scan(text)

    def __reduce__(self) -> tuple[Callable[[bytes], Model], tuple[bytes]]:
        return type(self).from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<phifst.Model {self.stage_names}>"


def compile(*paths: StrPath) -> Model:
    """The model of one manifest, or of stage files in cascade order."""
    return Model(_native.Model.compile(list(paths)))
