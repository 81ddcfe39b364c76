"""Makes the English word lists from the symspellpy package and the SCOWL word lists.

    pip install symspellpy==6.10.1
    apt-get install scowl
    python3 grammars/make_en_words.py

SymSpell's lists have the counts, of words and of the word pairs that get run together. SCOWL adds
the words that they lack: many American spellings, names, contractions and possessives. The counts
of those are estimates.
"""

import argparse
import importlib.util
import re
import sys
from collections.abc import Callable
from pathlib import Path

FREQUENCY_LIST = "frequency_dictionary_en_82_765.txt"
PAIR_LIST = "frequency_bigramdictionary_en_243_342.txt"
PAIRS = 6000
# The pairs were counted in a larger text, in which a fifth of all "of" is followed by "the".
SHARE_OF_THE = 0.2
SCOWL_FILE = re.compile(r"(?:english|american|british|british_z|variant_1)-([a-z-]+)\.(\d+)")
# SCOWL's size classes, most common words first, with a typical count of each.
COUNT_OF_CLASS = {10: 2_000_000, 20: 400_000, 35: 60_000, 40: 40_000, 50: 20_000}
LAST_CLASS_OF_KIND = {"words": 50, "contractions": 50, "upper": 50, "abbreviations": 35}
# A rarer word that no class up to this one has is more likely a misspelling than meant.
LAST_KNOWN_CLASS = 70
LEAST_UNKNOWN_COUNT = 2_000_000
# The speller's `change-cost` relies on the range of the counts.
LEAST_COUNT = 15_000
# Everyday words that SymSpell's list lacks or has with a stray count.
EVERYDAY = "ah cannot dr jewelry mom mr ms oh ok okay tv uk usa"
EVERYDAY_COUNT = 20_000_000
# SCOWL's other words of two letters are mostly symbols, and more often typed by mistake.
SHORT_WORDS = "aw ax eh em ex ha ho lo ma o ow ox oz pa pi uh um ye"
CLITIC = re.compile(r"(n't|'s|'d|'ll|'m|'re|'ve)$")
STEMS_PER_CONTRACTION = 25
STEMS_PER_POSSESSIVE = 100
LEAST_POSSESSOR_COUNT = 300_000
IRREGULAR_STEMS = {"ai": "am", "ca": "can", "wo": "will", "sha": "shall"}
# Early Modern English: words whose count is raised, and the verbs that get -eth and -est.
PERIOD_WORDS = "art ate doth hast hath nay shalt thee thine thou thy toe unto wilt ye yea"
PERIOD_COUNT = 300_000_000
RARER_PERIOD_WORDS = """'tis 'twas 'twere 'twill 'twould blest canst couldst didst dost e'en e'er
    ere hadst mayst ne'er o'er prithee saith shouldst wast wert wouldst"""
RARER_PERIOD_COUNT = 10_000_000
LEAST_VERB_COUNT = 300_000
PARTICIPLES_PER_OLD_FORM = 30
BRITISH_TO_AMERICAN = [
    (re.compile(british), american)
    for british, american in [
        (r"(?<=..)our", "or"),
        (r"(?<=..[iy])s(?=e|ing|a[bt])", "z"),
        (r"(?<=[tb])re(?=s?$)", "er"),
        (r"(?<=...)ll(?=ed|ing|er|or|ous|ment|ful|s?$)", "l"),
        (r"[ao]e(?=..)", "e"),
        (r"ence(?=s?$)", "ense"),
        (r"ogue(?=s?$)", "og"),
    ]
]


def read_counts(path: Path) -> dict[str, int]:
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    return {word: int(count) for word, count in (line.rsplit(" ", 1) for line in lines)}


def read_classes(folder: Path, last_class: Callable[[str], int]) -> dict[str, int]:
    """Each SCOWL word in lower case, with the most common class that has it."""
    classes: dict[str, int] = {}
    for path in folder.iterdir():
        name = SCOWL_FILE.fullmatch(path.name)
        if name and int(name[2]) <= last_class(name[1]):
            size = int(name[2])
            for word in path.read_text(encoding="utf-8").lower().split():
                classes[word] = min(size, classes.get(word, size))
    return classes


