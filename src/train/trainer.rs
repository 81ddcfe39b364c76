//! The steps of training, in order.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use super::Pairs;
use super::calibrate::calibrated;
use super::context::{self, Tuned};
use super::corpus::{Corpus, WordList};
use super::dictionary;
use super::estimate::{APPROXIMATE, Estimate};
use super::features::{Feature, Features};
use super::held_out::{Fold, folds, rank};
use super::text::{Token, hold_out, is_text};
use super::tune::{Ranking, fit};
use crate::formats::hunspell::DictionaryFiles;
use crate::formats::table::TableFile;
use crate::formats::text::TextFile;
use crate::formats::{Encoding, TableOptions, word_list};
use crate::model::dictionary::installed;
use crate::model::roles::check_language;
use crate::model::word_model::{self, Context, ContextScales};
use crate::text::tokenizer::word_spans;
use crate::{Error, Model, ModelBuilder, Options, Result};

/// So many words give the first, rough scales, with which the candidates of all are then listed.
const PILOT_WORDS: usize = 300;
/// The model's default limits. Results this far behind the best are too unlikely to matter.
const BEAM: f64 = 10.0;
const MAX_STEPS: u64 = 200_000;
/// With fewer distinct pairs the channel allows so many edits that listed words crowd an unlisted
/// one, such as a name, out of the usual beam.
const FEW_PAIRS: usize = 5000;
const WIDTH_FOR_FEW_PAIRS: f64 = 14.0;
/// The cost of the input as its own answer, where the search found none.
const FALLBACK_COST: f64 = 1000.0;

