// The files that a review yields.

import { legible, unbroken } from "./review.js";
import { rewrite } from "./source.js";

/** @import { Review, Word } from "./review.js" */

/** @typedef {{text: string, warnings?: string[]}} Contents */

const PAIRS_HEADER = "original\tnormalized";
const SENTENCE_END = /[.!?]|\n\s*\n/;

/**
 * The prose with `write` applied to the changed words, and `keep` to everything between them.
 * @param {Review} review
 * @param {(input: string, output: string) => string} write
 * @param {(text: string) => string} keep
 */
function spliced(review, write, keep) {
  const { text } = review.prose;
  let [result, done] = ["", 0];
  for (const { utf16, output } of review.changes()) {
    result +=
      keep(text.slice(done, utf16.start)) + write(text.slice(utf16.start, utf16.end), output);
    done = utf16.end;
  }
  return result + keep(text.slice(done));
}

/** @param {Review} review */
export function resultText(review) {
  const text = spliced(review, (_, output) => output, String);
  return review.source.markup === "plain" ? text : legible(text);
}

/**
 * XML has no way to write most control characters, so they become spaces.
 * @param {string} text
 */
function escaped(text) {
  const written = text.replace(/[^\t\n\r\x20-\ufffd]/g, " ");
  return written.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/**
 * A plain text as the least that is a TEI document. Blank lines part its paragraphs.
 * @param {Review} review
 */
function newTei(review) {
  const body = spliced(
    review,
    (input, output) =>
      `<choice><orig>${escaped(input)}</orig><reg>${escaped(unbroken(output))}</reg></choice>`,
    (text) => escaped(text).replace(/\r?\n\s*\n/g, "</p>\n<p>"),
  );
  const title = escaped(review.source.name || "Untitled");
  return `<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc>
<titleStmt><title>${title}</title></titleStmt>
<publicationStmt><p>Unpublished</p></publicationStmt>
<sourceDesc><p>${title}</p></sourceDesc>
</fileDesc></teiHeader>
<text><body>
<p>${body}</p>
</body></text>
</TEI>
`;
}

/**
 * Cells are quoted as in CSV where they would be read as quoted, or as a comment.
 * @param {Review} review
 * @param {Word} word
 */
function pair(review, word) {
  const cells = [word.input, review.outputOf(word)].map(unbroken);
  return cells
    .map((cell) => (/"|^#/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
    .join("\t");
}

/**
 * A line for each decided occurrence, since a pair counts as often as it occurs. The commonest
 * pairs come last, since among exceptions a later one replaces an earlier.
 * @param {Review} review
 */
function decidedPairs(review) {
  const decided = review.words.filter((word) => review.kindOf(word) === "chosen");
  if (!decided.length) throw new Error("no word has been decided yet");
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const line of decided.map((word) => `${pair(review, word)}\n`)) {
    counts.set(line, (counts.get(line) ?? 0) + 1);
  }
  const lines = [...counts].sort((a, b) => a[1] - b[1]).map(([line, count]) => line.repeat(count));
  return `${PAIRS_HEADER}\n${lines.join("")}`;
}

/**
 * Every word in its order, with a blank line where a sentence ends, so that context can be learned.
 * @param {Review} review
 */
function allPairs(review) {
  const lines = review.words.flatMap((word, index, words) => {
    const following = review.prose.text.slice(word.utf16.end, words[index + 1]?.utf16.start);
    return SENTENCE_END.test(following) ? [pair(review, word), ""] : [pair(review, word)];
  });
  return [PAIRS_HEADER, ...lines, ""].join("\n");
}

/**
 * @param {Review} review
 * @param {"replace" | "choice" | "norm"} tei
 */
async function rewritten(review, tei) {
  const { text, warnings } = await rewrite(review, review.changes(), tei);
  return { text: review.source.byteOrderMark + text, warnings };
}

/**
 * @typedef {object} Format
 * @property {string} label
 * @property {string} ending Of the file's name. A `*` stands for the source's extension.
 * @property {(markup: string) => boolean} suits
 * @property {(review: Review) => Contents | Promise<Contents>} make
 */

/** @type {Format[]} */
const FORMATS = [
  {
    label: "TEI with <choice>",
    ending: "choice.xml",
    suits: (markup) => markup === "xml",
    make: (review) => rewritten(review, "choice"),
  },
  {
    label: "TEI with <w norm>",
    ending: "norm.xml",
    suits: (markup) => markup === "xml",
    make: (review) => rewritten(review, "norm"),
  },
  {
    label: "The file, respelled",
    ending: "reviewed.*",
    suits: (markup) => markup !== "plain",
    make: (review) => rewritten(review, "replace"),
  },
  {
    label: "Plain text",
    ending: "reviewed.txt",
    suits: () => true,
    make: (review) => ({ text: review.source.byteOrderMark + resultText(review) }),
  },
  {
    label: "TEI with <choice>",
    ending: "choice.xml",
    suits: (markup) => markup === "plain",
    make: (review) => ({ text: newTei(review) }),
  },
  {
    label: "Decisions as pairs",
    ending: "decisions.tsv",
    suits: () => true,
    make: (review) => ({ text: decidedPairs(review) }),
  },
  {
    label: "All words as pairs",
    ending: "pairs.tsv",
    suits: () => true,
    make: (review) => ({ text: allPairs(review) }),
  },
];

/** @param {string} markup */
export const formatsFor = (markup) => FORMATS.filter((format) => format.suits(markup));

/**
 * Hands the file to the browser. Returns the changes that could not be written.
 * @param {Review} review
 * @param {Format} format
 */
export async function download(review, format) {
  const { text, warnings = [] } = await format.make(review);
  const [, stem, extension = "xml"] = /^(.*?)(?:\.(\w+))?$/s.exec(review.source.name) ?? [];
  const link = document.createElement("a");
  link.download = `${stem || "text"}.${format.ending.replace("*", extension)}`;
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  // Some browsers read the blob only after they have asked where to save it.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
  return warnings;
}
