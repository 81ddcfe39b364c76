//! The steps of training, in order.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use super::Pairs;
use super::corpus::{Corpus, WordList};
use super::estimate::{APPROXIMATE, Estimate};
use super::features::{Feature, Features};
use super::held_out::{Fold, folds, rank};
use super::tune::{Ranking, fit};
use crate::formats::table::TableFile;
use crate::formats::{Encoding, TableOptions, word_list};
use crate::{Error, Model, Options, Result};

/// So many words give the first, rough scales, with which the candidates of all are then listed.
const PILOT_WORDS: usize = 300;
/// The model's default limits. Results this far behind the best are too unlikely to matter.
const BEAM: f64 = 10.0;
const MAX_STEPS: u64 = 200_000;
/// The cost of the input as its own answer, where the search found none.
const FALLBACK_COST: f64 = 1000.0;

/// What to train with, besides the pairs. The same data always give the same model.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Trainer {
    lists: Vec<WordList>,
    dev: Pairs,
}

/// A trained model, and how its tuning went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The model.
    pub model: Model,
    /// How many distinct pairs the scales were tuned on, each with a source that was not seen.
    pub tuning_pairs: usize,
    /// How many of those the tuned scales get right.
    pub tuning_pairs_right: usize,
}

/// How far training has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is about to be done.
    pub phase: Phase,
    /// Which step of that phase, counted from 1.
    pub step: usize,
    /// How many steps the phase has.
    pub steps: usize,
}

/// A part of training.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The letters of the pairs are aligned.
    Aligning,
    /// The scales are tuned on held-out words.
    Tuning,
    /// The model is estimated from all pairs, and compiled.
    Building,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.phase {
            Phase::Aligning => f.write_str("aligning the pairs"),
            Phase::Tuning => {
                write!(f, "tuning on held-out words, part {} of {}", self.step, self.steps)
            }
            Phase::Building => f.write_str("building the model"),
        }
    }
}

impl Trainer {
    /// A trainer without word lists, which tunes on a part of the pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a list of words of the target language.
    pub fn words(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.lists.push(words.into_iter().map(|word| (word.into(), None)).collect());
        self
    }

    /// Adds a list of words of the target language, each with its count in some corpus.
    pub fn counted_words(
        mut self,
        words: impl IntoIterator<Item = (impl Into<String>, f64)>,
    ) -> Self {
        self.lists
            .push(words.into_iter().map(|(word, count)| (word.into(), Some(count))).collect());
        self
    }

    /// Adds the word list in a file, with or without counts. Only a legacy `encoding` has to be named.
    pub fn read_words(self, path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        self.read_words_with(path, &TableOptions::new().encoding(encoding))
    }

    /// As [`read_words`](Self::read_words), with `options` to settle what the file leaves open.
    pub fn read_words_with(
        mut self,
        path: impl AsRef<Path>,
        options: &TableOptions,
    ) -> Result<Self> {
        self.lists.push(word_list::read(&TableFile::open(path, options.encoding)?, options)?);
        Ok(self)
    }

    /// Tunes on these pairs first, and on held-out training pairs only as far as more are needed.
    /// The model does not otherwise learn from them.
    pub fn dev(self, dev: Pairs) -> Self {
        Self { dev, ..self }
    }

    /// Trains a model on `pairs`, on all cores.
    pub fn train(&self, pairs: &Pairs) -> Result<Trained> {
        self.train_with_progress(pairs, |_| ControlFlow::Continue(()))
    }

    /// As [`train`](Self::train), and calls `report` before each step. If that breaks, training
    /// ends with a [`Stopped`](crate::ErrorKind::Stopped) error.
    pub fn train_with_progress(
        &self,
        pairs: &Pairs,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Trained> {
        let mut report = |progress| Error::unless_continued(report(progress));
        self.check(pairs)?;
        report(Progress { phase: Phase::Aligning, step: 1, steps: 1 })?;
        let corpus = Corpus::new(pairs, &self.lists)?;
        let dev = corpus.casing.examples(&self.dev);
        let (scales, rankings) = tune(&corpus, &folds(&corpus, &dev), &mut report)?;
        let tuning_pairs_right =
            rankings.iter().filter(|ranking| ranking.is_solved(&scales)).count();

        report(Progress { phase: Phase::Building, step: 1, steps: 1 })?;
        let text = corpus.casing.of_sources;
        let model = Estimate::new(&corpus, |_| true)?
            .cascade(&scales, &corpus.examples)?
            .normalization(text.normalization)
            .fold_case(text.fold_case)
            .defaults(Options::new().beam(BEAM).approximate(APPROXIMATE).max_steps(MAX_STEPS))
            .fall_back_to_input(FALLBACK_COST)
            .description(describe(&corpus, &scales))
            .build()?;
        Ok(Trained { model, tuning_pairs: rankings.len(), tuning_pairs_right })
    }

    fn check(&self, pairs: &Pairs) -> Result<()> {
        if pairs.iter().len() == 0 {
            return Err(Error::invalid("there are no pairs to train on"));
        }
        let is_count = |count: f64| (0.0..f64::INFINITY).contains(&count);
        match self.lists.iter().flatten().find(|(_, count)| !count.is_none_or(is_count)) {
            Some((word, _)) => Err(Error::invalid(format!(
                "the count of {word:?} must be finite and not negative"
            ))),
            None => Ok(()),
        }
    }
}

fn tune(
    corpus: &Corpus,
    folds: &[Fold],
    report: &mut impl FnMut(Progress) -> Result<()>,
) -> Result<(Features, Vec<Ranking>)> {
    let (mut scales, mut rankings) = (Feature::PRIORS, Vec::new());
    for (fold, step) in folds.iter().zip(1..) {
        report(Progress { phase: Phase::Tuning, step, steps: folds.len() })?;
        let estimate = fold.estimate(corpus)?;
        if step == 1 {
            let pilot = &fold.examples[..fold.examples.len().min(PILOT_WORDS)];
            scales = fit(&rank(&estimate, &scales, pilot)?);
        }
        rankings.extend(rank(&estimate, &scales, &fold.examples)?);
        scales = fit(&rankings);
    }
    Ok((scales, rankings))
}

fn describe(corpus: &Corpus, scales: &Features) -> String {
    let scales: Vec<_> =
        Feature::ALL.iter().map(|&feature| format!("{feature:?} {:.2}", scales[feature])).collect();
    let (pairs, words) = (corpus.examples.len(), corpus.listed.len());
    format!(
        "Trained on {pairs} distinct pairs and {words} listed words. Scales: {}.",
        scales.join(", ")
    )
}
