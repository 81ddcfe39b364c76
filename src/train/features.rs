//! What the cost of an answer is made of. It is the sum of these features, each times its scale.

use std::ops::{Add, AddAssign, Index, IndexMut};

use crate::fst::Cost;

/// Declares each feature with the scale that tuning starts from and the least that it may reach.
macro_rules! features {
    ($($(#[$doc:meta])* $name:ident = $prior:expr, $least:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Feature {
            $($(#[$doc])* $name,)*
        }

        impl Feature {
            pub(super) const ALL: &[Self] = &[$(Self::$name,)*];
            pub(super) const PRIORS: Features = Features([$($prior,)*]);
            pub(super) const LEAST: Features = Features([$($least,)*]);
        }
    };
}

const FREE: f32 = f32::NEG_INFINITY;

// A scale is free only where a constant per input letter or per word can make up for a bonus, so
// that no path of the model costs less than nothing.
features! {
    /// The joint n-gram model of graphones.
    Joint = 0.4, 0.0;
    /// The same with two graphones of context.
    JointTrigram = 0.1, 0.0;
    /// The same with one.
    JointBigram = 0.1, 0.0;
    /// The joint model's cost of a graphone, given its input letter.
    Conditional = 0.1, FREE;
    /// The cost of a graphone's output given its input, without context.
    Forward = 0.0, FREE;
    /// The cost of a graphone's input given its output, without context.
    Backward = 0.2, FREE;
    /// Graphones that change their letter.
    Change = 0.0, FREE;
    /// Graphones that write nothing.
    Silent = 0.0, FREE;
    /// Letters that graphones add to their one.
    Growth = -0.3, FREE;

    /// The backoffs on the way to a generic edit.
    Escape = 0.3, 0.0;
    Copy = 4.0, 0.0;
    Substitution = 7.0, 0.5;
    Insertion = 6.0, 0.5;
    Deletion = 7.0, 0.5;
    Transposition = 7.0, 0.5;

    /// The letter model of the training targets.
    TargetLetters = 0.1, 0.0;
    /// The letter model of the word lists.
    ListLetters = 0.2, 0.0;

    /// A known word that is no training target.
    ListOnly = 0.0, FREE;
    /// A known word that is in no word list.
    TargetOnly = 0.5, FREE;
    /// How much rarer a word is than the commonest of the lists, as a logarithm.
    Rarity = 0.3, 0.0;
    /// The logarithm of a word's count among the training targets.
    TargetCount = 0.0, FREE;
    /// The logarithm of the number of its spellings among the training sources.
    Spellings = -0.3, FREE;
    /// A word that only begins a known one.
    Prefix = 2.0, FREE;
    /// Leaving the lexicon.
    Unknown = 2.0, 0.0;
    /// Leaving it with one letter to go.
    ShortEnding = 0.0, FREE;
    /// Leaving it with two.
    LongEnding = 0.0, FREE;
    /// Letters after that.
    UnknownLetter = 0.1, 0.0;
    /// Starting anew straight after a known word.
    Compound = 2.0, 0.0;
    /// Starting anew after a known word and a space, a hyphen or the like.
    Split = 1.0, 0.0;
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

    pub(super) fn with(mut self, feature: Feature, value: f32) -> Self {
        self[feature] += value;
        self
    }

    pub(super) fn dot(&self, scales: &Self) -> f32 {
        self.0.iter().zip(&scales.0).map(|(value, scale)| value * scale).sum()
    }

    pub(super) fn cost(&self, scales: &Self) -> Cost {
        Cost::saturating(self.dot(scales).into())
    }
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
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, value)| *sum += value);
    }
}

impl Add for Features {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}
