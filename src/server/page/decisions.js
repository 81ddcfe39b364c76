// What the user has decided about a text. It is a list of steps, so that undoing one is dropping it.

import { load, save } from "./storage.js";

/**
 * @typedef {{key: string, input: string}} Occurrence
 *
 * @typedef {object} Step
 * @property {"here" | "everywhere" | "discard"} scope The last takes back all steps before it.
 * @property {string} key The occurrence at which it was taken.
 * @property {string} input
 * @property {string | null} output `null` leaves the word to the model again.
 */

/** Tabs with the same text tell each other their steps, or one would overwrite the other's. */
const tabs = new BroadcastChannel("decisions");

export class Decisions {
  #id;
  /** @type {Step[]} */
  #steps = [];
  /** @type {Step[]} */
  #undone = [];
  /** @type {Map<string, string | null>} By an occurrence's key. These go before the others. */
  #here = new Map();
  /** @type {Map<string, string | null>} By spelling. */
  #everywhere = new Map();

  /** @param {string} id */
  constructor(id) {
    this.#id = id;
  }

  /**
   * The stored decisions about a text. Only those opened last follow other tabs.
   * @param {string} id
   * @param {() => void} onChangeElsewhere
   */
  static async open(id, onChangeElsewhere) {
    const decisions = new Decisions(id);
    decisions.#replay((await load(`decisions ${id}`)) ?? []);
    tabs.onmessage = ({ data }) => {
      if (data.id !== id) return;
      decisions.#replay(data.steps);
      onChangeElsewhere();
    };
    return decisions;
  }

  get canUndo() {
    return this.#steps.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /**
   * What is to be written for a word, or `null` if that is not decided.
   * @param {Occurrence} word
   */
  of({ key, input }) {
    const own = this.#here.get(key);
    return own === undefined ? (this.#everywhere.get(input) ?? null) : own;
  }

  /** @param {Step} step */
  take(step) {
    this.#undone = [];
    this.#apply(step);
    this.#store();
  }

  undo() {
    const step = this.#steps.at(-1);
    if (!step) return undefined;
    this.#undone.push(step);
    this.#replay(this.#steps.slice(0, -1));
    this.#store();
    return step;
  }

  redo() {
    const step = this.#undone.pop();
    if (!step) return undefined;
    this.#apply(step);
    this.#store();
    return step;
  }

  /** @param {Step} step */
  #apply(step) {
    const { scope, key, input, output } = step;
    this.#steps.push(step);
    if (scope === "discard") {
      this.#here.clear();
      this.#everywhere.clear();
    } else if (scope === "everywhere") {
      this.#here.delete(key);
      this.#everywhere.set(input, output);
    } else if (output === null && !this.#everywhere.get(input)) {
      this.#here.delete(key);
    } else {
      this.#here.set(key, output);
    }
  }

  /** @param {Step[]} steps */
  #replay(steps) {
    this.#steps = [];
    this.#here.clear();
    this.#everywhere.clear();
    steps.forEach((step) => this.#apply(step));
  }

  #store() {
    save(`decisions ${this.#id}`, this.#steps);
    tabs.postMessage({ id: this.#id, steps: this.#steps });
  }
}
