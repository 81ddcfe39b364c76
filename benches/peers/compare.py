#!/usr/bin/env python3
"""Times phifst beside its peers on one workload, and checks that their answers agree.

The folder holds the stages as AT&T text and the words in queries.txt. Needs Debian's hfst,
hfst-ospell, libfst-dev, libfst-tools and time. Exits with 1 if an exact peer disagrees.
"""

import argparse
import math
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measuring import (
    HERE,
    PHIFST,
    RUST_PEERS,
    Command,
    Workload,
    build,
    call,
    lexicon_words,
    load_seconds,
    lookup,
    microseconds_per_word,
    print_header,
    print_row,
    rounded,
    run,
    workload_parser,
)

Answers = dict[str, list[tuple[str, float]]]
TOLERANCE = 1e-3


def parse_tsv(text: str) -> Answers:
    answers: Answers = defaultdict(list)
    for word, output, cost in (line.split("\t") for line in text.splitlines()):
        if math.isfinite(float(cost)):
            answers[word].append((output, float(cost)))
    return answers


def parse_ospell(text: str) -> Answers:
    answers: Answers = defaultdict(list)
    for word, block in re.findall(r'Corrections for "(.*)":\n((?:.+\n)*)', text):
        rows = (line.rsplit(maxsplit=1) for line in block.splitlines())
        answers[word] = [(output, float(cost)) for output, cost in rows]
    return answers


@dataclass(frozen=True)
class Program:
    name: str
    command: Command
    parse: Callable[[str], Answers] = parse_tsv
    # Whether it searches the same cascade, so that any other answer is a fault.
    is_exact: bool = True
    # hfst-ospell counts paths where it should count strings, so its list may have gaps.
    omits_results: bool = False


class Comparison(Workload):
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        super().__init__(arguments, scratch)
        self.edit_cost: float | None = arguments.edit_cost

    def prepare_openfst(self) -> Command:
        rows = (line.split("\t") for stage in self.stages for line in stage.read_text().split("\n"))
        names = ["@0@", *sorted({name for row in rows for name in row[2:4]} - {"@0@"})]
        symbols, program = self.scratch / "symbols.txt", PHIFST.with_name("openfst_lookup")
        symbols.write_text("".join(f"{name}\t{label}\n" for label, name in enumerate(names)))
        machines = [self.scratch / f"{stage.stem}.fst" for stage in self.stages]
        for stage, machine in zip(self.stages, machines):
            call("fstcompile", f"--isymbols={symbols}", f"--osymbols={symbols}", stage, machine)
            call("fstarcsort", machine, machine)
        source = HERE / "openfst_lookup.cc"
        if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
            call("g++", "-std=c++17", "-O2", "-DNDEBUG", source, "-lfst", "-o", program)
        return [program, symbols, self.max_cost, *machines]

    def prepare_ospell(self) -> Command | None:
        if len(self.stages) != 2 or any("<phi>" in stage.read_text() for stage in self.stages):
            return None
        plain, editor, lexicon = (self.scratch / name for name in ("hfst", "editor", "lexicon"))
        for stage, machine in zip(self.stages, (editor, lexicon)):
            call("hfst-txt2fst", stage, "-o", plain)
            call("hfst-fst2fst", "-w", plain, "-o", machine)
        return ["hfst-ospell", "-S", "-X", "-m", editor, "-l", lexicon]

    def peers(self) -> Iterator[tuple[int, Program]]:
        yield 1, Program("OpenFst, lazy composition", self.prepare_openfst())
        if ospell := self.prepare_ospell():
            for k in (1, 10):
                yield (
                    k,
                    Program("hfst-ospell", [*ospell, "-n", k], parse_ospell, omits_results=True),
                )
        if self.edit_cost is not None:
            words, fst_map = self.scratch / "words.tsv", self.scratch / "words.map"
            entries = lexicon_words(self.stages[-1])
            words.write_text("".join(f"{word}\t{cost}\n" for word, cost in entries))
            call(RUST_PEERS, "fst-build", words, fst_map)
            for k in (1, 10):
                symspell = [RUST_PEERS, "symspell", words, self.edit_cost, k]
                yield k, Program("symspell_rs", symspell, is_exact=False)
                levenshtein = [RUST_PEERS, "fst", fst_map, self.edit_cost, k]
                yield k, Program("fst, Levenshtein automaton", levenshtein, is_exact=False)


def agree(theirs: list[tuple[str, float]], ours: list[tuple[str, float]], k: int) -> bool:
    """Ties may fall either way, so `ours` has more than k results to look their outputs up in."""
    costs = dict(ours)
    return len(theirs) == len(ours[:k]) and all(
        abs(cost - ranked) <= TOLERANCE and abs(cost - costs.get(output, math.inf)) <= TOLERANCE
        for (output, cost), (_, ranked) in zip(theirs, ours)
    )


def words_in_time(program: Program, words: list[str], seconds: float) -> list[str]:
    """The first of the words, as many as the program answers in about that time."""
    count = 0
    while count < len(words):
        try:
            took = run(program.command, words[: 4 * count + 1], 2 * seconds).seconds
        except TimeoutError:
            break
        count = 4 * count + 1
        if 3 * took > seconds:
            break
    return words[:count]


def report(workload: Comparison, k: int, program: Program, seconds: float) -> bool:
    """Prints the program's row, and returns whether its answers are acceptable."""
    words = words_in_time(program, workload.words, seconds)
    if not words:
        print_row(program.name, k, f"over {2 * seconds:.0f} s for the first word", *[""] * 4)
        return True
    done = run(program.command, words)
    theirs = program.parse(done.output)
    # hfst-ospell is given no cutoff, since with one it lists only its best result.
    for results in theirs.values():
        results[:] = [result for result in results if result[1] <= workload.max_cost]
    ours = parse_tsv(run(lookup(workload.model, 20 * k, workload.max_cost), words).output)
    if program.omits_results:
        for word, results in ours.items():
            listed = {output for output, _ in theirs[word]}
            best = [result for result in results if result[1] == results[0][1]]
            if listed & {output for output, _ in best}:
                results[:] = [result for result in results if result[0] in listed]
    agreed = sum(agree(theirs[word], ours[word], k) for word in words)
    per_word = microseconds_per_word(program.command, words)
    own_command = lookup(workload.model, k, workload.max_cost)
    own = per_word if program.command == own_command else microseconds_per_word(own_command, words)
    load, peak = load_seconds(program.command) * 1e3, done.peak_megabytes
    figures = map(rounded, (per_word, per_word / own, load, peak))
    print_row(program.name, k, *figures, f"{agreed} of {len(words)}")
    return agreed == len(words) or not program.is_exact


def main() -> None:
    parser = workload_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=6, help="slow peers get fewer words")
    parser.add_argument(
        "--edit-cost",
        type=float,
        help="says that the first stage is up to two unit edits at this cost each, "
        "which lets symspell_rs and the fst crate take part",
    )
    arguments = parser.parse_args()
    build()
    with tempfile.TemporaryDirectory() as scratch:
        workload = Comparison(arguments, Path(scratch))
        own = [
            (k, Program("phifst", lookup(workload.model, k, workload.max_cost))) for k in (1, 10)
        ]
        programs = sorted([*own, *workload.peers()], key=lambda entry: entry[0])
        print_header("program", "k", "µs a word", "× phifst", "load, ms", "peak MB", "same answers")
        verdicts = [report(workload, k, program, arguments.seconds) for k, program in programs]
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
