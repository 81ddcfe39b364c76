"""Makes the English word model from the trigram model of PocketSphinx.

    apt-get install pocketsphinx-en-us
    python3 grammars/make_en_context.py

It keeps all the words, drops the bigrams and trigrams that change the model least (Stolcke's
entropy pruning), and rounds the costs. src/model/word_model/packed.rs describes the result.
"""

import argparse
import math
import struct
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Gram = tuple[int, ...]

SOURCE = Path("/usr/share/pocketsphinx/model/en-us/en-us.lm.bin")
SOURCE_MAGIC = b"Trie Language Model\x03"
# PocketSphinx keeps logarithms to this base, and those of longer n-grams in tables of 16 bits.
LOG_BASE = 1.0001
TABLE_BITS = 16
# Bigrams and trigrams. So many keep the published crate well under 10 MB.
KEPT = 2_000_000

MAGIC = b"\x89phifst n-grams 1\n"
STEPS_PER_NAT = 5
LARGEST_STEP = 127
OPENS_STATE = 128
END_LABEL, UNKNOWN_LABEL, FIRST_WORD_LABEL = 0, 1, 2


@dataclass
class Model:
    """Natural logarithms of probabilities and of backoff weights, shorter n-grams first."""

    words: list[str]
    logs: dict[Gram, float]
    backoffs: dict[Gram, float]

    def log(self, gram: Gram) -> float:
        """Of the last word after the others, whether the n-gram is listed or not."""
        if gram in self.logs:
            return self.logs[gram]
        return self.backoffs.get(gram[:-1], 0.0) + self.log(gram[1:])

    def followers(self) -> dict[Gram, list[Gram]]:
        """The listed n-grams after each context, shorter contexts first."""
        found = defaultdict(list)
        for gram in self.logs:
            found[gram[:-1]].append(gram)
        return found

    def unlisted_shares(self, grams: list[Gram]) -> tuple[float, float]:
        """What the n-grams of one context leave to other words, and what they leave after backoff."""
        here = 1 - math.fsum(math.exp(self.logs[gram]) for gram in grams)
        below = 1 - math.fsum(math.exp(self.log(gram[1:])) for gram in grams)
        return max(here, 1e-6), max(below, 1e-6)


