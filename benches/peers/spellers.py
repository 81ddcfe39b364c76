#!/usr/bin/env python3
"""Times the built-in `en`, and any trained models, beside Aspell and Hunspell.

Needs Debian's aspell-en, hunspell, hunspell-en-us and time.
"""

import argparse
from pathlib import Path

from measuring import (
    PHIFST,
    Command,
    call,
    load_seconds,
    microseconds_per_word,
    print_header,
    print_row,
    rounded,
    run,
)

# Hunspell takes tens of milliseconds for a word.
WORDS_FOR_HUNSPELL = 100


def report(name: str, command: Command, words: list[str]) -> None:
    peak = run(command, words).peak_megabytes
    speed, load = microseconds_per_word(command, words), load_seconds(command) * 1e3
    print_row(name, rounded(speed), rounded(load), rounded(peak))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("misspellings", type=Path, help="English ones, one to a line")
    parser.add_argument(
        "--trained", nargs=2, type=Path, action="append", default=[], metavar=("MODEL", "WORDS")
    )
    arguments = parser.parse_args()
    call("cargo", "build", "--quiet", "--release")
    typos = arguments.misspellings.read_text().split()
    alone = ["--threads", 1, "--no-cache"]

    print_header("program", "µs a word", "load, ms", "peak MB")
    for limits in ("-k 1", "-k 10 --beam 8", "-k 10"):
        report(f"`lookup en {limits}`", [PHIFST, "lookup", "en", *limits.split(), *alone], typos)
    report("Aspell", ["aspell", "-a", "-d", "en"], typos)
    report("Hunspell", ["hunspell", "-a", "-d", "en_US"], typos[:WORDS_FOR_HUNSPELL])
    for model, words in arguments.trained:
        for k in (1, 5):
            command = [PHIFST, "lookup", model.resolve(), "-k", k, *alone]
            report(f"`lookup {model.name} -k {k}`", command, words.read_text().splitlines())


if __name__ == "__main__":
    main()
