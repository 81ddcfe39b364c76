// Cutting XML into parts that each fit in a request, and each are a document of their own.
//
// A part is a stretch of the source, with the document type and the open elements' start tags before
// it and their end tags after it. So it keeps its language, its entities and its place in the tree:
//
//     <div><p>a</p><p>b</p></div>   →   <div><p>a</p>[</div>]   and   [<div>]<p>b</p></div>
//
// Whether the XML is well formed is for the server to say.

/**
 * @typedef {object} Part
 * @property {string} before
 * @property {string} own
 * @property {string} after
 * @property {number} lineShift What to add to a line number of the part for that of the source.
 */

const QUOTED = `"[^"]*"|'[^']*'`;
const COMMENT = String.raw`<!--[^]*?(?:-->|$)`;
const INSTRUCTION = String.raw`<\?[^]*?(?:\?>|$)`;
const CDATA = String.raw`<!\[CDATA\[[^]*?(?:\]\]>|$)`;
/** A document type ends for us at its `[`, after which its declarations are matched one by one. */
const DECLARATION = String.raw`<!(?:${QUOTED}|[^"'<>[])*`;
const TAG = String.raw`<(?<slash>/?)(?<name>[^\s/<>]+)(?=[\s/>])(?:${QUOTED}|[^"'<>])*>`;
const MARKUP = new RegExp([COMMENT, INSTRUCTION, CDATA, DECLARATION, TAG].join("|"), "g");

/** No word or sentence goes on after one of these. */
const BLOCK = /^(?:.*:)?(?:p|l|lg|ab|sp|div\d?|head|item|row|entry|teiHeader)$/;

/** @param {string} text */
const countLines = (text) => text.match(/\r\n?|\n/g)?.length ?? 0;

/**
 * Parts of about `length`. Where no block ends within twice that, any element before a space will do.
 * @param {string} source
 * @param {number} length
 */
export function xmlParts(source, length) {
  /** @type {Part[]} */
  const parts = [];
  /** @type {{name: string, tag: string}[]} */
  const open = [];
  let [start, line, before] = [0, 0, ""];
  /** @type {string | undefined} */
  let prolog;

  /** @type {(end: number, after: string) => void} */
  const cut = (end, after) => {
    const own = source.slice(start, end);
    parts.push({ before, own, after, lineShift: line - countLines(before) });
    [start, line] = [end, line + countLines(own)];
    before = prolog + open.map(({ tag }) => tag).join("");
  };

  for (const { 0: tag, index, groups } of source.matchAll(MARKUP)) {
    if (!groups?.name) continue;
    const { name, slash } = groups;
    prolog ??= source.slice(0, index);
    if (!slash) {
      if (!tag.endsWith("/>")) open.push({ name, tag });
      continue;
    }
    open.pop();
    const end = index + tag.length;
    const isLong = end - start >= 2 * length && /\s/.test(source.charAt(end));
    if (open.length && (isLong || (end - start >= length && BLOCK.test(name)))) {
      cut(
        end,
        open.reduce((tags, element) => `</${element.name}>${tags}`, ""),
      );
    }
  }
  cut(source.length, "");
  return parts;
}
