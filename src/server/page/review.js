// A text, what a model makes of its words, and what follows from the user's decisions.

import { overlap, paginate } from "./pages.js";

/**
 * @import { Decisions } from "./decisions.js"
 * @import { Finding } from "./reading.js"
 * @import { Change, Model, Range } from "./service.js"
 * @import { Prose, Source } from "./source.js"
 */

/**
 * @typedef {Finding & {key: string, page: number}} Word Decisions know it by its `key`.
 * @typedef {Range & {found: Word[], words: Word[], isRead: boolean}} Page Its `words` are those
 *   that the model has `found`, with two as one where the user has joined them.
 *
 * @typedef {object} Tally Of one spelling.
 * @property {Word[]} words
 * @property {Word[]} doubtful
 * @property {number} confidence The lowest of the doubtful ones; 1 if there is none.
 * @property {number} changed
 * @property {number} unknown
 * @property {number} decided
 *
 * @typedef {object} Policy What becomes of the words that the user has not decided.
 * @property {number} threshold Below this confidence a word is doubtful.
 * @property {string} applies Which of the model's changes are made: "all", "sure" or "none".
 */

export class Review {
  /** @type {Map<string, Word[]>} The occurrences of each spelling. */
  types = new Map();
  /** @type {Map<string, number>} How often the model has found each spelling. */
  #seen = new Map();
  /** @type {Map<string, Tally>} */
  #tallies = new Map();

  /**
   * @param {{source: Source, prose: Prose, model: Model}} reading
   * @param {Decisions} decisions
   * @param {Policy} policy
   */
  constructor({ source, prose, model }, decisions, policy) {
    this.source = source;
    this.prose = prose;
    this.model = model;
    this.decisions = decisions;
    this.policy = policy;
    /** @type {Page[]} */
    this.pages = paginate(prose.text).map((range) => ({
      ...range,
      found: [],
      words: [],
      isRead: false,
    }));
  }

  get isFile() {
    return this.source.name !== "";
  }

  get isComplete() {
    return this.pages.every((page) => page.isRead);
  }

  /** Those that have been read, in their order. */
  get words() {
    return this.pages.flatMap((page) => page.words);
  }

  /**
   * A file never changes, so its words are known by their places. In a typed text a word is known as
   * the nth of its spelling, which survives edits elsewhere; its pages must come in their order.
   * @param {number} index
   * @param {Finding[]} findings
   */
  addPage(index, findings) {
    const page = this.pages[index];
    const settled = this.prose.settled.filter((range) => overlap(range, page));
    for (const finding of findings) {
      const { input, utf16 } = finding;
      if (settled.some((range) => overlap(range, utf16))) continue;
      const seen = this.#seen.get(input) ?? 0;
      this.#seen.set(input, seen + 1);
      page.found.push({
        ...finding,
        key: `${this.isFile ? utf16.start : seen} ${input}`,
        page: index,
      });
    }
    page.isRead = true;
    this.#group(page);
  }

  /** Follows a change in the decisions about which words are joined. */
  regroup() {
    this.types.clear();
    this.pages.forEach((page) => this.#group(page));
  }

  /** @param {Page} page */
  #group(page) {
    page.words = [];
    for (const word of page.found) {
      const pair = this.joined(page.words.at(-1), word);
      if (pair && this.decisions.of(pair) !== null) page.words.splice(-1, 1, pair);
      else page.words.push(word);
    }
    for (const word of page.words) {
      this.invalidate(word.input);
      const others = this.types.get(word.input);
      if (others) others.push(word);
      else this.types.set(word.input, [word]);
    }
  }

