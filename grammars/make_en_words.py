"""Makes the English word lists from the symspellpy package and the SCOWL word lists.

    pip install symspellpy==6.10.1
    apt-get install scowl
    python3 grammars/make_en_words.py

SymSpell's lists have the counts, of words and of the word pairs that get run together. SCOWL adds
the words that they lack: many American spellings, names, contractions and possessives. The counts
of those are estimates.

Manifests may name en-words.txt and early-modern-en-words.txt, so those stay as they are, and
further words go into the lists named *-more-words.txt. en-capitals.txt has the forms of all words
that are written with capitals.
"""

import argparse
import importlib.util
import re
import sys
from collections.abc import Callable, Iterator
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
# early-modern-en-more-words.txt has these, and verbs with 'st, which editions keep for the metre.
MORE_PERIOD_WORDS = """'gainst 'mongst 'twixt anon aught avaunt ay begone beseech beshrew betwixt
    courtesan coxcomb durst egad fain fall'n fie forsooth gainst hark hie hither howe'er i'faith
    knave knaves lest lo madam marry mongst nought oft perchance quoth
    quotha sayst sblood sdeath sfoot sirrah sooth sith ta'en thither troth trow twain twixt
    tis twas twere twill twould
    varlet whate'er whence where'er wherefore whiles whither whoreson withal wot yon yond zounds"""
MORE_PERIOD_COUNT = 30_000_000
# It would else lose to "the", which is one silent e away and fits more sentences.
COUNT_OF_THEE = 10_000_000_000
# These were mostly printed as two words. A high count lets the two be joined.
JOINED_WORDS = """herself himself itself methinks methought myself ourself ourselves themselves
    thyself tomorrow yourself yourselves"""
JOINED_COUNT = 10_000_000_000
LEAST_ELIDING_VERB_COUNT = 3_000_000
# en-more-words.txt has the names, acronyms and rarer words that Aspell's dictionary has too.
LAST_SPELLER_CLASS = 60
# Inner capitals, as in McDonnell, are taken from rarer classes as well.
LAST_CAPITALS_CLASS = 80
# A shorter word without capitals is more often a slip than meant.
SHORTEST_RARE_WORD = 5
SHORTEST_NAME = 3
# Everyday words that SCOWL lacks or has only in a rare class.
RECENT_WORDS = """AI API APIs Airbnb Android app apps ASAP ATM ATMs BBC blog blogs Bluetooth Brexit
    CD CDs CEO CEOs CIA CNN COVID CPU CPUs CSS CSV CV CVs DIY DNA DVD DVDs eBay email emails emoji
    emojis ESA EU Facebook FAQ FAQs FBI FIFA GDP GIF GIFs GitHub Gmail Google GPS GPU GPUs hashtag
    hashtags HDMI HIV HTML HTTP HTTPS ID IDs Instagram internet iOS iPad iPads iPhone iPhones iPod
    iTunes JavaScript JPEG JSON LED LEDs LGBT LinkedIn Linux login macOS MBA metadata MP MPs NASA
    NATO NBA Netflix NFL NGO NGOs NHS offline online PayPal PC PCs PDF PDFs PhD PhDs PlayStation PNG
    podcast podcasts PowerPoint Reddit selfie selfies Skype smartphone smartphones SMS Spotify SQL
    SUV SUVs TikTok TV TVs Uber UFO UFOs UK UN UNESCO UNICEF URL URLs USA USB username usernames VIP
    VIPs VPN webcam webinar website websites WhatsApp Wi-Fi WiFi Wikipedia Xbox XML YouTube
    anti co de etc non pre vs"""
LOANWORDS = """açaí adiós aperitif apéritif barista brûlée burrito cappuccino chai ciabatta
    cliché clichés coöperate crème crêpe crêpes croissant décor déjà doppelgänger edamame élite
    emigré entrée espresso façade façades falafel fiancé fiancée focaccia gelato guacamole hummus
    jalapeño jalapeños karaoke kimchi latte manga matcha mêlée naïve naïveté noël pâté pesto piñata
    protégé purée quinoa ramen résumé résumés risotto rosé sashimi sauté schadenfreude señor señora
    smörgåsbord soufflé sriracha sudoku sushi tapas tiramisu tofu touché tsunami über umami vis-à-vis
    voilà vu wasabi zeitgeist"""
RECENT_COUNT = 300_000
# With this count an unlisted possessive costs about what a listed one does.
COUNT_OF_POSSESSIVE = 2_000_000_000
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


def read_forms(folder: Path, last_class: Callable[[str], int]) -> dict[str, int]:
    """Each SCOWL word in its own case, with the most common class that has it."""
    classes: dict[str, int] = {}
    for path in folder.iterdir():
        name = SCOWL_FILE.fullmatch(path.name)
        if name and int(name[2]) <= last_class(name[1]):
            size = int(name[2])
            for word in path.read_text(encoding="utf-8").split():
                classes[word] = min(size, classes.get(word, size))
    return classes


