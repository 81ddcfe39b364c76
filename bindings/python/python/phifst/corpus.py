"""A folder of plain or marked-up texts, normalized on a Dask cluster into a folder of its shape.

    python -m phifst.corpus early-modern-en texts normalized --tei choice

Each file is written whole or not at all, and a run that was interrupted goes on where it was.
This module needs the extra `phifst[dask]`.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ._documents import DocumentOptions
from ._model import Model
from ._native import VERSION
from ._records import StrPath, word_list
from ._streams import Normalizer

try:
    from dask.distributed import Client, as_completed
except ImportError as error:
    raise ImportError("phifst.corpus needs Dask: pip install 'phifst[dask]'") from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["CorpusReport", "normalize_corpus"]

_PATTERNS = ("*.txt", "*.xml", "*.tei")
# Holds a digest of the model and the settings. Only outputs that are newer than it are done.
_STAMP = ".phifst-corpus"
# The files of a task share a normalizer's cache.
_FILES_PER_TASK = 16
# Small corpora get smaller tasks, so that every worker has about this many.
_TASKS_PER_WORKER = 4


@dataclass
class CorpusReport:
    """What became of a corpus. Paths are relative to its folder."""

    written: list[Path] = field(default_factory=list)
    up_to_date: list[Path] = field(default_factory=list)
    """The files that an earlier run wrote."""
    failures: list[str] = field(default_factory=list)
    """A message for each file that could not be read or written."""
    warnings: list[str] = field(default_factory=list)
    """A message for each change that could not be written into its document."""


@dataclass(frozen=True)
class _Settings:
    threshold: float
    exceptions: dict[str, str]
    keep: list[str]
    context: bool
    options: DocumentOptions


def normalize_corpus(
    model: Model,
    texts: StrPath,
    output: StrPath,
    *,
    client: Client | None = None,
    patterns: Iterable[str] = _PATTERNS,
    progress: Callable[[int, int], object] | None = None,
    threshold: float = 0.0,
    exceptions: Mapping[str, str] | None = None,
    keep: Iterable[str] = (),
    context: bool = True,
    **options: Unpack[DocumentOptions],
) -> CorpusReport:
    """Does `Normalizer.normalize_file` for each file below `texts` that matches a pattern.

    Without a `client` it starts a process for each core. The workers of a client need phifst, and
    both folders under the same paths; the model is sent to them. `progress` is called with the
    number of files that are finished and of all that are to be done.

    Raises ValueError if the folders overlap or a setting is bad. A file that fails is reported,
    and the others go on.
    """
    texts, output = Path(texts).resolve(), Path(output).resolve()
    if not texts.is_dir():
        raise NotADirectoryError(f"{texts} is not a folder")
    if output.is_relative_to(texts) or texts.is_relative_to(output):
        raise ValueError("neither folder may lie within the other")
    if isinstance(patterns, str):
        raise TypeError("patterns must be an iterable of strings, not one string")
    settings = _Settings(threshold, dict(exceptions or {}), word_list(keep), context, options)
    # Bad settings fail here, once, and before the outputs of an earlier run count as outdated.
    trial: DocumentOptions = {"markup": "xml", **options}
    _normalizer(model, settings).normalize_document("<text/>", **trial)

    stamp = _prepare(output, _digest(model, settings))
    found = {path for pattern in patterns for path in texts.rglob(pattern) if path.is_file()}
    report, due = CorpusReport(), list[Path]()
    for name in sorted(path.relative_to(texts) for path in found):
        is_done = _is_newer(output / name, than=[texts / name, stamp])
        (report.up_to_date if is_done else due).append(name)
    for part in _run(client, model, settings, (texts, output), due):
        report.written += part.written
        report.failures += part.failures
        report.warnings += part.warnings
        if progress:
            progress(len(report.written) + len(report.failures), len(due))
    report.written.sort()
    report.failures.sort()
    report.warnings.sort()
    return report


def _normalizer(model: Model, settings: _Settings) -> Normalizer:
    return Normalizer(
        model,
        threshold=settings.threshold,
        exceptions=settings.exceptions,
        keep=settings.keep,
        context=settings.context,
    )


def _digest(model: Model, settings: _Settings) -> str:
    described = json.dumps([VERSION, vars(settings)], sort_keys=True).encode()
    return hashlib.sha256(described + model.to_bytes()).hexdigest()


def _prepare(output: Path, digest: str) -> Path:
    """Clears away what killed workers left, and renews the stamp if the settings have changed."""
    output.mkdir(parents=True, exist_ok=True)
    for draft in output.rglob(".phifst-*.tmp"):
        draft.unlink()
    stamp = output / _STAMP
    if not stamp.exists() or stamp.read_text(errors="replace") != digest:
        stamp.write_text(digest)
    return stamp


def _is_newer(target: Path, than: list[Path]) -> bool:
    return target.is_file() and all(
        target.stat().st_mtime_ns >= path.stat().st_mtime_ns for path in than
    )


def _run(
    client: Client | None,
    model: Model,
    settings: _Settings,
    folders: tuple[Path, Path],
    names: list[Path],
) -> Iterator[CorpusReport]:
    if not names:
        return
    if client is None:
        with Client(processes=True, threads_per_worker=1, dashboard_address="127.0.0.1:0") as local:
            yield from _run(local, model, settings, folders, names)
        return
    workers = max(1, sum(client.nthreads().values()))
    size = max(1, min(_FILES_PER_TASK, len(names) // (_TASKS_PER_WORKER * workers)))
    shared = client.scatter([model, settings], broadcast=True, hash=False)
    tasks = [
        client.submit(_normalize_files, *shared, folders, names[start : start + size], pure=False)
        for start in range(0, len(names), size)
    ]
    try:
        for task in as_completed(tasks):
            yield task.result()
    finally:
        client.cancel(tasks)


def _normalize_files(
    model: Model, settings: _Settings, folders: tuple[Path, Path], names: list[Path]
) -> CorpusReport:
    normalizer, report = _normalizer(model, settings), CorpusReport()
    for name in names:
        source, target = (folder / name for folder in folders)
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            warnings = normalizer.normalize_file(source, target, **settings.options)
        except (OSError, ValueError) as error:
            report.failures.append(str(error))
        else:
            report.written.append(name)
            report.warnings += [f"{source}:{warning}" for warning in warnings]
    return report


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m phifst.corpus", description="Normalize a folder of texts on Dask."
    )
    add = parser.add_argument
    add("model", help="a built-in's name, a compiled model or a manifest")
    add("texts", help="the folder to read")
    add("output", help="the folder to write")
    add("--scheduler", help="the address of a Dask scheduler; without it, all local cores")
    add("--pattern", action="append", help=f"the files to take; by default {' '.join(_PATTERNS)}")
    add("--threshold", type=float, default=0.0, help="the confidence that a change needs")
    add("--tei", choices=["replace", "choice", "norm"], default="replace", help="how to write XML")
    add("--cert", action="store_true", help="give each change's confidence as @cert")
    add("--resp", help="give each change this @resp")
    add("--skip", action="append", default=[], help="an element to leave alone")
    add("--inline", action="append", default=[], help="an element that words run through")
    add("--encoding", help="of the files that are not Unicode and declare none")
    return parser


def _show_progress(finished: int, total: int) -> None:
    print(f"\r{finished} of {total} files", end="\n" if finished == total else "", file=sys.stderr)


def _main() -> int:
    given = _parser().parse_args()
    try:
        report = normalize_corpus(
            Model.load(given.model),
            given.texts,
            given.output,
            client=Client(given.scheduler) if given.scheduler else None,
            patterns=given.pattern or _PATTERNS,
            progress=_show_progress if sys.stderr.isatty() else None,
            threshold=given.threshold,
            tei=given.tei,
            cert=given.cert,
            resp=given.resp,
            skip=given.skip,
            inline=given.inline,
            encoding=given.encoding,
        )
    except (OSError, ValueError) as error:
        print(error, file=sys.stderr)
        return 1
    counts = len(report.written), len(report.up_to_date), len(report.failures)
    summary = "{} written, {} up to date, {} failed".format(*counts)
    print(*report.warnings, *report.failures, summary, sep="\n", file=sys.stderr)
    return 1 if report.failures else 0


if __name__ == "__main__":
    # Workers find a task's function by its module's name, which must not be __main__.
    from phifst import corpus

    sys.exit(corpus._main())