class Cursor:
    """Reads the parts of a PocketSphinx file in order."""

    def __init__(self, data: bytes, offset: int) -> None:
        self.data, self.offset = data, offset

    def take(self, size: int) -> bytes:
        self.offset += size
        return self.data[self.offset - size : self.offset]

    def table(self) -> list[float]:
        logs = struct.iter_unpack("<f", self.take(4 << TABLE_BITS))
        return [log * math.log(LOG_BASE) for (log,) in logs]

    def records(self, count: int, widths: list[int]) -> list[list[int]]:
        """The columns of `count` records and a last one, whose fields have these many bits."""
        size = sum(widths)
        data = self.take(((count + 1) * size + 7) // 8 + 8)

        def column(offset: int, width: int) -> list[int]:
            starts, mask = range(offset, offset + (count + 1) * size, size), (1 << width) - 1
            return [
                int.from_bytes(data[start >> 3 : (start >> 3) + 5], "little") >> (start & 7) & mask
                for start in starts
            ]

        return [column(sum(widths[:index]), width) for index, width in enumerate(widths)]


def read(path: Path) -> Model:
    """The file is a trie of reversed n-grams, in which a node names its first child."""
    cursor = Cursor(path.read_bytes(), 0)
    if cursor.take(len(SOURCE_MAGIC)) != SOURCE_MAGIC:
        sys.exit(f"{path} is not a trigram model in PocketSphinx's binary format")
    word_count, bigram_count, trigram_count, _ = struct.unpack("<4I", cursor.take(16))
    bigram_logs, bigram_backoffs, trigram_logs = cursor.table(), cursor.table(), cursor.table()
    unigrams = list(struct.iter_unpack("<ffI", cursor.take(12 * (word_count + 1))))
    word_bits = word_count.bit_length()
    widths = [word_bits, TABLE_BITS, TABLE_BITS, trigram_count.bit_length()]
    seconds, backoff_of, log_of, children = cursor.records(bigram_count, widths)
    firsts, trigram_log_of = cursor.records(trigram_count, [word_bits, TABLE_BITS])
    (text_size,) = struct.unpack("<I", cursor.take(4))

    model = Model(cursor.take(text_size).decode().split("\0")[:word_count], {}, {})
    for word, (log, backoff, _) in enumerate(unigrams[:word_count]):
        model.logs[word,] = log * math.log(LOG_BASE)
        model.backoffs[word,] = backoff * math.log(LOG_BASE)
    trigrams: dict[Gram, float] = {}
    for word in range(word_count):
        for node in range(unigrams[word][2], unigrams[word + 1][2]):
            model.logs[seconds[node], word] = bigram_logs[log_of[node]]
            model.backoffs[seconds[node], word] = bigram_backoffs[backoff_of[node]]
            for child in range(children[node], children[node + 1]):
                trigrams[firsts[child], seconds[node], word] = trigram_logs[trigram_log_of[child]]
    model.logs |= {gram: log for gram, log in trigrams.items() if gram[:2] in model.logs}
    return model


def losses(model: Model) -> Iterator[tuple[Gram, float]]:
    """For each longer n-gram, the relative entropy between the model and the model without it."""
    begin, end = model.words.index("<s>"), model.words.index("</s>")
    for context, grams in model.followers().items():
        if not context:
            continue
        # A sentence begins as often as one ends.
        first = model.logs[end,] if context[0] == begin else model.logs[context[:1]]
        chance = math.exp(first + (model.logs[context] if len(context) == 2 else 0))
        here, below = model.unlisted_shares(grams)
        for gram in grams:
            log, shorter = model.logs[gram], model.log(gram[1:])
            backoff = math.log((here + math.exp(log)) / (below + math.exp(shorter)))
            own = math.exp(log) * (log - shorter - backoff)
            yield gram, chance * (own + here * (math.log(here / below) - backoff))


def pruned(model: Model, count: int) -> Model:
    """A bigram stays as long as a trigram that begins with it does."""
    loss = dict(losses(model))
    for gram, value in loss.items():
        if len(gram) == 3:
            loss[gram[:2]] = max(loss[gram[:2]], value)
    kept = set(sorted(loss, key=lambda gram: (-loss[gram], len(gram)))[:count])
    logs = {gram: log for gram, log in model.logs.items() if len(gram) == 1 or gram in kept}
    result = Model(model.words, logs, {})
    for context, grams in result.followers().items():
        if context:
            here, below = result.unlisted_shares(grams)
            result.backoffs[context] = math.log(here / below)
    return result


def varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def steps(log: float) -> int:
    return max(-LARGEST_STEP, min(LARGEST_STEP, round(-log * STEPS_PER_NAT)))


def packed(model: Model) -> bytes:
    """Common words get low labels, so that the gaps between a state's labels are small."""
    begin, end = model.words.index("<s>"), model.words.index("</s>")
    words = [word for word in range(len(model.words)) if word not in (begin, end)]
    words.sort(key=lambda word: -model.logs[word,])
    labels = {word: label for label, word in enumerate(words, FIRST_WORD_LABEL)} | {end: END_LABEL}
    followers = model.followers()
    counts, backoffs, gaps, costs = bytearray(), bytearray(), bytearray(), bytearray()
    contexts: list[Gram] = [(), (begin,)]
    for context in contexts:
        arcs = [(labels[g[-1]], model.logs[g], g) for g in followers[context] if g[-1] != begin]
        if not context:
            # The source has no unknown word. It is given the cost of the rarest word.
            arcs.append((UNKNOWN_LABEL, model.logs[words[-1],], (end,)))
        counts += varint(len(arcs))
        backoffs += struct.pack("b", steps(model.backoffs.get(context, 0.0)))
        least = 0
        for label, log, gram in sorted(arcs):
            opens_state = gram[-1] != end and gram in followers
            gaps += varint(label - least)
            costs.append(max(0, steps(log)) | OPENS_STATE * opens_state)
            least = label + 1
            if opens_state:
                contexts.append(gram)
    text = "".join(model.words[word] + "\n" for word in words).encode()
    parts: list[bytes | bytearray] = [text, counts, backoffs, gaps, costs]
    print(f"{len(words)} words, {len(contexts)} states, {len(costs)} n-grams")
    return MAGIC + b"".join(varint(len(part)) + part for part in parts)


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes the English word model.")
    parser.add_argument("--source", type=Path, default=SOURCE, help="PocketSphinx's en-us.lm.bin")
    model = pruned(read(parser.parse_args().source), KEPT)
    Path(__file__).with_name("en-context.ngrams").write_bytes(packed(model))


if __name__ == "__main__":
    main()
