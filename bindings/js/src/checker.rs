//! Spell checking.

use phifst::{Model, Options};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::arguments::{Given, given};
use crate::errors::thrown;
use crate::options::{document_options, fold_options, with_limit};
use crate::{Result, plain};

/// A spell checker. Get one from `Model.checker`.
#[wasm_bindgen]
pub struct Checker(phifst::Checker);

#[derive(Serialize)]
struct Misspelling {
    start: usize,
    end: usize,
    word: String,
    suggestions: Vec<String>,
}

impl From<phifst::Misspelling> for Misspelling {
    fn from(phifst::Misspelling { utf16, word, suggestions, .. }: phifst::Misspelling) -> Self {
        Self { start: utf16.start, end: utf16.end, word, suggestions }
    }
}

impl Checker {
    pub(crate) fn new(model: &Model, options: Option<JsValue>) -> Result<Self> {
        let apply = |(mut checker, limits): (phifst::Checker, _), option: Given<'_>| {
            match option.name {
                "keep" => option.strings()?.iter().for_each(|word| checker.keep(word)),
                "context" => checker = checker.context(option.boolean()?),
                "realWords" => checker = checker.real_words(option.boolean()?),
                _ => return Ok((checker, with_limit(limits, option)?)),
            }
            Ok((checker, limits))
        };
        let defaults = (phifst::Checker::new(model), Options::new());
        let (checker, limits) = fold_options(options, defaults, apply)?;
        Ok(Self(checker.options(limits)))
    }
}

#[wasm_bindgen]
impl Checker {
    /// Takes a word, or each word of a name, as right. One in lower case stands for any case.
    pub fn keep(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] word: &JsValue,
    ) -> Result<()> {
        self.0.keep(&given("word", word).string()?);
        Ok(())
    }

    /// As `keep`, and suggests the word for its own misspellings.
    pub fn add(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] word: &JsValue,
    ) -> Result<()> {
        self.0.add(&given("word", word).string()?);
        Ok(())
    }

    /// Whether a word is right. With a lexicon that takes no search.
    #[wasm_bindgen(js_name = isRight)]
    pub fn is_right(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] word: &JsValue,
    ) -> Result<bool> {
        self.0.is_right(&given("word", word).string()?).map_err(thrown)
    }

    /// What a word may stand for, the likeliest first.
    pub fn suggestions(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] word: &JsValue,
    ) -> Result<Vec<String>> {
        self.0.suggestions(&given("word", word).string()?).map_err(thrown)
    }

    /// The wrong words of a text, in their order.
    #[wasm_bindgen(unchecked_return_type = "Misspelling[]")]
    pub fn check(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "MarkupOptions")] options: Option<JsValue>,
    ) -> Result<JsValue> {
        let text = given("text", text).string()?;
        let found = match document_options(options)? {
            Some(options) => self.0.check_document(&text, &options),
            None => self.0.check(&text),
        };
        plain(&Vec::from_iter(found.map_err(thrown)?.into_iter().map(Misspelling::from)))
    }
}
