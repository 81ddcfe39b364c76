// Cutting a text into pages. One page is shown at a time, and is one request if the server allows.

/** @import { Range } from "./service.js" */

/** About 1,500 words: enough for context, and few enough to draw at once. */
const PAGE_LENGTH = 8000;
/** A line up to this length is never cut. A server that refuses so little is set too low. */
const LONGEST_WHOLE_LINE = 1000;

/** Where to cut, the best first. A hyphen at a line's end may be inside a word. */
const LINE_ENDS = [/\n[ \t\r]*\n(?=\s*\S)/g, /(?<![-‐‑\u00ad¬⸗=]\r?)\n(?=\s*\S)/g];
const WITHIN_LINES = [/[.!?] +|[。！？]/g, / +/g, /[^]/gu];

/**
 * The last place `within` the text after a match, of the first of the patterns that has any.
 * @param {string} text
 * @param {Range} within
 * @param {RegExp[]} patterns
 */
function lastCut(text, { start, end }, patterns) {
  for (const pattern of patterns) {
    // One more unit keeps a surrogate pair at the end whole.
    const ends = [...text.slice(start, end + 1).matchAll(pattern)].map(
      (match) => start + match.index + match[0].length,
    );
    const cut = ends.findLast((place) => place <= end);
    if (cut) return cut;
  }
  return undefined;
}

/**
 * At least one page, and together all of `text`.
 * @param {string} text
 * @returns {Range[]}
 */
export function paginate(text) {
  const pages = [];
  let start = 0;
  while (text.length - start > PAGE_LENGTH) {
    const within = { start: start + PAGE_LENGTH / 2, end: start + PAGE_LENGTH };
    const end = lastCut(text, within, [...LINE_ENDS, ...WITHIN_LINES]) ?? within.end;
    pages.push({ start, end });
    start = end;
  }
  return [...pages, { start, end: text.length }];
}

/**
 * Where to cut a stretch of `text` in two, if it can be.
 * @param {string} text
 * @param {Range} stretch
 */
export function middleOf(text, { start, end }) {
  const length = end - start;
  const patterns = length > LONGEST_WHOLE_LINE ? [...LINE_ENDS, ...WITHIN_LINES] : LINE_ENDS;
  const margin = Math.ceil(length / 3);
  return (
    lastCut(text, { start: start + margin, end: end - margin }, patterns) ??
    lastCut(text, { start, end: end - 1 }, patterns)
  );
}

/** @type {(range: Range, shift: number) => Range} */
export const shifted = ({ start, end }, shift) => ({ start: start + shift, end: end + shift });

/** @type {(one: Range, other: Range) => boolean} */
export const overlap = (one, other) => one.start < other.end && other.start < one.end;