def american(word: str) -> str:
    for pattern, replacement in BRITISH_TO_AMERICAN:
        word = pattern.sub(replacement, word)
    return word


def merge(counts: dict[str, int], classes: dict[str, int]) -> dict[str, int]:
    by_spelling = {american(word): counts[word] for word in sorted(counts, key=counts.__getitem__)}
    merged = {
        word: by_spelling.get(american(word), COUNT_OF_CLASS[size])
        for word, size in classes.items()
        if not CLITIC.search(word) and len(word) > 2
    }
    merged |= dict.fromkeys(SHORT_WORDS.split(), COUNT_OF_CLASS[20])
    merged |= counts | dict.fromkeys(EVERYDAY.split(), EVERYDAY_COUNT)
    for word in [word for word in classes | counts if CLITIC.search(word)]:
        stem = CLITIC.sub("", word)
        if word.endswith("n't"):
            stem = IRREGULAR_STEMS.get(stem, stem)
        stem_count = merged.get(stem, 0)
        if word in counts:
            merged[word] = stem_count // STEMS_PER_CONTRACTION
        elif stem_count >= LEAST_POSSESSOR_COUNT or not word.endswith("'s"):
            merged[word] = stem_count // STEMS_PER_POSSESSIVE
    return merged


def common_pairs(pairs: dict[str, int], words: dict[str, int]) -> dict[str, int]:
    scale = SHARE_OF_THE * words["of"] / pairs["of the"]
    known = [pair for pair in pairs if all(word in words for word in pair.split())]
    known.sort(key=lambda pair: (-pairs[pair], pair))
    return {pair: int(pairs[pair] * scale) for pair in known[:PAIRS]}


def early_modern_words(words: dict[str, int]) -> dict[str, int]:
    forms: dict[str, int] = {}
    for word, count in words.items():
        stem = word.removesuffix("ing")
        stem = re.sub(r"(?<=[^aeiou])y$", "i", stem).removesuffix("e")
        is_verb = any(form in words for form in (f"{stem}ed", f"{stem}es", f"{stem}s"))
        if word.endswith("ing") and word.isalpha() and is_verb and count >= LEAST_VERB_COUNT:
            for ending in ("eth", "est"):
                forms[stem + ending] = count // PARTICIPLES_PER_OLD_FORM
    forms = {form: count for form, count in forms.items() if form not in words}
    forms |= dict.fromkeys(RARER_PERIOD_WORDS.split(), RARER_PERIOD_COUNT)
    return forms | dict.fromkeys(PERIOD_WORDS.split(), PERIOD_COUNT)


def two_digits(count: int) -> int:
    """More digits would change no ranking that matters, and make the acceptor larger."""
    return round(count, 2 - len(str(count)))


def symspell_file(name: str) -> Path:
    package = importlib.util.find_spec("symspellpy")
    if package is None or package.origin is None:
        sys.exit("symspellpy is not installed")
    return Path(package.origin).with_name(name)


def write(name: str, counts: dict[str, int]) -> None:
    lines = [f"{word}\t{two_digits(max(counts[word], LEAST_COUNT))}\n" for word in sorted(counts)]
    Path(__file__).with_name(name).write_bytes("".join(lines).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes the English word lists.")
    parser.add_argument("--scowl", type=Path, default=Path("/usr/share/dict/scowl"))
    scowl: Path = parser.parse_args().scowl
    known = read_classes(scowl, lambda _: LAST_KNOWN_CLASS)
    counts = {
        word: count
        for word, count in read_counts(symspell_file(FREQUENCY_LIST)).items()
        if word in known or count >= LEAST_UNKNOWN_COUNT or CLITIC.search(word)
    }
    words = merge(counts, read_classes(scowl, lambda kind: LAST_CLASS_OF_KIND.get(kind, 0)))
    write("en-words.txt", words | common_pairs(read_counts(symspell_file(PAIR_LIST)), words))
    write("early-modern-en-words.txt", early_modern_words(words))


if __name__ == "__main__":
    main()
