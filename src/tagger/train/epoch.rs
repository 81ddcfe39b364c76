//! One pass over the training data.

use super::active_set::{ActiveSet, GroupLasso};
use super::adagrad::Parameter;
use super::examples::{Example, RowId};
use super::rows::Rows;
use crate::Result;
use crate::tagger::contexts::Contexts;
use crate::tagger::hash::Hash;
use crate::tagger::trellis::{Potentials, Trellis};

/// The group lasso is applied after so many sentences.
const STEPS_PER_SHRINKING: usize = 25;
/// The share of a token's properties that a step leaves out, so that none comes to be relied on.
const DROPOUT: f64 = 0.35;

/// Numbers that depend on the seed alone.
pub(super) struct Random {
    seed: Hash,
    drawn: u64,
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed: Hash::of(seed), drawn: 0 }
    }

    fn next(&mut self) -> u32 {
        self.drawn += 1;
        self.seed.with(self.drawn).bin()
    }

    pub(super) fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..count).collect();
        order.sort_by_cached_key(|_| self.next());
        order
    }
}

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) budget: usize,
    pub(super) learning_rate: f32,
}

pub(super) struct Epoch<'a> {
    contexts: &'a Contexts,
    context_weights: &'a mut [Parameter],
    rows: &'a mut Rows,
    random: &'a mut Random,
    settings: Settings,
    trellis: Trellis<'a>,
    lasso: GroupLasso<'a>,
    /// By token: the properties that dropout has left it.
    kept: Vec<Vec<RowId>>,
    steps: usize,
    loss: f64,
}

impl<'a> Epoch<'a> {
    pub(super) fn new(
        active: &'a mut ActiveSet,
        rows: &'a mut Rows,
        random: &'a mut Random,
        settings: Settings,
    ) -> Self {
        let ActiveSet { contexts, weights: context_weights } = active;
        let (trellis, lasso) = (Trellis::new(contexts), GroupLasso::new(contexts));
        Self {
            contexts,
            context_weights,
            rows,
            random,
            settings,
            trellis,
            lasso,
            kept: Vec::new(),
            steps: 0,
            loss: 0.0,
        }
    }

    /// Takes one step of AdaGrad against the gradient of −ln p(tags | words).
    pub(super) fn learn(&mut self, example: &Example) -> Result<()> {
        let scores = self.scores_with_dropout(example);
        let weights = self.context_weights.iter().map(|weight| f64::from(weight.value));
        let factors = self.contexts.factors(weights);
        let potentials = Potentials { factors: &factors, scores: &scores };
        let gradient = self.trellis.gradient(potentials, &example.tags)?;
        self.loss += gradient.loss;

        let by_token = gradient.scores.chunks_exact(self.contexts.column_count());
        for (rows, slopes) in self.kept.iter().zip(by_token) {
            self.rows.descend(rows, slopes, self.settings.learning_rate);
        }
        // The empty context occurs at every token, so a weight for it would change nothing.
        for (weight, &slope) in self.context_weights.iter_mut().zip(&gradient.contexts).skip(1) {
            weight.descend(slope as f32, self.settings.learning_rate);
        }
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_SHRINKING) {
            self.lasso.shrink_to(self.settings.budget, self.context_weights);
        }
        Ok(())
    }

    /// Leaves the weights within the budget, and gives the summed loss.
    pub(super) fn finish(mut self) -> f64 {
        self.lasso.shrink_to(self.settings.budget, self.context_weights);
        self.loss
    }

    fn scores_with_dropout(&mut self, example: &Example) -> Vec<f64> {
        let width = self.contexts.column_count();
        let threshold = (DROPOUT * f64::from(u32::MAX)) as u32;
        let mut scores = vec![0.0; example.tags.len() * width];
        self.kept.resize(self.kept.len().max(example.tags.len()), Vec::new());
        for ((rows, kept), scores) in
            example.rows.iter().zip(&mut self.kept).zip(scores.chunks_exact_mut(width))
        {
            kept.clear();
            kept.extend(rows.iter().filter(|_| self.random.next() >= threshold));
            self.rows.add(kept, scores);
        }
        scores.iter_mut().for_each(|score| *score /= 1.0 - DROPOUT);
        scores
    }
}
