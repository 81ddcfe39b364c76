//! The paths that wait in a column.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::search::Rank;

/// Gives out items by rank, and those of one rank in any order.
pub(super) struct RankQueue<T>(BinaryHeap<Ranked<T>>);

impl<T> Default for RankQueue<T> {
    fn default() -> Self {
        Self(BinaryHeap::new())
    }
}

impl<T> RankQueue<T> {
    /// [`Rank::NEVER`] if it is empty.
    #[inline]
    pub(super) fn first_rank(&self) -> Rank {
        self.0.peek().map_or(Rank::NEVER, |first| first.0)
    }

    #[inline]
    pub(super) fn push(&mut self, rank: Rank, item: T) {
        self.0.push(Ranked(rank, item));
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        self.0.pop().map(|first| first.1)
    }
}

/// The earlier rank is the greater.
struct Ranked<T>(Rank, T);

impl<T> Ord for Ranked<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl<T> PartialOrd for Ranked<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Ranked<T> {}
