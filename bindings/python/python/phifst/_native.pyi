from typing import Literal, TypeAlias, final

from typing_extensions import Self

from ._records import Limits, Status, StrPath

__all__ = [
    "VERSION",
    "Checker",
    "Matcher",
    "Model",
    "Normalizer",
    "Pairs",
    "Scanner",
    "evaluate",
    "train",
]

_Answer: TypeAlias = tuple[list[tuple[str, float, bool]], Status]
_Match: TypeAlias = tuple[int, int, str, str, float, int, int]
_Decision: TypeAlias = Literal["model", "exception", "doubtful", "unknown", "skipped"]
_Word: TypeAlias = tuple[int, int, str, str, _Decision, float, list[tuple[str, float, float]]]
_Misspelling: TypeAlias = tuple[int, int, str, list[str], int, int, int, int]
_Scores: TypeAlias = tuple[int, float, float, float, float]
_Confusions: TypeAlias = list[tuple[str | None, str, str, int]]

VERSION: str

@final
class Model:
    @staticmethod
    def load(name_or_path: StrPath) -> Model: ...
    @staticmethod
    def compile(paths: list[StrPath]) -> Model: ...
    @staticmethod
    def from_bytes(data: bytes) -> Model: ...
    def to_bytes(self) -> bytes: ...
    def save(self, path: StrPath) -> None: ...
    def description(self) -> str: ...
    def stage_names(self) -> list[str]: ...
    def lookup(self, word: str, k: int | None, limits: Limits) -> _Answer: ...
    def lookup_batch(
        self, words: list[str], k: int | None, threads: int, limits: Limits
    ) -> list[_Answer]: ...
    def probabilities(
        self, word: str, k: int | None, limits: Limits
    ) -> list[tuple[str, float]]: ...
    def pathsum(
        self,
        word: str,
        semiring: str,
        algorithm: str,
        limits: tuple[float | None, float | None, int | None],
    ) -> float: ...

@final
class Matcher:
    def __new__(cls, model: Model, limits: Limits) -> Self: ...
    def text(self) -> str: ...
    def push(self, text: str) -> None: ...
    def pop(self) -> str | None: ...
    def clear(self) -> None: ...
    def fork(self) -> Matcher: ...
    def can_match(self) -> bool: ...
    def best(self, k: int) -> _Answer: ...
    def completions(self, k: int) -> _Answer: ...

@final
class Scanner:
    def __new__(
        cls,
        model: Model,
        overlapping: bool,
        whole_words: bool,
        max_length: int | None,
        limits: Limits,
    ) -> Self: ...
    def feed(self, text: str) -> list[_Match]: ...
    def finish(self) -> list[_Match]: ...
    def status(self) -> Status: ...

@final
class Normalizer:
    def __new__(
        cls,
        model: Model,
        threshold: float,
        exceptions: list[tuple[str, str]],
        keep: list[str],
        context: bool,
        k: int | None,
        limits: Limits,
    ) -> Self: ...
    def normalize(self, text: str) -> str: ...
    def analyze(self, text: str) -> list[_Word]: ...

@final
class Checker:
    def __new__(
        cls, model: Model, context: bool, real_words: bool, k: int | None, limits: Limits
    ) -> Self: ...
    def keep(self, word: str) -> None: ...
    def add(self, word: str) -> None: ...
    def is_right(self, word: str) -> bool: ...
    def suggestions(self, word: str) -> list[str]: ...
    def check(self, text: str) -> list[_Misspelling]: ...

@final
class Pairs:
    def __new__(cls, pairs: list[tuple[str, str]]) -> Self: ...
    @staticmethod
    def read(path: StrPath, encoding: str | None) -> Pairs: ...
    def skipped_lines(self) -> list[int]: ...

def train(
    pairs: Pairs,
    lexicons: list[StrPath | list[str] | list[tuple[str, float]]],
    dev: Pairs | None,
    encoding: str | None,
    threads: int,
) -> Model: ...
def evaluate(
    model: Model, pairs: Pairs, k: int, threads: int, limits: Limits
) -> tuple[
    tuple[_Scores, _Scores | None, _Scores | None],
    tuple[int, float | None, int],
    tuple[_Confusions, _Confusions],
]: ...
