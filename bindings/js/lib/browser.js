import { modelLoader } from "./loader.js";

// Bundlers know this form, and copy the file that it names.
const location = new URL("../wasm/phifst_bg.wasm", import.meta.url);

export const loadModel = modelLoader(() => fetch(location));
