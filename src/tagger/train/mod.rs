//! Training a tagger.

mod active_set;
mod adagrad;
mod epoch;
mod examples;
mod rows;

use std::fmt;
use std::ops::ControlFlow;

use super::{Corpus, Decoding, Features, Score, Tagger};
use crate::{Error, Result};
use active_set::ActiveSet;
use epoch::{Epoch, Random, Settings};
use examples::Examples;
use rows::Rows;

const DEFAULT_BUDGET: usize = 256;
const DEFAULT_EPOCHS: usize = 30;
/// Each of the first epochs lets the contexts grow by a tag, and costs several later ones.
const MOST_GROWING_EPOCHS: usize = 6;
/// Training stops after so many epochs with fixed contexts and no better dev accuracy.
const PATIENCE: usize = 8;

/// How to train a tagger. The same data and settings give the same tagger.
#[derive(Clone, Debug)]
#[must_use]
pub struct Trainer {
    budget: Option<usize>,
    epochs: usize,
    seed: u64,
    features: Features,
    dev: Option<Corpus>,
}

/// What an epoch has come to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Which epoch, counted from 1.
    pub epoch: usize,
    /// The mean of −ln p over the training tokens, as they were met during the epoch.
    pub loss: f64,
    /// How many contexts could have had a weight.
    pub active_contexts: usize,
    /// How many of them stay.
    pub contexts: usize,
    /// The tokens of the dev corpus that are tagged right.
    pub dev: Option<Score>,
    /// Whether this epoch's tagger is the result, unless a later one does as well.
    pub is_best: bool,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { epoch, loss, active_contexts, contexts, .. } = self;
        write!(f, "epoch {epoch}: loss {loss:.4}, {contexts} of {active_contexts} contexts")?;
        match self.dev.and_then(Score::accuracy) {
            Some(accuracy) => write!(f, ", dev {:.2}%", 100.0 * accuracy),
            None => Ok(()),
        }
    }
}

impl Default for Trainer {
    fn default() -> Self {
        Self {
            budget: None,
            epochs: DEFAULT_EPOCHS,
            seed: 0,
            features: Features::default(),
            dev: None,
        }
    }
}

impl Trainer {
    /// A trainer with the default settings and no dev corpus.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most contexts that the tagger may have, single tags included. The time for a token grows
    /// with it. The default is 256, or twice the number of tags if that is more.
    ///
    /// If there are more tags than that, the rarest share their weights and cannot be told apart.
    pub fn budget(mut self, contexts: usize) -> Self {
        self.budget = Some(contexts);
        self
    }

    /// The most passes over the training data; 30 by default.
    pub fn epochs(mut self, epochs: usize) -> Self {
        self.epochs = epochs;
        self
    }

    /// Decides the order of the sentences and the dropout; 0 by default.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Which properties of the words the tagger looks at.
    pub fn features(mut self, features: Features) -> Self {
        self.features = features;
        self
    }

    /// Sentences that decide when training stops, and which epoch's tagger is kept. Without them,
    /// all epochs are run and the last is kept.
    pub fn dev(mut self, corpus: Corpus) -> Self {
        self.dev = Some(corpus);
        self
    }

    /// Trains a tagger on `corpus`.
    ///
    /// # Errors
    ///
    /// If the corpus is empty or past a limit, or the budget or the number of epochs is 0.
    pub fn train(&self, corpus: &Corpus) -> Result<Tagger> {
        self.train_with_progress(corpus, |_| ControlFlow::Continue(()))
    }

