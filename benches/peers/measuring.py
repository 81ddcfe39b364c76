"""What the benchmark scripts share: building the programs, and timing them as whole processes."""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PHIFST = ROOT / "target/release/phifst"
PEERS_TARGET = ROOT / "target/peers"
RUST_PEERS = PEERS_TARGET / "release/examples/rust_peers"

Command = Sequence[object]


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float
    peak_megabytes: float


class Workload:
    """The stages and the words that the arguments name, and their compiled model."""

    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.stages: list[Path] = [arguments.folder / f"{name}.att" for name in arguments.stages]
        self.words = (arguments.folder / "queries.txt").read_text().split()[: arguments.words]
        self.max_cost: float = arguments.max_cost
        self.scratch = scratch
        self.model = scratch / "model.phi"
        call(PHIFST, "compile", *self.stages, "-o", self.model)


def workload_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=lambda name: Path(name).resolve())
    parser.add_argument("--stages", nargs="+", default=["editor", "lexicon"], metavar="NAME")
    parser.add_argument("--max-cost", type=float, default=1000)
    parser.add_argument("--words", type=int, help="use only the first words")
    return parser


def call(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True, cwd=ROOT)


def build() -> None:
    call("cargo", "build", "--quiet", "--release")
    package = ["--manifest-path", HERE / "Cargo.toml", "--target-dir", PEERS_TARGET]
    call("cargo", "build", "--quiet", "--release", "--examples", *package)


def run(command: Command, words: Sequence[str], limit: float = 600) -> Run:
    """Feeds the words to a program. Raises TimeoutError if it takes over `limit` seconds."""
    with tempfile.TemporaryDirectory() as name:
        questions, answers, peak = (Path(name) / file for file in ("in", "out", "peak"))
        questions.write_text("".join(word + "\n" for word in words))
        # A child of this process would report the memory of this process as its own peak.
        watched = ["timeout", limit, "time", "--format=%M", f"--output={peak}", *command]
        with questions.open() as stdin, answers.open("w") as stdout:
            start = time.perf_counter()
            done = subprocess.run(list(map(str, watched)), stdin=stdin, stdout=stdout, check=False)
            seconds = time.perf_counter() - start
        if done.returncode == 124:
            raise TimeoutError
        done.check_returncode()
        return Run(answers.read_text(), seconds, int(peak.read_text()) / 1024)


def fastest(command: Command, words: Sequence[str], runs: int = 3) -> Run:
    return min((run(command, words) for _ in range(runs)), key=lambda done: done.seconds)


def load_seconds(command: Command) -> float:
    """The time that a program takes with no words, beyond what starting any program takes."""
    return max(0.0, fastest(command, []).seconds - fastest(["true"], []).seconds)


def microseconds_per_word(command: Command, words: Sequence[str], seconds: float = 0.5) -> float:
    """Without loading, and the best of some runs that each repeat the words for about `seconds`."""
    idle = fastest(command, []).seconds
    # The load time varies, and must be small beside the time that it is taken off.
    seconds, repeats = max(seconds, 4 * idle), 1
    while (busy := run(command, list(words) * repeats).seconds - idle) < seconds / 2:
        repeats *= min(8, max(2, round(seconds / max(busy, 1e-3))))
    if busy < 4 * seconds:
        busy = min(busy, fastest(command, list(words) * repeats, 5).seconds - idle)
    return busy / (repeats * len(words)) * 1e6


def lookup(model: Path, k: int, max_cost: float, *more: object, threads: int = 1) -> Command:
    limits = ["-k", k, "--max-cost", max_cost, "--max-steps", 0]
    return [PHIFST, "lookup", model, *limits, "--threads", threads, "--no-cache", *more]


def lexicon_words(path: Path) -> list[tuple[str, float]]:
    """The words of an acyclic acceptor in AT&T text, with their costs, sorted by their bytes."""
    arcs: dict[str, list[tuple[str, str, float]]] = {}
    finals: dict[str, float] = {}
    rows = [line.split("\t") for line in path.read_text().splitlines()]
    for row in rows:
        if len(row) > 2:
            arcs.setdefault(row[0], []).append((row[1], row[2], float((*row, "0")[4])))
        else:
            finals[row[0]] = float((*row, "0")[1])
    words, agenda = [], [(rows[0][0], "", 0.0)]
    while agenda:
        state, word, cost = agenda.pop()
        if state in finals:
            words.append((word, cost + finals[state]))
        agenda += [(to, word + label, cost + more) for to, label, more in arcs.get(state, [])]
    return sorted(words, key=lambda entry: entry[0].encode())


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*names: str) -> None:
    print_row(*names)
    print_row(*["---"] * len(names))


def rounded(number: float) -> str:
    return f"{number:.1f}" if number < 20 else f"{float(f'{number:.3g}'):,.0f}"
