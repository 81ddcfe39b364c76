//! The WebAssembly module of the npm package. Its comments and signatures become the package's
//! TypeScript declarations, together with `types.d.ts`.
//!
//! Arguments arrive as `JsValue` and are checked here, since the generated glue would read a
//! number or `undefined` as if it were a string.

mod arguments;
mod checker;
mod errors;
mod matcher;
mod model;
mod normalizer;
mod options;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

/// The error is what JavaScript throws.
type Result<T> = std::result::Result<T, JsValue>;

/// `value` as plain objects and arrays.
fn plain(value: &impl serde::Serialize) -> Result<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}
