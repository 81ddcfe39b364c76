//! What the cost of an answer is made of. It is the sum of these features, each times its scale.
//!
//! A path's features are the sums of its arcs' features, so the cascade that is compiled with some
//! scales charges each answer their dot product, plus a constant for the word. An answer with two
//! `Change`s at a scale of −0.2 and one `Unknown` at 2.3 pays 1.9 for those.

use std::ops::{Add, AddAssign, Bound, Index, IndexMut, RangeBounds};

use crate::fst::Cost;

/// Declares each feature with the mean and the standard deviation of the normal prior on its scale,
/// which matter when the examples are few, and with the range that the scale stays in.
macro_rules! features {
    ($($(#[$doc:meta])* $name:ident = $prior:expr, $spread:expr, $range:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Feature {
            $($(#[$doc])* $name,)*
        }

        impl Feature {
            pub(super) const ALL: &[Self] = &[$(Self::$name,)*];
            pub(super) const PRIORS: Features = Features([$($prior,)*]);
            pub(super) const SPREADS: Features = Features([$($spread,)*]);

            /// The allowed scale that is nearest to `scale`.
            pub(super) fn limit(self, scale: f32) -> f32 {
                match self {
                    $(Self::$name => nearest_within($range, scale),)*
                }
            }
        }
    };
}

// The priors are round numbers that were set while looking at fits on the data sets of
// docs/training.md, dev files included. They are the same for every language.
//
// A scale is free only where a constant per input letter or per word can make up for a bonus, so
// that no path of the model costs less than nothing.
features! {
    /// The joint n-gram model of graphones.
    Joint = 0.15, 0.1, 0.0..;
    /// The same, read from right to left.
    JointBackwards = 0.1, 0.1, 0.0..;
    /// The same with two graphones of context.
    JointTrigram = 0.12, 0.1, ..;
    /// The same with one.
    JointBigram = 0.12, 0.1, ..;
    /// The n-gram model of a graphone's output, given its input.
    Conditional = 0.1, 0.1, ..;
    /// The cost of a graphone's output given its input, without context.
    Forward = 0.0, 0.1, ..;
    /// The cost of a graphone's input given its output, without context.
    Backward = 0.22, 0.15, ..;
    /// Graphones that change their letter.
    Change = -0.2, 0.3, ..;
    /// Those that follow another such.
    FurtherChange = -0.3, 0.4, ..;
    /// Those that begin the word.
    FirstChange = 0.2, 0.3, ..;
    /// Those that end it.
    LastChange = 0.6, 0.3, 0.0..;
    /// Graphones that write nothing.
    Silent = 1.0, 0.4, ..;
    /// Letters that graphones add to their one.
    Growth = -0.1, 0.5, ..;
    /// Letters that no source has, read as their kin.
    Variant = 0.5, 0.5, 0.0..;

    /// The backoffs on the way to a generic edit.
    Escape = 0.15, 0.2, 0.0..;
    // The generic edits.
    Copy = 3.0, 0.7, 0.0..;
    Substitution = 7.0, 1.0, 0.5..;
    Insertion = 4.0, 1.0, 0.5..;
    Deletion = 7.5, 1.0, 0.5..;
    Transposition = 7.0, 1.0, 0.5..;
    /// A letter is replaced by its kin, or a mark is dropped.
    Accent = 4.5, 1.0, 0.5..;
    /// One letter becomes two of its kind, and the reverse.
    Doubling = 5.5, 1.0, 0.5..;
    Undoubling = 5.5, 1.0, 0.5..;
    /// A space or the like is added.
    Separation = 3.0, 1.5, 0.5..;

    /// The letter model of the training targets.
    TargetLetters = 0.3, 0.2, 0.0..;
    /// The letter model of the word lists.
    ListLetters = 0.2, 0.15, 0.0..;

    /// How much shorter a known word is than a long one, as a logarithm.
    Shortness = 0.3, 0.4, 0.0..;
    /// A known word that is no training target.
    ListOnly = 0.2, 0.4, ..;
    /// A known word that is in no word list.
    TargetOnly = 0.4, 0.8, ..;
    /// How much rarer a word is than the commonest of the lists, as a logarithm.
    Rarity = 0.5, 0.3, 0.0..;
    /// The logarithm of a word's count among the training targets.
    TargetCount = -0.1, 0.15, ..;
    /// The logarithm of the number of its spellings among the training sources.
    Spellings = -0.4, 0.3, ..;
    /// A word that only begins a known one.
    Prefix = 2.0, 0.7, ..;
    /// Leaving the lexicon.
    Unknown = 2.3, 1.0, 0.0..;
    /// Each letter outside it. The search cannot foresee this cost, so it is kept small.
    UnknownLetter = 0.25, 0.2, 0.0..=0.4;
    /// Starting anew straight after a known word.
    Compound = 2.0, 1.0, 0.0..;
    /// Starting anew after a known word and a space, a hyphen or the like.
    Split = 0.7, 0.7, 0.0..;
    /// How seldom examples add that separator, as a logarithm.
    SeparatorRarity = 0.5, 0.4, 0.0..;
}

fn nearest_within(range: impl RangeBounds<f32>, value: f32) -> f32 {
    match (range.start_bound(), range.end_bound()) {
        (Bound::Included(&least), _) if value < least => least,
        (_, Bound::Included(&most)) if value > most => most,
        _ => value,
    }
}

pub(super) const FEATURE_COUNT: usize = Feature::ALL.len();

/// A number for each feature: its value on some path, or its scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Features(pub(super) [f32; FEATURE_COUNT]);

impl Features {
    pub(super) const NONE: Self = Self([0.0; FEATURE_COUNT]);

    pub(super) fn one(feature: Feature) -> Self {
        Self::NONE.with(feature, 1.0)
    }

    #[inline]
    pub(super) fn with(mut self, feature: Feature, value: f32) -> Self {
        self[feature] += value;
        self
    }

    #[inline]
    pub(super) fn dot(&self, scales: &Self) -> f32 {
        self.0.iter().zip(&scales.0).map(|(value, scale)| value * scale).sum()
    }

    pub(super) fn cost(&self, scales: &Self) -> Cost {
        rounded(self.dot(scales).into())
    }
}

/// A cost to four decimals. Equal costs share an entry in a compact stage's file.
pub(super) fn rounded(cost: f64) -> Cost {
    const STEPS_PER_NAT: f64 = 1e4;
    Cost::saturating((cost * STEPS_PER_NAT).round() / STEPS_PER_NAT)
}

impl Index<Feature> for Features {
    type Output = f32;

    fn index(&self, feature: Feature) -> &f32 {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for Features {
    fn index_mut(&mut self, feature: Feature) -> &mut f32 {
        &mut self.0[feature as usize]
    }
}

impl AddAssign for Features {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, value)| *sum += value);
    }
}

impl Add for Features {
    type Output = Self;

    #[inline]
    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}
