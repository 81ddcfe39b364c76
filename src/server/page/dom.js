// Making and finding elements. Text reaches the document only as text nodes.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * An input, a button, a select or a text area, of which the page uses what they have in common.
 * @param {string} id
 */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Shows `message` in an element, or hides the element if there is none.
 * @param {string} id
 * @param {string} message
 */
export function say(id, message) {
  byId(id).hidden = !message;
  byId(id).textContent = message;
}

/** @param {unknown} error */
export const causeOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {number} count */
export const figure = (count) => count.toLocaleString("en");

/**
 * Rounds down, so that a word below a threshold is never shown as reaching it.
 * @param {number} share
 */
export function percent(share) {
  return share < 0.01 ? "<1%" : share > 0.99 ? ">99%" : `${Math.floor(share * 100)}%`;
}
