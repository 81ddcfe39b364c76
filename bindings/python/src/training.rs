//! Training and evaluation.

use phifst::train::{Confusion, ParallelText, Scores, Trainer};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{detached, options, pool};
use crate::interrupt::interruptible;
use crate::model::Model;
use crate::tables::TableFile;

#[pyclass(frozen, module = "phifst._native")]
pub(crate) struct Pairs(phifst::train::Pairs);

#[pymethods]
impl Pairs {
    #[new]
    fn new(pairs: Vec<(String, String)>) -> Self {
        Self(pairs.into_iter().collect())
    }

    #[staticmethod]
    fn read(py: Python<'_>, file: TableFile) -> PyResult<Self> {
        file.read(py, |path, options| phifst::train::Pairs::read_with(path, options)).map(Self)
    }

    /// With the lines that were skipped.
    #[staticmethod]
    fn align(py: Python<'_>, lines: Vec<(String, String)>) -> (Self, Vec<usize>) {
        let text = py.detach(|| ParallelText::align(lines));
        (Self(text.pairs), text.skipped_lines)
    }

    #[staticmethod]
    fn read_parallel(py: Python<'_>, file: TableFile) -> PyResult<(Self, Vec<usize>)> {
        let text = file.read(py, |path, options| ParallelText::read(path, options))?;
        Ok((Self(text.pairs), text.skipped_lines))
    }

    fn skipped_lines(&self) -> &[usize] {
        self.0.skipped_lines()
    }
}

#[derive(FromPyObject)]
pub(crate) enum WordList {
    File(TableFile),
    Words(Vec<String>),
    Counts(Vec<(String, f64)>),
}

#[pyfunction]
pub(crate) fn train(
    py: Python<'_>,
    pairs: &Pairs,
    lexicons: Vec<WordList>,
    texts: Vec<String>,
    language: Option<String>,
    dev: Option<&Pairs>,
    threads: i64,
) -> PyResult<Model> {
    let pool = pool(threads)?;
    let mut trainer = Trainer::new().dev(dev.map(|dev| dev.0.clone()).unwrap_or_default());
    trainer = texts.into_iter().fold(trainer, Trainer::text);
    trainer = language.into_iter().fold(trainer, Trainer::language);
    for list in lexicons {
        trainer = match list {
            WordList::File(file) => {
                file.read(py, |path, options| trainer.read_words_with(path, options))?
            }
            WordList::Words(words) => trainer.words(words),
            WordList::Counts(counts) => trainer.counted_words(counts),
        };
    }
    interruptible(py, |may_go_on| {
        Ok(Model(pool.install(|| trainer.train_with_progress(&pairs.0, |_| may_go_on()))?.model))
    })
}

type ScoreFields = (u64, f64, f64, f64, f64);
type ConfusionFields = (Option<String>, String, String, u64);
type EvaluationFields = (
    (ScoreFields, Option<ScoreFields>, Option<ScoreFields>),
    (usize, Option<f64>, u64),
    (Vec<ConfusionFields>, Vec<ConfusionFields>),
);

#[pyfunction]
pub(crate) fn evaluate(
    model: &Model,
    pairs: &Pairs,
    k: i64,
    context: bool,
    threads: i64,
    limits: &Bound<'_, PyDict>,
) -> PyResult<EvaluationFields> {
    let (options, pool) = (options(Some(k), limits)?, pool(threads)?);
    let score =
        if context { phifst::train::evaluate } else { phifst::train::evaluate_without_context };
    let evaluate = || score(&model.0, &pairs.0, &options);
    let found = detached(limits.py(), || pool.install(evaluate))?;
    Ok((
        (scores(found.all), found.seen.map(scores), found.unseen.map(scores)),
        (found.k, found.memorization, found.truncated),
        (confusions(found.word_confusions), confusions(found.letter_confusions)),
    ))
}

fn scores(scores: Scores) -> ScoreFields {
    let Scores { pairs, accuracy, accuracy_at_k, character_error_rate, identity, .. } = scores;
    (pairs, accuracy, accuracy_at_k, character_error_rate, identity)
}

fn confusions(confusions: Vec<Confusion>) -> Vec<ConfusionFields> {
    confusions.into_iter().map(|one| (one.source, one.expected, one.found, one.count)).collect()
}