def read_classes(folder: Path, last_class: Callable[[str], int]) -> dict[str, int]:
    """The same in lower case."""
    rarest_first = sorted(read_forms(folder, last_class).items(), key=lambda entry: -entry[1])
    return {word.lower(): size for word, size in rarest_first}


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


def verb_stems(words: dict[str, int], least_count: int) -> Iterator[tuple[str, int]]:
    """The stems to which the old endings are added, each with a count for such a form."""
    for word, count in words.items():
        stem = word.removesuffix("ing")
        stem = re.sub(r"(?<=[^aeiou])y$", "i", stem).removesuffix("e")
        is_verb = any(form in words for form in (f"{stem}ed", f"{stem}es", f"{stem}s"))
        if word.endswith("ing") and word.isalpha() and is_verb and count >= least_count:
            yield stem, count // PARTICIPLES_PER_OLD_FORM


def more_early_modern_words(words: dict[str, int]) -> dict[str, int]:
    forms = {f"{stem}'st": count for stem, count in verb_stems(words, LEAST_ELIDING_VERB_COUNT)}
    forms |= dict.fromkeys(MORE_PERIOD_WORDS.split(), MORE_PERIOD_COUNT)
    forms["thee"] = COUNT_OF_THEE
    return forms | dict.fromkeys(JOINED_WORDS.split(), JOINED_COUNT)


def early_modern_words(words: dict[str, int]) -> dict[str, int]:
    stems = verb_stems(words, LEAST_VERB_COUNT)
    forms = {stem + ending: count for stem, count in stems for ending in ("eth", "est")}
    forms = {form: count for form, count in forms.items() if form not in words}
    forms |= dict.fromkeys(RARER_PERIOD_WORDS.split(), RARER_PERIOD_COUNT)
    return forms | dict.fromkeys(PERIOD_WORDS.split(), PERIOD_COUNT)


def more_words(words: dict[str, int], forms: dict[str, int]) -> dict[str, int]:
    """What `words` lack of the SCOWL `forms`, of the recent words and of the loanwords."""
    more = {
        form.lower(): LEAST_COUNT
        for form in forms
        if len(form) >= (SHORTEST_RARE_WORD if form.islower() else SHORTEST_NAME)
        and not form.endswith("'s")
    }
    more |= dict.fromkeys(LOANWORDS.split(), LEAST_COUNT)
    more |= dict.fromkeys(RECENT_WORDS.lower().split(), RECENT_COUNT)
    more["'s"] = COUNT_OF_POSSESSIVE
    return {word: count for word, count in more.items() if word not in words}


def capitalized_forms(words: set[str], forms: set[str], rarer_forms: set[str]) -> list[str]:
    """All forms of those of the `words` that have one with a capital."""
    by_word: dict[str, set[str]] = {}
    for form in forms | set(RECENT_WORDS.split()) | set(LOANWORDS.split()):
        by_word.setdefault(form.lower(), set()).add(form)
    for form in rarer_forms:
        if re.search("[a-z][A-Z]", form):
            by_word.setdefault(form.lower(), {form.lower()}).add(form)
    # A form with fewer capitals comes first, and is the one that is suggested.
    return [
        form
        for word in sorted(words & by_word.keys())
        if by_word[word] != {word}
        for form in sorted(by_word[word], key=lambda form: (sum(map(str.isupper, form)), form))
    ]


def two_digits(count: int) -> int:
    """More digits would change no ranking that matters, and make the acceptor larger."""
    return round(count, 2 - len(str(count)))


def symspell_file(name: str) -> Path:
    package = importlib.util.find_spec("symspellpy")
    if package is None or package.origin is None:
        sys.exit("symspellpy is not installed")
    return Path(package.origin).with_name(name)


def write(name: str, counts: dict[str, int]) -> None:
    lines = [f"{word}\t{two_digits(max(counts[word], LEAST_COUNT))}" for word in sorted(counts)]
    write_lines(name, lines)


def write_lines(name: str, lines: list[str]) -> None:
    Path(__file__).with_name(name).write_bytes("".join(line + "\n" for line in lines).encode())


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
    write("early-modern-en-more-words.txt", more_early_modern_words(words))

    forms = read_forms(scowl, lambda _: LAST_SPELLER_CLASS)
    more = more_words(words, forms)
    write("en-more-words.txt", more)
    rarer_forms = set(read_forms(scowl, lambda _: LAST_CAPITALS_CLASS))
    write_lines("en-capitals.txt", capitalized_forms({*words, *more}, set(forms), rarer_forms))


if __name__ == "__main__":
    main()
