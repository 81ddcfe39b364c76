// Models, questions for them, and the answers of the native program, which PHIFST names.

import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SOURCE = process.env.PHIFST_SOURCE;
const MODERN = "😀 Dr. Okonkwo of NASA recieved teh ﬁle README.md, and it is more then a peice.";
const OLD = "I my selfe am heyre to the throne, and haue had no newes of theſe waies.";
const TEI = '<TEI><text><l>😀 <hi>V</hi>nto this mor<lb break="no"/>tall life</l></text></TEI>';

export function phifst(words, input = "") {
  const { status, stdout, stderr } = spawnSync(process.env.PHIFST, words, { input });
  if (![0, 3].includes(status)) throw new Error(`phifst ${words.join(" ")}: ${stderr}`);
  return stdout.toString();
}

function records(words, input) {
  const lines = phifst([...words, "--format", "jsonl"], input).split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

// One model for each way of searching and of storing, and one of the first format version.
export function makeModels() {
  writeFileSync("x.aff", "SET UTF-8\nTRY eas\nCOMPOUNDFLAG C\nSFX S Y 1\nSFX S 0 s .\n");
  writeFileSync("x.dic", "3\nhaus/SC\ntür/SC\nboot/C\n");
  const pairs = join(SOURCE, "examples/tutorial/pairs.tsv");
  phifst(["compile", "en", "-o", "en.phi"]);
  phifst(["compile", "early-modern-en", "-o", "old.phi"]);
  phifst(["compile", "x.dic", "-o", "dictionary.phi"]);
  phifst(["train", pairs, "-o", "trained.phi"]);
  copyFileSync(join(SOURCE, "tests/fixtures/v1/compiled/speller.phi"), "version-1.phi");
}

export const CASES = [
  { file: "en.phi", text: MODERN },
  { file: "en.phi", text: "A *peice* of `teh` [wierd](teh) one", options: { markup: "markdown" } },
  { file: "old.phi", text: OLD },
  { file: "old.phi", text: TEI, options: { markup: "xml" }, tei: "choice" },
  { file: "trained.phi", text: OLD },
  { file: "dictionary.phi", text: "hausboot Haustürs hasu boottur" },
  { file: "version-1.phi", text: OLD },
].map((one) => ({ ...one, words: one.options ? [] : one.text.match(/[\p{L}]{3,}/gu).slice(0, 8) }));

export function nativeAnswers({ file, text, words, options, tei }) {
  const markup = ["--markup", options?.markup ?? "plain"];
  const normalize = ["normalize", file, ...markup, "--read-ahead"];
  const lookups = records(["lookup", file, "-k", "4"], words.join("\n"));
  const utf16 = (bytes) => Buffer.from(text).subarray(0, bytes).toString().length;
  return {
    lookups: lookups.map(({ results, status }) => ({ results, status })),
    best: lookups.map(({ results }) => results.slice(0, 1)),
    misspellings: records(["check", file, ...markup, "-k", "10"], text).map((found) => ({
      ...found.utf16,
      word: found.word,
      suggestions: found.suggestions,
    })),
    output: phifst([...normalize, ...(tei ? ["--tei", tei] : [])], text),
    words: records(normalize, text).map(({ bytes, input, output, decision, confidence }) => [
      utf16(bytes.start),
      utf16(bytes.end),
      input,
      output,
      decision,
      confidence.toFixed(6),
    ]),
  };
}

// It uses nothing from outside itself, so that it can be sent to a browser.
export function packageAnswers(model, { text, words, options, tei }) {
  const [matcher, normalizer] = [model.matcher(), model.normalizer()];
  const best = (word) => {
    matcher.clear();
    for (const letter of word) matcher.push(letter);
    return matcher.best().results;
  };
  const lookups = words.map((word) => model.lookup(word, { k: 4 }));
  return {
    lookups: lookups.map(({ results, status }) => ({ results, status })),
    best: words.map(best),
    misspellings: model.checker().check(text, options),
    output: normalizer.normalize(text, options && { ...options, tei }),
    words: normalizer
      .analyze(text, options)
      .words.map(({ start, end, input, output, decision, confidence }) => [
        start,
        end,
        input,
        output,
        decision,
        confidence.toFixed(6),
      ]),
  };
}
