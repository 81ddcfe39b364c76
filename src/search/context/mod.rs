//! A bound on what the tail will still charge, from the last three labels that a path has written.
//!
//! A stage's cost to go knows nothing of the word, so under a language model it falls far short.
//! Here the tail is coarsened to a table: the least that it ever charges for each label after each
//! three others. A backward pass over the word graph and that table gives a much tighter bound.
//!
//! Costs are bytes that saturate, and the oldest label varies fastest, so the pass is made of
//! additions and minima of 32 bytes at a time.
//!
//! No entry is above what any path with that history must pay, so the bound is admissible. If the tail
//! charges at least 5 for `z` after `the`, and only `z` is left to write, a path that ends in `the`
//! gets a bound of 5, although its state could finish for 1 with another letter.

mod bounds;
mod table;

pub(super) use bounds::ContextBounds;
pub(super) use table::ContextTable;

use crate::fst::Label;

/// A row of classes fills one AVX2 register.
const CLASS_BITS: u32 = 5;
const CLASSES: usize = 1 << CLASS_BITS;

/// One byte for each class of the oldest label in question.
type Row = [u8; CLASSES];
/// One byte for each history, indexed from the newest label to the oldest.
type Cube = [[Row; CLASSES]; CLASSES];

/// The most read labels have a class each. The places of ε and ρ serve for the boundary of the word
/// and for all other labels.
const BOUNDARY: usize = 0;
const OTHERS: usize = 1;

#[inline]
fn class(label: Label) -> usize {
    if label.index() < CLASSES { label.index() } else { OTHERS }
}

/// The classes of the last three labels, five bits each, the newest highest: an index into a `Cube`.
#[derive(Clone, Copy, Default)]
pub(super) struct History(u16);

impl History {
    /// After `label`, which may be ε.
    #[inline]
    pub(super) fn then(self, label: Label) -> Self {
        let newest = (class(label) as u16) << (2 * CLASS_BITS);
        if label == Label::EPSILON { self } else { Self(newest | self.0 >> CLASS_BITS) }
    }

    #[inline]
    fn within(self, cube: &Cube) -> u8 {
        let class = |rank: u32| usize::from(self.0 >> (rank * CLASS_BITS)) % CLASSES;
        cube[class(2)][class(1)][class(0)]
    }
}