    /// As [`train`](Self::train), with a call of `report` after each epoch. If that breaks,
    /// training ends with a [`Stopped`](crate::ErrorKind::Stopped) error.
    ///
    /// # Errors
    ///
    /// In that case, and as [`train`](Self::train).
    pub fn train_with_progress(
        &self,
        corpus: &Corpus,
        mut report: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Tagger> {
        if self.budget == Some(0) || self.epochs == 0 {
            return Err(Error::usage("the budget and the number of epochs must be at least 1"));
        }
        // An empty dev corpus is refused before any work is done.
        self.dev.as_ref().map(Corpus::sentences).transpose()?;
        let mut run = TrainingState::new(self, corpus)?;
        let (first, mut best_tagger) = run.epoch(1)?;
        Error::unless_continued(report(first))?;
        let right = |progress: Progress| progress.dev.map(|score| score.right);
        let mut last_gain = first;
        for epoch in 2..=self.epochs {
            let (mut progress, tagger) = run.epoch(epoch)?;
            // A tie goes to the later epoch: a small dev corpus may be all right from the first.
            progress.is_best = right(progress) >= right(last_gain);
            Error::unless_continued(report(progress))?;
            if progress.is_best {
                best_tagger = tagger;
            }
            if self.dev.is_none() || right(progress) > right(last_gain) {
                last_gain = progress;
            } else if epoch >= last_gain.epoch.max(run.last_growing_epoch) + PATIENCE {
                break;
            }
        }
        Ok(best_tagger)
    }
}

/// The state of training between epochs.
struct TrainingState<'a> {
    trainer: &'a Trainer,
    corpus: &'a Corpus,
    examples: Examples,
    settings: Settings,
    /// The epochs after this one refit and average the weights of the contexts that it has left.
    last_growing_epoch: usize,
    active: ActiveSet,
    rows: Rows,
    random: Random,
}

impl<'a> TrainingState<'a> {
    fn new(trainer: &'a Trainer, corpus: &'a Corpus) -> Result<Self> {
        let examples = Examples::new(corpus, trainer.features)?;
        let tag_count = examples.tags.len();
        let budget = trainer.budget.unwrap_or(DEFAULT_BUDGET.max(2 * tag_count));
        // The more properties a token has, the further one step moves its scores.
        let learning_rate = match trainer.features {
            Features::Basic => 0.4,
            Features::Extended => 0.15,
        };
        Ok(Self {
            trainer,
            corpus,
            settings: Settings { budget, learning_rate },
            last_growing_epoch: MOST_GROWING_EPOCHS.min(trainer.epochs.div_ceil(2)),
            active: ActiveSet::new(tag_count, budget),
            rows: Rows::new(&examples),
            random: Random::new(trainer.seed),
            examples,
        })
    }

    /// Runs the epoch with this `number`, and gives the tagger as it then stands.
    fn epoch(&mut self, number: usize) -> Result<(Progress, Tagger)> {
        let sentences = &self.examples.sentences;
        if number <= self.last_growing_epoch && self.settings.budget > self.examples.tags.len() {
            self.active = self.active.grown(sentences);
        }
        let active_contexts = self.active.contexts.len() - 1;
        let order = self.random.permutation(sentences.len());
        let mut epoch =
            Epoch::new(&mut self.active, &mut self.rows, &mut self.random, self.settings);
        for index in order {
            epoch.learn(&sentences[index]).map_err(|error| self.corpus.placed(index, error))?;
        }
        let loss = epoch.finish() / self.corpus.tokens().count() as f64;
        self.active = self.active.pruned();

        let averaged = number.saturating_sub(self.last_growing_epoch).max(1);
        self.rows.average(averaged);
        self.active.weights.iter_mut().for_each(|weight| weight.average(averaged));
        let tagger = self.tagger();
        let dev = self.trainer.dev.as_ref().map(|dev| tagger.evaluate(dev, Decoding::default()));
        let dev = dev.transpose()?.map(|evaluation| evaluation.tokens);
        let contexts = self.active.contexts.len() - 1;
        let progress =
            Progress { epoch: number, loss, active_contexts, contexts, dev, is_best: true };
        Ok((progress, tagger))
    }

    fn tagger(&self) -> Tagger {
        Tagger {
            tags: self.examples.tags.clone(),
            features: self.trainer.features,
            lexicon: self.examples.lexicon.clone(),
            weights: self.rows.weights(&self.examples.bins),
            contexts: self.active.contexts.clone(),
            context_weights: self.active.weights.iter().map(|weight| weight.mean).collect(),
        }
    }
}
