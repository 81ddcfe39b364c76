//! The fast path for a first stage followed by one finite lexicon: searching from both ends.
//!
//! Cut the word in the middle, and let a path pay L in slack to the left of the cut and R to the
//! right. If L ≤ R it pays at least 2L in all, and otherwise more than 2R. So a search from the left
//! may count its first half double and still finds all paths of the first kind in time, and a search
//! from the right, in the reversed lexicon, finds the others. Neither spends much near its root,
//! where the lexicon fans out widest. This is Mihov and Schulz's forward-backward method, with costs.
//!
//! Paths are extended depth first, in rounds of growing reach, which spares most of them the queue.

mod path;
mod plan;
mod reversed;
mod run;
mod word_index;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

pub(super) use plan::Plan;

use super::graph::{VertexId, WordGraph};
use super::{Budget, Found, Task, shortlist};
use crate::fst::{Cost, Label};
use path::Path;
use run::Run;
use word_index::WordIndex;

/// Costs here are plain integers. With no slack and no starting cost beyond this, the steps of a run
/// cannot overflow them.
const LARGEST_COST: u64 = 1 << 40;

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct TwoEndedSearch {
    reversed: WordGraph,
    waiting: [Waiting; 2],
}

/// What one direction keeps between rounds.
#[derive(Default)]
struct Waiting {
    /// Paths with their bounds.
    deferred: Vec<(i64, Path)>,
    due: Vec<Path>,
    /// The word that was completed last.
    labels: Vec<Label>,
    /// The cost and the bound of the best path for each vertex and text.
    seen: HashMap<(VertexId, u32, u32), (i64, i64)>,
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
        let start = reversed::reverse(graph, &task.engine.rewrites, cut, &mut self.reversed);
        reversed::charge(order, &mut self.reversed);
        let [ahead, behind] = &mut self.waiting;
        let mut sides = [
            Side::new(graph, &plan.forward, ahead, cut, false),
            Side::new(&self.reversed, &plan.backward, behind, reversed::NEAR + 1, true),
        ];
        let cheapest = cheapest.units();
        sides[0].defer(Path::origin(&plan.forward, VertexId::START, cheapest, 0));
        sides[1].defer(Path::origin(&plan.backward, start, cheapest, grain.units()));
        let most_slack = plan.costs.dearest_path.get().minus(graph.base);
        Run::new(task, most_slack, budget).search(&mut sides, stride.units().max(1))
    }
}

/// One direction of the search.
struct Side<'a> {
    graph: &'a WordGraph,
    index: &'a WordIndex,
    waiting: &'a mut Waiting,
    /// The edges of vertices before this position count double.
    cut: u32,
    is_backward: bool,
}

impl<'a> Side<'a> {
    fn new(
        graph: &'a WordGraph,
        index: &'a WordIndex,
        waiting: &'a mut Waiting,
        cut: u32,
        is_backward: bool,
    ) -> Self {
        waiting.deferred.clear();
        waiting.seen.clear();
        Self { graph, index, waiting, cut, is_backward }
    }

    fn defer(&mut self, path: Path) {
        self.waiting.deferred.push((path.bound(), path));
    }

    /// Whether no path with this vertex and text has been as good.
    fn is_news(&mut self, path: &Path) -> bool {
        let merits = (path.cost, path.bound());
        match self.waiting.seen.entry((path.vertex, path.branches, path.word)) {
            Entry::Vacant(entry) => {
                entry.insert(merits);
                true
            }
            Entry::Occupied(mut entry) => {
                let best = *entry.get();
                entry.insert(best.min(merits));
                merits.0 < best.0 || merits.1 < best.1
            }
        }
    }
}
