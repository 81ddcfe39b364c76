// Reviewing a file in the page, in headless Chromium. The variables are those of page.test.js.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { createInterface } = require("node:readline");
const { after, before, test } = require("node:test");
const { chromium } = require("playwright-core");

const SCREENS = {
  desktop: { viewport: { width: 1280, height: 760 } },
  phone: { viewport: { width: 340, height: 680 }, isMobile: true, hasTouch: true },
};
const MARKUP = "<img src=x onerror=alert()>";
const tei = (body) => `<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>vnto</title></teiHeader>
<text><body>${body}</body></text></TEI>\n`;
const PLAY = tei(`
<l><hi>V</hi>nto the king a ducke, &lt;b&gt; &amp; <foreign>vbique</foreign></l>
<l>The king and the <sic>vp</sic> king</l>`);

const folder = mkdtempSync(join(tmpdir(), "phifst-review-"));
const servers = [];
let browser, origin;

function write(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const phifst = (words, input) =>
  execFileSync(process.env.PHIFST, words, {
    input,
    cwd: folder,
    maxBuffer: 1 << 26,
    stdio: "pipe",
  }).toString();

async function serve(...words) {
  const patience = ["--timeout-ms", "60000", "--request-timeout-ms", "60000"];
  const server = spawn(process.env.PHIFST, [
    "serve",
    "--listen",
    "0",
    "--quiet",
    ...patience,
    ...words,
  ]);
  servers.push(server);
  const [greeting] = await once(createInterface(server.stderr), "line");
  assert.match(greeting, /http:/);
  return greeting.slice(greeting.indexOf("http:"));
}

// It writes u for v, and is sure of that. It writes i for y, with a confidence of 73%.
function lettersModel() {
  const copies = [..."abcdefghijklmnopqrstuwxzTU"].map((letter) => `${letter}\t${letter}`);
  const arcs = [...copies, "v\tu", "V\tU", "y\ti", "y\ty\t1"].map((arc) => `0\t0\t${arc}\n`);
  write("letters.att", `${arcs.join("")}0\n`);
  return write(
    "letters.toml",
    'version = 1\n[[stage]]\nname = "letters"\ntype = "machine"\nfile = "letters.att"',
  );
}

before(async () => {
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  origin = await serve(lettersModel(), "en", "early-modern-en");
});

after(async () => {
  servers.forEach((server) => server.kill());
  await browser?.close();
  rmSync(folder, { recursive: true });
});

// Every test also fails on a script error, a dialog or a breach of the page's policy.
async function visit(context, { address = origin, screen = SCREENS.desktop } = {}) {
  const profile = await browser.newContext(screen);
  profile.setDefaultTimeout(180_000);
  const faults = [];
  profile.on("weberror", (error) => faults.push(error.error().message));
  profile.on("dialog", (dialog) => faults.push(dialog.message()));
  profile.on("console", (message) => /policy/i.test(message.text()) && faults.push(message.text()));
  context.after(async () => {
    await profile.close();
    assert.deepEqual(faults, []);
  });
  const page = await profile.newPage();
  await page.goto(address);
  await settled(page);
  return page;
}

const settled = (page) => page.locator('#result[aria-busy="false"]').waitFor({ state: "attached" });
const result = async (page) => (await page.locator("#result").textContent()).trim();
const word = (page, text) => page.locator("#result").getByText(text, { exact: true });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const progress = (page) => page.locator("#progress").textContent();

async function choose(page, name, contents) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.locator("#open").click(),
  ]);
  await chooser.setFiles(write(name, contents));
}

async function open(page, model, name, contents) {
  await page.getByLabel("Model").selectOption(model);
  await choose(page, name, contents);
  await page.getByRole("heading", { name }).waitFor();
  await settled(page);
}

async function reload(page) {
  await page.reload();
  await settled(page);
}

async function download(page, label) {
  await page.getByLabel("What to download").selectOption(label);
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download").click(),
  ]);
  return readFileSync(await file.path(), "utf8");
}

