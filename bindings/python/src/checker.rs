//! Spell checking.

use phifst::Misspelling;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{detached, options};
use crate::documents::document_options;
use crate::model::Model;

#[pyclass(module = "phifst._native")]
pub(crate) struct Checker(phifst::Checker);

type MisspellingFields = (usize, usize, String, Vec<String>, usize, usize, usize, usize);

fn fields(found: Misspelling) -> MisspellingFields {
    let Misspelling { bytes, chars, utf16, word, suggestions, .. } = found;
    (chars.start, chars.end, word, suggestions, bytes.start, bytes.end, utf16.start, utf16.end)
}

#[pymethods]
impl Checker {
    #[new]
    fn new(
        model: &Model,
        context: bool,
        real_words: bool,
        k: Option<i64>,
        limits: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let checker = phifst::Checker::new(&model.0).options(options(k, limits)?);
        Ok(Self(checker.context(context).real_words(real_words)))
    }

    fn keep(&mut self, word: &str) {
        self.0.keep(word);
    }

    fn add(&mut self, word: &str) {
        self.0.add(word);
    }

    fn is_right(&mut self, py: Python<'_>, word: &str) -> PyResult<bool> {
        detached(py, || self.0.is_right(word))
    }

    fn suggestions(&mut self, py: Python<'_>, word: &str) -> PyResult<Vec<String>> {
        detached(py, || self.0.suggestions(word))
    }

    fn check(&mut self, py: Python<'_>, text: &str) -> PyResult<Vec<MisspellingFields>> {
        Ok(detached(py, || self.0.check(text))?.into_iter().map(fields).collect())
    }

    fn check_document(
        &mut self,
        source: &str,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<MisspellingFields>> {
        let (py, options) = (options.py(), document_options(options)?);
        Ok(detached(py, || self.0.check_document(source, &options))?
            .into_iter()
            .map(fields)
            .collect())
    }
}
