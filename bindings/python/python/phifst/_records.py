"""What goes into a search and what comes out of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Literal, TypedDict

StrPath = str | PathLike[str]
Status = Literal["complete", "truncated", "approximate"]


class Limits(TypedDict, total=False):
    """The keyword arguments that limit a search. What is left out is taken from the model."""

    max_cost: float | None
    """Only results that cost this much or less."""
    max_cost_per_char: float | None
    """Only results that cost at most this much for each character of the input."""
    beam: float | None
    """Only results that cost at most this much more than the best."""
    max_steps: int | None
    """Truncates a search after this many steps; 0 for no cap."""
    timeout: float | None
    """Truncates a search after this many seconds."""
    approximate: float | None
    """Trades exactness for speed: drops the paths that are this far behind the best."""


@dataclass(slots=True)
class Candidate:
    """An output, and the cost of its cheapest path."""

    output: str
    cost: float
    fallback: bool = False
    """Whether this is just the input, which trained models give when they have no result."""


class Results(list[Candidate]):
    """A list of results, the best first. If `status` is "truncated", there may be more."""

    __slots__ = ("status",)

    def __init__(self, results: Iterable[Candidate] = (), status: Status = "complete") -> None:
        super().__init__(results)
        self.status = status


def results_of(answer: tuple[list[tuple[str, float, bool]], Status]) -> Results:
    rows, status = answer
    return Results([Candidate(*row) for row in rows], status)


@dataclass(slots=True)
class Match:
    """A span that a model accepts: `text[start:end]` is `input`."""

    start: int
    end: int
    input: str
    output: str
    cost: float
    byte_start: int
    """Where it starts in the text's UTF-8."""
    byte_end: int


@dataclass(slots=True)
class Alternative:
    """One of a model's results for a word of running text."""

    output: str
    cost: float
    confidence: float
    """The probability that it is right."""


@dataclass(slots=True)
class Word:
    """A word of running text and what becomes of it: `text[start:end]` is `input`."""

    start: int
    end: int
    input: str
    output: str
    decision: Literal["model", "exception", "doubtful", "unknown", "skipped"]
    confidence: float
    alternatives: list[Alternative]


@dataclass(slots=True)
class Misspelling:
    """A wrong word of a text: `text[start:end]` is `word`."""

    start: int
    end: int
    word: str
    suggestions: list[str]
    byte_start: int
    """Where it starts in the text's UTF-8."""
    byte_end: int
    utf16_start: int
    """Where it starts in UTF-16 code units, as JavaScript and Java count."""
    utf16_end: int


def word_list(words: Iterable[str]) -> list[str]:
    if isinstance(words, str):
        raise TypeError("words must be an iterable of strings, not one string")
    return list(words)


@dataclass(slots=True)
class Scores:
    """Figures for a set of pairs. All but the first are fractions."""

    pairs: int
    accuracy: float
    accuracy_at_k: float
    character_error_rate: float
    identity: float
    """The accuracy of leaving every word alone."""


@dataclass(slots=True)
class Confusion:
    """A mistake, and how often it was made. A confusion of letters has no source."""

    source: str | None
    expected: str
    found: str
    count: int


@dataclass(slots=True)
class Evaluation:
    """How a model did on some pairs."""

    all: Scores
    seen: Scores | None
    """Over the pairs whose source a trained model remembers."""
    unseen: Scores | None
    k: int
    memorization: float | None
    """The accuracy of giving each seen word its commonest target, and leaving the rest alone."""
    truncated: int
    """How many pairs had a lookup that reached a limit."""
    word_confusions: list[Confusion]
    letter_confusions: list[Confusion]
