// The installed package, in Node and in Chromium; .ci/javascript runs this in a folder of its own.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";
import { loadModel } from "phifst";
import { chromium } from "playwright-core";

import { CASES, makeModels, nativeAnswers, packageAnswers, phifst } from "./native.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const server = createServer(async ({ url }, response) => {
  const body = await readFile(join(".", url)).catch(() => null);
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(url)] ?? "" }).end(body);
});
let browser, english, origin;

before(async () => {
  makeModels();
  phifst(["compile", "model.toml", "-o", "model.phi"]);
  english = await loadModel(readFile("en.phi"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
});

after(async () => {
  await browser?.close();
  server.close();
});

async function openExample(context) {
  const page = await browser.newPage({ viewport: { width: 520, height: 400 } });
  page.setDefaultTimeout(120_000);
  context.after(() => page.close());
  await page.goto(`${origin}/index.html`);
  return page;
}

for (const one of CASES) {
  test(`${one.file} answers as the native program: ${one.text}`, async (context) => {
    const expected = nativeAnswers(one);
    assert.ok(expected.words.length > 0);
    const model = await loadModel(readFileSync(one.file));
    assert.deepEqual(packageAnswers(model, one), expected);
    model.free();

    const page = await openExample(context);
    const inBrowser = await page.evaluate(`(async (one) => {
      const { loadModel } = await import("phifst");
      return (${packageAnswers})(await loadModel(fetch(one.file)), one);
    })(${JSON.stringify(one)})`);
    assert.deepEqual(inBrowser, expected);
  });
}

test("the example completes what is typed, and takes a choice from the keyboard", async (context) => {
  const page = await openExample(context);
  const input = page.getByRole("combobox");
  await input.click();
  await input.pressSequentially("Filoso");
  const shown = await page.getByRole("option").allTextContents();
  assert.equal(shown[0], "Philosophy");
  await input.press("ArrowDown");
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: join(process.env.SCREENSHOTS, "type-ahead.png") });
  }
  await input.press("Enter");
  assert.equal(await input.inputValue(), shown[1]);
  assert.equal(await page.getByRole("option").count(), 0);
});

test("options reach the library", () => {
  assert.equal(english.lookup("qqqqxxxxzzzz").results.length, 0);
  assert.equal(english.lookup("qqxxzz", { maxCost: Infinity, k: undefined }).results.length, 1);
  assert.equal(english.lookup("definately", { maxSteps: 3 }).status, "truncated");

  const checker = english.checker({ keep: new Set(["Achebe"]), k: 1, realWords: true });
  assert.deepEqual(
    checker.check("Achebe wrote more then that").map(({ word }) => word),
    ["then"],
  );
  checker.add("Okonkwo");
  assert.deepEqual(
    [checker.isRight("Okonkwo"), checker.suggestions("Okonkow")],
    [true, ["Okonkwo"]],
  );

  for (const exceptions of [{ teh: "tea" }, new Map([["teh", "tea"]])]) {
    const normalizer = english.normalizer({ exceptions, keep: ["wierd"], context: false });
    assert.equal(normalizer.normalize("Teh wierd peice"), "Tea wierd piece");
  }
  assert.equal(english.normalizer({ threshold: 1 }).analyze("peice").words[0].decision, "doubtful");
});

test("a fork of a matcher goes its own way, and outlives the model", async () => {
  const model = await loadModel(new Blob([readFileSync("model.phi")]));
  const matcher = model.matcher({ maxCost: 15 });
  model.free();
  matcher.push("hous");
  const fork = matcher.fork();
  fork.push("qq😀");
  assert.deepEqual([matcher.canMatch(), fork.canMatch(), fork.pop()], [true, false, "😀"]);
  assert.deepEqual([matcher.text, matcher.completions().results[0].output], ["hous", "house"]);
});

test("bad input throws an error that names the fault, and the model goes on", async () => {
  const normalizer = english.normalizer();
  for (const [call, expected] of [
    [() => english.lookup(42), { name: "TypeError", message: "word is not a string" }],
    [() => english.lookup("a", 3), { name: "TypeError", message: "options is not an object" }],
    [() => english.lookup("a", { max_cost: 3 }), { message: 'there is no option "max_cost"' }],
    [() => english.lookup("a", { timeout: 1 }), { message: /no clock/ }],
    [() => english.lookup("a", { k: -1 }), { name: "RangeError" }],
    [() => english.lookup("a", { k: 1.5 }), { name: "RangeError" }],
    [() => english.lookup("a", { beam: NaN }), { kind: "usage" }],
    [() => english.lookup("a".repeat(100_001)), { kind: "limit" }],
    [() => english.checker({ keep: "Achebe" }), { message: /keep is not an iterable/ }],
    [() => normalizer.normalize("a \ud83d b"), { message: /lone surrogate/ }],
    [() => normalizer.normalize("<a>\n</b>", { markup: "xml" }), { kind: "invalid", message: /2/ }],
    [() => normalizer.normalize("a", { tei: "choice" }), { kind: "usage" }],
  ]) {
    assert.throws(call, expected);
  }
  assert.equal(normalizer.normalize("a peice \ufffd"), "a piece \ufffd");
  await assert.rejects(loadModel("en.phi"), TypeError);
  await assert.rejects(loadModel(fetch(`${origin}/missing.phi`)), /status 404/);
  await assert.rejects(loadModel(readFileSync("en.phi").subarray(0, 999)), /damaged/);
  await assert.rejects(loadModel(new ArrayBuffer(0)), /not a compiled/);
});

test("the examples of the manual print what it shows, and fit the package's types", () => {
  const pages = ["docs/javascript.md", "docs/tutorial-programmer.md", "bindings/js/README.md"];
  const files = pages.map((page, index) => {
    const text = readFileSync(join(process.env.PHIFST_SOURCE, page), "utf8");
    const code = [...text.matchAll(/```js\n(.*?)```/gs)].map((block) => block[1]).join("");
    const shown = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map((line) => line[1]);
    writeFileSync(`page-${index}.js`, code);
    const printed = execFileSync(process.execPath, [`page-${index}.js`]).toString();
    assert.deepEqual(printed.trimEnd().split("\n"), shown);
    return `page-${index}.js`;
  });
  const flags = "--noEmit --strict --checkJs --target es2022 --module nodenext".split(" ");
  execFileSync("node_modules/.bin/tsc", [...flags, ...files, "main.js"], { stdio: "inherit" });
});

test("the package has the notices of what it embeds", () => {
  const notice = (name) => readFileSync(`node_modules/phifst/licenses/${name}`, "utf8");
  assert.match(notice("NOTICE-CRATES"), /wasm-bindgen/);
  assert.match(notice("LICENSE-MIT") + notice("LICENSE-APACHE"), /hereby granted.*Apache License/s);
});
