//! The bound above which paths are dropped.

use std::collections::BinaryHeap;

use hashbrown::HashSet;

use crate::fst::Cost;
use crate::search::Request;

#[derive(Default)]
pub(super) struct Cutoff {
    /// No wanted result costs more.
    ceiling: Cost,
    /// The costs of the cheapest complete paths with distinct texts, and the hashes of all such
    /// texts. A collision of hashes only leaves the ceiling higher than it could be.
    complete_costs: BinaryHeap<Cost>,
    complete_texts: HashSet<u32>,
}

impl Cutoff {
    pub(super) fn reset(&mut self, request: &Request) {
        self.ceiling = request.cutoff;
        self.complete_costs.clear();
        self.complete_texts.clear();
    }

    /// Whether a path that will cost at least `bound` is to be kept.
    #[inline]
    pub(super) fn keeps(&self, bound: Cost) -> bool {
        bound.is_finite() && bound <= self.ceiling
    }

    /// Takes note of a complete path.
    pub(super) fn complete(&mut self, cost: Cost, text_hash: u32, request: &Request) {
        self.ceiling = self.ceiling.min(cost + request.beam);
        let Some(k) = request.pruning_k() else { return };
        if self.complete_texts.insert(text_hash) {
            self.complete_costs.push(cost);
            if self.complete_costs.len() > k {
                self.complete_costs.pop();
            }
            if let Some(&kth) =
                self.complete_costs.peek().filter(|_| self.complete_costs.len() == k)
            {
                self.ceiling = self.ceiling.min(kth);
            }
        }
    }
}
