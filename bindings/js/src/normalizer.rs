//! Rewriting running text.

use phifst::{Alternative, Decision, DocumentWarning, Model, NormalizedWord, Options, Status};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::arguments::{Given, given};
use crate::errors::thrown;
use crate::options::{document_options, fold_options, with_limit};
use crate::{Result, plain};

/// Rewrites the words of a text, and leaves all else as it is. Get one from `Model.normalizer`.
#[wasm_bindgen]
pub struct Normalizer(phifst::Normalizer);

#[derive(Serialize)]
struct Analysis {
    output: String,
    words: Vec<Word>,
    warnings: Vec<DocumentWarning>,
}

#[derive(Serialize)]
struct Word {
    start: usize,
    end: usize,
    input: String,
    output: String,
    decision: Decision,
    confidence: f64,
    alternatives: Vec<Alternative>,
    status: Status,
}

impl Normalizer {
    pub(crate) fn new(model: &Model, options: Option<JsValue>) -> Result<Self> {
        let apply = |(normalizer, limits): (phifst::Normalizer, _), option: Given<'_>| {
            let normalizer = match option.name {
                "keep" => option.strings()?.iter().fold(normalizer, |it, word| it.keep(word)),
                "exceptions" => with_exceptions(normalizer, option)?,
                "threshold" => normalizer.threshold(option.number()?),
                "context" => normalizer.context(option.boolean()?),
                _ => return Ok((normalizer, with_limit(limits, option)?)),
            };
            Ok((normalizer, limits))
        };
        let defaults = (phifst::Normalizer::new(model), Options::new());
        let (normalizer, limits) = fold_options(options, defaults, apply)?;
        Ok(Self(normalizer.options(limits)))
    }
}

#[wasm_bindgen]
impl Normalizer {
    /// The text with its words rewritten. Only `analyze` tells of changes that markup had no room for.
    pub fn normalize(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "DocumentOptions")] options: Option<JsValue>,
    ) -> Result<String> {
        let text = given("text", text).well_formed_string()?;
        let output = match document_options(options)? {
            Some(options) => self.0.analyze_document(&text, &options).map(|whole| whole.output),
            None => self.0.rewrite(&text),
        };
        output.map_err(thrown)
    }

    /// The same, with what became of each word.
    #[wasm_bindgen(unchecked_return_type = "Analysis")]
    pub fn analyze(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "DocumentOptions")] options: Option<JsValue>,
    ) -> Result<JsValue> {
        let text = given("text", text).well_formed_string()?;
        let (output, words, warnings) = match document_options(options)? {
            Some(options) => {
                let whole = self.0.analyze_document(&text, &options).map_err(thrown)?;
                (whole.output, whole.words, whole.warnings)
            }
            None => {
                let whole = self.0.analyze(&text).map_err(thrown)?;
                (whole.output, whole.words, Vec::new())
            }
        };
        plain(&Analysis { output, words: placed(&text, words), warnings })
    }
}

fn with_exceptions(
    mut normalizer: phifst::Normalizer,
    exceptions: Given<'_>,
) -> Result<phifst::Normalizer> {
    for (word, output) in exceptions.entries()? {
        let output = given(&format!("the exception for {word:?}"), &output).well_formed_string()?;
        normalizer = normalizer.exception(&word, output);
    }
    Ok(normalizer)
}

/// The words with their places in UTF-16 code units.
fn placed(text: &str, words: Vec<NormalizedWord>) -> Vec<Word> {
    let (mut last_offset, mut units) = (0, 0);
    // A word may enclose the next, as when a footnote stands inside it.
    let mut seek = |offset: usize| {
        let between = text[offset.min(last_offset)..offset.max(last_offset)].encode_utf16().count();
        units = if offset < last_offset { units - between } else { units + between };
        last_offset = offset;
        units
    };
    let place = |word: NormalizedWord| Word {
        start: seek(word.bytes.start),
        end: seek(word.bytes.end),
        input: word.input,
        output: word.output,
        decision: word.decision,
        confidence: word.confidence,
        alternatives: word.alternatives,
        status: word.status,
    };
    words.into_iter().map(place).collect()
}
