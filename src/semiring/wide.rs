//! Real numbers with an exponent that does not run out.

use std::f64::consts::{LN_2, LN_10};
use std::fmt;

use super::{FromCost, Log, Real, Semiring};
use crate::fst::Cost;

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// What one step of the exponent is worth. Steps are so long that most operands have the same one.
const STEP: f64 = power_of_two(512);
const LN_STEP: f64 = 512.0 * LN_2;
const SMALLEST_MANTISSA: f64 = power_of_two(-256);
const MANTISSA_BOUND: f64 = power_of_two(256);

/// A number that is not negative, with the precision of an `f64` and no underflow or overflow.
///
/// It sums what [`Log`] and [`Real`] sum, at nearly the speed of the latter.
///
/// ```
/// use phifst::semiring::{Log, Semiring, WideReal};
///
/// let tiny = WideReal::from(Log(5000.0));
/// assert_eq!(tiny.to_f64(), 0.0);
/// assert!((tiny.plus(&tiny).cost() - (5000.0 - 2f64.ln())).abs() < 1e-9);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WideReal {
    /// In `SMALLEST_MANTISSA..MANTISSA_BOUND`, or else 0 with an exponent of 0.
    mantissa: f64,
    exponent: i64,
}

impl WideReal {
    /// The nearest `f64`, which may be 0 or infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            0 => self.mantissa,
            1 => self.mantissa * STEP,
            -1 => self.mantissa / STEP,
            2 => self.mantissa * STEP * STEP,
            -2 => self.mantissa / STEP / STEP,
            3.. => f64::INFINITY,
            _ => 0.0,
        }
    }

    /// The negative natural logarithm.
    pub fn cost(self) -> f64 {
        0.0 - (self.mantissa.ln() + self.exponent as f64 * LN_STEP)
    }

    /// One over this number; 0 for 0.
    #[inline]
    pub(crate) fn reciprocal(self) -> Self {
        if self.mantissa == 0.0 { self } else { Self::new(1.0 / self.mantissa, -self.exponent) }
    }

    /// The product as an `f64`, for factors of any size whose product is moderate.
    #[inline]
    pub(crate) fn times_to_f64(self, other: Self) -> f64 {
        match self.exponent + other.exponent {
            0 => self.mantissa * other.mantissa,
            _ => self.times(&other).to_f64(),
        }
    }

    #[inline]
    fn new(mantissa: f64, exponent: i64) -> Self {
        if (SMALLEST_MANTISSA..MANTISSA_BOUND).contains(&mantissa) {
            Self { mantissa, exponent }
        } else if mantissa <= 0.0 {
            Self::zero()
        } else {
            Self::rescaled(mantissa, exponent)
        }
    }

    /// An infinite or undefined mantissa stays what it is, and spreads to every sum it enters.
    #[cold]
    fn rescaled(mantissa: f64, exponent: i64) -> Self {
        if !mantissa.is_finite() {
            Self { mantissa, exponent: 0 }
        } else if mantissa < SMALLEST_MANTISSA {
            Self::new(mantissa * STEP, exponent.saturating_sub(1))
        } else {
            Self::new(mantissa / STEP, exponent.saturating_add(1))
        }
    }

    /// Both mantissas at the exponent of the greater number.
    #[inline]
    fn aligned(self, other: Self) -> (f64, f64, i64) {
        if self.exponent == other.exponent || other.mantissa == 0.0 {
            return (self.mantissa, other.mantissa, self.exponent);
        }
        if self.mantissa == 0.0 {
            return (0.0, other.mantissa, other.exponent);
        }
        let exponent = self.exponent.max(other.exponent);
        let shifted = |number: Self| match exponent.abs_diff(number.exponent) {
            0 => number.mantissa,
            1 => number.mantissa / STEP,
            _ => number.mantissa * 0.0,
        };
        (shifted(self), shifted(other), exponent)
    }
}

impl Semiring for WideReal {
    #[inline]
    fn zero() -> Self {
        Self { mantissa: 0.0, exponent: 0 }
    }

    #[inline]
    fn one() -> Self {
        Self { mantissa: 1.0, exponent: 0 }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let (left, right, exponent) = self.aligned(*other);
        Self::new(left + right, exponent)
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }

    #[inline]
    fn minus(&self, part: &Self) -> Option<Self> {
        let (whole, part, exponent) = self.aligned(*part);
        Some(Self::new(whole - part, exponent))
    }

    fn star(&self) -> Option<Self> {
        Real(self.to_f64()).star().map(Self::from)
    }

    #[inline]
    fn ratio(&self, other: &Self) -> Option<f64> {
        let (this, other, _) = self.aligned(*other);
        Some(if this == 0.0 { 0.0 } else { this / other })
    }
}

impl FromCost for WideReal {
    fn from_cost(cost: Cost) -> Self {
        Log(cost.to_f64()).into()
    }
}

impl From<Real> for WideReal {
    #[inline]
    fn from(Real(value): Real) -> Self {
        Self::new(value, 0)
    }
}

impl From<Log> for WideReal {
    #[inline]
    fn from(Log(cost): Log) -> Self {
        if cost.abs() < LN_STEP || !cost.is_finite() {
            return Self::new((-cost).exp(), 0);
        }
        let steps = (cost / LN_STEP).round();
        Self::new(steps.mul_add(LN_STEP, -cost).exp(), -steps as i64)
    }
}

/// Decimal notation for moderate numbers and scientific notation for the others.
impl fmt::Display for WideReal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.to_f64();
        if *self == Self::zero() || (1e-5..1e16).contains(&value) {
            write!(f, "{value}")
        } else if value.is_normal() {
            write!(f, "{value:e}")
        } else {
            let logarithm = -self.cost() / LN_10;
            write!(f, "{:.8}e{}", 10f64.powf(logarithm - logarithm.floor()), logarithm.floor())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_the_log_semiring_across_exponent_steps() {
        let costs = [0.0, 0.5, 177.0, 178.0, 354.0, 356.0, 533.0, 900.0, 1e6, f64::INFINITY];
        let costs = costs.into_iter().chain([-177.0, -178.0, -720.0]).map(Log);
        let same =
            |wide: WideReal, log: Log| wide.cost() == log.0 || (wide.cost() - log.0).abs() < 1e-8;
        for left in costs.clone() {
            for right in costs.clone() {
                let (wide_left, wide_right) = (WideReal::from(left), WideReal::from(right));
                assert!(same(wide_left.plus(&wide_right), left.plus(&right)));
                assert!(same(wide_left.times(&wide_right), left.times(&right)));
                assert!(same(wide_left.minus(&wide_right).unwrap(), left.minus(&right).unwrap()));
            }
        }
    }

    #[test]
    fn numbers_beyond_an_f64_are_printed() {
        let number = WideReal::from(Log(1000.0 * LN_10 - 2.5f64.ln()));
        assert_eq!(number.to_string(), "2.50000000e-1000");
    }
}
