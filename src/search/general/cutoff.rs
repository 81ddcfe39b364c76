//! The bounds above which paths are dropped.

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
    /// For an approximate search, a ceiling for each position of the input; otherwise empty.
    by_position: Vec<Cost>,
}

impl Cutoff {
    pub(super) fn reset(&mut self, request: &Request, input_length: usize) {
        self.ceiling = request.cutoff;
        self.complete_costs.clear();
        self.complete_texts.clear();
        self.by_position.clear();
        if request.approximate.is_finite() {
            self.by_position.resize(input_length + 1, Cost::INFINITY);
        }
    }

    #[inline]
    pub(super) fn ceiling(&self) -> Cost {
        self.ceiling
    }

    /// Whether a path at `position` that will cost at least `bound` is to be kept.
    #[inline]
    pub(super) fn keeps(&self, bound: Cost, position: u32) -> bool {
        bound.is_finite()
            && bound <= self.ceiling
            && self.by_position.get(position as usize).is_none_or(|&local| bound <= local)
    }

    /// Takes note that a path with this bound is being extended at `position`.
    #[inline]
    pub(super) fn reach(&mut self, bound: Cost, position: u32, request: &Request) {
        if let Some(local) = self.by_position.get_mut(position as usize) {
            *local = (bound + request.approximate).min(*local);
        }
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
