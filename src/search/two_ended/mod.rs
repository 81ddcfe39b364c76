//! The fast path for a first stage followed by a finite lexicon: searching from both ends.
//!
//! Cut the word in the middle, and let a path pay L in slack to the left of the cut and R to the
//! right. If L ≤ R it pays at least 2L in all, and otherwise more than 2R. So a search from the left
//! may count its first half double and still finds all paths of the first kind in time, and a search
//! from the right, in the reversed lexicon, finds the others. Neither spends much near its root,
//! where the lexicon fans out widest. This is Mihov and Schulz's forward-backward method, with costs.
//!
//! With edits at 1 and a reach of 2, `recieve` is cut into `reci` and `eve`. The search from the left
//! makes at most one edit in `reci`, and the one from the right none in `eve`.
//!
//! Paths are extended in rounds of growing reach, without a heap. After a round, every result within
//! its reach has been found.

pub(super) mod change_cost;
mod direction;
mod heuristic;
mod plan;
mod rescoring;
mod results;
pub(super) mod reversed;
mod round;
mod suffixes;
mod word_index;

pub(super) use plan::{Plan, lexicon};

use super::graph::{VertexId, WordGraph};
use super::{Budget, Found, Task, shortlist};
use crate::fst::Cost;
use change_cost::ChangeCost;
use direction::{Direction, HalfPath, UNREACHABLE};
use heuristic::HeuristicBuilder;
use results::{ResultList, ResultMemory};
use round::{Limits, Round};

const DIRECTIONS: usize = 2;
/// Costs here are plain integers. With no slack and no starting cost beyond this, the steps of a run
/// cannot overflow them.
const LARGEST_COST: u64 = 1 << 38;
/// Nothing here prunes ties, so a search that takes more steps goes to the general method.
const MOST_STEPS: u64 = 500_000;
/// So does one that holds more paths in one direction.
const MOST_WAITING: u64 = 1 << 19;
/// So does one whose steps meet more edges on average, which would leave its time without a bound.
const MOST_EDGES_PER_STEP: u64 = 512;
/// The reach grows faster once a round has taken up less than one waiting path in this many.
pub(super) const WAITING_PER_STEP: u64 = 32;
/// A beam's ceiling seldom falls again, so this many strides below it are taken in one round.
const LAST_STRIDES: i64 = 3;
/// An easy word is done sooner than its heuristics would be, so they wait for this many steps.
const STEPS_WITHOUT_HEURISTICS: u64 = 100;
/// Paths seldom meet in a small search, so looking for twins waits for this many.
const STEPS_WITHOUT_MERGING: u64 = 1000;

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct TwoEndedSearch {
    reversed: WordGraph,
    change: ChangeCost,
    heuristics: HeuristicBuilder,
    /// From the left, and from the right.
    directions: [Direction; DIRECTIONS],
    batch: Vec<HalfPath>,
    results: ResultMemory,
}

