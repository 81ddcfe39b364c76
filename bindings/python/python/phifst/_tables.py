"""Files of pairs and of words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from ._records import StrPath


@dataclass(frozen=True)
class Table:
    """A file of pairs or of words, with what it leaves in doubt. It can stand for its path."""

    path: StrPath
    _: KW_ONLY
    columns: str | Sequence[int | str] | None = None
    """Source, target and perhaps count, or word and perhaps count: numbers from 1, or names."""
    header: bool | None = None
    """Whether the first row names the columns."""
    separator: str | None = None
    """What stands between cells: "tab", "space", "none", or the characters themselves."""
    sheet: str | int | None = None
    """The sheet of a workbook, by its name or its number from 1."""
    encoding: str | None = None
    """The file's own legacy encoding."""


class TableFile(NamedTuple):
    """A table as the native module takes it."""

    path: StrPath
    encoding: str | None
    shares_encoding: bool
    columns: str | None
    header: bool | None
    separator: str | None
    sheet: str | None


def table_file(file: StrPath | Table, encoding: str | None, file_count: int) -> TableFile:
    """`encoding` was named for `file_count` files, of which some may be in UTF-8."""
    table = file if isinstance(file, Table) else Table(file)
    columns = table.columns
    return TableFile(
        table.path,
        table.encoding or encoding,
        table.encoding is None and file_count > 1,
        columns if columns is None or isinstance(columns, str) else ",".join(map(str, columns)),
        table.header,
        table.separator,
        None if table.sheet is None else str(table.sheet),
    )
