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
    parallel: bool = False,
    text: str | Iterable[str] = (),
    language: str | None = None,
    encoding: str | None = None,
    threads: int = 0,
) -> Model:
    """A model that turns words such as the sources of `pairs` into their targets.

    Pairs are a file, or pairs of strings. Each lexicon lists target words: it is a file, some
    words, or a mapping from words to counts. `encoding` names a legacy encoding of the files. A
    `Table` in a file's place settles what that leaves in doubt.

    With `parallel`, each pair is a line of an original and its modernization. `text` is running
    text in the target language, or several such, to learn context and words from.
    """
    files = sum(isinstance(one, str | PathLike | Table) for one in (pairs, dev, *lexicons))
    word_lists = [_word_list(lexicon, encoding, files) for lexicon in lexicons]
    texts = [text] if isinstance(text, str) else list(text)
    read = _aligned if parallel else _pairs
    dev_pairs = None if dev is None else read(dev, encoding, files)
    examples = read(pairs, encoding, files)
    return Model(_native.train(examples, word_lists, texts, language, dev_pairs, threads))


def evaluate(
    model: Model,
    pairs: Pairs,
    k: int = 5,
    *,
    parallel: bool = False,
    context: bool = True,
    encoding: str | None = None,
    threads: int = 0,
    **limits: Unpack[Limits],
) -> Evaluation:
    """Looks up the source of each pair, and compares the results with its target.

    Pairs in the order of a text are read in context if the model has it, unless `context` is false.
    """
    read = _aligned if parallel else _pairs
    (overall, seen, unseen), figures, (words, letters) = _native.evaluate(
        model._native, read(pairs, encoding, 1), k, context, threads, limits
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
    return _native.Pairs(_rows(pairs))


def _aligned(lines: Pairs, encoding: str | None, file_count: int) -> _native.Pairs:
    if isinstance(lines, str | PathLike | Table):
        pairs, skipped = _native.Pairs.read_parallel(table_file(lines, encoding, file_count))
    else:
        pairs, skipped = _native.Pairs.align(_rows(lines))
    if skipped:
        message = f"skipped {len(skipped)} lines whose sides do not match, first line {skipped[0]}"
        warnings.warn(message, stacklevel=3)
    return pairs


def _rows(pairs: Mapping[str, str] | Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    return [_pair(row) for row in (pairs.items() if isinstance(pairs, Mapping) else pairs)]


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
