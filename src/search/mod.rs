//! The k cheapest output strings of a cascade for one input.
//!
//! Results are ranked by cost, then by length, then by code point. Every way of searching gives
//! that one order, so a search can be begun again, for more results or by other means, and go on
//! where it left off.

mod budget;
mod context;
mod engine;
mod exhaustive;
mod explain;
mod general;
mod graph;
mod options;
mod outlook;
mod shortlist;
mod two_ended;

use std::cmp::Ordering;

pub use budget::Stats;
pub use explain::StageShare;
pub use options::{Options, Strategy};

pub(crate) use budget::Budget;
pub(crate) use engine::Engine;
pub(crate) use general::{Arrival, PackedTail, PrefixId, Prefixes, Visited};
pub(crate) use general::{ProductTail, Tail, TailMemory, TailState, TailStep};
pub(crate) use outlook::{Outlook, Outlooks};

use crate::Result;
use crate::cascade::Input;
use crate::fst::Cost;
use context::ContextBounds;
use exhaustive::ExhaustiveSearch;
use general::{GeneralSearch, Guidance};
use graph::{HeadFault, ProductGraphBuilder, RewriteGraphBuilder, WordGraph};
use options::cost_or_infinity;
use two_ended::TwoEndedSearch;

/// A first stage whose word graph is larger than this is searched lazily like the others.
const MOST_REWRITE_EDGES: usize = 4 << 20;
/// When more results are asked for than the last run found, the next looks for this many times more.
const K_GROWTH: usize = 4;
/// About how many steps take as long as the context bounds of one vertex.
const STEPS_PER_SLAB: u64 = 24;

/// How far the results of a lookup can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The results are exactly the best ones within the cutoffs.
    Complete,
    /// The extraction cap or the timeout ended the search early. Unless the search was also
    /// approximate, the results are the beginning of the exact list.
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
    graph: &'a WordGraph,
    /// How many stages the graph covers.
    head_length: usize,
    request: &'a Request,
}

