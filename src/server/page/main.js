// The page's start: which text is read with which model, and what its controls do.

import { Decisions } from "./decisions.js";
import { byId, causeOf, control, element, say } from "./dom.js";
import { download, formatsFor, resultText } from "./downloads.js";
import { Editor } from "./editor.js";
import { listenToKeys } from "./keys.js";
import { readWords } from "./reading.js";
import { Review } from "./review.js";
import { listModels, Refusal, UNAUTHORIZED } from "./service.js";
import { readFile, readProse, typed } from "./source.js";
import { load, save } from "./storage.js";

/**
 * @import { Policy } from "./review.js"
 * @import { Model } from "./service.js"
 * @import { Source } from "./source.js"
 */

/** @typedef {{model: string, page: number, policy: Policy}} Session */

const TYPING_PAUSE_MS = 250;

/** @type {Model[]} */
let models = [];
/** @type {Source | undefined} The open file. Without one, the typed text is read. */
let file;
let reading = new AbortController();
let typingTimer = 0;
/** @type {Policy} */
const policy = { threshold: 0.8, applies: "all" };
const editor = new Editor(saveSession);

const chosenModel = () => models.find(({ name }) => name === control("model").value);

function saveSession() {
  save("session", { model: control("model").value, page: editor.page, policy });
}

function saveTexts() {
  save("texts", { file, typed: control("text").value });
}

/**
 * @param {string} summary
 * @param {unknown} error
 */
function showError(summary, error) {
  say("error", `${summary}: ${causeOf(error)}.`);
  if (!(error instanceof Refusal && error.status === UNAUTHORIZED)) return;
  byId("login").hidden = false;
  byId("token").focus();
}

/** @param {string[]} warnings */
function showWarnings(warnings) {
  byId("warnings").hidden = !warnings.length;
  byId("warning-count").textContent = `Left as it was (${warnings.length})`;
  byId("warning-list").replaceChildren(...warnings.map((warning) => element("li", "", warning)));
}

/** Shows the controls that suit the text and the model. */
function showSetting() {
  document.body.dataset.markup = file?.markup ?? "plain";
  document.body.classList.toggle("has-file", Boolean(file));
  document.title = file ? `${file.name} · phifst` : "phifst";
  byId("file-name").textContent = file?.name ?? "";
  byId("description").textContent = chosenModel()?.description ?? "";
  const formats = formatsFor(file?.markup ?? "plain");
  byId("format").replaceChildren(...formats.map(({ label }) => new Option(label)));
  showPolicy();
}

function showPolicy() {
  control("applies").value = policy.applies;
  control("threshold").value = String(Math.round(policy.threshold * 100));
  byId("threshold-value").textContent = `${control("threshold").value}%`;
}

/** Starts on another text or model. A speller rewrites nothing in a file unless it is told to. */
function startAfresh(page = 0) {
  policy.applies = file && chosenModel()?.isSpeller ? "none" : "all";
  showSetting();
  editor.show(undefined);
  scheduleReading(0, page);
}

/**
 * Until the new answer is there the result is out of date, and cannot be copied.
 * @param {number} delay
 * @param {number} page
 */
function scheduleReading(delay, page) {
  reading.abort();
  reading = new AbortController();
  const { signal } = reading;
  control("copy").disabled = control("download").disabled = true;
  byId("result").ariaBusy = "true";
  byId("retry").hidden = true;
  clearTimeout(typingTimer);
  typingTimer = setTimeout(async () => {
    try {
      await read(page, signal);
    } catch (error) {
      if (signal.aborted) return;
      if (!file) editor.show(undefined);
      showError(file ? `${file.name} cannot be read` : "No result", error);
      byId("retry").hidden = !file;
    }
    byId("result").ariaBusy = "false";
  }, delay);
}

/**
 * Reads the text page by page. Of a file, the page in view always comes next.
 * @param {number} page
 * @param {AbortSignal} signal
 */
