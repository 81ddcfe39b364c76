#!/usr/bin/env python3
"""Measures phifst alone on one workload: its techniques, latency, threads, memory and growth.

The folder is laid out as for compare.py.
"""

import random
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import (
    PHIFST,
    RUST_PEERS,
    Workload,
    build,
    fastest,
    lexicon_words,
    lookup,
    microseconds_per_word,
    print_header,
    print_row,
    rounded,
    run,
    workload_parser,
)

STRATEGIES = ("dijkstra", "a-star", "partial-expansion", "lookahead", "dominance", "fastest")
# The plain search is so slow under a language model that the techniques get few words.
TECHNIQUE_WORDS = 100


class Bench(Workload):
    def techniques(self) -> None:
        print_header("strategy", "µs a word, k=1", "k=10")
        for strategy in STRATEGIES:
            commands = (
                lookup(self.model, k, self.max_cost, "--strategy", strategy) for k in (1, 10)
            )
            times = (microseconds_per_word(c, self.words[:TECHNIQUE_WORDS], 0.2) for c in commands)
            print_row(strategy, *map(rounded, times))

    def latency(self) -> None:
        print_header("k", "mean µs", "median", "p99")
        for k in (1, 10, 100):
            output = run([RUST_PEERS, "latency", self.model, self.max_cost, k], self.words).output
            times = [float(line) for line in output.split()]
            p99 = statistics.quantiles(times, n=100, method="inclusive")[-1]
            print_row(k, *map(rounded, (statistics.mean(times), statistics.median(times), p99)))

    def threads(self) -> None:
        print_header("k", "µs a word, one thread", "two threads", "gain")
        for k in (1, 10):
            commands = (lookup(self.model, k, self.max_cost, threads=count) for count in (1, 2))
            one, two = (microseconds_per_word(command, self.words, 1.5) for command in commands)
            print_row(k, rounded(one), rounded(two), f"{one / two:.2f}")

    def memory(self) -> None:
        """Distinct words with the result cache on, which is the worst case."""
        generator = random.Random(0)
        print_header("words", "peak MB")
        for count in (100_000, 300_000, 1_000_000):
            pairs = (generator.sample(self.words, 2) for _ in range(count))
            words = [first[: len(first) // 2 + 1] + second[-3:] for first, second in pairs]
            done = run([PHIFST, "lookup", self.model, "--max-cost", self.max_cost], words)
            print_row(f"{count:,}", rounded(done.peak_megabytes))

    def approximate(self) -> None:
        exact = lookup(self.model, 1, self.max_cost)
        best = run(exact, self.words).output.splitlines()
        exact_time = microseconds_per_word(exact, self.words)
        print_header("width", "µs a word", "times faster", "best answers unchanged")
        for width in (6, 7, 8, 9):
            command = [*exact, f"--approximate={width}"]
            answers = run(command, self.words).output.splitlines()
            same = sum(a.split("\t")[1] == b.split("\t")[1] for a, b in zip(answers, best))
            time = microseconds_per_word(command, self.words)
            print_row(width, rounded(time), rounded(exact_time / time), f"{same} of {len(best)}")

    def growth(self) -> None:
        """The last stage must be a lexicon. It grows by compounds of its own words."""
        generator = random.Random(0)
        words = [word for word, _ in lexicon_words(self.stages[-1])]
        compounds = ["".join(generator.sample(words, 2)) for _ in range(1_000_000)]
        # Nine right words around each query: the same edits in ten times the length.
        frames = [generator.sample(words, 9) for _ in self.words]
        framed = ["".join([*f[:4], word, *f[4:]]) for f, word in zip(frames, self.words)]
        output = run(lookup(self.model, 1, self.max_cost), self.words).output
        meant = [line.split("\t")[1] for line in output.splitlines()]
        long_words = ["".join([*f[:4], word, *f[4:]]) for f, word in zip(frames, meant)]
        long_words += ["".join(generator.sample(words, 10)) for _ in words]
        print_header("lexicon", "words", "compiling, s", "µs a word, k=1", "k=10")
        self.grown("as it is", words, self.words)
        self.grown("with a million compounds", words + compounds, self.words)
        self.grown("words ten times as long", long_words, framed)

    def grown(self, name: str, words: list[str], queries: list[str]) -> None:
        (self.scratch / "words.txt").write_text("".join(word + "\n" for word in words))
        manifest, model = self.scratch / "grown.toml", self.scratch / "grown.phi"
        stages = [f'[[stage]]\ntype = "machine"\nfile = "{stage}"\n' for stage in self.stages[:-1]]
        manifest.write_text("".join(stages) + '[[stage]]\ntype = "words"\nfile = "words.txt"\n')
        compiling = fastest([PHIFST, "compile", manifest, "-o", model], [], 1).seconds
        times = (microseconds_per_word(lookup(model, k, self.max_cost), queries) for k in (1, 10))
        print_row(name, f"{len(set(words)):,}", rounded(compiling), *map(rounded, times))


PARTS: dict[str, Callable[[Bench], None]] = {
    "techniques": Bench.techniques,
    "latency": Bench.latency,
    "threads": Bench.threads,
    "memory": Bench.memory,
    "approximate": Bench.approximate,
    "growth": Bench.growth,
}


def main() -> None:
    parser = workload_parser(__doc__)
    parser.add_argument("parts", nargs="+", choices=list(PARTS))
    arguments = parser.parse_args()
    build()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments, Path(scratch))
        for part in arguments.parts:
            PARTS[part](bench)
            print()


if __name__ == "__main__":
    main()
