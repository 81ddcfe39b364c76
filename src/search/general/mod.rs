//! Best-first search for the cheapest strings, over a word graph and any tail.
//!
//! This is A* over triples of a vertex, a state of the tail and a text. An item's bound never exceeds
//! the cost of any result that it leads to, so results leave the agenda in their final order. With
//! k = 1, once `cat` has reached a vertex and a state for 2, `cut` that arrives there for 3 is
//! dropped: whatever follows it follows `cat` more cheaply.

mod cutoff;
mod frontier;
mod packed_tail;
mod prefix;
mod product_tail;
mod run;
mod tail;
mod text_trie;
mod visited;

pub(crate) use packed_tail::PackedTail;
pub(crate) use prefix::{PrefixId, Prefixes};
pub(crate) use product_tail::{ProductTail, TailMemory};
pub(crate) use tail::{Tail, TailState, TailStep};
pub(crate) use visited::{Arrival, Visited};

pub(super) use packed_tail::ComputedTail;

use super::context::{ContextBounds, ContextTable};
use super::graph::WordGraph;
use super::{Budget, Found, Strategy, Task};
use crate::Result;
use packed_tail::WatchedTail;
use run::{AStar, Scratch};

/// Whether a run has tighter bounds to go by, or could get them.
#[derive(Clone, Copy)]
pub(super) enum Guidance<'a> {
    None,
    /// The run is to give up after this many steps, when the tighter bounds would pay.
    Later {
        most_steps: u64,
    },
    Context(&'a ContextTable, &'a ContextBounds),
}

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct GeneralSearch {
    scratch: Scratch,
    tail_memory: TailMemory,
}

/// What a run has found, in order.
pub(super) struct Outcome {
    pub(super) found: Vec<Found>,
    /// False if the run has stopped at the `most_steps` of its guidance.
    pub(super) is_finished: bool,
}

impl GeneralSearch {
    /// Searches a graph that covers `head_length` stages, until there are `k` results or the budget
    /// is spent.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        (graph, head_length): (&WordGraph, usize),
        guidance: Guidance<'_>,
        budget: &mut Budget,
    ) -> Result<Outcome> {
        let mut run = AStar { task, graph, guidance, scratch: &mut self.scratch, budget };
        let is_dijkstra = !task.request.uses(Strategy::AStar);
        if let Some(mut tail) = task.engine.packed_tail.as_ref()
            && head_length == 1
            && !is_dijkstra
        {
            return Ok(run.search(&mut tail));
        }
        if let Some(tail) = task.engine.computed_tail.as_ref()
            && head_length == 1
            && !is_dijkstra
        {
            let mut tail = WatchedTail { tail, has_met_negative_cost: false };
            let outcome = run.search(&mut tail);
            // Otherwise the product is to find the stage that is at fault.
            if !tail.has_met_negative_cost {
                return Ok(outcome);
            }
        }
        let mut tail = ProductTail {
            stages: &task.engine.cascade.stages()[head_length..],
            lookaheads: &task.engine.lookaheads[head_length..],
            is_dijkstra,
            memory: &mut self.tail_memory,
        };
        let outcome = run.search(&mut tail);
        // A tail that gave up has spent the budget, which makes the search truncated.
        if tail.work() == u64::MAX { Ok(outcome) } else { tail.check().map(|()| outcome) }
    }
}
