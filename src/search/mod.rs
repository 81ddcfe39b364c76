//! The k cheapest output strings of a cascade for one input.
//!
//! Results are ranked by cost, then by length, then by code point. Every exact way of searching gives
//! that one order, so a search can be begun again, for more results or by other means, and go on
//! where it left off.

mod beam;
mod bounded;
mod budget;
mod choice;
mod context;
mod decoder;
mod engine;
mod exhaustive;
mod explain;
mod general;
mod graph;
mod halt;
mod linked;
mod lookahead;
mod methods;
mod options;
mod rank;
mod shortlist;
mod two_ended;

use std::cmp::Ordering;

pub use budget::Stats;
pub use explain::StageShare;
pub use options::{Options, Strategy};

pub(crate) use budget::Budget;
pub(crate) use engine::{Engine, Filter};
pub(crate) use general::{Arrival, PackedTail, PrefixId, Prefixes, Visited};
pub(crate) use general::{ProductTail, Tail, TailMemory, TailState, TailStep};
pub(crate) use halt::Halt;
pub(crate) use linked::price;
pub(crate) use lookahead::{Lookahead, Lookaheads, cost_to_go};
pub(crate) use rank::Rank;

use crate::cascade::Input;
use crate::fst::Cost;
use crate::{Error, Result};
use methods::Methods;
use options::cost_or_infinity;

/// When more results are asked for than the last run found, the next looks for this many times more.
const K_GROWTH: usize = 4;

/// How far the results of a lookup can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The results are exactly the best ones within the cutoffs.
    Complete,
    /// The extraction cap or the timeout ended the search early. Unless the search was also
    /// approximate, the results are the beginning of the exact list, or a
    /// [fallback](crate::Candidate::fallback).
    Truncated,
    /// The search was [approximate](Options::approximate): it may have missed better results.
    Approximate,
}

/// A result as the cascade wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Found {
    pub(crate) output: String,
    pub(crate) cost: Cost,
}

impl Ord for Found {
    fn cmp(&self, other: &Self) -> Ordering {
        let length = |found: &Self| found.output.chars().count();
        self.cost
            .cmp(&other.cost)
            .then_with(|| (length(self), &self.output).cmp(&(length(other), &other.output)))
    }
}

impl PartialOrd for Found {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// What one run is to find.
#[derive(Clone, Default)]
struct Request {
    k: usize,
    cutoff: Cost,
    beam: Cost,
    /// The beam, if the engine has a filter. It counts from the best result that passes, so `beam`
    /// is then infinite.
    filtered_beam: Cost,
    /// Infinite for an exact search.
    approximate: Cost,
    strategy: Strategy,
}

impl Request {
    #[inline]
    fn uses(&self, technique: Strategy) -> bool {
        self.strategy >= technique
    }

    /// The `k` by which paths may be pruned.
    #[inline]
    fn pruning_k(&self) -> Option<usize> {
        self.uses(Strategy::Dominance).then_some(self.k)
    }
}

/// What one run of the search works on.
#[derive(Clone, Copy)]
struct Task<'a> {
    engine: &'a Engine,
    input: &'a Input,
    request: &'a Request,
}

/// A lookup in progress, and the scratch memory that the next one reuses.
#[derive(Default)]
pub(crate) struct Search {
    input: Input,
    request: Request,
    budget: Budget,
    methods: Methods,
    /// The results of the last run, the best last, and the last one that was given out.
    pending: Vec<Found>,
    last: Option<Found>,
    /// Whether the last run found all results that there are, or could not go on.
    is_exhausted: bool,
    /// The most pushes of any earlier lookup.
    most_pushes: u64,
}

impl Search {
    /// Prepares the lookup of `word`, of which `k` results are expected to be taken.
    pub(crate) fn begin(
        &mut self,
        engine: &Engine,
        word: &str,
        k: usize,
        options: &Options,
    ) -> Result<()> {
        self.is_exhausted = true;
        self.pending.clear();
        options.check()?;
        engine.cascade.tokenize(word, &mut self.input)?;
        let (beam, no_beam) = (cost_or_infinity(options.beam), Cost::INFINITY);
        let (beam, filtered_beam) =
            if engine.filter.is_some() { (no_beam, beam) } else { (beam, no_beam) };
        self.request = Request {
            k: k.max(1),
            cutoff: options.cutoff(word),
            beam,
            filtered_beam,
            approximate: cost_or_infinity(options.approximate),
            strategy: options.strategy,
        };
        self.most_pushes = self.most_pushes();
        self.budget = Budget::new(options);
        self.methods.forget_word();
        (self.last, self.is_exhausted) = (None, false);
        Ok(())
    }

    /// The next best result.
    pub(crate) fn next(&mut self, engine: &Engine) -> Result<Option<Found>> {
        while self.pending.is_empty() && !self.is_exhausted {
            self.is_exhausted = true;
            let task = Task { engine, input: &self.input, request: &self.request };
            self.pending = self.methods.run(task, &mut self.budget)?;
            if self.pending.iter().any(|found| found.cost.is_out_of_range()) {
                self.pending.clear();
                return Err(Error::limit("the costs of a path add up to more than ±10^12"));
            }
            self.is_exhausted = self.pending.len() < self.request.k;
            self.request.k = self.request.k.saturating_mul(K_GROWTH);
            if let Some(last) = &self.last {
                self.pending.retain(|found| found > last);
            }
            self.pending.reverse();
            self.last = self.pending.first().cloned().or(self.last.take());
            if engine.filter.is_some() {
                self.filter_pending(engine);
            }
        }
        Ok(self.pending.pop())
    }

    /// Drops the results that do not pass, and those beyond the beam of the best that does.
    fn filter_pending(&mut self, engine: &Engine) {
        if !self.methods.has_filtered {
            self.pending.retain(|found| engine.admits(&found.output));
        }
        let request = &mut self.request;
        if let Some(best) = self.pending.last() {
            request.cutoff = request.cutoff.min(best.cost + request.filtered_beam);
        }
        self.pending.retain(|found| found.cost <= request.cutoff);
    }

    pub(crate) fn status(&self) -> Status {
        if self.budget.is_spent() {
            Status::Truncated
        } else if self.methods.was_approximate {
            Status::Approximate
        } else {
            Status::Complete
        }
    }

    pub(crate) fn stats(&self) -> Stats {
        self.budget.stats
    }

    /// A measure of the memory that this holds on to.
    pub(crate) fn most_pushes(&self) -> u64 {
        self.most_pushes.max(self.budget.stats.pushes).max(self.methods.graph_capacity() as u64)
    }

    pub(crate) fn explain(&self, engine: &Engine, result: &Found) -> Result<Vec<StageShare>> {
        explain::explain(engine, &self.input, result, &self.budget)
    }
}
