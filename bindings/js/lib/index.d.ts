import type { Model } from "../wasm/phifst.js";

export type {
  Alternative,
  Analysis,
  Candidate,
  Checker,
  CheckerOptions,
  DocumentOptions,
  Limits,
  Lookup,
  LookupOptions,
  MarkupOptions,
  Matcher,
  Misspelling,
  Model,
  Normalizer,
  NormalizerOptions,
  PhifstError,
  Status,
  Word,
} from "../wasm/phifst.js";

/** The contents of a file that `phifst compile` or `phifst train` has written. */
export type ModelSource = ArrayBuffer | ArrayBufferView | Blob | Response;

/**
 * Opens a copy of a compiled model.
 *
 * ```js
 * const model = await loadModel(fetch("en.phi")); // in Node, readFile("en.phi")
 * model.lookup("recieve").results[0].output; // "receive"
 * ```
 */
export function loadModel(source: ModelSource | PromiseLike<ModelSource>): Promise<Model>;
