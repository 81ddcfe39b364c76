//! What a caller asks of a lookup.

use std::time::Duration;

use crate::fst::Cost;
use crate::storage::{SectionReader, SectionWriter};
use crate::{Error, Result};

const DEFAULT_MAX_STEPS: u64 = 1_000_000;

/// How the search is done. Complete searches give the same answers in the same order, whatever
/// their strategy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Strategy {
    /// Plain Dijkstra over pairs of a state and a string, as in Jurish's paper: the baseline.
    Dijkstra,
    // The rungs between the two exist to measure what each technique adds to those above it.
    #[doc(hidden)]
    AStar,
    #[doc(hidden)]
    PartialExpansion,
    #[doc(hidden)]
    Lookahead,
    #[doc(hidden)]
    Dominance,
    /// Every technique that the model's machines allow.
    #[default]
    Fastest,
}

/// The limits and settings of a lookup. What is left unset is taken from the model's defaults.
///
/// ```
/// let options = phifst::Options::new().k(5).max_cost(20.0);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(crate) k: Option<usize>,
    pub(crate) max_cost: Option<f64>,
    pub(crate) max_cost_per_char: Option<f64>,
    pub(crate) beam: Option<f64>,
    pub(crate) max_steps: Option<u64>,
    pub(crate) approximate: Option<f64>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) strategy: Strategy,
    pub(crate) explain: bool,
}

impl Options {
    /// Options that leave everything to the model.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many results to find. Without a default in the model, one.
    #[must_use]
    pub fn k(self, k: usize) -> Self {
        Self { k: Some(k), ..self }
    }

    /// Finds only results that cost this much or less. Infinity lifts the model's cutoff.
    #[must_use]
    pub fn max_cost(self, cost: f64) -> Self {
        Self { max_cost: Some(cost), ..self }
    }

    /// Finds only results that cost at most this much for each character of the input.
    #[must_use]
    pub fn max_cost_per_char(self, cost: f64) -> Self {
        Self { max_cost_per_char: Some(cost), ..self }
    }

    /// Finds only results that cost at most this much more than the best one.
    #[must_use]
    pub fn beam(self, width: f64) -> Self {
        Self { beam: Some(width), ..self }
    }

    /// The extraction cap, which bounds time and memory: a search that needs more steps is
    /// [truncated](crate::Status::Truncated). It is a million by default, and 0 lifts it.
    #[must_use]
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Gives up exactness for speed: drops the paths that are more than `width` behind the best
    /// one at the same place in the input. Infinity makes the search exact again.
    ///
    /// It is meant for language models, where 7 is a good width for costs in nats. A lookup that
    /// it cannot speed up, or for which it finds nothing, is done exactly, and its status says so.
    #[must_use]
    pub fn approximate(self, width: f64) -> Self {
        Self { approximate: Some(width), ..self }
    }

    /// Truncates a search that takes longer than this. It is not stored with a model.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// How to search. It is not stored with a model.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Whether each result lists what every stage wrote and paid. It is not stored with a model.
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// These options, with the gaps filled from `defaults`.
    pub(crate) fn or(&self, defaults: &Self) -> Self {
        Self {
            k: self.k.or(defaults.k),
            max_cost: self.max_cost.or(defaults.max_cost),
            max_cost_per_char: self.max_cost_per_char.or(defaults.max_cost_per_char),
            beam: self.beam.or(defaults.beam),
            max_steps: self.max_steps.or(defaults.max_steps),
            approximate: self.approximate.or(defaults.approximate),
            ..self.clone()
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let cutoffs = [("max-cost", self.max_cost), ("max-cost-per-char", self.max_cost_per_char)];
        if let Some((name, _)) = cutoffs.iter().find(|(_, cost)| cost.is_some_and(f64::is_nan)) {
            return Err(Error::usage(format!("{name} must be a number")));
        }
        for (name, width) in [("beam", self.beam), ("approximate", self.approximate)] {
            if let Some(width) = width.filter(|width| width.is_nan() || *width < 0.0) {
                return Err(Error::usage(format!("{name} must be zero or more, not {width}")));
            }
        }
        Ok(())
    }

    /// The dearest result that is wanted for `word`.
    pub(crate) fn cutoff(&self, word: &str) -> Cost {
        self.cutoff_for_length(word.chars().count())
    }

    /// The dearest result that is wanted for an input of this many characters.
    pub(crate) fn cutoff_for_length(&self, characters: usize) -> Cost {
        let per_char = self.max_cost_per_char.filter(|cost| cost.is_finite() || *cost < 0.0);
        let by_length = per_char.map(|cost| cost * characters.max(1) as f64);
        cost_or_infinity(self.max_cost).min(cost_or_infinity(by_length))
    }

    /// The extraction cap; `u64::MAX` when it is lifted.
    pub(crate) fn step_cap(&self) -> u64 {
        match self.max_steps.unwrap_or(DEFAULT_MAX_STEPS) {
            0 => u64::MAX,
            steps => steps,
        }
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        writer.table(self.k.map(|k| k as u64).as_slice());
        writer.table(self.max_steps.as_slice());
        for cost in [self.max_cost, self.max_cost_per_char, self.beam, self.approximate] {
            writer.table(cost.as_slice());
        }
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self {
            k: reader.table::<u64>()?.first().map(|&k| usize::try_from(k).unwrap_or(usize::MAX)),
            max_steps: reader.table()?.first().copied(),
            max_cost: reader.table()?.first().copied(),
            max_cost_per_char: reader.table()?.first().copied(),
            beam: reader.table()?.first().copied(),
            approximate: reader.table()?.first().copied(),
            ..Self::default()
        })
    }
}

pub(super) fn cost_or_infinity(limit: Option<f64>) -> Cost {
    limit.map_or(Cost::INFINITY, Cost::saturating)
}
