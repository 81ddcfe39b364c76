//! The weights that a [`Lattice`](crate::lattice::Lattice) can be summed in.

mod discrete;
mod numeric;
mod wide;

pub use discrete::{Boolean, Count};
pub use numeric::{Log, Real, Tropical};
pub use wide::WideReal;

use crate::fst::Cost;

/// Weights that are multiplied along a path and added across paths.
///
/// `plus` must be commutative; `times` need not be. Four methods make a semiring that every
/// algorithm can sum. The others make it faster, or let it sum cycles.
///
/// ```
/// use phifst::semiring::Semiring;
///
/// /// The width of the widest path.
/// #[derive(Clone, PartialEq)]
/// struct Bottleneck(u32);
///
/// impl Semiring for Bottleneck {
///     fn zero() -> Self {
///         Self(0)
///     }
///     fn one() -> Self {
///         Self(u32::MAX)
///     }
///     fn plus(&self, other: &Self) -> Self {
///         Self(self.0.max(other.0))
///     }
///     fn times(&self, other: &Self) -> Self {
///         Self(self.0.min(other.0))
///     }
/// }
/// ```
pub trait Semiring: Clone + PartialEq {
    /// The weight of no path.
    fn zero() -> Self;

    /// The weight of the empty path.
    fn one() -> Self;

    /// The weight of either path.
    fn plus(&self, other: &Self) -> Self;

    /// The weight of this path followed by the other.
    fn times(&self, other: &Self) -> Self;

    /// The sum of the other terms of this sum, given the sum `part` of some of them. `None` if
    /// that cannot be told; the caller then adds up the other terms.
    fn minus(&self, part: &Self) -> Option<Self> {
        (*part == Self::zero()).then(|| self.clone())
    }

    /// The sum of all powers of this weight, from the 0th; `None` if there is no such sum.
    fn star(&self) -> Option<Self> {
        (Self::one().plus(self) == Self::one()).then(Self::one)
    }

    /// How large this weight is as a fraction of `other`: 0 if adding it to `other` changes
    /// nothing, `None` if they cannot be compared. This detects cancellation in a subtraction, and
    /// tells whether the sum of a cycle has converged (near 0) or never will (1 or more).
    fn ratio(&self, other: &Self) -> Option<f64> {
        (other.plus(self) == *other).then_some(0.0)
    }
}

/// A semiring in which the costs of a model's stages have a meaning.
pub trait FromCost: Semiring {
    /// The weight of a finite cost. A lattice's arc has the summed cost of one arc per stage, so
    /// the weight of a sum of costs should be the product of their weights.
    fn from_cost(cost: Cost) -> Self;
}

/// The sum of `terms`.
#[inline]
pub(crate) fn sum<W: Semiring>(terms: impl IntoIterator<Item = W>) -> W {
    terms.into_iter().reduce(|sum, term| sum.plus(&term)).unwrap_or_else(W::zero)
}
