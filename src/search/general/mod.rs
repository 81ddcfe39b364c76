//! Best-first search for the cheapest strings, over a word graph and any tail.

mod cutoff;
mod frontier;
mod prefix;
mod run;
mod tail;
mod visited;

pub(crate) use prefix::{PrefixId, Prefixes};
pub(crate) use tail::{PackedTail, ProductTail, Tail, TailMemory, TailState, TailStep};
pub(crate) use visited::{Arrival, Visited};

use super::context::{ContextBounds, ContextTable};
use super::{Budget, Found, Strategy, Task};
use crate::Result;
use run::{Agenda, Run};

/// Whether a run has tighter bounds to go by, or could get them.
#[derive(Clone, Copy)]
pub(super) enum Guidance<'a> {
    None,
    /// The run is to give up after this many steps, when the tighter bounds would pay.
    Later {
        patience: u64,
    },
    Context(&'a ContextTable, &'a ContextBounds),
}

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct GeneralSearch {
    agenda: Agenda,
    tail_memory: TailMemory,
}

impl GeneralSearch {
    /// Puts the best results into `found`, in order, until it has `k` or the budget is spent.
    /// Returns false if it has given up instead.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        guidance: Guidance<'_>,
        budget: &mut Budget,
        found: &mut Vec<Found>,
    ) -> Result<bool> {
        let Task { engine, head_length, request, .. } = task;
        let mut run = Run { task, guidance, agenda: &mut self.agenda, budget };
        let is_blind = !request.uses(Strategy::AStar);
        if let Some(tail) = &engine.packed_tail
            && head_length == 1
            && !is_blind
        {
            return Ok(run.search(&mut &*tail, found));
        }
        let mut tail = ProductTail {
            stages: &engine.cascade.stages()[head_length..],
            outlooks: &engine.outlooks[head_length..],
            is_blind,
            memory: &mut self.tail_memory,
        };
        let is_finished = run.search(&mut tail, found);
        tail.check().map(|()| is_finished)
    }
}
