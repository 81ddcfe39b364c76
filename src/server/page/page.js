// Text from the user or the server reaches the document only as text nodes.

const TYPING_PAUSE_MS = 250;
const ALTERNATIVES = 5;

const byId = (id) => document.getElementById(id);

const state = {
  token: "",
  models: [],
  k: ALTERNATIVES,
  // The model, the text and the answer that the result shows.
  shown: null,
  // What the user accepted, by a word and its occurrence, so that it survives edits elsewhere.
  choices: new Map(),
  // The mark whose alternatives are open.
  openMark: null,
  request: new AbortController(),
  typingTimer: 0,
};

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Paths are relative, so that the page also works under a proxy's prefix.
async function call(path, fields, signal) {
  const headers = state.token ? { Authorization: `Bearer ${state.token}` } : {};
  const post = fields && { method: "POST", body: JSON.stringify(fields) };
  if (post) headers["Content-Type"] = "application/json";
  const response = await fetch(`v1/${path}`, { headers, signal, ...post }).catch(() => {
    throw new Error("the server cannot be reached");
  });
  if (response.status === 401) {
    byId("login").hidden = false;
    byId("token").focus();
    throw new Error(state.token ? "the token is wrong" : "this server needs an access token");
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  throw new Error(answer?.error ?? `the server answered with status ${response.status}`);
}

function callModel(model, route, fields, signal) {
  return call(`models/${encodeURIComponent(model)}/${route}`, { k: state.k, ...fields }, signal);
}

function showError(error) {
  byId("error").hidden = !error;
  byId("error").textContent = error ? `No result: ${error.message}.` : "";
}

async function loadModels() {
  try {
    const { models, ceilings } = await call("models");
    Object.assign(state, { models, k: Math.min(ALTERNATIVES, ceilings.k) });
    byId("model").replaceChildren(...models.map(({ name }) => new Option(name, name)));
    if (!byId("login").hidden) byId("text").focus();
    byId("login").hidden = true;
    changeModel();
  } catch (error) {
    showError(error);
  }
}

function changeModel() {
  byId("description").textContent = state.models[byId("model").selectedIndex].description;
  state.choices.clear();
  scheduleUpdate(0);
}

// Until the new answer is there the result is out of date, and cannot be copied.
function scheduleUpdate(delay) {
  state.request.abort();
  state.request = new AbortController();
  closePanel();
  byId("copy").disabled = true;
  byId("result").ariaBusy = "true";
  clearTimeout(state.typingTimer);
  state.typingTimer = setTimeout(update, delay, state.request.signal);
}

async function update(signal) {
  const [model, text] = [byId("model").value, byId("text").value];
  if (!model) return;
  let [words, failure] = [[], null];
  try {
    if (text) ({ words } = await callModel(model, "normalize", { text }, signal));
  } catch (error) {
    failure = error;
  }
  if (signal.aborted) return;
  showError(failure);
  state.shown = { model, text: failure ? "" : text, words: withKeys(words) };
  showResult();
}

function withKeys(words) {
  const seen = new Map();
  return words.map((word) => {
    seen.set(word.input, (seen.get(word.input) ?? 0) + 1);
    return { ...word, key: `${seen.get(word.input)} ${word.input}` };
  });
}

const outputOf = (word) => state.choices.get(word.key) ?? word.output;
const isUnknown = (word) => word.decision === "unknown";

function showResult() {
  const { text, words } = state.shown;
  const result = document.createDocumentFragment();
  let done = 0;
  for (const word of words.filter((word) => word.output !== word.input || isUnknown(word))) {
    result.append(text.slice(done, word.utf16.start), createMark(word));
    done = word.utf16.end;
  }
  result.append(text.slice(done));
  closePanel();
  byId("result").replaceChildren(result);
  byId("result").ariaBusy = "false";
  byId("copy").disabled = !text;
  showCounts();
}

function showCounts() {
  const { text, words } = state.shown;
  const changed = words.filter((word) => outputOf(word) !== word.input).length;
  const unknown = words.filter(isUnknown).length;
  const counts = `${changed} of ${words.length} ${words.length === 1 ? "word" : "words"} changed`;
  byId("status").textContent = text && (unknown ? `${counts}, ${unknown} with no result` : counts);
}

// A span, since a real button would not flow and wrap with the text.
function createMark(word) {
  const mark = element("span", "word");
  Object.assign(mark, { tabIndex: 0, role: "button", ariaHasPopup: "dialog", ariaExpanded: "false" });
  mark.addEventListener("click", () => openPanel(mark, word));
  mark.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    openPanel(mark, word);
  });
  paintMark(mark, word);
  return mark;
}

