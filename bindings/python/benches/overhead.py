"""Times calls that leave the engine next to nothing to do, and a few that do real work."""

import timeit
from collections.abc import Callable

import phifst

CALLS = 20_000


def report(label: str, call: Callable[[], object], items: int = 1) -> None:
    number = max(1, CALLS // items)
    seconds = min(timeit.repeat(call, number=number, repeat=5))
    print(f"{label:44} {seconds / number / items * 1e6:6.2f} µs")


def main() -> None:
    model = phifst.Model.load("en")
    matcher = model.matcher()
    matcher.push("the")
    words = ["recieve"] * CALLS
    report("lookup with k=0", lambda: model.lookup("the", k=0))
    report("push('')", lambda: matcher.push(""))
    report("best(1), already known", lambda: matcher.best(1))
    report("lookup('recieve')", lambda: model.lookup("recieve"))
    report("the same in a batch, one thread", lambda: model.lookup_batch(words, threads=1), CALLS)
    report("the same in a batch, all cores", lambda: model.lookup_batch(words), CALLS)


if __name__ == "__main__":
    main()