async function type(page, spelling) {
  await page.getByLabel("Your own spelling").fill(spelling);
  await button(page, "Use").click();
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

for (const [name, screen] of Object.entries(SCREENS)) {
  test(`on a ${name}: open, correct, reload, download, train, and see it learned`, async (context) => {
    const page = await visit(context, { screen });
    await open(page, "early-modern-en", "play.xml", PLAY);
    assert.match(
      await page.locator("#original").textContent(),
      /^Vnto the king a ducke, <b> & \[…\]/,
    );

    await word(page, "king").first().click();
    await page.getByLabel("it occurs 3 times").check();
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `review-${name}.png`) });
    await type(page, "queen");
    await word(page, "duck").click();
    await type(page, MARKUP);
    await reload(page);
    assert.equal(
      await result(page),
      `Unto the queen a ${MARKUP}, <b> & […]\n\nThe queen and the vp queen`,
    );
    assert.equal(await page.locator("main img, #sheet b").count(), 0);
    assert.equal(
      await page.evaluate(() => document.documentElement.scrollWidth),
      screen.viewport.width,
    );

    const choice = (orig, reg) => `<choice><orig>${orig}</orig><reg>${reg}</reg></choice>`;
    const edition = PLAY.replace("<hi>V</hi>nto", choice("<hi>V</hi>nto", "Unto"))
      .replaceAll("king", choice("king", "queen"))
      .replace("ducke", choice("ducke", "&lt;img src=x onerror=alert()&gt;"));
    assert.equal(await download(page, "TEI with <choice>"), edition);

    await button(page, "Undo").click();
    write("decisions.tsv", await download(page, "Decisions as pairs"));
    assert.equal(
      phifst(["normalize", "letters.toml", "--exceptions", "decisions.tsv"], "a king"),
      "a queen",
    );
    write("pairs.tsv", await download(page, "All words as pairs"));
    for (const model of ["decisions", "pairs"])
      phifst(["train", `${model}.tsv`, "-q", "-o", `${model}.phi`]);
    assert.equal(phifst(["normalize", "decisions.phi"], "king"), "queen");
    const next = await visit(context, { screen, address: await serve(join(folder, "pairs.phi")) });
    await open(next, "pairs", "next.txt", "a ducke and a king");
    assert.equal(await result(next), "a duck and a queen");
  });
}

test("the keyboard goes from doubt to doubt, and the threshold says what is one", async (context) => {
  const page = await visit(context);
  await open(page, "letters", "keys.txt", "vp hys kyng\nhys wyfe hys kyng");
  assert.equal(await progress(page), "6 doubtful, 0 decided");
  assert.equal(await word(page, "his").first().getAttribute("data-confidence"), "73%");
  await word(page, "up").focus();
  await press(page, "n", "Shift+K", "a", "e");
  await page.keyboard.type("wives");
  await press(page, "Enter");
  assert.equal(await result(page), "up hys king\nhys wives hys king");
  assert.equal(await progress(page), "1 doubtful, 5 decided");

  await page.getByLabel("Apply").selectOption("sure");
  assert.equal(await result(page), "up hys king\nhys wives hys kyng");
  await page.getByLabel("Doubtful below").fill("70");
  assert.equal(await progress(page), "0 doubtful, 5 decided");
  await reload(page);
  await word(page, "up").focus();
  await press(page, "Control+z", "Control+z", "Control+z", "Control+Shift+z");
  assert.equal(await result(page), "up hys king\nhys wife hys king");
  assert.equal(await progress(page), "0 doubtful, 3 decided");
});

test("one decision in the list settles many, but not those taken one by one", async (context) => {
  const page = await visit(context);
  await open(page, "letters", "list.txt", "kyng hys hys wyfe hys kyng");
  const other = await page.context().newPage();
  await other.goto(origin);
  await settled(other);
  assert.deepEqual(await page.locator(".spellings").allTextContents(), [
    "hys → his",
    "kyng → king",
    "wyfe → wife",
  ]);
  await word(page, "his").last().click();
  await type(page, "her");
  await button(page, "Write his for every hys").click();
  assert.equal(await result(page), "king his his wife her king");
  write("list.tsv", await download(page, "Decisions as pairs"));
  assert.equal(phifst(["normalize", "letters.toml", "--exceptions", "list.tsv"], "hys"), "his");
  await other.getByText("3 doubtful, 3 decided").waitFor();

  await button(page, "Close file").click();
  await open(page, "letters", "renamed.txt", "kyng hys hys wyfe hys kyng");
  assert.equal(await progress(page), "3 doubtful, 3 decided");
  await button(page, "Discard all decisions").click();
  assert.equal(await progress(page), "6 doubtful, 0 decided");
});