async function read(page, signal) {
  const [source, model] = [file ?? typed(control("text").value), chosenModel()];
  if (!model) return;
  if (file) byId("status").textContent = "Reading the file";
  else saveTexts();
  const prose = await readProse(source, model, signal);
  const shown = editor.review?.source.id === source.id ? editor.review : undefined;
  const decisions = shown?.decisions ?? (await Decisions.open(source.id, () => editor.regroup()));
  signal.throwIfAborted();
  const review = new Review({ source, prose, model }, decisions, policy);
  say("error", "");
  showWarnings(prose.warnings);
  if (review.isFile) editor.show(review, page);
  while (!review.isComplete) {
    const isWaitedFor = review.isFile && !review.pages[editor.page].isRead;
    const index = isWaitedFor ? editor.page : review.pages.findIndex(({ isRead }) => !isRead);
    const words = await readWords(model, prose.text, review.pages[index], signal);
    signal.throwIfAborted();
    review.addPage(index, words);
    // The old result of a typed text has stayed until now, so that it does not flicker.
    if (editor.review === review) editor.pageWasRead(index);
    else editor.show(review, page);
  }
}

/** @param {File | undefined} chosen */
async function openFile(chosen) {
  if (!chosen) return;
  try {
    setFile(await readFile(chosen));
  } catch (error) {
    showError(`${chosen.name} cannot be opened`, error);
  }
  control("file").value = "";
}

/** @param {Source | undefined} source */
function setFile(source) {
  file = source;
  saveTexts();
  startAfresh();
}

async function copyResult() {
  if (!editor.review) return;
  const text = resultText(editor.review);
  try {
    await navigator.clipboard.writeText(text);
    byId("status").textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP from another machine.
    document.oncopy = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    byId("status").textContent = document.execCommand("copy")
      ? "Copied"
      : "The browser refuses to copy";
    document.oncopy = null;
  }
}

async function downloadResult() {
  const { review } = editor;
  const formats = formatsFor(review?.source.markup ?? "plain");
  const format = formats.find(({ label }) => label === control("format").value);
  if (!review || !format) return;
  try {
    showWarnings(await download(review, format));
    say("error", "");
  } catch (error) {
    showError("No download", error);
  }
  byId("messages").scrollIntoView({ block: "nearest" });
}

function changePolicy() {
  policy.threshold = control("threshold").valueAsNumber / 100;
  policy.applies = control("applies").value;
  showPolicy();
  editor.refresh();
  saveSession();
}

/** Fetches the models, and goes on where the last visit ended. */
async function connect() {
  try {
    /** @type {Session | undefined} */
    const session = await load("session");
    models = await listModels(control("token").value);
    const options = models.map(
      ({ name }) => new Option(name, name, false, name === session?.model),
    );
    byId("model").replaceChildren(...options);
    if (!byId("login").hidden) byId("text").focus();
    byId("login").hidden = true;
    startAfresh(session?.page);
    if (session && session.model === chosenModel()?.name) Object.assign(policy, session.policy);
    showPolicy();
  } catch (error) {
    showError("No result", error);
  }
}

function listenToControls() {
  const clicks = {
    open: () => control("file").click(),
    "close-file": () => setFile(undefined),
    retry: () => scheduleReading(0, editor.page),
    copy: copyResult,
    download: downloadResult,
    close: () => editor.closePanel(),
    undo: () => editor.undo(),
    redo: () => editor.redo(),
    discard: () => editor.discard(),
    "next-doubtful": () => editor.moveToDoubtful(1, true),
    "previous-page": () => editor.turnTo(editor.page - 1),
    "next-page": () => editor.turnTo(editor.page + 1),
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  byId("model").addEventListener("change", () => startAfresh(editor.page));
  byId("text").addEventListener("input", () => scheduleReading(TYPING_PAUSE_MS, editor.page));
  byId("file").addEventListener("change", () => openFile(control("file").files?.[0]));
  byId("page").addEventListener("change", () =>
    editor.turnTo(Math.round(control("page").valueAsNumber || 1) - 1),
  );
  byId("threshold").addEventListener("input", changePolicy);
  byId("applies").addEventListener("change", changePolicy);
  byId("login").addEventListener("submit", (event) => {
    event.preventDefault();
    connect();
  });
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (type === "drop") openFile(event.dataTransfer.files[0]);
    });
  }
}

listenToControls();
listenToKeys(editor);
/** @type {{file?: Source, typed: string} | undefined} */
const texts = await load("texts");
file ??= texts?.file;
control("text").value ||= texts?.typed ?? "";
showSetting();
await connect();
