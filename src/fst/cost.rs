//! Costs as exact decimal fixed-point numbers.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign};

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::{Error, Result};

const UNITS_PER_COST: i64 = 1_000_000;
const LARGEST_COST: f64 = 1e9;
const LARGEST_SUM: u64 = 1_000_000_000_000;

/// The cost of an arc or a path: lower is better, and it may be negative.
///
/// A cost is a whole number of millionths. Sums are therefore exact and do not depend on the order
/// of their terms, so ties are true ties and an inclusive cutoff includes what it should.
///
/// ```
/// use phifst::fst::Cost;
///
/// assert_eq!(Cost::new(0.1)? + Cost::new(0.2)?, Cost::new(0.3)?);
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i64);

impl Cost {
    /// The cost of what is free.
    pub const ZERO: Self = Self(0);
    /// The cost of what is impossible. Adding anything to it leaves it infinite.
    pub const INFINITY: Self = Self(i64::MAX);

    /// Rounds `value` to millionths. It must lie within ±10⁹, or be positive infinity.
    ///
    /// # Errors
    ///
    /// For any other value.
    pub fn new(value: f64) -> Result<Self> {
        if value == 0.0 {
            // Most arcs of most machines are free, and rounding is a library call.
            Ok(Self::ZERO)
        } else if value.abs() <= LARGEST_COST || value == f64::INFINITY {
            Ok(Self::saturating(value))
        } else {
            Err(Error::invalid(format!(
                "a cost must be a number between -{LARGEST_COST} and {LARGEST_COST}, not {value}"
            )))
        }
    }

    /// The cost as a floating-point number.
    pub fn to_f64(self) -> f64 {
        if self.is_finite() { self.0 as f64 / UNITS_PER_COST as f64 } else { f64::INFINITY }
    }

    /// Whether this is any cost but [`Cost::INFINITY`].
    #[inline]
    pub fn is_finite(self) -> bool {
        self != Self::INFINITY
    }

    /// Whether a finite sum is so far from zero that it may have saturated on its way.
    pub(crate) fn is_out_of_range(self) -> bool {
        self.0.unsigned_abs() > LARGEST_SUM * UNITS_PER_COST as u64
    }

    /// The nearest cost to a number that is not NaN.
    pub(crate) fn saturating(value: f64) -> Self {
        Self((value * UNITS_PER_COST as f64).round() as i64)
    }

    #[inline]
    pub(crate) const fn from_units(millionths: i64) -> Self {
        Self(millionths)
    }

    #[inline]
    pub(crate) const fn units(self) -> i64 {
        self.0
    }

    /// This cost less a finite one.
    #[inline]
    pub(crate) fn minus(self, finite: Self) -> Self {
        if self.is_moderate() & finite.is_moderate() {
            return Self(self.0 - finite.0);
        }
        self.saturating_add(Self(finite.0.saturating_neg()))
    }

    /// Whether it is so far from the ends of the range that two such costs add as plain integers.
    #[inline]
    fn is_moderate(self) -> bool {
        const LIMIT: i64 = 1 << 61;
        (-LIMIT..LIMIT).contains(&self.0)
    }

    #[inline]
    fn saturating_add(self, other: Self) -> Self {
        if self.is_finite() && other.is_finite() { self.clamped_sum(other) } else { Self::INFINITY }
    }

    #[cold]
    #[inline]
    fn clamped_sum(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0).clamp(1 - i64::MAX, i64::MAX - 1))
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_moderate() & other.is_moderate() {
            return Self(self.0 + other.0);
        }
        self.saturating_add(other)
    }
}

impl AddAssign for Cost {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_f64().fmt(f)
    }
}

impl fmt::Debug for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A cost in 32 bits: a 30-bit mantissa and a choice of four decimal scales. It keeps all six
/// decimals up to ±536, four up to ±53,687 and two up to ±5 million.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub(crate) struct PackedCost(i32);

impl PackedCost {
    const INFINITY: Self = Self(i32::MAX);
    const SCALES: [i64; 4] = [1, 100, 10_000, 10_000_000];
    const LARGEST_MANTISSA: i64 = (1 << 29) - 2;

    /// The nearest packed cost.
    pub(crate) fn new(cost: Cost) -> Self {
        Self::pack(cost, |scale| scale / 2)
    }

    /// The nearest packed cost that is no greater, for lower bounds, if there is one.
    pub(crate) fn floor(cost: Cost) -> Self {
        Self::pack(cost, |_| 0)
    }

    fn pack(cost: Cost, rounding: impl Fn(i64) -> i64) -> Self {
        if !cost.is_finite() {
            return Self::INFINITY;
        }
        let largest = Self::LARGEST_MANTISSA;
        if (-largest..=largest).contains(&cost.0) {
            return Self((cost.0 as i32) << 2);
        }
        let fits = |&scale: &i64| cost.0.unsigned_abs() <= (largest * scale) as u64;
        let exponent = Self::SCALES.iter().position(fits).unwrap_or(Self::SCALES.len() - 1);
        let scale = Self::SCALES[exponent];
        let mantissa = cost.0.saturating_add(rounding(scale)).div_euclid(scale);
        Self((mantissa.clamp(-largest, largest) as i32) << 2 | exponent as i32)
    }

    #[inline]
    pub(crate) fn get(self) -> Cost {
        if self == Self::INFINITY {
            return Cost::INFINITY;
        }
        Cost(i64::from(self.0 >> 2) * Self::SCALES[(self.0 & 3) as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_keeps_the_documented_decimals() {
        for value in [0.0, -0.000001, 535.999999, -53000.0001, 4_000_000.25, 1e9, f64::INFINITY] {
            assert_eq!(PackedCost::new(Cost::new(value).unwrap()).get().to_f64(), value);
        }
    }

    #[test]
    fn a_floor_is_never_above_its_cost() {
        for value in [1000.000099, -1000.000001, 999_999_999.0] {
            let cost = Cost::new(value).unwrap();
            assert!(PackedCost::floor(cost).get() < cost);
        }
    }

    #[test]
    fn infinity_absorbs_a_bonus() {
        assert_eq!(Cost::INFINITY + Cost::new(-3.0).unwrap(), Cost::INFINITY);
    }

    #[test]
    fn sums_and_differences_saturate_short_of_infinity() {
        let most = i64::MAX - 1;
        let values = [1, (1 << 61) - 1, 1 << 61, (1 << 61) + 1, 1 << 62, most];
        let values = || values.into_iter().flat_map(|value| [value, -value]);
        let clamped = |exact: i128| Cost(exact.clamp((-most).into(), most.into()) as i64);
        for (a, b) in values().flat_map(|a| values().map(move |b| (a, b))) {
            assert_eq!(Cost(a) + Cost(b), clamped(i128::from(a) + i128::from(b)));
            assert_eq!(Cost(a).minus(Cost(b)), clamped(i128::from(a) - i128::from(b)));
            assert_eq!(Cost::INFINITY.minus(Cost(b)), Cost::INFINITY);
        }
    }

    #[test]
    fn values_that_are_no_costs_are_refused() {
        for value in [f64::NAN, f64::NEG_INFINITY, 1e10] {
            assert!(Cost::new(value).is_err());
        }
    }
}
