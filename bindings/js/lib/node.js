import { readFile } from "node:fs/promises";

import { modelLoader } from "./loader.js";

const location = new URL("../wasm/phifst_bg.wasm", import.meta.url);

export const loadModel = modelLoader(() => readFile(location));
