import { loadModel } from "phifst";

const SHOWN = 6;
// Completions that are far behind the best are of no use, and take longest to find.
const LIMITS = { beam: 8, maxSteps: 50_000 };

const input = /** @type {HTMLInputElement} */ (document.getElementById("word"));
const list = /** @type {HTMLElement} */ (document.getElementById("completions"));
const status = /** @type {HTMLElement} */ (document.getElementById("status"));
let selected = 0;

/** @param {string[]} words */
function show(words) {
  const items = words.map((word, index) => {
    const item = document.createElement("li");
    Object.assign(item, { id: `completion-${index}`, role: "option", textContent: word });
    item.addEventListener("click", () => choose(item));
    return item;
  });
  list.replaceChildren(...items);
  input.ariaExpanded = String(words.length > 0);
  select(0);
}

/** @param {number} index */
function select(index) {
  const items = [...list.children];
  selected = (index + items.length) % Math.max(items.length, 1);
  items.forEach((item, place) => (item.ariaSelected = String(place === selected)));
  input.setAttribute("aria-activedescendant", items[selected]?.id ?? "");
}

/** @param {Element | undefined} item */
function choose(item) {
  input.value = item?.textContent ?? input.value;
  show([]);
  input.focus();
}

/** @param {import("phifst").Matcher} matcher */
function complete(matcher) {
  const start = performance.now();
  // The matcher remembers the work on every prefix, so giving it the whole text again costs nothing.
  matcher.clear();
  matcher.push(input.value);
  show(input.value ? matcher.completions(SHOWN).results.map(({ output }) => output) : []);
  status.textContent = `${list.children.length} found in ${(performance.now() - start).toFixed(1)} ms`;
}

input.addEventListener("keydown", (event) => {
  if (event.key === "ArrowDown") select(selected + 1);
  else if (event.key === "ArrowUp") select(selected - 1);
  else if (event.key === "Enter") choose(list.children[selected]);
  else if (event.key === "Escape") show([]);
  else return;
  event.preventDefault();
});

try {
  const matcher = (await loadModel(fetch("model.phi"))).matcher(LIMITS);
  input.addEventListener("input", () => complete(matcher));
  input.disabled = false;
  input.focus();
  status.textContent = "Nothing that you type leaves this page.";
} catch (error) {
  status.textContent = `The model did not load. ${error}`;
}