/// A lookup in progress, and the scratch memory that the next one reuses.
#[derive(Default)]
pub(crate) struct Search {
    input: Input,
    request: Request,
    budget: Budget,
    graph: WordGraph,
    /// How many stages `graph` covers, once it is built.
    head_length: Option<usize>,
    /// The results of the last run, the best last, and the last one that was given out.
    pending: Vec<Found>,
    last: Option<Found>,
    /// Whether the last run found all results that there are, or could not go on.
    is_exhausted: bool,
    /// The most pushes of any earlier lookup.
    most_pushes: u64,
    rewrite_builder: RewriteGraphBuilder,
    product_builder: ProductGraphBuilder,
    exhaustive: ExhaustiveSearch,
    general: GeneralSearch,
    context: ContextBounds,
    /// Whether `context` holds the bounds for `graph`.
    has_context: bool,
    two_ended: TwoEndedSearch,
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
        self.request = Request {
            k: k.max(1),
            cutoff: options.cutoff(word),
            beam: cost_or_infinity(options.beam),
            approximate: cost_or_infinity(options.approximate),
            strategy: options.strategy,
        };
        self.most_pushes = self.most_pushes();
        self.budget = Budget::new(options);
        (self.head_length, self.last, self.is_exhausted) = (None, None, false);
        self.has_context = false;
        Ok(())
    }

    /// The next best result.
    pub(crate) fn next(&mut self, engine: &Engine) -> Result<Option<Found>> {
        while self.pending.is_empty() && !self.is_exhausted {
            self.is_exhausted = true;
            self.run(engine).inspect_err(|_| self.pending.clear())?;
            self.is_exhausted = self.pending.len() < self.request.k;
            self.request.k = self.request.k.saturating_mul(K_GROWTH);
            if let Some(last) = &self.last {
                self.pending.retain(|found| found > last);
            }
            self.pending.reverse();
            self.last = self.pending.first().cloned().or(self.last.take());
        }
        Ok(self.pending.pop())
    }

    pub(crate) fn status(&self) -> Status {
        if self.budget.is_spent() {
            Status::Truncated
        } else if self.request.approximate.is_finite() {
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
        self.most_pushes.max(self.budget.stats.pushes).max(self.graph.edges.capacity() as u64)
    }

    pub(crate) fn explain(&self, engine: &Engine, result: &Found) -> Result<Vec<StageShare>> {
        explain::explain(engine, &self.input, result)
    }

    /// Puts the best `request.k` results into `pending`, the best first.
    fn run(&mut self, engine: &Engine) -> Result<()> {
        if self.head_length.is_none() {
            let task = (engine, &self.input, &self.request);
            if self.request.uses(Strategy::Fastest)
                && self.exhaustive.run(task, &mut self.budget, &mut self.pending)
            {
                return Ok(());
            }
            self.head_length = self.build_graph(engine)?;
        }
        let Some(head_length) = self.head_length else { return Ok(()) };
        let (input, graph, request) = (&self.input, &self.graph, &self.request);
        let task = Task { engine, input, graph, head_length, request };
        if let Some(plan) = &engine.two_ended
            && head_length == 1
            && request.uses(Strategy::Fastest)
            && self.two_ended.run(task, plan, &mut self.budget, &mut self.pending)
        {
            return Ok(());
        }
        self.run_general(engine, head_length)
    }

    /// Searches with the plain bounds for as long as the context bounds would take to work out,
    /// and then with those.
    fn run_general(&mut self, engine: &Engine, head_length: usize) -> Result<()> {
        let mut may_tighten = head_length == 1
            && self.request.uses(Strategy::Fastest)
            && !self.request.approximate.is_finite()
            && engine.may_have_context()
            && ContextBounds::suits(&self.graph);
        loop {
            let (input, graph, request) = (&self.input, &self.graph, &self.request);
            let guidance = match self.has_context.then(|| engine.context()).flatten() {
                Some(table) => Guidance::Context(table, &self.context),
                None if may_tighten => {
                    Guidance::Later { patience: STEPS_PER_SLAB * graph.vertices.len() as u64 }
                }
                None => Guidance::None,
            };
            let task = Task { engine, input, graph, head_length, request };
            let mut found = Vec::new();
            let is_finished = self.general.run(task, guidance, &mut self.budget, &mut found)?;
            // An abandoned run may have got further than a later one that is truncated.
            if found.len() >= self.pending.len() {
                self.pending = found;
            }
            if is_finished {
                return Ok(());
            }
            may_tighten = false;
            self.has_context = engine.context().is_some_and(|table| {
                self.context.compute(
                    &mut self.graph,
                    self.rewrite_builder.order(),
                    (table, &engine.rewrites),
                )
            });
        }
    }

    /// Returns how many stages the graph covers; `None` if the budget did not suffice for it.
    fn build_graph(&mut self, engine: &Engine) -> Result<Option<usize>> {
        let word = &self.input.labels;
        if engine.least_head <= 1
            && self.request.uses(Strategy::AStar)
            && let Some(first) = engine.first_stage()
            && self.rewrite_builder.build(&mut self.graph, first, word, MOST_REWRITE_EDGES)
        {
            return Ok(Some(1));
        }
        if engine.least_head == 0 {
            self.graph.spell(word);
            return Ok(Some(0));
        }
        let stages = engine.cascade.stages();
        let mut head = &stages[..engine.least_head];
        loop {
            match self.product_builder.build(&mut self.graph, head, word, &mut self.budget) {
                Ok(()) => return Ok(Some(head.len())),
                Err(HeadFault::OverBudget) => return Ok(None),
                Err(HeadFault::NegativeCycle(_)) if head.len() < stages.len() => head = stages,
                Err(HeadFault::NegativeCycle(error) | HeadFault::Other(error)) => {
                    return Err(error);
                }
            }
        }
    }
}
