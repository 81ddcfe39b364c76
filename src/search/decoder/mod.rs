//! The approximate search for a first stage that is too large for a word graph: a beam decoder that
//! reads the stage's own arcs.
//!
//! It reads the word from left to right. At each position it extends the best few paths, and none
//! that is more than the width behind the best.
//!
//! A trained first stage is the union of a finite memory and a cyclic channel. The memory pays its
//! costs in advance, also for words that begin like this one and then differ, so its paths cannot be
//! compared with each other or with the channel's. They are few, and are all followed.

mod finite;
mod layer;
mod run;
mod tail_cache;
#[cfg(test)]
mod tests;

pub(super) use finite::Branches;

use super::{Budget, Found, Task, shortlist};
use crate::fst::Fst;
use finite::FiniteWalk;
use run::{Decoding, Memory};

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct Decoder {
    walk: FiniteWalk,
    memory: Memory,
}

impl Decoder {
    /// The best results that the beam holds. `None` if the task does not suit, or none is left.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        (first, branches): (&Fst, &Branches),
        budget: &mut Budget,
    ) -> Option<Vec<Found>> {
        let tail =
            task.engine.packed_tail.as_ref().filter(|_| task.request.k <= shortlist::LONGEST)?;
        let mut found = Vec::new();
        for &branch in &branches.finite {
            self.walk.paths(first, branch, &task.input.labels, budget, |written, cost| {
                if let Some((outputs, rest)) = tail.transduce(written) {
                    let output = task.engine.cascade.spell(outputs, task.input);
                    shortlist::enter(
                        &mut found,
                        Found { output, cost: cost + rest },
                        task.request.k,
                    );
                }
            })?;
        }
        let mut found = Decoding::new(task, first, tail, &mut self.memory, budget, found)
            .decode(&branches.others);
        let ceiling = shortlist::ceiling(&found, task.request);
        found.retain(|result| result.cost <= ceiling);
        Some(found).filter(|found| !found.is_empty() || budget.is_spent())
    }
}
