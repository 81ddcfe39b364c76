// The list of a text's spellings, in which one decision settles all occurrences.

import { byId, control, element, figure, percent } from "./dom.js";
import { unbroken } from "./review.js";

/** @import { Review, Tally, Word } from "./review.js" */

const ROWS = 50;

/** @type {Record<string, {has: (tally: Tally) => boolean, order: (a: Tally, b: Tally) => number}>} */
const VIEWS = {
  doubtful: {
    has: ({ doubtful }) => doubtful.length > 0,
    order: (a, b) => b.doubtful.length - a.doubtful.length || a.confidence - b.confidence,
  },
  unsure: {
    has: ({ doubtful }) => doubtful.length > 0,
    order: (a, b) => a.confidence - b.confidence,
  },
  changed: {
    has: ({ changed }) => changed > 0,
    order: byFrequency,
  },
  decided: {
    has: ({ decided }) => decided > 0,
    order: byFrequency,
  },
  all: { has: () => true, order: byFrequency },
};

/**
 * @param {Tally} a
 * @param {Tally} b
 */
function byFrequency(a, b) {
  return b.words.length - a.words.length;
}

export class WordList {
  /** @type {Review | undefined} */
  #review;
  #rows = ROWS;
  #actions;

  /** @param {{open: (word: Word) => void, settle: (word: Word, output: string) => void}} actions */
  constructor(actions) {
    this.#actions = actions;
    /** @param {number} rows */
    const redraw = (rows) => {
      this.#rows = rows;
      if (this.#review) this.show(this.#review);
    };
    byId("find").addEventListener("input", () => redraw(ROWS));
    byId("view").addEventListener("change", () => redraw(ROWS));
    byId("more-types").addEventListener("click", () => redraw(this.#rows + ROWS));
  }

  /** @param {Review} review */
  show(review) {
    this.#review = review;
    const tallies = select(review, control("view").value, control("find").value.trim());
    const list = byId("types");
    const buttons = () => [...list.querySelectorAll("button")];
    const focused = buttons().findIndex((button) => button === document.activeElement);
    list.replaceChildren(...tallies.slice(0, this.#rows).map((tally) => this.#row(review, tally)));
    // The focus keeps its place, so that Enter settles one row after the other.
    if (focused >= 0)
      (buttons()[focused] ?? buttons().at(-1) ?? byId("view")).focus({ preventScroll: true });
    byId("type-count").textContent = figure(tallies.length);
    byId("more-types").hidden = tallies.length <= this.#rows;
  }

  /**
   * @param {Review} review
   * @param {Tally} tally
   */
  #row(review, { words, doubtful, confidence }) {
    /** @param {Word} word */
    const offered = (word) => review.decisions.of(word) ?? word.output;
    const output = commonest(words.map(offered));
    const word = [...doubtful, ...words].find((one) => offered(one) === output) ?? words[0];
    const [from, to] = [unbroken(word.input), unbroken(output)];
    const spellings = element("span", "spellings", element("bdi", "", from));
    if (to !== from) spellings.append(element("span", "faint", " → "), element("bdi", "", to));
    const isPartly = doubtful.length > 0 && doubtful.length < words.length;
    const count = `${isPartly ? `${figure(doubtful.length)} of ` : ""}${figure(words.length)}×`;
    const share = doubtful.length ? percent(confidence) : "";
    const open = element(
      "button",
      "type",
      spellings,
      element("span", "faint", count),
      element("span", "faint", share),
    );
    open.addEventListener("click", () => this.#actions.open(word));
    const settle = element("button", "settle", "✓");
    settle.title = settle.ariaLabel =
      to === from ? `Keep ${from} everywhere` : `Write ${to} for every ${from}`;
    settle.addEventListener("click", () => this.#actions.settle(word, output));
    return element("li", "", open, settle);
  }
}

/**
 * @param {Review} review
 * @param {string} view
 * @param {string} sought If there is any, all spellings are searched, whatever the view.
 */
function select(review, view, sought) {
  const { has, order } = VIEWS[sought ? "all" : view];
  const lower = sought.toLowerCase();
  const inputs = [...review.types.keys()];
  const found = lower
    ? inputs.filter((input) => unbroken(input).toLowerCase().includes(lower))
    : inputs;
  return found
    .map((input) => review.tally(input))
    .filter(has)
    .sort(order);
}

/** @param {string[]} texts At least one. */
function commonest(texts) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  texts.forEach((text) => counts.set(text, (counts.get(text) ?? 0) + 1));
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}
