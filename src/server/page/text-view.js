// One page of the result, and for a file the original beside it, line by line.

import { byId, element, percent } from "./dom.js";
import { legible } from "./review.js";

/** @import { Page, Review, Word } from "./review.js" */

/** @typedef {(Word | string)[]} Row Words, and what stands between them. */

/** A file's row that is longer ends with its clause, or the two columns would drift apart. */
const ROW_LENGTH = 400;

export class TextView {
  /** @type {Map<Word, {result: HTMLElement, original: HTMLElement}>} */
  #spans = new Map();
  /** @type {WeakMap<EventTarget, Word>} */
  #words = new WeakMap();

  /** @param {EventTarget | null} target */
  wordAt(target) {
    return target ? this.#words.get(target) : undefined;
  }

  /**
   * @param {Review} review
   * @param {number} index
   */
  show(review, index) {
    const page = review.pages[index];
    // Spans, since real buttons would not flow and wrap with the text.
    this.#spans = new Map();
    for (const word of page.words) {
      const spans = { result: element("span", ""), original: element("span", "", word.input) };
      this.#spans.set(word, spans);
      this.#words.set(spans.result, word).set(spans.original, word);
    }
    const rows = rowsOf(review, page);
    byId("result").replaceChildren(this.#lines(rows, "result"));
    byId("original").replaceChildren(review.isFile ? this.#lines(rows, "original") : "");
  }

  /**
   * @param {Row[]} rows
   * @param {"result" | "original"} side
   */
  #lines(rows, side) {
    const lines = document.createDocumentFragment();
    rows.forEach((row, index) => {
      const nodes = row.map((one) =>
        typeof one === "string" ? one : (this.#spans.get(one)?.[side] ?? ""),
      );
      const line = lines.appendChild(element("div", "line", ...nodes));
      line.dir = "auto";
      line.style.setProperty("--row", String(index + 1));
    });
    return lines;
  }

  /**
   * Brings the words up to date. In a file Tab stops at one word only, or it would never get past them.
   * @param {Review} review
   * @param {Word | undefined} current
   * @param {boolean} isOpen
   */
  paint(review, current, isOpen) {
    const stop = current && this.#spans.has(current) ? current : this.#spans.keys().next().value;
    for (const [word, { result, original }] of this.#spans) {
      const [kind, output] = [review.kindOf(word), review.outputOf(word)];
      const [isMarked, isDoubtful] = [kind !== "plain", review.isDoubtful(word)];
      const isCurrent = word === current;
      const isStop = review.isFile ? word === stop : isMarked;
      const isButton = isMarked || isDoubtful || isCurrent || isStop;
      const isUnsure = isDoubtful && (kind === "changed" || kind === "plain");
      if (result.textContent !== output) result.textContent = output;
      setAttributes(result, {
        class: classes({ word: isMarked, [kind]: true, doubtful: isDoubtful, current: isCurrent }),
        tabindex: isStop ? "0" : "-1",
        role: isButton && "button",
        title: isButton && describe(word, kind, output),
        "aria-haspopup": isButton && "dialog",
        "aria-expanded": isButton && String(isCurrent && isOpen),
        "data-confidence": isUnsure && percent(word.confidence),
      });
      setAttributes(original, {
        class: classes({ replaced: output !== word.input, current: isCurrent }),
      });
    }
  }

  /** @param {Word} word */
  focus(word) {
    this.#spans.get(word)?.result.focus({ preventScroll: true });
    this.reveal(word);
  }

  /** @param {Word} word */
  reveal(word) {
    this.#spans.get(word)?.result.scrollIntoView({ block: "nearest" });
  }
}

/**
 * @param {Review} review
 * @param {Page} page
 */
function rowsOf({ prose, source, isFile }, page) {
  const isPlain = source.markup === "plain";
  const lineEnd = isPlain ? "\n" : "\n\n";
  const cuts = new RegExp(`(?<=${lineEnd}|[.!?;:] )`);
  /** @type {Row[]} */
  const rows = [[]];
  let [done, rowStart] = [page.start, page.start];
  /** @param {number} end */
  const addUpTo = (end) => {
    for (const piece of prose.text.slice(done, end).split(cuts).filter(Boolean)) {
      rows.at(-1)?.push(isPlain ? piece : legible(piece));
      done += piece.length;
      const isLong = isFile && done - rowStart > ROW_LENGTH && /[.!?;:] $/.test(piece);
      if (!isLong && !piece.endsWith(lineEnd)) continue;
      rows.push([]);
      rowStart = done;
    }
  };
  for (const word of page.words) {
    addUpTo(word.utf16.start);
    rows.at(-1)?.push(word);
    done = word.utf16.end;
  }
  addUpTo(page.end);
  return rows.filter((row) => row.length > 0);
}

/** @param {Record<string, boolean>} names */
const classes = (names) =>
  Object.keys(names)
    .filter((name) => names[name])
    .join(" ");

/**
 * Touches only what differs, so that the browser has little to lay out again.
 * @param {HTMLElement} target
 * @param {Record<string, string | false>} attributes
 */
function setAttributes(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (!value) target.removeAttribute(name);
    else if (target.getAttribute(name) !== value) target.setAttribute(name, value);
  }
}

/**
 * @param {Word} word
 * @param {string} kind
 * @param {string} output
 */
function describe(word, kind, output) {
  const origin = output === word.input ? "as written" : `was ${word.input}`;
  if (kind === "chosen") return `${origin}, your choice`;
  if (kind === "unknown") return `${origin}, no result`;
  if (word.decision === "skipped") return origin;
  const perhaps = word.output === output ? "" : `perhaps ${word.output}, `;
  return `${origin}, ${perhaps}${percent(word.confidence)}`;
}