  /**
   * Two words as one, if only a space parts them. A decision about that word is what joins them.
   * @param {Word | undefined} first
   * @param {Word | undefined} second
   * @returns {Word | undefined}
   */
  joined(first, second) {
    if (!first || !second || first.input.includes(" ")) return undefined;
    if (this.prose.text.slice(first.utf16.end, second.utf16.start) !== " ") return undefined;
    return {
      key: `${first.key} ${second.input}`,
      page: first.page,
      utf16: { start: first.utf16.start, end: second.utf16.end },
      input: `${first.input} ${second.input}`,
      output: first.output + second.output,
      decision: "joined",
      confidence: 0,
      alternatives: [],
      status: "complete",
      isMisspelled: false,
    };
  }

  /** @param {Word} word */
  joinedWithNext(word) {
    const { words } = this.pages[word.page];
    return this.joined(word, words[words.indexOf(word) + 1]);
  }

  /** @param {string} input */
  occurrences(input) {
    return (this.types.get(input) ?? []).toSorted((a, b) => a.utf16.start - b.utf16.start);
  }

  /** @param {Word} word */
  outputOf(word) {
    const { applies, threshold } = this.policy;
    const isApplied = applies === "all" || (applies === "sure" && word.confidence >= threshold);
    return this.decisions.of(word) ?? (isApplied ? word.output : word.input);
  }

  /** @param {Word} word */
  kindOf(word) {
    if (this.decisions.of(word) !== null) return "chosen";
    if (this.outputOf(word) !== word.input) return "changed";
    if (word.decision === "unknown") return "unknown";
    return word.isMisspelled || word.output !== word.input ? "suggested" : "plain";
  }

  /**
   * Whether a word waits for the user.
   * @param {Word} word
   */
  isDoubtful(word) {
    const kind = this.kindOf(word);
    if (kind === "chosen") return false;
    if (kind === "unknown" || kind === "suggested") return true;
    return word.decision !== "skipped" && word.confidence < this.policy.threshold;
  }

  /**
   * How the occurrences of a spelling stand. This is kept until `invalidate`, so that a decision in a
   * book costs the work of one spelling.
   * @param {string} input
   */
  tally(input) {
    const known = this.#tallies.get(input);
    if (known) return known;
    const words = this.types.get(input) ?? [];
    /** @type {Tally} */
    const tally = { words, doubtful: [], confidence: 1, changed: 0, unknown: 0, decided: 0 };
    for (const word of words) {
      const kind = this.kindOf(word);
      if (this.outputOf(word) !== input) tally.changed += 1;
      if (kind === "unknown") tally.unknown += 1;
      if (kind === "chosen") tally.decided += 1;
      if (!this.isDoubtful(word)) continue;
      tally.doubtful.push(word);
      tally.confidence = Math.min(tally.confidence, word.confidence);
    }
    this.#tallies.set(input, tally);
    return tally;
  }

  /** @param {string} [input] The spelling whose decisions have changed; without one, all may have. */
  invalidate(input) {
    if (input === undefined) this.#tallies.clear();
    else this.#tallies.delete(input);
  }

  counts() {
    const counts = { all: 0, changed: 0, unknown: 0, doubtful: 0, decided: 0 };
    for (const input of this.types.keys()) {
      const { words, changed, unknown, doubtful, decided } = this.tally(input);
      counts.all += words.length;
      counts.changed += changed;
      counts.unknown += unknown;
      counts.doubtful += doubtful.length;
      counts.decided += decided;
    }
    return counts;
  }

  /** @returns {Change[]} */
  changes() {
    const changed = this.words.filter((word) => this.outputOf(word) !== word.input);
    return changed.map((word) => ({ utf16: word.utf16, output: this.outputOf(word) }));
  }
}

/**
 * The prose has U+FFFC for a gap, a foreign phrase or whatever else cannot be judged.
 * @param {string} prose
 */
export const legible = (prose) => prose.replaceAll("\ufffc", "[…]");

/**
 * A word without the line's end at which it was broken.
 * @param {string} word
 */
export const unbroken = (word) =>
  word.replace(/[-‐\u00ad¬⸗=][ \t]*[\r\n]\s*/g, "").replace(/\s+/g, " ");