function paintMark(mark, word) {
  const output = outputOf(word);
  const kind = state.choices.has(word.key) ? "chosen" : isUnknown(word) ? "unknown" : "changed";
  mark.className = `word ${kind}`;
  mark.textContent = output;
  mark.title = output === word.input ? "as written" : `was ${word.input}`;
}

function openPanel(mark, word) {
  closePanel();
  state.openMark = mark;
  mark.ariaExpanded = "true";
  const hasOriginal = word.alternatives.some(({ output }) => output === word.input);
  const choices = hasOriginal ? word.alternatives : [...word.alternatives, { output: word.input }];
  const rows = choices.map((alternative) => createRow(mark, word, alternative));
  byId("panel-word").textContent = word.input;
  byId("alternatives").replaceChildren(...rows);
  byId("note").textContent = noteOn(word);
  byId("hint").hidden = true;
  byId("panel").hidden = false;
  rows.find((row) => row.ariaCurrent === "true")?.focus();
  mark.scrollIntoView({ block: "nearest" });
  if (isUnknown(word)) return;
  explain(word, rows).catch((error) => {
    if (state.openMark === mark) byId("note").textContent = `No explanation: ${error.message}.`;
  });
}

function noteOn(word) {
  if (word.error) return `Not looked up: ${word.error}.`;
  if (word.status === "truncated") return "The search reached its limit, so there may be more.";
  if (isUnknown(word)) return "The model has no result for this word.";
  return "The lowest cost wins. Under each word: what every stage wrote, and its part of the cost.";
}

function percent(share) {
  return share < 0.01 ? "<1%" : share > 0.99 ? ">99%" : `${Math.round(share * 100)}%`;
}

function createRow(mark, word, { output, cost, confidence }) {
  const figures =
    cost === undefined
      ? [element("span", "faint", "as written")]
      : [element("span", "faint", `${percent(confidence)} · cost`), ` ${cost.toFixed(2)}`];
  const row = element("button", "alternative", element("bdi", "output", output));
  row.append(element("span", "cost", ...figures));
  row.ariaCurrent = String(output === outputOf(word));
  row.addEventListener("click", () => {
    state.choices.set(word.key, output);
    paintMark(mark, word);
    showCounts();
    leavePanel();
  });
  return row;
}

// A text's word may have been looked up with plain apostrophes and hyphens, so both forms are tried.
async function explain(word, rows) {
  const plain = (text) => text.normalize().replaceAll("’", "'").replace(/[‐‑⸗]/g, "-");
  const words = [...new Set([word.input, plain(word.input)])];
  const records = await callModel(state.shown.model, "lookup", { words, explain: true });
  const failed = records.find((record) => record.error);
  if (failed) throw new Error(failed.error);
  const results = records.flatMap((record) => record.results);
  word.alternatives.forEach(({ output, cost }, index) => {
    const same = results.find((result) => result.cost === cost && plain(result.output) === plain(output));
    rows[index].append(...(same?.stages ?? []).map(createStage));
  });
}

function createStage({ stage, output, cost }) {
  const wrote = element("span", "", "→ ", element("bdi", "", output));
  const paid = element("span", "stage-cost", cost.toFixed(2));
  return element("span", "stage", element("bdi", "", stage), wrote, paid);
}

function closePanel() {
  if (state.openMark) state.openMark.ariaExpanded = "false";
  state.openMark = null;
  byId("panel").hidden = true;
  byId("hint").hidden = false;
}

function leavePanel() {
  state.openMark?.focus();
  closePanel();
}

function moveFocusWithArrows(container, backKey, forwardKey) {
  container.addEventListener("keydown", (event) => {
    if (![backKey, forwardKey].includes(event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { previousElementSibling, nextElementSibling } = event.target;
    (event.key === backKey ? previousElementSibling : nextElementSibling)?.focus();
  });
}

async function copyResult() {
  try {
    await navigator.clipboard.writeText(byId("result").textContent);
    byId("status").textContent = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP from another machine.
    getSelection().selectAllChildren(byId("result"));
    byId("status").textContent = document.execCommand("copy") ? "Copied" : "Selected for copying";
  }
}

byId("model").addEventListener("change", changeModel);
byId("text").addEventListener("input", () => scheduleUpdate(TYPING_PAUSE_MS));
byId("copy").addEventListener("click", copyResult);
byId("close").addEventListener("click", leavePanel);
byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  state.token = byId("token").value;
  loadModels();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") leavePanel();
});
moveFocusWithArrows(byId("result"), "ArrowLeft", "ArrowRight");
moveFocusWithArrows(byId("alternatives"), "ArrowUp", "ArrowDown");
loadModels();
