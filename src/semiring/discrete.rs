//! The semirings that ignore costs.

use super::{FromCost, Semiring};
use crate::fst::Cost;

/// Whether there is a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Boolean(pub bool);

impl Semiring for Boolean {
    fn zero() -> Self {
        Self(false)
    }

    fn one() -> Self {
        Self(true)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0 || other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 && other.0)
    }
}

impl FromCost for Boolean {
    fn from_cost(_: Cost) -> Self {
        Self(true)
    }
}

/// The number of paths, exactly. It saturates at [`Count::TOO_MANY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(pub u128);

impl Count {
    /// Stands for 2¹²⁸ − 1 and every greater number.
    pub const TOO_MANY: Self = Self(u128::MAX);
}

impl Semiring for Count {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.saturating_mul(other.0))
    }

    fn minus(&self, part: &Self) -> Option<Self> {
        self.0.checked_sub(part.0).filter(|_| *self != Self::TOO_MANY).map(Self)
    }

    /// Counts are exact, so no addition is too small to matter.
    fn ratio(&self, other: &Self) -> Option<f64> {
        match *self {
            Self(0) => Some(0.0),
            Self::TOO_MANY => Some(f64::INFINITY),
            Self(count) => (count >= other.0).then_some(1.0),
        }
    }
}

impl FromCost for Count {
    fn from_cost(_: Cost) -> Self {
        Self(1)
    }
}
