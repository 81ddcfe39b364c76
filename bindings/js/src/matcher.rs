//! Matching a text while it is being typed.

use wasm_bindgen::prelude::*;

use crate::arguments::given;
use crate::errors::thrown;
use crate::{Result, plain};

/// A text that grows and shrinks, with the search for it kept alive. Work is kept when text is taken
/// back, and is shared with forks, so keep one matcher for many words.
#[wasm_bindgen]
pub struct Matcher(phifst::Matcher);

impl From<phifst::Matcher> for Matcher {
    fn from(matcher: phifst::Matcher) -> Self {
        Self(matcher)
    }
}

#[wasm_bindgen]
impl Matcher {
    /// The text so far.
    #[wasm_bindgen(getter)]
    pub fn text(&self) -> String {
        self.0.text().to_owned()
    }

    /// Adds one character or more.
    pub fn push(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
    ) -> Result<()> {
        self.0.push_str(&given("text", text).well_formed_string()?);
        Ok(())
    }

    /// Takes the last code point back.
    pub fn pop(&mut self) -> Option<String> {
        self.0.pop().map(String::from)
    }

    /// Takes the whole text back.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// A matcher with the same text, which can go on differently.
    pub fn fork(&self) -> Self {
        Self(self.0.fork())
    }

    /// Whether the text, or any that begins with it, has a result. False is always final.
    #[wasm_bindgen(js_name = canMatch)]
    pub fn can_match(&mut self) -> Result<bool> {
        self.0.can_match().map_err(thrown)
    }

    /// The `k` best results for the text as it is; one by default.
    #[wasm_bindgen(unchecked_return_type = "Lookup")]
    pub fn best(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "number")] k: Option<JsValue>,
    ) -> Result<JsValue> {
        plain(&self.0.best(count_or_one(k)?).map_err(thrown)?)
    }

    /// The `k` best results over all texts that begin with this one, itself included.
    #[wasm_bindgen(unchecked_return_type = "Lookup")]
    pub fn completions(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "number")] k: Option<JsValue>,
    ) -> Result<JsValue> {
        plain(&self.0.completions(count_or_one(k)?).map_err(thrown)?)
    }
}

fn count_or_one(k: Option<JsValue>) -> Result<usize> {
    k.map_or(Ok(1), |k| Ok(given("k", &k).count()? as usize))
}