impl TwoEndedSearch {
    /// The best results, unless the task does not suit. `order` lists the graph's vertices by position.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        (graph, order): (&WordGraph, &[VertexId]),
        plan: &Plan,
        budget: &mut Budget,
    ) -> Option<Vec<Found>> {
        let cheapest = graph.base + plan.costs.cheapest_word.get();
        let (grain, stride) = (plan.costs.grain.get(), plan.costs.stride.get());
        let is_small = |cost: Cost| cost.units().unsigned_abs() <= LARGEST_COST;
        if task.request.k > shortlist::LONGEST
            || ![cheapest, grain, stride, graph.largest_slack].into_iter().all(is_small)
        {
            return None;
        }
        let cut = task.input.labels.len().div_ceil(2) as u32;
        self.change.find(graph, order);
        // With a change cost C, the search from the left takes the paths with L - C - B ≤ R. It is
        // the cheaper of the two, so it gets a bias B: a stride, in whole grains to keep `<` exact.
        let bias = stride.units() - stride.units().checked_rem(grain.units()).unwrap_or(0);
        let (cheapest, allowance) = (cheapest.units(), self.change.cost.units() + bias.max(0));
        let [forward, backward] = &mut self.directions;
        let origin = HalfPath::origin(&plan.forward, VertexId::START, cheapest, -allowance);
        forward.start(cheapest, origin);
        forward.add_nodes(graph, |vertex| graph.vertices[vertex.index()].position < cut);
        let due_slack = allowance + grain.units();
        let origin = HalfPath::origin(&plan.backward, reversed::start(graph), cheapest, due_slack);
        backward.start(cheapest + due_slack, origin.paying(self.change.cost, false));
        self.search(Query { task, graph, order, plan, cut }, budget)
    }

    /// `None` if the search has to be given up.
    fn search(&mut self, word: Query<'_>, budget: &mut Budget) -> Option<Vec<Found>> {
        let Query { task, graph, plan, .. } = word;
        let mut memory = std::mem::take(&mut self.results);
        let mut results = ResultList::new(task, graph.base, &mut memory);
        let mut limits = limits(word, budget);
        let (first, mut stride) = (budget.stats, plan.costs.stride.get().units().max(1));
        let mut floor = self.floor();
        while floor <= results.ceiling().min(UNREACHABLE) {
            let steps_before = budget.stats.steps;
            if steps_before - first.steps >= STEPS_WITHOUT_HEURISTICS {
                self.ensure_heuristics(word);
            }
            limits.reach = floor.saturating_add(stride);
            let ceiling = results.ceiling();
            if task.request.beam.is_finite()
                && ceiling.saturating_sub(floor) <= stride.saturating_mul(LAST_STRIDES)
            {
                limits.reach = limits.reach.max(ceiling);
            }
            self.round(word, false, limits, &mut results, budget)?;
            self.round(word, true, limits, &mut results, budget)?;
            if budget.is_spent() {
                return Some(results.below(floor));
            }
            let waiting =
                self.directions.iter().map(|side| side.deferred.len() as u64).sum::<u64>();
            budget.stats.pushes = budget.stats.pushes.max(first.pushes + waiting);
            // Each round looks at all waiting paths, so it must not take up just a few of many.
            if waiting > WAITING_PER_STEP * (budget.stats.steps - steps_before) {
                stride = stride.saturating_mul(2);
            }
            floor = self.floor();
        }
        let found = results.below(i64::MAX);
        self.results = memory;
        Some(found)
    }

    fn floor(&self) -> i64 {
        self.directions[0].floor().min(self.directions[1].floor())
    }

    fn round(
        &mut self,
        word: Query<'_>,
        is_backward: bool,
        limits: Limits,
        results: &mut ResultList<'_>,
        budget: &mut Budget,
    ) -> Option<()> {
        let ceiling = results.ceiling().min(UNREACHABLE);
        let limits = Limits { reach: limits.reach.min(ceiling), ..limits };
        let (graph, index) = if !is_backward {
            (word.graph, &word.plan.forward)
        } else if self.directions[1].nodes.is_empty() && self.directions[1].floor() > limits.reach {
            // A word that is right as it stands is found without turning the graph round.
            return Some(());
        } else {
            self.ensure_reversed(word);
            (&self.reversed, &word.plan.backward)
        };
        let (memory, rewrites) =
            (&mut self.directions[usize::from(is_backward)], word.task.engine.rewrites());
        Round { graph, index, rewrites, memory, is_backward, results, budget, limits, ceiling }
            .run(&mut self.batch)
    }

    fn ensure_reversed(&mut self, Query { task, graph, order, cut, .. }: Query<'_>) {
        if self.directions[1].nodes.is_empty() {
            reversed::reverse(
                (graph, task.engine.rewrites()),
                &self.change,
                cut,
                &mut self.reversed,
            );
            reversed::charge(order, &mut self.reversed);
            self.directions[1].add_nodes(&self.reversed, reversed::is_near);
        }
    }

    fn ensure_heuristics(&mut self, word: Query<'_>) {
        if self.directions[0].heuristics.is_empty() {
            self.ensure_reversed(word);
            let Query { task, graph, plan, .. } = word;
            let rewritten = (graph, task.engine.rewrites());
            self.heuristics.measure(rewritten, &task.input.labels, &self.change, plan.counted);
            self.directions[0].add_heuristics(graph, &self.heuristics, false);
            self.directions[1].add_heuristics(&self.reversed, &self.heuristics, true);
        }
    }
}

/// What stays the same throughout one search.
#[derive(Clone, Copy)]
struct Query<'a> {
    task: Task<'a>,
    graph: &'a WordGraph,
    order: &'a [VertexId],
    plan: &'a Plan,
    /// The first position of the right half.
    cut: u32,
}

/// If the search is given up, the general method still has half the budget.
fn limits(word: Query<'_>, budget: &Budget) -> Limits {
    let most_slack = word.plan.costs.dearest_path.get().minus(word.graph.base);
    let most_steps = MOST_STEPS.min(budget.steps_left() / 2);
    Limits {
        reach: 0,
        most_slack: most_slack.units().min(UNREACHABLE - 1),
        first_merging_step: budget.stats.steps + STEPS_WITHOUT_MERGING,
        last_step: budget.stats.steps + most_steps,
        most_edges: most_steps * MOST_EDGES_PER_STEP,
        most_waiting: MOST_WAITING.min(budget.pushes_left() / 2 / DIRECTIONS as u64) as usize,
    }
}
