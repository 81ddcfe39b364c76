import start, { modelFromBytes } from "../wasm/phifst.js";

/**
 * A `loadModel` that starts the WebAssembly module when it is first called.
 * @param {() => Promise<BufferSource | Response>} readModule
 * @returns {typeof import("./index.js").loadModel}
 */
export function modelLoader(readModule) {
  /** @type {Promise<unknown> | undefined} */
  let started;
  return async (source) => {
    started ??= start({ module_or_path: readModule() }).catch((error) => {
      // The network may be back for the next call.
      started = undefined;
      throw error;
    });
    const [bytes] = await Promise.all([bytesOf(source), started]);
    return modelFromBytes(bytes);
  };
}

/**
 * @param {unknown} pending
 * @returns {Promise<Uint8Array>}
 */
async function bytesOf(pending) {
  const source = await pending;
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (source instanceof Response && !source.ok) {
    throw new Error(`the model at ${source.url} cannot be fetched: status ${source.status}`);
  }
  if (source instanceof Response || source instanceof Blob) {
    return new Uint8Array(await source.arrayBuffer());
  }
  throw new TypeError("give the bytes of a compiled model, as from fetch(url) or readFile(path)");
}
