//! Models and lookups.

use phifst::Options;
use wasm_bindgen::prelude::*;

use crate::arguments::given;
use crate::checker::Checker;
use crate::errors::thrown;
use crate::matcher::Matcher;
use crate::normalizer::Normalizer;
use crate::options::{fold_options, with_limit};
use crate::{Result, plain};

/// A compiled model. Get one from `loadModel`.
#[wasm_bindgen]
pub struct Model(phifst::Model);

/// For `loadModel`, which has made sure of the type.
#[wasm_bindgen(js_name = modelFromBytes)]
pub fn model_from_bytes(bytes: &[u8]) -> Result<Model> {
    phifst::Model::from_bytes(bytes).map(Model).map_err(thrown)
}

#[wasm_bindgen]
impl Model {
    /// What the model is for, in its maker's words.
    #[wasm_bindgen(getter)]
    pub fn description(&self) -> String {
        self.0.description().to_owned()
    }

    /// The language of its words, as a BCP 47 tag, if its maker has named it.
    #[wasm_bindgen(getter)]
    pub fn language(&self) -> Option<String> {
        self.0.language().map(str::to_owned)
    }

    /// The best results for a word, the cheapest first.
    #[wasm_bindgen(unchecked_return_type = "Lookup")]
    pub fn lookup(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string")] word: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LookupOptions")] options: Option<JsValue>,
    ) -> Result<JsValue> {
        let word = given("word", word).string()?;
        let limits = fold_options(options, Options::new(), with_limit)?;
        plain(&self.0.lookup_with(&word, &limits).map_err(thrown)?)
    }

    /// A spell checker. It remembers the words that it has met, so keep one for many texts.
    pub fn checker(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "CheckerOptions")] options: Option<JsValue>,
    ) -> Result<Checker> {
        Checker::new(&self.0, options)
    }

    /// A rewriter of running text. It too remembers the words that it has met.
    pub fn normalizer(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "NormalizerOptions")] options: Option<
            JsValue,
        >,
    ) -> Result<Normalizer> {
        Normalizer::new(&self.0, options)
    }

    /// A matcher with an empty text. The limits hold for each of its questions.
    pub fn matcher(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "Limits")] limits: Option<JsValue>,
    ) -> Result<Matcher> {
        let limits = fold_options(limits, Options::new(), with_limit)?;
        self.0.matcher_with(&limits).map(Matcher::from).map_err(thrown)
    }
}
