//! From the words that the search completes to the best results.

use super::rescoring::Rescorer;
use crate::fst::{Cost, Label};
use crate::search::{Found, Task, shortlist};

/// Nothing here prunes ties, so a search that completes more than this goes to the general method.
const MOST_COMPLETE_PATHS: usize = 20_000;
/// The same for the labels of those paths and the work of rescoring them.
const MOST_WORK: u64 = 1 << 22;

/// The scratch memory of a [`ResultList`].
#[derive(Default)]
pub(super) struct ResultMemory {
    word: Vec<Label>,
    rescorer: Rescorer,
}

pub(super) struct ResultList<'a> {
    task: Task<'a>,
    /// The cost of the cheapest path through the word graph.
    base: Cost,
    memory: &'a mut ResultMemory,
    found: Vec<Found>,
    complete_paths: usize,
    work: u64,
}

impl<'a> ResultList<'a> {
    pub(super) fn new(task: Task<'a>, base: Cost, memory: &'a mut ResultMemory) -> Self {
        Self { task, base, memory, found: Vec::new(), complete_paths: 0, work: 0 }
    }

    /// No wanted result costs more, in millionths.
    pub(super) fn ceiling(&self) -> i64 {
        shortlist::ceiling(&self.found, self.task.request).units()
    }

    /// Enters the outputs of a path that has written a word of the lexicon, and has this cost and
    /// this slack. `None` if the search has to be given up.
    pub(super) fn enter(
        &mut self,
        labels: impl Iterator<Item = Label>,
        is_reversed: bool,
        (cost, slack): (i64, i64),
    ) -> Option<()> {
        let (Task { engine, input, request }, ResultMemory { word, rescorer }) =
            (self.task, &mut *self.memory);
        word.clear();
        word.extend(labels);
        if is_reversed {
            word.reverse();
        }
        let mut enter = |labels: &[Label], cost: Cost| {
            self.complete_paths += 1;
            self.work += labels.len() as u64;
            if cost <= shortlist::ceiling(&self.found, request) {
                let output = engine.cascade.spell(labels.iter().copied(), input);
                shortlist::enter(&mut self.found, Found { output, cost }, request.k);
            }
        };
        match &engine.cascade.stages()[1..] {
            [_lexicon] => enter(word, Cost::from_units(cost)),
            tail => {
                let first_stage = self.base + Cost::from_units(slack);
                let work = rescorer
                    .outputs(tail, word, |labels, cost| enter(labels, first_stage + cost))?;
                self.work += work;
            }
        }
        (self.complete_paths <= MOST_COMPLETE_PATHS && self.work <= MOST_WORK).then_some(())
    }

    /// The wanted results that cost less than `limit`, in order.
    pub(super) fn below(mut self, limit: i64) -> Vec<Found> {
        let ceiling = self.ceiling();
        self.found.retain(|result| result.cost.units() <= ceiling && result.cost.units() < limit);
        self.found
    }
}
