//! The semirings over one `f64`.

use super::{FromCost, Semiring};
use crate::fst::Cost;

/// A cycle whose probability is closer to 1 than this cannot be told from one that diverges.
const CLOSEST_TO_ONE: f64 = 1e-12;
/// Costs that differ by less differ only by rounding: true costs are whole millionths.
const COST_NOISE: f64 = 1e-8;

/// The cost of the cheapest path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tropical(pub f64);

impl Semiring for Tropical {
    fn zero() -> Self {
        Self(f64::INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    fn plus(&self, other: &Self) -> Self {
        if other.0 < self.0 { *other } else { *self }
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    /// The minimum stays when only dearer terms go.
    fn minus(&self, part: &Self) -> Option<Self> {
        let margin = COST_NOISE * (1.0 + self.0.abs());
        (*part == Self::zero() || part.0 > self.0 + margin).then_some(*self)
    }

    fn star(&self) -> Option<Self> {
        (self.0 >= -COST_NOISE).then(Self::one)
    }

    fn ratio(&self, other: &Self) -> Option<f64> {
        Some(if self.0 + COST_NOISE < other.0 { f64::INFINITY } else { 0.0 })
    }
}

impl FromCost for Tropical {
    fn from_cost(cost: Cost) -> Self {
        Self(cost.to_f64())
    }
}

/// A probability as its cost: the sum over paths is −ln Σ exp(−cost).
///
/// [`WideReal`](super::WideReal) gives the same sums without a logarithm per addition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Log(pub f64);

impl Semiring for Log {
    fn zero() -> Self {
        Self(f64::INFINITY)
    }

    fn one() -> Self {
        Self(0.0)
    }

    fn plus(&self, other: &Self) -> Self {
        let (low, high) = (self.0.min(other.0), self.0.max(other.0));
        Self(if high == f64::INFINITY { low } else { low - (low - high).exp().ln_1p() })
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn minus(&self, part: &Self) -> Option<Self> {
        let is_all = part.0 <= self.0;
        Some(if is_all { Self::zero() } else { Self(self.0 - (-(self.0 - part.0).exp_m1()).ln()) })
    }

    fn star(&self) -> Option<Self> {
        (self.0 > CLOSEST_TO_ONE).then(|| Self((-(-self.0).exp_m1()).ln()))
    }

    fn ratio(&self, other: &Self) -> Option<f64> {
        Some(if *self == Self::zero() { 0.0 } else { (other.0 - self.0).exp() })
    }
}

impl FromCost for Log {
    fn from_cost(cost: Cost) -> Self {
        Self(cost.to_f64())
    }
}

/// A probability, or any other number that is not negative. A cost `c` is exp(−`c`).
///
/// Sums over long paths leave the range of an `f64`; [`WideReal`](super::WideReal) has no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real(pub f64);

impl Semiring for Real {
    fn zero() -> Self {
        Self(0.0)
    }

    fn one() -> Self {
        Self(1.0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn times(&self, other: &Self) -> Self {
        // Zero annihilates even a factor that has overflowed.
        Self(if self.0 == 0.0 || other.0 == 0.0 { 0.0 } else { self.0 * other.0 })
    }

    fn minus(&self, part: &Self) -> Option<Self> {
        self.0.is_finite().then(|| Self((self.0 - part.0).max(0.0)))
    }

    fn star(&self) -> Option<Self> {
        (self.0 < 1.0 - CLOSEST_TO_ONE).then(|| Self(1.0 / (1.0 - self.0)))
    }

    fn ratio(&self, other: &Self) -> Option<f64> {
        Some(if self.0 == 0.0 || self.0.is_infinite() { self.0 } else { self.0 / other.0 })
    }
}

impl FromCost for Real {
    fn from_cost(cost: Cost) -> Self {
        Self((-cost.to_f64()).exp())
    }
}
