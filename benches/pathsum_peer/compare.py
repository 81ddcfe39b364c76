#!/usr/bin/env python3
"""Times `phifst pathsum` against OpenFst's composition and shortest distance on the same words.

The stages are AT&T files whose symbols are single characters, without φ or ρ arcs. Both programs
use one thread. phifst is timed as a whole process, OpenFst without loading its machines. Needs a
C++ compiler and OpenFst (Debian: g++, libfst-dev, libfst-tools).
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EPSILONS = ("@0@", "<eps>")
TOLERANCE = 1e-3  # OpenFst sums in single precision.


def run(*command: object, text: str = "") -> str:
    arguments = [str(part) for part in command]
    return subprocess.run(
        arguments, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def build_peer() -> Path:
    source = Path(__file__).resolve().with_name("openfst_pathsum.cc")
    program = source.parents[2] / "target" / source.stem
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        program.parent.mkdir(exist_ok=True)
        run("c++", "-std=c++17", "-O2", "-DNDEBUG", source, "-lfst", "-o", program)
    return program


def compile_for_openfst(stage: Path, target: Path) -> Path:
    rows = [line.split("\t") for line in stage.read_text(encoding="utf-8").splitlines()]
    for row in rows:
        row[2:4] = ["0" if name in EPSILONS else str(ord(name)) for name in row[2:4]]
    text = "".join("\t".join(row) + "\n" for row in rows)
    run("fstcompile", "--arc_type=log", "-", target, text=text)
    run("fstarcsort", "--sort_type=ilabel", target, target)
    return target


def sums(lines: list[str]) -> list[float]:
    return [float(line.split("\t")[1]) for line in lines]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("phifst", type=Path, help="a release build")
    parser.add_argument("words", type=Path, help="one word a line")
    parser.add_argument("stages", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=500, help="how many of the words to use")
    parser.add_argument("--runs", type=int, default=3, help="the fastest run counts")
    arguments = parser.parse_args()
    words = arguments.words.read_text(encoding="utf-8").split()[: arguments.count]
    text = "".join(word + "\n" for word in words)

    peer = build_peer()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        machines = [
            compile_for_openfst(stage, folder / f"{number}.fst")
            for number, stage in enumerate(arguments.stages)
        ]
        run(arguments.phifst, "compile", *arguments.stages, "-o", folder / "model.phi")
        our_time = their_time = math.inf
        for _ in range(arguments.runs):
            *theirs, seconds = run(peer, *machines, text=text).splitlines()
            their_time = min(their_time, float(seconds))
            start = time.perf_counter()
            ours = run(arguments.phifst, "pathsum", folder / "model.phi", "--threads", 1, text=text)
            our_time = min(our_time, time.perf_counter() - start)

    for word, our_sum, their_sum in zip(words, sums(ours.splitlines()), sums(theirs), strict=True):
        if not math.isclose(our_sum, their_sum, abs_tol=TOLERANCE):
            sys.exit(f"{word}: phifst has {our_sum}, OpenFst has {their_sum}")
    print(f"{len(words)} sums agree")
    print(f"OpenFst  {their_time / len(words) * 1e6:6.0f} µs a word")
    print(f"phifst   {our_time / len(words) * 1e6:6.0f} µs a word")
    print(f"ratio    {their_time / our_time:6.1f}")


if __name__ == "__main__":
    main()
