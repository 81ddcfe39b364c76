//! The search from both ends for a *linked* lexicon: one that is deterministic but for its ε arcs,
//! the links. That is how an affix dictionary stays small although compounds make it infinite.
//!
//! The argument is that of [`two_ended`](super::two_ended): a path pays at most half its slack on
//! one half of the word, so each direction counts its first half double. Two things differ. A path
//! that reaches a node also goes on from all that are linked to it. And the indexes round costs down, and
//! the backward one may have more words than the lexicon, so a complete word is priced by the lexicon.

mod backward;
mod index;
mod plan;
mod price;
mod reversal;
mod run;
mod side;

pub(super) use plan::LinkedPlan;
pub(crate) use price::price;

use super::graph::{Output, VertexId, WordGraph};
use super::two_ended::change_cost::ChangeCost;
use super::two_ended::reversed;
use super::{Budget, Found, Task, shortlist};
use crate::fst::Cost;
use run::LinkedRun;
use side::{LinkedPath, Memory, Rate, Side};

/// Costs here are plain integers. With no slack and no starting cost beyond this, the steps of a run
/// cannot overflow them.
const LARGEST_COST: u64 = 1 << 31;

/// How the work is shared: the word is so many times as long as its left part, and the searches from
/// the left and from the right have these rates.
const EVEN: (usize, Rate, Rate) = (2, Rate::quarters(8), Rate::quarters(8));
/// A backward index with pools rules out little. Giving it a longer way without edits halves the
/// steps for Hungarian.
const LOPSIDED: (usize, Rate, Rate) = (3, Rate::quarters(6), Rate::quarters(12));

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct LinkedSearch {
    reversed: WordGraph,
    change: ChangeCost,
    memories: [Memory; 2],
}

impl LinkedSearch {
    /// The best results that pass the engine's filter, unless the task does not suit. `order` lists
    /// the graph's vertices by position.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        (graph, order): (&WordGraph, &[VertexId]),
        plan: &LinkedPlan,
        budget: &mut Budget,
    ) -> Option<Vec<Found>> {
        let (cheapest, stride) = (graph.base + plan.cheapest_word.get(), plan.stride.get());
        let is_small = |cost: Cost| cost.units().unsigned_abs() <= LARGEST_COST;
        // A link may lie between any two labels, so each edge must write one at most.
        let writes_strings =
            graph.edges.iter().any(|edge| matches!(edge.output, Output::String(_)));
        if task.request.k > shortlist::LONGEST
            || writes_strings
            || ![cheapest, stride, graph.largest_slack].into_iter().all(is_small)
        {
            return None;
        }
        let (letters_per_left, left, right) = if plan.is_pooled { LOPSIDED } else { EVEN };
        let cut = task.input.labels.len().div_ceil(letters_per_left) as u32;
        self.change.find(graph, order);
        reversed::reverse((graph, task.engine.rewrites()), &self.change, cut, &mut self.reversed);
        reversed::charge(order, &mut self.reversed);
        let [ahead, behind] = &mut self.memories;
        let mut sides = [
            Side::forward((graph, cut), (&plan.forward, left), ahead),
            Side::backward(&self.reversed, (&plan.backward, right), behind),
        ];
        // With a change cost C, the rates apply to the slack above C.
        let (cheapest, change) = (cheapest.units(), self.change.cost);
        let origins = [
            LinkedPath::origin(
                &plan.forward,
                VertexId::START,
                cheapest,
                change.units() - left.of(change.units()),
            ),
            LinkedPath::origin(&plan.backward, reversed::start(graph), cheapest, change.units())
                .paying(change, Rate::NONE),
        ];
        let lexicon = task.engine.cascade.stages().last()?.stored()?;
        let mut run = LinkedRun::new(task, (lexicon, plan), graph.base, budget);
        sides.iter_mut().zip(origins).for_each(|(side, origin)| run.start(side, origin));
        run.search(&mut sides, stride.units().max(1))
    }
}
