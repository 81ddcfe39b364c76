// The page in headless Chromium; .ci/service runs this.
// PHIFST names the program, CHROMIUM the browser if it is not on PATH, and SCREENSHOTS a folder
// for pictures.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { createInterface } = require("node:readline");
const { after, before, test } = require("node:test");
const { chromium } = require("playwright-core");

const MARKUP = "<img src=x onerror=alert()>";
const WIDE = { width: 1080, height: 636 };
const NARROW = { width: 340, height: 680 };
const OLD_TEXT =
  "Shall I compare thee to a Summers day?\nThou art more louely and more temperate:\n" +
  "Rough windes do shake the darling buds of Maie,\nAnd Sommers lease hath all too short a date:";

const folder = mkdtempSync(join(tmpdir(), "phifst-page-"));
const servers = [];
let browser, origin;

async function serve(...words) {
  const server = spawn(process.env.PHIFST, ["serve", "--listen", "0", "--quiet", ...words]);
  servers.push(server);
  const [greeting] = await once(createInterface(server.stderr), "line");
  assert.match(greeting, /http:/);
  return greeting.slice(greeting.indexOf("http:"));
}

// A model with markup wherever a model can have text.
function markupModel() {
  writeFileSync(join(folder, "stage.att"), `0\t1\tx\t${MARKUP}\n1\n`);
  const stage = `[[stage]]\nname = "${MARKUP}"\ntype = "machine"\nfile = "stage.att"`;
  writeFileSync(join(folder, "<i>#1.toml"), `version = 1\ndescription = "${MARKUP}"\n${stage}`);
  return join(folder, "<i>#1.toml");
}

before(async () => {
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  origin = await serve("en", "early-modern-en", markupModel(), "--max-words", "50");
});

after(async () => {
  servers.forEach((server) => server.kill());
  await browser?.close();
  rmSync(folder, { recursive: true });
});

// Every test also fails on a script error, a dialog, a breach of the page's policy, or a request
// to anywhere else.
async function open(context, { address = origin, viewport = WIDE, ...options } = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport, permissions, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("console", (message) => /policy/i.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

const settled = (page) => page.locator('#result[aria-busy="false"]').waitFor();
const result = (page) => page.locator("#result").textContent();
const marks = (page) => page.locator("#result .word");
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

async function enter(page, model, text) {
  await page.getByLabel("Model").selectOption(model);
  await page.getByLabel("Your text").fill(text);
  await settled(page);
}

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, name) });
}

test("a changed word shows its alternatives, and the choice is copied", async (context) => {
  const page = await open(context);
  await enter(page, "en", "😀 I recieve\n  teh qqqqxxxxzzzzjjjj.");
  assert.deepEqual(await marks(page).allTextContents(), ["receive", "the", "qqqqxxxxzzzzjjjj"]);
  assert.equal(await page.getByRole("status").textContent(), "2 of 4 words changed, 1 with no result");

  await marks(page).first().click();
  await page.locator(".stage").first().waitFor();
  const answer = await fetch(`${origin}/v1/models/en/lookup?word=recieve&k=2&explain=true`);
  const { output, cost, stages } = (await answer.json()).results[1];
  const row = page.locator(".alternative").nth(1);
  assert.equal(await row.locator(".output").textContent(), output);
  assert.ok((await row.locator(".cost").textContent()).endsWith(` ${cost.toFixed(2)}`));
  assert.deepEqual(
    await row.locator(".stage").allTextContents(),
    stages.map((share) => `${share.stage}→ ${share.output}${share.cost.toFixed(2)}`),
  );

  await row.click();
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByText("Copied").waitFor();
  assert.equal(await clipboard(page), `😀 I ${output}\n  the qqqqxxxxzzzzjjjj.`);

  await page.getByLabel("Your text").fill("Then I recieve, recieve");
  await settled(page);
  assert.equal(await result(page), `Then I ${output}, receive`);
});

test("everything works by keyboard", async (context) => {
  const page = await open(context);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await settled(page);
  await press("Tab", "Tab", "ArrowDown", "Tab");
  await page.keyboard.type("vnto heauen");
  await settled(page);
  assert.equal(await result(page), "unto heaven");
  await press("Tab", "Tab", "Enter", "ArrowDown", "Escape");
  assert.equal(await page.getByRole("dialog").count(), 0);
  await press("ArrowRight", "Space", ...Array(5).fill("ArrowDown"), "Enter");
  await press("Shift+Tab", "Shift+Tab", "Enter");
  await page.getByText("Copied").waitFor();
  assert.equal(await clipboard(page), "unto heauen");
});

test("text from the user and from the model stays text", async (context) => {
  const page = await open(context);
  await enter(page, "<i>#1", "x </div><script>alert(1)</script>&amp;");
  assert.equal(await result(page), `${MARKUP} </div><script>alert(1)</script>&amp;`);
  await marks(page).first().click();
  assert.equal(await page.locator(".stage").textContent(), `${MARKUP}→ ${MARKUP}0.00`);
  assert.equal(await page.locator("#description").textContent(), MARKUP);
  assert.equal(await page.locator("main img, main script, main i").count(), 0);
});

test("on any screen the open word and its alternatives are both in view", async (context) => {
  for (const [name, options] of Object.entries({
    "wide.png": { viewport: WIDE },
    "dark.png": { viewport: WIDE, colorScheme: "dark" },
    "narrow.png": { viewport: NARROW, isMobile: true, hasTouch: true },
  })) {
    const page = await open(context, options);
    await enter(page, "early-modern-en", OLD_TEXT);
    const mark = marks(page).filter({ hasText: "winds" });
    await mark.click();
    await page.locator(".stage").first().waitFor();
    await screenshot(page, name);
    const [word, panel] = [await mark.boundingBox(), await page.getByRole("dialog").boundingBox()];
    assert.ok(word.y >= 0 && (word.y + word.height <= panel.y || word.x + word.width <= panel.x));
    assert.ok(panel.x + panel.width <= options.viewport.width && panel.y < options.viewport.height);

    await enter(page, "en", "z".repeat(300));
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    assert.equal(width, options.viewport.width);
  }
});

test("a refusal is shown, and leaves no old result to copy", async (context) => {
  const page = await open(context);
  await enter(page, "en", "teh");
  await enter(page, "en", "word ".repeat(51));
  assert.match(await page.getByRole("alert").textContent(), /51 words/);
  assert.equal(await result(page), "");
  assert.ok(await page.getByRole("button", { name: "Copy" }).isDisabled());
  await enter(page, "en", "teh");
  assert.deepEqual([await result(page), await page.getByRole("alert").count()], ["the", 0]);
});

test("a server with a token asks for it", async (context) => {
  const address = await serve("en", "--token", "sesame", "--max-k", "2");
  const page = await open(context, { address });
  await page.getByLabel("Access token").fill("barley");
  await page.keyboard.press("Enter");
  await page.getByText("the token is wrong").waitFor();
  await page.getByLabel("Access token").fill("sesame");
  await page.keyboard.press("Enter");
  await enter(page, "en", "teh");
  assert.equal(await result(page), "the");
});
