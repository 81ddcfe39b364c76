//! The paths that have read the same part of the word.

use crate::fst::{Cost, StateId};
use crate::search::general::{Arrival, TailState};

/// A path, with its states in the first stage and in the tail.
pub(super) type Hypothesis = Arrival<(StateId, TailState)>;

#[derive(Default)]
pub(super) struct Layer {
    pub(super) paths: Vec<Hypothesis>,
    /// Dearer paths are dropped.
    pub(super) ceiling: Cost,
}

impl Layer {
    pub(super) fn clear(&mut self) {
        self.paths.clear();
        self.ceiling = Cost::INFINITY;
    }

    /// Adds a path, and lowers the ceiling for it.
    #[inline]
    pub(super) fn push(&mut self, path: Hypothesis, width: Cost, size: usize) {
        self.ceiling = self.ceiling.min(path.cost + width);
        self.paths.push(path);
        // Waiting for half as many again makes the selections take constant time for each path.
        if self.paths.len() > size.saturating_add(size / 2) {
            self.keep_best(size);
        }
    }

    pub(super) fn keep_best(&mut self, size: usize) {
        if self.paths.len() > size {
            let (_, last, _) = self.paths.select_nth_unstable_by_key(size - 1, rank);
            self.ceiling = self.ceiling.min(last.cost);
            self.paths.truncate(size);
        }
    }
}

/// A total order, so that results do not depend on how the standard library sorts.
#[inline]
pub(super) fn rank(path: &Hypothesis) -> (Cost, u32) {
    (path.cost, path.text.number())
}
