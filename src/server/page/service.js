// The server's routes. /openapi.json describes their fields.

/**
 * @typedef {{start: number, end: number}} Range In UTF-16 code units, as strings count here.
 * @typedef {{output: string, cost?: number, confidence?: number}} Alternative
 * @typedef {{stage: string, output: string, cost: number}} Stage
 * @typedef {{output: string, cost: number, stages: Stage[]}} Result
 * @typedef {{line: number, message: string}} Warning
 * @typedef {{utf16: Range, output: string}} Change
 * @typedef {{k: number, words: number, body_bytes: number}} Ceilings
 *
 * @typedef {object} Report What a model makes of a word.
 * @property {Range} utf16
 * @property {string} input
 * @property {string} output
 * @property {string} decision
 * @property {number} confidence
 * @property {Alternative[]} alternatives
 * @property {string} status
 * @property {string} [error]
 *
 * @typedef {object} Listing
 * @property {{name: string, description: string}[]} models
 * @property {string[]} spellers
 * @property {Ceilings} ceilings
 */

export const UNAUTHORIZED = 401;
export const TOO_LARGE = 413;
const BUSY = 503;
const RETRIES = 5;
const RETRY_PAUSE_MS = 1000;
const ALTERNATIVES = 5;

export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * Paths are relative, so that the page also works under a proxy's prefix.
 * @param {string} token
 * @param {string} path
 * @param {object} [fields]
 * @param {AbortSignal} [signal]
 */
async function call(token, path, fields, signal) {
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const post = fields && { method: "POST", body: JSON.stringify(fields) };
  if (post) headers.set("Content-Type", "application/json");
  const send = () =>
    fetch(`v1/${path}`, { headers, signal, ...post }).catch(() => {
      throw new Error("the server cannot be reached");
    });
  let response = await send();
  for (let retries = 0; response.status === BUSY && retries < RETRIES; retries++) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_PAUSE_MS));
    response = await send();
  }
  const { status } = response;
  if (status === UNAUTHORIZED) {
    throw new Refusal(status, token ? "the token is wrong" : "this server needs an access token");
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  throw new Refusal(status, answer?.error ?? `the server answered with status ${status}`);
}

/** @param {string} token */
export async function listModels(token) {
  /** @type {Listing} */
  const { models, spellers, ceilings } = await call(token, "models");
  return models.map((model) => new Model(model, spellers.includes(model.name), ceilings, token));
}

/** A model on the server. */
export class Model {
  #token;

  /**
   * @param {{name: string, description: string}} listed
   * @param {boolean} isSpeller
   * @param {Ceilings} ceilings
   * @param {string} token
   */
  constructor({ name, description }, isSpeller, ceilings, token) {
    this.name = name;
    this.description = description;
    this.isSpeller = isSpeller;
    this.ceilings = ceilings;
    this.#token = token;
  }

  /**
   * @param {string} route
   * @param {object} fields
   * @param {AbortSignal} [signal]
   */
  #post(route, fields, signal) {
    return call(this.#token, `models/${encodeURIComponent(this.name)}/${route}`, fields, signal);
  }

  /**
   * @param {"normalize" | "check"} route The first reports all words, the second the wrong ones.
   * @param {string} text
   * @param {AbortSignal} signal
   * @returns {Promise<Report[]>}
   */
  async reports(route, text, signal) {
    const k = Math.min(ALTERNATIVES, this.ceilings.k);
    return (await this.#post(route, { text, k }, signal)).words;
  }

  /**
   * The explained results for all of `words`, one word's after the other's.
   * @param {string[]} words
   * @param {number} most For each word.
   */
  async lookup(words, most = ALTERNATIVES) {
    const k = Math.min(most, this.ceilings.k);
    /** @type {{results: Result[], error?: string}[]} */
    const records = await this.#post("lookup", { words, k, explain: true });
    const failed = records.find((record) => record.error);
    if (failed) throw new Error(failed.error);
    return records.flatMap((record) => record.results);
  }

  /**
   * @param {{text: string, markup: string}} fields
   * @param {AbortSignal} signal
   * @returns {Promise<{prose: string, settled: Range[], warnings: Warning[]}>}
   */
  prose(fields, signal) {
    return this.#post("prose", fields, signal);
  }

  /**
   * @param {{text: string, markup: string, tei: string, changes: Change[]}} fields
   * @returns {Promise<{output: string, warnings: Warning[]}>}
   */
  rewrite(fields) {
    return this.#post("rewrite", fields);
  }
}
