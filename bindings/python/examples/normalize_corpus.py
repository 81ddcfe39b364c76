"""Normalizes a folder of UTF-8 texts on Dask, into a folder of the same shape.

    python normalize_corpus.py early-modern-en texts normalized
    python normalize_corpus.py model.phi texts normalized --scheduler tcp://scheduler:8786

Without a scheduler it starts one process for each core. With one, the workers need phifst and
both folders under the same paths; the model is sent to them.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from dask.distributed import Client, as_completed

import phifst

FILES_PER_TASK = 16


def normalize_files(model: phifst.Model, files: list[tuple[Path, Path]]) -> list[str]:
    """Writes the target of each source, and returns a message for each file that failed."""
    normalizer = phifst.Normalizer(model)
    failures = []
    for source, target in files:
        try:
            # Going through bytes keeps the line endings.
            text = normalizer.normalize(source.read_bytes().decode())
            target.parent.mkdir(parents=True, exist_ok=True)
            unfinished = target.with_name(target.name + ".part")
            unfinished.write_bytes(text.encode())
            unfinished.replace(target)
        except (OSError, ValueError) as error:
            failures.append(f"{source}: {error}")
    return failures


def normalize_folder(client: Client, model: phifst.Model, texts: Path, output: Path) -> list[str]:
    """Normalizes every *.txt below `texts`, and returns a message for each file that failed."""
    files = [(path, output / path.relative_to(texts)) for path in sorted(texts.rglob("*.txt"))]
    # Small corpora get smaller tasks, so that every worker has some.
    size = max(1, min(FILES_PER_TASK, len(files) // (4 * max(1, len(client.nthreads())))))
    shared_model = client.scatter(model, broadcast=True, hash=False)
    tasks = [
        client.submit(normalize_files, shared_model, files[start : start + size], pure=False)
        for start in range(0, len(files), size)
    ]
    return sorted(failure for task in as_completed(tasks) for failure in task.result())


def main() -> int:
    parser = argparse.ArgumentParser(description="Normalize a folder of texts on Dask.")
    parser.add_argument("model", help="a built-in's name, a compiled model or a manifest")
    parser.add_argument("texts", type=Path, help="the folder with the *.txt files")
    parser.add_argument("output", type=Path, help="the folder to write")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler")
    arguments = parser.parse_args()
    texts, output = arguments.texts.resolve(), arguments.output.resolve()
    if not texts.is_dir():
        parser.error(f"{texts} is not a folder")
    if output.is_relative_to(texts) or texts.is_relative_to(output):
        parser.error("neither folder may lie within the other")

    model = phifst.Model.load(arguments.model)
    local = {"processes": True, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with Client(arguments.scheduler) if arguments.scheduler else Client(**local) as client:
        failures = normalize_folder(client, model, texts, output)
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
