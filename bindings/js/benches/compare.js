// Times the package beside nspell and hunspell-asm, all on one Hunspell dictionary.
// In a folder where the three are installed: node compare.js MODEL.phi DICTIONARY PAIRS.tsv PROSE
// DICTIONARY is the path without .dic, and PAIRS has misspellings with their corrections.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const CHECKED_WORDS = 100_000;
const [script, modelPath, dictionary, pairsPath, prosePath, only] = process.argv.slice(1);
const require = createRequire(import.meta.url);
const hunspellFiles = () => [".aff", ".dic"].map((ending) => readFileSync(dictionary + ending));

/** @typedef {{ isRight(word: string): boolean, suggestions(word: string): string[] }} Speller */

/** @type {Record<string, () => Promise<Speller>>} */
const SPELLERS = {
  async phifst() {
    const { loadModel } = await import("phifst");
    return (await loadModel(readFileSync(modelPath))).checker();
  },
  async nspell() {
    const speller = require("nspell")(...hunspellFiles());
    return {
      isRight: (word) => speller.correct(word),
      suggestions: (word) => speller.suggest(word),
    };
  },
  async "hunspell-asm"() {
    const factory = await require("hunspell-asm").loadModule();
    const speller = factory.create(...hunspellFiles().map((file) => factory.mountBuffer(file)));
    return { isRight: (word) => speller.spell(word), suggestions: (word) => speller.suggest(word) };
  },
};

/**
 * What `work` gives, and its milliseconds.
 * @template T
 * @param {() => T | Promise<T>} work
 * @returns {Promise<[T, number]>}
 */
async function timed(work) {
  const start = performance.now();
  return [await work(), performance.now() - start];
}

/** @param {string} name */
async function measure(name) {
  const rows = readFileSync(pairsPath, "utf8").trimEnd().split("\n");
  const pairs = [...new Map(rows.map((row) => [row.split("\t")[0], row.split("\t")[1]]))];
  const words = (readFileSync(prosePath, "utf8").match(/\p{L}+/gu) ?? []).slice(0, CHECKED_WORDS);
  const [speller, loading] = await timed(SPELLERS[name]);
  const [, checking] = await timed(() => words.filter((word) => speller.isRight(word)));
  const [lists, suggesting] = await timed(() => pairs.map(([typo]) => speller.suggestions(typo)));
  const right = lists.filter((list, index) => list[0]?.toLowerCase() === pairs[index][1]).length;
  const figures = [
    loading.toFixed(0),
    ((1e3 * checking) / words.length).toFixed(1),
    (suggesting / pairs.length).toFixed(2),
    ((100 * right) / pairs.length).toFixed(1),
  ];
  console.log(`| ${[name, ...figures].join(" | ")} |`);
}

if (only) {
  await measure(only);
} else {
  console.log("| speller | load, ms | a verdict, µs | suggestions, ms | right first, % |");
  // Each gets a process of its own, so that none finds the engine warm or the heap full.
  for (const name of Object.keys(SPELLERS)) {
    const words = [script, modelPath, dictionary, pairsPath, prosePath, name];
    execFileSync(process.execPath, words, { stdio: "inherit" });
  }
}
