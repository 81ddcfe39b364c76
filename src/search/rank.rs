//! The order in which best-first searches extend paths. Paths of equal rank go by their texts.

use std::cmp::Ordering;

use crate::fst::Cost;

/// No result that a path leads to comes before the path's rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rank {
    pub(crate) bound: Cost,
    /// Of the text written.
    pub(crate) length: u32,
}

impl Rank {
    pub(crate) const FIRST: Self = Self { bound: Cost::from_units(i64::MIN), length: 0 };
    pub(crate) const NEVER: Self = Self { bound: Cost::INFINITY, length: u32::MAX };

    /// One integer in the same order, which compares without a branch. Its low 32 bits are zero.
    #[inline]
    pub(super) fn packed(self) -> i128 {
        i128::from(self.bound.units()) << i64::BITS | i128::from(self.length) << u32::BITS
    }
}

impl Ord for Rank {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.packed().cmp(&other.packed())
    }
}

impl PartialOrd for Rank {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
