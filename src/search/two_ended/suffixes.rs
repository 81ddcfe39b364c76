//! A summary of the strings that can follow a state of the lexicon.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::fst::{Fst, Label, LabelMask};

/// A label that fewer than one arc in this many has is not counted.
const RAREST_COUNTED: usize = 1000;

/// Which letters those strings may have, and how long they are.
/// The default is that of the empty string alone.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct Suffixes {
    /// The letters of all of them, as by [`LabelMask::folded`]. If one has a letter that is not
    /// counted, this has every bit.
    pub(super) letters: u32,
    pub(super) shortest: u16,
    /// `u16::MAX` stands for any length.
    pub(super) longest: u16,
}

impl Suffixes {
    /// The same strings with `label`, which may be ε, in front.
    pub(super) fn after(self, label: Label, counted: LabelMask) -> Self {
        if label == Label::EPSILON {
            return self;
        }
        let letter =
            if counted.may_contain(label) { LabelMask::of(label).folded() } else { u32::MAX };
        Self {
            letters: self.letters | letter,
            shortest: self.shortest.saturating_add(1),
            longest: self.longest.saturating_add(1),
        }
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self {
            letters: self.letters | other.letters,
            shortest: self.shortest.min(other.shortest),
            longest: self.longest.max(other.longest),
        }
    }
}

/// The labels that are common in the lexicon. Editors tend to write the others cheaply, as `é` for
/// `e`. Were those counted, the lack of an `e` could never be charged more than that.
pub(super) fn counted_labels(lexicon: &Fst) -> LabelMask {
    let mut counts = [0; LabelMask::BITS];
    for arc in lexicon.all_arcs() {
        counts[arc.input.index().min(LabelMask::BITS - 1)] += 1;
    }
    let least = counts.iter().sum::<usize>() / RAREST_COUNTED;
    LabelMask::ALL.retained(|label| counts[label.index()] > least)
}