/// What to train with, besides the pairs. The same data always give the same model.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Trainer {
    lists: Vec<WordList>,
    dictionaries: Vec<DictionaryFiles>,
    texts: Vec<String>,
    dev: Pairs,
    language: Option<String>,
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
    /// Whether the pairs were found to be in the order of a text. A mere list teaches no context.
    pub pairs_are_text: bool,
    /// How many words of running text the context was tuned on, none of them learned from by then.
    pub running_words: usize,
    /// How many of those it gets right.
    pub running_words_right: usize,
    /// How many of those are right without context.
    pub running_words_right_alone: usize,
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
    /// Before that, if there is a text: context is learned, and tuned on held-out passages.
    Context,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.phase {
            Phase::Aligning => f.write_str("aligning the pairs"),
            Phase::Tuning => {
                write!(f, "tuning on held-out words, part {} of {}", self.step, self.steps)
            }
            Phase::Context => f.write_str("learning context"),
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
    /// It may also be a Hunspell dictionary or its name, whose files are read when training begins.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is malformed.
    pub fn read_words(self, path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        self.read_words_with(path, &TableOptions::new().encoding(encoding))
    }

    /// As [`read_words`](Self::read_words), with `options` to settle what the file leaves open.
    ///
    /// # Errors
    ///
    /// As [`read_words`](Self::read_words), and if the options do not fit the file.
    pub fn read_words_with(
        mut self,
        path: impl AsRef<Path>,
        options: &TableOptions,
    ) -> Result<Self> {
        match installed::named_by(path.as_ref()) {
            Some(files) => self.dictionaries.push(files),
            None => self
                .lists
                .push(word_list::read(&TableFile::open(path, options.encoding)?, options)?),
        }
        Ok(self)
    }

    /// Adds running text in the target language. The model learns context from it, and its words.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.texts.push(text.into());
        self
    }

    /// Adds the [`text`](Self::text) in a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or has no words.
    pub fn read_text(self, path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let file = TextFile::open(path, encoding)?;
        if word_spans(file.text()).next().is_none() {
            return Err(Error::invalid("the text has no words").in_file(file.name()));
        }
        Ok(self.text(file.text()))
    }

    /// Names the language of the targets: see [`ModelBuilder::language`].
    pub fn language(self, tag: impl Into<String>) -> Self {
        Self { language: Some(tag.into()), ..self }
    }

    /// Tunes on these pairs first, and on held-out training pairs only as far as more are needed.
    /// The model does not otherwise learn from them.
    pub fn dev(self, dev: Pairs) -> Self {
        Self { dev, ..self }
    }

    /// Trains a model on `pairs`, on all cores. If they are in the order of a text, it learns context
    /// too.
    ///
    /// # Errors
    ///
    /// Without pairs, and for a count or a language tag that makes no sense.
    pub fn train(&self, pairs: &Pairs) -> Result<Trained> {
        self.train_with_progress(pairs, |_| ControlFlow::Continue(()))
    }

    /// As [`train`](Self::train), and calls `report` before each step. If that breaks, training
    /// ends with a [`Stopped`](crate::ErrorKind::Stopped) error.
    ///
    /// # Errors
    ///
    /// In that case, and as [`train`](Self::train).
    pub fn train_with_progress(
        &self,
        pairs: &Pairs,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Trained> {
        let mut report = |progress| Error::unless_continued(report(progress));
        self.check(pairs)?;
        report(Progress { phase: Phase::Aligning, step: 1, steps: 1 })?;
        let corpus = Corpus::new(pairs, &self.word_lists(pairs)?, self.language.as_deref())?;
        let dev = corpus.casing.examples(&self.dev);
        let (scales, rankings) = tune(&corpus, &folds(&corpus, &dev), &mut report)?;
        let answers: Vec<_> =
            rankings.iter().filter_map(|ranking| ranking.answer(&scales)).collect();
        let mut tuned = Tuned::untried(calibrated(ContextScales::default(), &answers));

        let (sentences, mut context) = (sentences_of(pairs, &corpus), None);
        if !(sentences.is_empty() && self.texts.is_empty()) {
            report(Progress { phase: Phase::Context, step: 1, steps: 1 })?;
            let learned;
            (learned, tuned) = self.learn_context(&corpus, &scales, &sentences, tuned)?;
            context = Some(learned);
        }

        report(Progress { phase: Phase::Building, step: 1, steps: 1 })?;
        Ok(Trained {
            model: self.cascade(&corpus, &scales)?.context(context, tuned.scales).build()?,
            tuning_pairs: rankings.len(),
            tuning_pairs_right: answers.iter().filter(|answer| answer.is_right).count(),
            pairs_are_text: !sentences.is_empty(),
            running_words: tuned.words,
            running_words_right: tuned.right_in_context,
            running_words_right_alone: tuned.right_alone,
        })
    }

    /// The texts' words count as one more list.
    fn word_lists(&self, pairs: &Pairs) -> Result<Cow<'_, [WordList]>> {
        let mut counts = BTreeMap::<&str, f64>::new();
        for text in &self.texts {
            word_spans(text).for_each(|span| *counts.entry(&text[span]).or_default() += 1.0);
        }
        let mut lists = Cow::from(&self.lists);
        if !counts.is_empty() {
            let counted = counts.into_iter().map(|(word, count)| (word.to_owned(), Some(count)));
            lists.to_mut().push(counted.collect());
        }
        for files in &self.dictionaries {
            lists.to_mut().push(dictionary::word_list(files, pairs)?);
        }
        Ok(lists)
    }

    /// The scales are tuned on the dev pairs if those are a text, and else on passages that are
    /// withheld from a second model.
    fn learn_context(
        &self,
        corpus: &Corpus,
        scales: &Features,
        sentences: &[Vec<Token>],
        untried: Tuned,
    ) -> Result<(Context, Tuned)> {
        let handling = corpus.casing.of_sources;
        let texts: Vec<_> =
            self.texts.iter().flat_map(|text| word_model::sentences(text, handling)).collect();
        let whole = context::word_model(&slices(sentences), &texts, handling)?;
        let dev = sentences_of(&self.dev, corpus);
        let tuned = if !dev.is_empty() {
            context::tune(
                &self.cascade(corpus, scales)?.build()?,
                &whole,
                &slices(&dev),
                untried.scales,
            )
        } else if !sentences.is_empty() {
            let (kept, held_out) = hold_out(sentences);
            let model = self.cascade(&corpus.without(&held_out), scales)?.build()?;
            context::tune(
                &model,
                &context::word_model(&kept, &texts, handling)?,
                &held_out,
                untried.scales,
            )
        } else {
            untried
        };
        Ok((Context::new(&whole), tuned))
    }

    fn cascade(&self, corpus: &Corpus, scales: &Features) -> Result<ModelBuilder> {
        let text = corpus.casing.of_sources;
        let width =
            if corpus.examples.len() < FEW_PAIRS { WIDTH_FOR_FEW_PAIRS } else { APPROXIMATE };
        let builder = Estimate::new(corpus, |_| true)?
            .cascade(scales, &corpus.examples)?
            .normalization(text.normalization)
            .fold_case(text.fold_case)
            .defaults(Options::new().beam(BEAM).approximate(width).max_steps(MAX_STEPS))
            .fall_back_to_input(FALLBACK_COST)
            .description(describe(corpus, scales));
        Ok(self.language.iter().fold(builder, ModelBuilder::language))
    }

    fn check(&self, pairs: &Pairs) -> Result<()> {
        if pairs.iter().len() == 0 {
            return Err(Error::invalid("there are no pairs to train on"));
        }
        self.language.as_deref().map(check_language).transpose()?;
        if self.texts.iter().any(|text| word_spans(text).next().is_none()) {
            return Err(Error::invalid("a text to learn context from has no words"));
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

/// None for a mere list.
fn sentences_of(pairs: &Pairs, corpus: &Corpus) -> Vec<Vec<Token>> {
    if is_text(pairs) { corpus.casing.sentences(pairs) } else { Vec::new() }
}

fn slices(sentences: &[Vec<Token>]) -> Vec<&[Token]> {
    sentences.iter().map(Vec::as_slice).collect()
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
