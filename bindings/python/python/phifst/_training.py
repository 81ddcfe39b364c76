"""Training and evaluation."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING

from . import _native
from ._model import Model
from ._records import Confusion, Evaluation, Limits, Scores, StrPath
from ._tables import Table, TableFile, table_file

if TYPE_CHECKING:
    from typing_extensions import Unpack

Pairs = StrPath | Table | Mapping[str, str] | Iterable[Sequence[str]]
Lexicon = StrPath | Table | Mapping[str, float] | Iterable[str]


def train(
    pairs: Pairs,
    *lexicons: Lexicon,
    dev: Pairs | None = None,
    encoding: str | None = None,
    threads: int = 0,
) -> Model:
    """A model that turns words such as the sources of `pairs` into their targets.

    Pairs are a file, or pairs of strings. Each lexicon lists target words: it is a file, some
    words, or a mapping from words to counts. `encoding` names a legacy encoding of the files. A
    `Table` in a file's place settles what that leaves in doubt.
    """
    files = sum(isinstance(one, str | PathLike | Table) for one in (pairs, dev, *lexicons))
    word_lists = [_word_list(lexicon, encoding, files) for lexicon in lexicons]
    dev_pairs = None if dev is None else _pairs(dev, encoding, files)
    return Model(_native.train(_pairs(pairs, encoding, files), word_lists, dev_pairs, threads))


def evaluate(
    model: Model,
    pairs: Pairs,
    k: int = 5,
    *,
    encoding: str | None = None,
    threads: int = 0,
    **limits: Unpack[Limits],
) -> Evaluation:
    """Looks up the source of each pair, and compares the results with its target."""
    (overall, seen, unseen), figures, (words, letters) = _native.evaluate(
        model._native, _pairs(pairs, encoding, 1), k, threads, limits
    )
    return Evaluation(
        Scores(*overall),
        None if seen is None else Scores(*seen),
        None if unseen is None else Scores(*unseen),
        *figures,
        [Confusion(*row) for row in words],
        [Confusion(*row) for row in letters],
    )


def _pairs(pairs: Pairs, encoding: str | None, file_count: int) -> _native.Pairs:
    if isinstance(pairs, str | PathLike | Table):
        file = table_file(pairs, encoding, file_count)
        read = _native.Pairs.read(file)
        if skipped := read.skipped_lines():
            message = f"{file.path}:{skipped[0]}: skipped {len(skipped)} lines that lack a word"
            warnings.warn(message, stacklevel=3)
        return read
    rows = pairs.items() if isinstance(pairs, Mapping) else pairs
    return _native.Pairs([_pair(row) for row in rows])


def _pair(row: Sequence[str]) -> tuple[str, str]:
    if isinstance(row, str) or len(row) != 2:
        raise ValueError(f"a pair is a source and a target, not {row!r}")
    return row[0], row[1]


def _word_list(
    lexicon: Lexicon, encoding: str | None, file_count: int
) -> TableFile | list[str] | list[tuple[str, float]]:
    if isinstance(lexicon, str | PathLike | Table):
        return table_file(lexicon, encoding, file_count)
    return list(lexicon.items()) if isinstance(lexicon, Mapping) else list(lexicon)
