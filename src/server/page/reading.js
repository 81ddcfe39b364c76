// Asking a model about a stretch of text, within whatever ceilings the server has.

import { middleOf, shifted } from "./pages.js";
import { Refusal, TOO_LARGE } from "./service.js";

/** @import { Model, Range, Report } from "./service.js" */

/** @typedef {Report & {isMisspelled: boolean}} Finding */

/**
 * A speller calls more words wrong than it would rewrite, so it is asked both questions.
 * @param {Model} model
 * @param {string} text
 * @param {AbortSignal} signal
 * @returns {Promise<Finding[]>}
 */
async function ask(model, text, signal) {
  if (!text.trim()) return [];
  const all = await model.reports("normalize", text, signal);
  const wrong = model.isSpeller ? await model.reports("check", text, signal) : [];
  const wrongAt = new Map(wrong.map((report) => [report.utf16.start, report]));
  return all.map((report) => {
    const checked = wrongAt.get(report.utf16.start);
    const isMisspelled = checked?.input === report.input;
    const { alternatives } = isMisspelled && !report.alternatives.length ? checked : report;
    return { ...report, alternatives, isMisspelled };
  });
}

/**
 * The words of a stretch, with their places in `text`. A stretch that is refused as too large, or
 * that ran out of time, is asked about in halves.
 * @param {Model} model
 * @param {string} text
 * @param {Range} stretch
 * @param {AbortSignal} signal
 * @returns {Promise<Finding[]>}
 */
export async function readWords(model, text, { start, end }, signal) {
  const middle = middleOf(text, { start, end });
  try {
    const found = await ask(model, text.slice(start, end), signal);
    // A word can fail by itself, but when the request's time is up all that are left do.
    if (!middle || found.filter((word) => word.error).length < 2) {
      return found.map((word) => ({ ...word, utf16: shifted(word.utf16, start) }));
    }
  } catch (error) {
    if (!middle || !(error instanceof Refusal && error.status === TOO_LARGE)) throw error;
  }
  const first = await readWords(model, text, { start, end: middle }, signal);
  return [...first, ...(await readWords(model, text, { start: middle, end }, signal))];
}
