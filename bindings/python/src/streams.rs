//! The objects that keep something between calls.

use std::path::PathBuf;

use phifst::{Match, NormalizedWord, ScanOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Answer, answer, count, detached, exception, options, status_name};
use crate::documents::{WarningFields, document_options, warning_fields};
use crate::model::Model;

#[pyclass(module = "phifst._native")]
pub(crate) struct Matcher(phifst::Matcher);

#[pymethods]
impl Matcher {
    #[new]
    fn new(model: &Model, limits: &Bound<'_, PyDict>) -> PyResult<Self> {
        model.0.matcher_with(&options(None, limits)?).map(Self).map_err(exception)
    }

    fn text(&self) -> &str {
        self.0.text()
    }

    fn push(&mut self, text: &str) {
        self.0.push_str(text);
    }

    fn pop(&mut self) -> Option<char> {
        self.0.pop()
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn fork(&self) -> Self {
        Self(self.0.fork())
    }

    fn can_match(&mut self, py: Python<'_>) -> PyResult<bool> {
        detached(py, || self.0.can_match())
    }

    fn best(&mut self, py: Python<'_>, k: i64) -> PyResult<Answer> {
        let k = count("k", k)?;
        detached(py, || self.0.best(k)).map(answer)
    }

    fn completions(&mut self, py: Python<'_>, k: i64) -> PyResult<Answer> {
        let k = count("k", k)?;
        detached(py, || self.0.completions(k)).map(answer)
    }
}

#[pyclass(module = "phifst._native")]
pub(crate) struct Scanner(phifst::Scanner);

type MatchFields = (u64, u64, String, String, f64, u64, u64);

fn match_fields(matches: Vec<Match>) -> Vec<MatchFields> {
    let fields = |Match { bytes, chars, input, output, cost, .. }| {
        (chars.start, chars.end, input, output, cost, bytes.start, bytes.end)
    };
    matches.into_iter().map(fields).collect()
}

#[pymethods]
impl Scanner {
    #[new]
    fn new(
        model: &Model,
        overlapping: bool,
        whole_words: bool,
        max_length: Option<i64>,
        limits: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let mut scan = ScanOptions::new().limits(options(None, limits)?);
        if let Some(symbols) = max_length {
            scan = scan.max_length(count("max_length", symbols)?);
        }
        let scan = scan.overlapping(overlapping).whole_words(whole_words);
        detached(limits.py(), || model.0.scanner(&scan)).map(Self)
    }

    fn feed(&mut self, py: Python<'_>, text: &str) -> PyResult<Vec<MatchFields>> {
        detached(py, || self.0.feed(text)).map(match_fields)
    }

    fn finish(&mut self, py: Python<'_>) -> PyResult<Vec<MatchFields>> {
        detached(py, || self.0.finish()).map(match_fields)
    }

    fn status(&self) -> &'static str {
        status_name(self.0.status())
    }
}

#[pyclass(module = "phifst._native")]
pub(crate) struct Normalizer(phifst::Normalizer);

type WordFields = (usize, usize, String, String, String, f64, Vec<(String, f64, f64)>);

fn word_fields(word: NormalizedWord) -> WordFields {
    let NormalizedWord { chars, input, output, decision, confidence, alternatives, .. } = word;
    let alternatives = alternatives.into_iter().map(|one| (one.output, one.cost, one.confidence));
    (
        chars.start,
        chars.end,
        input,
        output,
        decision.to_string(),
        confidence,
        alternatives.collect(),
    )
}

#[pymethods]
impl Normalizer {
    #[new]
    fn new(
        model: &Model,
        threshold: f64,
        exceptions: Vec<(String, String)>,
        keep: Vec<String>,
        context: bool,
        k: Option<i64>,
        limits: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let mut normalizer = phifst::Normalizer::new(&model.0).options(options(k, limits)?);
        for (word, replacement) in exceptions {
            normalizer = normalizer.exception(&word, replacement);
        }
        let normalizer = keep.iter().fold(normalizer, |normalizer, word| normalizer.keep(word));
        Ok(Self(normalizer.threshold(threshold).context(context)))
    }

    fn normalize(&mut self, py: Python<'_>, text: &str) -> PyResult<String> {
        detached(py, || self.0.rewrite(text))
    }

    fn analyze(&mut self, py: Python<'_>, text: &str) -> PyResult<Vec<WordFields>> {
        Ok(detached(py, || self.0.analyze(text))?.words.into_iter().map(word_fields).collect())
    }

    fn normalize_document(
        &mut self,
        source: &str,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<(String, Vec<WordFields>, Vec<WarningFields>)> {
        let (py, options) = (options.py(), document_options(options)?);
        let document = detached(py, || self.0.analyze_document(source, &options))?;
        let words = document.words.into_iter().map(word_fields).collect();
        Ok((document.output, words, warning_fields(document.warnings)))
    }

    fn normalize_file(
        &mut self,
        source: PathBuf,
        target: PathBuf,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<WarningFields>> {
        let (py, options) = (options.py(), document_options(options)?);
        detached(py, || self.0.rewrite_file(source, target, &options)).map(warning_fields)
    }
}
