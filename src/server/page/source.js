// The text under review: its file, its prose, and the way from changes in the prose back into the file.

import { causeOf } from "./dom.js";
import { shifted } from "./pages.js";
import { xmlParts } from "./xml-parts.js";

/**
 * @import { Change, Model, Range, Warning } from "./service.js"
 * @import { Part } from "./xml-parts.js"
 */

/**
 * @typedef {object} Source
 * @property {string} id The same for the same text. Decisions are stored under it.
 * @property {string} name Of the file; empty for a typed text.
 * @property {string} markup
 * @property {string} text
 * @property {string} byteOrderMark
 *
 * @typedef {object} Prose
 * @property {string} text
 * @property {Range[]} settled A word that overlaps one of these cannot change.
 * @property {(Part & Range)[]} parts Of a marked-up source, each with the place of its prose.
 * @property {string[]} warnings
 */

/** A request to rewrite a part also holds its changes, which can be several times as long. */
const BODY_BYTES_PER_CHARACTER = 16;
const DECLARED_ENCODING = /^(<\?xml[^>]*?encoding\s*=\s*["'])([\w.-]+)/;
const MARKUPS = Object.entries({
  xml: /\.(xml|tei|xhtml|dbk)$/i,
  html: /\.html?$/i,
  markdown: /\.(md|markdown)$/i,
  tex: /\.(tex|ltx|latex)$/i,
});

/** @type {(text: string) => Source} */
export const typed = (text) => ({
  id: "typed",
  name: "",
  markup: "plain",
  text,
  byteOrderMark: "",
});

/** @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = DECLARED_ENCODING.exec(start)?.[2];
  // A declaration that could be read as ASCII is wrong if it says UTF-16.
  return declared && !/^utf-?16/i.test(declared) ? declared : "UTF-8";
}

/**
 * FNV-1a, with the length. Browsers keep their own digests from pages that come over plain HTTP.
 * @param {string} text
 */
function fingerprint(text) {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return `${text.length}:${hash >>> 0}`;
}

/**
 * Fails if the file is not text. Since downloads are in UTF-8, XML is made to declare that.
 * @param {File} file
 * @returns {Promise<Source>}
 */
export async function readFile(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = encodingOf(bytes);
  const fault = `it is not text in ${encoding}; save it as text in UTF-8`;
  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    throw new Error(fault, { cause });
  }
  if (text.includes("\0")) throw new Error(fault);
  const byteOrderMark = text.startsWith("\ufeff") ? "\ufeff" : "";
  text = text
    .slice(byteOrderMark.length)
    .replace(DECLARED_ENCODING, (all, start, name) =>
      /^utf-8$/i.test(name) ? all : `${start}UTF-8`,
    );
  const named = MARKUPS.find(([, extension]) => extension.test(file.name))?.[0];
  const markup = named ?? (/^\s*<(\?xml|TEI)/.test(text) ? "xml" : "plain");
  return { id: fingerprint(text), name: file.name, markup, text, byteOrderMark };
}

/** @param {Part} part */
const documentOf = ({ before, own, after }) => before + own + after;

/** @type {(part: Part, warning: Warning) => string} */
const located = (part, { line, message }) => `line ${line + part.lineShift}: ${message}`;

/**
 * The server counts lines from the start of the part that it was sent.
 * @param {Part} part
 * @param {unknown} cause
 */
function inSource(part, cause) {
  const message = causeOf(cause).replace(/(?<=\bline )\d+/g, (line) => `${+line + part.lineShift}`);
  return new Error(message, { cause });
}

/**
 * @param {Source} source
 * @param {Model} model Text in other languages than its own is left out.
 * @param {AbortSignal} signal
 */
export async function readProse({ text, markup }, model, signal) {
  /** @type {Prose} */
  const prose = { text: "", settled: [], parts: [], warnings: [] };
  if (markup === "plain") return { ...prose, text };
  const length = model.ceilings.body_bytes / BODY_BYTES_PER_CHARACTER;
  const whole = { before: "", own: text, after: "", lineShift: 0 };
  for (const part of markup === "xml" ? xmlParts(text, length) : [whole]) {
    const read = await model.prose({ text: documentOf(part), markup }, signal).catch((cause) => {
      throw inSource(part, cause);
    });
    const shift = prose.text.length;
    prose.text += read.prose;
    prose.parts.push({ ...part, start: shift, end: prose.text.length });
    read.settled.forEach((range) => prose.settled.push(shifted(range, shift)));
    prose.warnings.push(...read.warnings.map(({ message }) => message));
  }
  // A part may well be all in another language. That matters only if every part is.
  return { ...prose, warnings: prose.text.trim() ? [] : [...new Set(prose.warnings)] };
}

/**
 * A marked-up source with `changes` to its prose, and what could not be written.
 * @param {{source: Source, prose: Prose, model: Model}} reading
 * @param {Change[]} changes
 * @param {"replace" | "choice" | "norm"} tei
 */
export async function rewrite({ source: { markup }, prose, model }, changes, tei) {
  let text = "";
  const warnings = [];
  for (const part of prose.parts) {
    const own = changes
      .filter(({ utf16 }) => part.start <= utf16.start && utf16.start < part.end)
      .map(({ utf16, output }) => ({ utf16: shifted(utf16, -part.start), output }));
    const written = await model.rewrite({ text: documentOf(part), markup, tei, changes: own });
    const { output } = written;
    if (!output.startsWith(part.before) || !output.endsWith(part.after)) {
      throw new Error(`a change after line ${part.lineShift} reaches beyond its part of the file`);
    }
    text += output.slice(part.before.length, output.length - part.after.length);
    // A part without changes can only warn of its language, as it did when it was read.
    if (own.length) warnings.push(...written.warnings.map((warning) => located(part, warning)));
  }
  return { text, warnings };
}
