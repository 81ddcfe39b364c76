#!/usr/bin/env python3
"""Prints NOTICE-CRATES: the licences of the crates that are linked into any of the bindings."""

import json
import re
import subprocess
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
BINDINGS = ["c", "js", "python"]
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)", re.IGNORECASE)
HEADING = """\
The Python, C and JavaScript packages of phifst are built from the Rust standard library (copyright
The Rust Project Contributors, under the MIT licence) and from some or all of the crates below.
Where a crate offers a choice of licences, it is used under the MIT licence, and else under MPL-2.0.
bindings/make_notices.py writes this file.
"""


class Crate(NamedTuple):
    name: str
    licence: str
    repository: str
    folder: Path


def cargo(binding: str, *words: str) -> str:
    command = ["cargo", *words, "--locked", "--manifest-path", str(HERE / binding / "Cargo.toml")]
    return subprocess.check_output(command, text=True)


def linked_crates(binding: str) -> set[Crate]:
    """Those of any platform."""
    edges = ["--edges", "normal,no-proc-macro", "--target", "all"]
    tree = cargo(binding, "tree", *edges, "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo(binding, "metadata", "--format-version", "1"))["packages"]
    return {
        Crate(it["name"], it["license"], it["repository"] or "", Path(it["manifest_path"]).parent)
        for it in packages
        if it["source"] and (it["name"], "v" + it["version"]) in linked
    }


def licence_texts(crate: Crate) -> list[str]:
    files = sorted(path for path in crate.folder.iterdir() if LICENCE_FILE.match(path.name))
    files = [path for path in files if path.is_file()]
    if any("MIT" in path.name.upper() for path in files):
        files = [path for path in files if "APACHE" not in path.name.upper()]
    texts = [path.read_text(encoding="utf-8") for path in files]
    return texts or [f"Its licence is {crate.licence}, and its source is at\n{crate.repository}"]


def main() -> None:
    # Texts that differ only in their layout are given once.
    layouts: dict[str, str] = {}
    users: dict[str, set[str]] = defaultdict(set)
    for crate in sorted(set().union(*map(linked_crates, BINDINGS))):
        for text in licence_texts(crate):
            words = " ".join(text.split())
            layouts.setdefault(words, "\n".join(map(str.rstrip, text.strip("\n").splitlines())))
            users[words].add(crate.name)
    print(HEADING, end="")
    for words, text in layouts.items():
        names = textwrap.fill(", ".join(sorted(users[words])), 100, break_on_hyphens=False)
        print(f"\n{'=' * 100}\n{names}\n{'=' * 100}\n\n{text}")


if __name__ == "__main__":
    main()
