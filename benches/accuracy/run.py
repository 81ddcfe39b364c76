#!/usr/bin/env python3
"""Trains a model on each data set, scores it on the dev file, and prints a Markdown table.

DATA holds historical/SET.{train,dev}.tsv, spelling/SET.{train,dev}.tsv, and lexicons/LANGUAGE.txt
with lexicons/en-frequency.txt for spelling. The dev files play no part in training or tuning.
"""

import argparse
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean


@dataclass
class DataSet:
    name: str
    train: Path
    dev: Path
    lexicon: Path


@dataclass
class Usage:
    output: bytes
    seconds: float
    megabytes: float


def data_sets(data: Path, task: str) -> list[DataSet]:
    found = []
    for train in sorted((data / task).glob("*.train.tsv")):
        name = train.name.removesuffix(".train.tsv")
        words = "en-frequency" if task == "spelling" else name.split("-")[0]
        dev = train.with_name(f"{name}.dev.tsv")
        found.append(DataSet(name, train, dev, data / "lexicons" / f"{words}.txt"))
    return found


def run(*command: str | Path, stdin: Path = Path(os.devnull)) -> Usage:
    """The command's output, with its processor time and peak memory."""
    with stdin.open("rb") as source:
        process = subprocess.Popen(command, stdin=source, stdout=subprocess.PIPE)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return Usage(output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def pair_lines(path: Path) -> list[str]:
    return [line for line in path.read_text("utf-8").split("\n") if line.strip()]


def sources(lines: list[str]) -> set[str]:
    return {line.split("\t")[0] for line in lines}


def measure(phifst: str, data: DataSet, lines: list[str], k: int) -> dict[str, float]:
    """The figures of a model that is trained on these lines."""
    with tempfile.TemporaryDirectory() as folder:
        pairs, model, words = (Path(folder, name) for name in ("pairs", "model", "words"))
        pairs.write_text("\n".join(lines), "utf-8")
        lexicon: list[str | Path] = ["--lexicon", data.lexicon] if data.lexicon.exists() else []
        training = run(phifst, "train", pairs, *lexicon, "-o", model, "--quiet")
        scoring = run(phifst, "eval", model, data.dev, "-k", str(k), "--format", "json")
        report = json.loads(scoring.output)
        figures = {
            "identity": 100 * report["all"]["identity"],
            "memorized": 100 * report["memorization"],
            "accuracy": 100 * report["all"]["accuracy"],
            "unseen": 100 * report["unseen"]["accuracy"],
        }
        if k == 1:
            return figures
        unseen = sorted(sources(pair_lines(data.dev)) - sources(lines))
        words.write_text("\n".join(unseen), "utf-8")
        lookup = run(phifst, "lookup", model, "--threads", "1", stdin=words)
        return figures | {
            f"top {k}": 100 * report["all"]["accuracy_at_k"],
            "CER": 100 * report["all"]["character_error_rate"],
            "train s": training.seconds,
            "train GB": training.megabytes / 1024,
            "model MB": model.stat().st_size / 1e6,
            "ms/word": 1000 * lookup.seconds / len(unseen),
        }


def averaged(rows: list[dict[str, float]]) -> dict[str, float]:
    return {column: mean(row[column] for row in rows) for column in rows[0]}


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("task", choices=["historical", "spelling"])
    parser.add_argument("--phifst", default="target/release/phifst")
    parser.add_argument("--tokens", type=int, help="train on so many consecutive pairs only")
    parser.add_argument("--runs", type=int, default=3, help="with --tokens: evenly spaced runs")
    arguments = parser.parse_args()

    rows: list[dict[str, float]] = []
    for data in data_sets(arguments.data, arguments.task):
        lines = pair_lines(data.train)
        if arguments.tokens:
            starts = (number * len(lines) // arguments.runs for number in range(arguments.runs))
            samples = (lines[start : start + arguments.tokens] for start in starts)
            row = averaged([measure(arguments.phifst, data, sample, k=1) for sample in samples])
        else:
            row = measure(arguments.phifst, data, lines, k=5)
        if not rows:
            print_row("set", *row)
            print_row("---", *("--:" for _ in row))
        rows.append(row)
        print_row(data.name, *(f"{figure:.2f}" for figure in row.values()))
    if not rows:
        raise SystemExit(f"no *.train.tsv in {arguments.data / arguments.task}")
    if len(rows) > 1:
        print_row("mean", *(f"{figure:.2f}" for figure in averaged(rows).values()))


if __name__ == "__main__":
    main()
