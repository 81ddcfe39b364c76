// The panel in which one word is decided.

import { byId, causeOf, control, element, figure, percent } from "./dom.js";
import { legible, unbroken } from "./review.js";

/**
 * @import { Review, Word } from "./review.js"
 * @import { Alternative, Result, Stage } from "./service.js"
 */

/** @typedef {(output: string | null, isEverywhere: boolean) => void} Decide */

const MORE_ALTERNATIVES = 20;
const EXAMPLES = 6;
const EXAMPLE_REACH = 40;

/**
 * A text's word may have been looked up with plain apostrophes and hyphens.
 * @param {string} text
 */
const plain = (text) => unbroken(text).normalize().replaceAll("’", "'").replace(/[‐‑⸗]/g, "-");

export class Panel {
  /** @type {{review: Review, word: Word} | undefined} A new object for each opening. */
  #opened;
  #decide;

  /**
   * @param {Decide} decide
   * @param {(isEverywhere: boolean) => void} join
   */
  constructor(decide, join) {
    byId("join").addEventListener("click", ({ shiftKey }) =>
      join(shiftKey || control("everywhere").checked),
    );
    this.#decide = decide;
    byId("own").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#chooseTyped(false);
    });
    byId("spelling").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#chooseTyped(true);
    });
    byId("keep").addEventListener("click", (event) => {
      if (this.#opened) this.#choose(this.#opened.word.input, event.shiftKey);
    });
    byId("reset").addEventListener("click", (event) => this.#choose(null, event.shiftKey));
    byId("more").addEventListener("click", () => this.#lookUp(MORE_ALTERNATIVES));
    byId("everywhere").addEventListener("change", () => this.#showExamples());
  }

  get isOpen() {
    return this.#opened !== undefined;
  }

  /**
   * @param {Review} review
   * @param {Word} word
   * @param {boolean} isEverywhere
   */
  open(review, word, isEverywhere) {
    this.#opened = { review, word };
    const count = review.occurrences(word.input).length;
    const outputs = new Set(word.alternatives.map(({ output }) => output));
    const others = [...new Set([review.outputOf(word), word.input])].filter(
      (one) => !outputs.has(one),
    );
    const choices = [...word.alternatives, ...others.map((output) => ({ output }))];
    const rows = choices.map((choice) => this.#row(review, word, choice));
    byId("panel-word").textContent = unbroken(word.input);
    byId("alternatives").replaceChildren(...rows);
    byId("count").textContent = count === 1 ? "once" : `${figure(count)} times`;
    byId("note").textContent = noteOn(word);
    control("everywhere").checked = isEverywhere;
    control("spelling").value = unbroken(review.outputOf(word));
    byId("reset").hidden = review.decisions.of(word) === null;
    byId("join").hidden = !review.joinedWithNext(word);
    byId("panel").hidden = false;
    this.#showExamples();
    const offered = review.kindOf(word) === "suggested" ? word.output : review.outputOf(word);
    rows[
      Math.max(
        0,
        choices.findIndex(({ output }) => output === offered),
      )
    ].focus();
    if (word.decision !== "unknown" && word.decision !== "joined") this.#lookUp();
  }

  close() {
    this.#opened = undefined;
    byId("panel").hidden = true;
  }

  /** @type {Decide} */
  #choose(output, hasShift) {
    this.#decide(output, hasShift || control("everywhere").checked);
  }

  /** @param {boolean} hasShift */
  #chooseTyped(hasShift) {
    const output = control("spelling")
      .value.replace(/[\p{Cc} ]+/gu, " ")
      .trim();
    if (!output || !this.#opened) return;
    const { input } = this.#opened.word;
    this.#choose(output === unbroken(input) ? input : output, hasShift);
  }

  /**
   * @param {Review} review
   * @param {Word} word
   * @param {Alternative} alternative
   */
  #row(review, word, { output, cost, confidence }) {
    const share = confidence === undefined ? "" : `${percent(confidence)} · `;
    const origin = output === word.input ? "as written" : "your choice";
    const figures =
      cost === undefined
        ? [element("span", "faint", origin)]
        : [element("span", "faint", `${share}cost`), ` ${cost.toFixed(2)}`];
    const row = element("button", "alternative", element("bdi", "output", unbroken(output)));
    row.append(element("span", "cost", ...figures));
    row.ariaCurrent = String(output === review.outputOf(word));
    row.dataset.output = plain(output);
    row.dataset.cost = String(cost);
    row.addEventListener("click", (event) => this.#choose(output, event.shiftKey));
    return row;
  }

  /**
   * Explains the rows. Further results get rows if `most` asks for them, or if the text's reading had
   * no rival for the word.
   * @param {number} [most]
   */
  async #lookUp(most) {
    const opened = this.#opened;
    if (!opened) return;
    const { review, word } = opened;
    try {
      const results = await review.model.lookup(
        [...new Set([unbroken(word.input), plain(word.input)])],
        most,
      );
      if (this.#opened !== opened) return;
      const hasRival = word.alternatives.some(({ output }) => output !== word.input);
      results.forEach((result) =>
        this.#showResult(review, word, result, Boolean(most) || !hasRival),
      );
    } catch (error) {
      if (this.#opened === opened) byId("note").textContent = `No explanation: ${causeOf(error)}.`;
    }
  }

  /**
   * @param {Review} review
   * @param {Word} word
   * @param {Result} result
   * @param {boolean} mayAdd
   */
  #showResult(review, word, { output, cost, stages }, mayAdd) {
    const list = byId("alternatives");
    let row = [...list.querySelectorAll("button")].find(
      (one) => one.dataset.output === plain(output),
    );
    if (!row && mayAdd) row = list.appendChild(this.#row(review, word, { output, cost }));
    // Stages are shown only if their costs add up to the row's.
    if (row?.dataset.cost === String(cost) && !row.querySelector(".stage")) {
      row.append(...stages.map(stageRow));
    }
  }

  /** Other occurrences, for judging whether one decision fits them all. */
  #showExamples() {
    if (!this.#opened) return;
    const { review, word } = this.#opened;
    const others = control("everywhere").checked ? review.occurrences(word.input) : [];
    const step = Math.ceil(others.length / EXAMPLES);
    const shown = others.filter((other, index) => index % step === 0 && other !== word);
    byId("examples").replaceChildren(...shown.map((other) => example(review.prose.text, other)));
  }
}

/** @param {Word} word */
function noteOn(word) {
  if (word.error) return `Not looked up: ${word.error}.`;
  if (word.status === "truncated") return "The search reached its limit, so there may be more.";
  if (word.decision === "unknown") return "The model has no result for this word.";
  if (word.decision === "joined") return "Forget your choice to part the words again.";
  if (word.decision === "skipped") return "The model leaves such a word alone.";
  return "Under each word: what every stage wrote, and its part of the cost.";
}

/** @param {Stage} stage */
function stageRow({ stage, output, cost }) {
  const wrote = element("span", "", "→ ", element("bdi", "", output));
  const paid = element("span", "stage-cost", cost.toFixed(2));
  return element("span", "stage", element("bdi", "", stage), wrote, paid);
}

/**
 * @param {string} text
 * @param {Word} word
 */
function example(text, { input, utf16: { start, end } }) {
  const before = text.slice(Math.max(0, start - EXAMPLE_REACH), start).replace(/^\S*\s/, "");
  const after = text.slice(end, end + EXAMPLE_REACH).replace(/\s\S*$/, "");

  const line = element("li", "", legible(before), element("b", "", input), legible(after));
  line.dir = "auto";
  return line;
}
