"""What goes into the reading of a marked-up document, and what comes out of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict

from ._records import Word


class DocumentOptions(TypedDict, total=False):
    """The keyword arguments that say what is prose in a document, and how changes are written."""

    markup: Literal["plain", "xml", "tei", "html", "markdown", "tex"] | None
    """By default as a file's extension says, or the document's start."""
    skip: Sequence[str]
    """Elements, TeX commands or environments to leave alone."""
    inline: Sequence[str]
    """Elements or TeX commands that words run through."""
    languages: Sequence[str]
    """Text that is marked as none of these is left alone. By default the model's language."""
    tei: Literal["replace", "choice", "norm"]
    """Whether XML keeps the original, in <choice> or in <w norm="...">."""
    cert: bool
    """With "choice" or "norm", gives each change's confidence as @cert."""
    resp: str | None
    """With "choice" or "norm", each change's @resp."""
    encoding: str | None
    """Of a file that is not Unicode and does not declare one."""


@dataclass(slots=True)
class DocumentWarning:
    """Something in a document that could not be done. Line and column are counted from 1."""

    line: int
    column: int
    message: str

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.message}"


@dataclass(slots=True)
class Document:
    """A rewritten document."""

    output: str
    words: list[Word]
    """Their offsets count in the source and take in markup within a word; `input` is without it."""
    warnings: list[DocumentWarning]
