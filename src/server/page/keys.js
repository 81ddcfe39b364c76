// The keyboard. Single letters count only on a word or in its panel, and never while typing.

import { byId, control } from "./dom.js";

/** @import { Editor } from "./editor.js" */

/**
 * What the keys do on a word or in its panel, by the key in lower case.
 * @param {Editor} editor
 * @param {boolean} hasShift
 * @returns {Record<string, () => void>}
 */
function wordKeys(editor, hasShift) {
  /** @param {string | undefined} output */
  const settle = (output) => {
    if (output === undefined) return;
    const isInPanel = !byId("panel").hidden;
    editor.decide(output, hasShift || (isInPanel && control("everywhere").checked));
    editor.moveToDoubtful(1);
  };
  return {
    n: () => editor.moveToDoubtful(1),
    p: () => editor.moveToDoubtful(-1),
    a: () => settle(editor.current?.output),
    k: () => settle(editor.current?.input),
    j: () => editor.join(hasShift),
    e: () => {
      editor.open(editor.current, hasShift);
      control("spelling").focus();
      control("spelling").select();
    },
    pagedown: () => editor.turnTo(editor.page + 1),
    pageup: () => editor.turnTo(editor.page - 1),
  };
}

/**
 * @param {Editor} editor
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionFor(editor, event) {
  const target = /** @type {HTMLElement} */ (event.target);
  const key = event.key.toLowerCase();
  if (event.isComposing || event.altKey) return undefined;
  if (key === "escape" && !byId("panel").hidden) return () => editor.closePanel();
  if (target.matches("textarea, input:not([type=checkbox], [type=range])")) return undefined;
  if (event.ctrlKey || event.metaKey) {
    if (key === "y" || (key === "z" && event.shiftKey)) return () => editor.redo();
    return key === "z" ? () => editor.undo() : undefined;
  }
  const onWord = wordKeys(editor, event.shiftKey);
  if (target.closest("#result")) {
    const forward = getComputedStyle(target).direction === "rtl" ? "arrowleft" : "arrowright";
    const open = () => editor.open(editor.current, event.shiftKey);
    const move = () => editor.move(key === forward ? 1 : -1);
    return { ...onWord, enter: open, " ": open, arrowleft: move, arrowright: move }[key];
  }
  if (target.matches(".alternative")) {
    /** @param {Element | null} row */
    const focus = (row) => () => row instanceof HTMLElement && row.focus();
    if (key === "arrowup") return focus(target.previousElementSibling);
    if (key === "arrowdown") return focus(target.nextElementSibling);
  }
  return target.closest("#panel, #steps") ? onWord[key] : undefined;
}

/** @param {Editor} editor */
export function listenToKeys(editor) {
  document.addEventListener("keydown", (event) => {
    // Filling in a form from the browser's memory sends events that have no key.
    const action = event.key && actionFor(editor, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