test("two words are joined, and parted again", async (context) => {
  const page = await visit(context);
  const verse = tei("<l>to day vp to day, to, day</l>");
  await open(page, "letters", "join.xml", verse);
  await word(page, "to").first().focus();
  await press(page, "Shift+J");
  await type(page, "today");
  await reload(page);
  assert.equal(await result(page), "today up today, to, dai");
  assert.equal(await download(page, "The file, respelled"), tei("<l>today up today, to, dai</l>"));
  const pairs = await download(page, "Decisions as pairs");
  assert.equal(pairs, "original\tnormalized\nto day\ttoday\nto day\ttoday\n");
  await word(page, "today").last().click();
  await button(page, "Forget my choice").click();
  assert.equal(await result(page), "today up to dai, to, dai");
});

test("a speller underlines and suggests, and leaves the file as it is", async (context) => {
  const page = await visit(context);
  const letter = "\ufeffI will recieve the\r\nletter <today> & teh parcel.\r\n";
  await open(page, "en", "letter.txt", letter);
  assert.deepEqual(await page.locator("#result .suggested").allTextContents(), ["recieve", "teh"]);
  assert.equal(await download(page, "Plain text"), letter);
  await word(page, "recieve").click();
  await press(page, "Enter");
  assert.equal(await download(page, "Plain text"), letter.replace("recieve", "receive"));
  const xml = await download(page, "TEI with <choice>");
  const reg = execFileSync("xmllint", ["--xpath", "string(//*[local-name()='reg'])", "-"], {
    input: xml,
  });
  assert.equal(reg.toString().trim(), "receive");

  await word(page, "letter").click();
  await page.locator(".alternative").nth(1).waitFor();
});

test("a book over the server's ceilings comes out as from the command line", async (context) => {
  const verse = (number) =>
    `<l n="${number}" rend="a>b">Vp <!-- </l> --> &amp; do<lb break="no"/>vne 😀 the <hi>v</hi>ale<note><p>so vs</p></note> to &me; ` +
    "and there the good old man sat on the green hill till the sun set in the west and all the birds had gone to rest\n</l>";
  const verses = (count) =>
    Array.from({ length: count }, (_, number) => verse(number)).join("\r\n");
  const book = tei(`<div>${verses(3200)}</div><div xml:lang="la">${verses(1800)}</div>`)
    .replace("<TEI", `<!DOCTYPE TEI [<!-- it's <p> --><!ENTITY me "me"><!ENTITY tag "<p>">]>\n<TEI`)
    .replace("<text>", '<text xml:lang="en">');
  assert.ok(Buffer.byteLength(book) > 1 << 20);
  const page = await visit(context);
  await open(page, "letters", "book.xml", book);
  assert.match(
    await page.getByRole("status").textContent(),
    /^12,800 of 1\d\d,\d00 words changed$/,
  );
  const expected = phifst(["normalize", "letters.toml", "book.xml", "--tei", "choice"]);
  assert.ok((await download(page, "TEI with <choice>")) === expected);

  await button(page, "Next page").click();
  await page.reload();
  await word(page, "Up").first().waitFor();
  assert.equal(await page.getByLabel("Page", { exact: true }).inputValue(), "2");
});

test("a text is sent in as many parts as a low ceiling needs", async (context) => {
  const page = await visit(context, { address: await serve(lettersModel(), "--max-words", "300") });
  const text = `${"vp and do-\nvne\n".repeat(200)}${"vs 😀 ".repeat(1000)}`;
  await open(page, "letters", "parts.txt", text);
  assert.equal(
    await download(page, "Plain text"),
    phifst(["normalize", "letters.toml", "parts.txt"]),
  );
});

test("a file's encoding is read, and its faults are named with their line", async (context) => {
  const page = await visit(context);
  const latin = tei("<p>vs é</p><p><hi>go v</hi>p</p>").replace("UTF-8", "ISO-8859-1");
  await open(page, "letters", "latin.xml", Buffer.from(latin, "latin1"));
  assert.equal(
    await download(page, "The file, respelled"),
    tei("<p>us é</p><p><hi>go u</hi>p</p>"),
  );
  await download(page, "TEI with <choice>");
  assert.match(await page.locator("#warning-list").textContent(), /^line 3: "vp" stays/);

  await choose(page, "latin.txt", Buffer.from("café au lait", "latin1"));
  await page.getByText("latin.txt cannot be opened: it is not text in UTF-8").waitFor();
  assert.equal(await result(page), "us é\n\ngo up");

  await open(
    page,
    "letters",
    "broken.xml",
    tei(`${"<p>so far so good</p>\n".repeat(5000)}<p></l>`),
  );
  assert.match(
    await page.getByRole("alert").textContent(),
    /^broken.xml cannot be read: .*line 5003\b/,
  );
  assert.ok(await button(page, "Download").isDisabled());
});
