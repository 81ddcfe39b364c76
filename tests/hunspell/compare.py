#!/usr/bin/env python3
"""Holds phifst's verdicts to libhunspell's, and prints the rows of the table in docs/hunspell.md.

usage: compare.py PHIFST [FILE.dic...]

Each dictionary is compiled, and asked about its own entries, those with random affixes, and
misspellings, compounds and capitalizations of them. Without files, random dictionaries are tried.
"""

import ctypes
import ctypes.util
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SAMPLE = 2000
RANDOM_DICTIONARIES = 60
# In percent. Hunspell's choice between two analyses of a word is not followed in every case.
LEAST_AGREEMENT = 99.5
DIRECTIVES = (
    "COMPOUNDFLAG C",
    "COMPOUNDBEGIN B\nCOMPOUNDMIDDLE I\nCOMPOUNDEND E",
    "COMPOUNDRULE 1\nCOMPOUNDRULE X*Y",
    "COMPOUNDPERMITFLAG M",
    "COMPOUNDWORDMAX 2",
    "ONLYINCOMPOUND O",
    "CHECKCOMPOUNDDUP",
    "CHECKCOMPOUNDTRIPLE",
    "CHECKCOMPOUNDCASE",
    "CHECKCOMPOUNDPATTERN 1\nCHECKCOMPOUNDPATTERN a b",
    "COMPLEXPREFIXES",
    "CIRCUMFIX Z",
    "FORBIDDENWORD F",
    "FULLSTRIP",
    "KEEPCASE K",
    "NEEDAFFIX N",
)


class Hunspell:
    def __init__(self, words: Path) -> None:
        self.library = ctypes.CDLL(ctypes.util.find_library("hunspell-1.7"))
        self.library.Hunspell_create.restype = ctypes.c_void_p
        self.library.Hunspell_get_dic_encoding.restype = ctypes.c_char_p
        files = bytes(words.with_suffix(".aff")), bytes(words)
        self.handle = ctypes.c_void_p(self.library.Hunspell_create(*files))
        name: bytes = self.library.Hunspell_get_dic_encoding(self.handle)
        self.encoding = name.decode().replace("microsoft-", "")

    def accepts(self, word: str) -> bool:
        return bool(self.library.Hunspell_spell(self.handle, word.encode(self.encoding, "replace")))


def trial_words(words: Path, encoding: str, choose: random.Random) -> list[str]:
    lines = words.read_text(encoding, "ignore").split("\n")[1:]
    entries = [word for line in lines if (word := re.split(r"[/\s]", line)[0])]
    affixes = words.with_suffix(".aff").read_text(encoding, "ignore").split("\n")
    rules = [rule for line in affixes if line[1:3] == "FX" and len(rule := line.split()) > 4]

    def affixed(word: str) -> str:
        for kind, _, strip, affix, *_ in choose.sample(rules, min(len(rules), 30)):
            strip, added = strip.removeprefix("0"), affix.split("/")[0].removeprefix("0")
            if kind == "SFX" and word.endswith(strip):
                return word.removesuffix(strip) + added
            if kind == "PFX" and word.startswith(strip):
                return added + word.removeprefix(strip)
        return word

    def varied(word: str, other: str) -> list[str]:
        once, cut = affixed(word), choose.randrange(len(word))
        typo = word[:cut] + choose.choice(other) + word[cut + 1 :]
        return [word, once, affixed(once), typo, word + other, once.upper(), once.capitalize()]

    pairs = (choose.choices(entries, k=2) for _ in range(SAMPLE // 7))
    return sorted({trial for word, other in pairs for trial in varied(word, other) if trial})


def compare(phifst: str, words: Path, scratch: Path) -> tuple[str, list[str], int]:
    """The figures of compiling, the words with another verdict, and how many were tried."""
    model = scratch / "model.phi"
    compiler = subprocess.Popen([phifst, "compile", words, "-o", model], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(compiler.pid, 0)
    if status != 0:
        sys.exit(f"{words} was not compiled")
    seconds, megabytes = usage.ru_utime + usage.ru_stime, model.stat().st_size / 1e6
    figures = f"{seconds:.1f} | {usage.ru_maxrss / 1e3:.0f} | {megabytes:.0f}"
    theirs = Hunspell(words)
    trials = trial_words(words, theirs.encoding, random.Random(1))
    command = [phifst, "check", str(model), "--words"]
    checked = subprocess.run(
        command, input="\n".join(trials), capture_output=True, text=True, check=False
    )
    wrong = set(checked.stdout.split("\n"))
    return figures, [it for it in trials if (it in wrong) == theirs.accepts(it)], len(trials)


def write_random_dictionary(words: Path, choose: random.Random) -> None:
    def text(shortest: int, longest: int) -> str:
        return "".join(choose.choices("abc", k=choose.randint(shortest, longest))) or "0"

    def flags(choices: str) -> str:
        return "".join(flag for flag in choices if choose.random() < 0.25)

    lines = ["COMPOUNDMIN 2", *(line for line in DIRECTIVES if choose.random() < 0.4)]
    for kind, flag in ("PFX", "P"), ("PFX", "Q"), ("SFX", "S"), ("SFX", "T"):
        lines.append(f"{kind} {flag} {choose.choice('YYN')} 2")
        for _ in range(2):
            condition = choose.choice([".", ".", "[ab]", "[^a].", "c"])
            affix = f"{text(1, 2)}/{flags('PSTCBEMONZ')}".removesuffix("/")
            lines.append(f"{kind} {flag} {text(0, 1)} {affix} {condition}")
    words.with_suffix(".aff").write_text("\n".join(lines) + "\n")
    stems = (choose.choice([str.lower, str.lower, str.title])(text(2, 4)) for _ in range(8))
    words.write_text("8\n" + "".join(f"{it}/W{flags('PQSSTCCBIEXYOFKN')}\n" for it in stems))


def main(phifst: str, dictionaries: list[Path], scratch: Path) -> bool:
    agreements = []
    for words in dictionaries:
        figures, differing, tried = compare(phifst, words, scratch)
        agreements.append(100 - 100 * len(differing) / tried)
        print(f"| {words.stem} | {figures} | {agreements[-1]:.2f} |", *differing[:5], flush=True)
    if not dictionaries:
        all_differing = all_tried = 0
        for seed in range(RANDOM_DICTIONARIES):
            write_random_dictionary(scratch / "random.dic", random.Random(seed))
            _, differing, tried = compare(phifst, scratch / "random.dic", scratch)
            all_differing, all_tried = all_differing + len(differing), all_tried + tried
            if differing:
                print(f"seed {seed}:", *differing[:5])
        agreements.append(100 - 100 * all_differing / all_tried)
        print(f"random dictionaries: {all_differing} of {all_tried} verdicts differ")
    return min(agreements) >= LEAST_AGREEMENT


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(not main(sys.argv[1], [Path(name) for name in sys.argv[2:]], Path(folder)))
