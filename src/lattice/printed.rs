//! Pathsums as text, in a semiring chosen by name, for the program and its server.

use std::time::Instant;

use super::{Algorithm, ComposedLattice, Sweep};
use crate::Result;
use crate::fst::Cost;
use crate::semiring::{Boolean, Count, FromCost, Semiring, Tropical, WideReal};

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SemiringName {
    Log,
    Real,
    Tropical,
    Count,
    Boolean,
}

impl ComposedLattice {
    pub(crate) fn printed_sum(
        &self,
        semiring: SemiringName,
        algorithm: Algorithm,
        deadline: Option<Instant>,
    ) -> Result<String> {
        Paths::Lattice(self, algorithm, deadline).printed(semiring)
    }
}

impl Sweep<'_> {
    pub(crate) fn printed_sum(&self, semiring: SemiringName) -> Result<String> {
        Paths::Sweep(self).printed(semiring)
    }
}

/// A sum that has yet to be given its semiring.
enum Paths<'a> {
    Lattice(&'a ComposedLattice, Algorithm, Option<Instant>),
    Sweep(&'a Sweep<'a>),
}

impl Paths<'_> {
    /// Costs have six decimals. A count is exact below 2¹²⁸, and in scientific notation above.
    fn printed(&self, semiring: SemiringName) -> Result<String> {
        let as_cost = |value| Cost::saturating(value).to_string();
        Ok(match semiring {
            SemiringName::Log => as_cost(self.sum(WideReal::from_cost)?.cost()),
            SemiringName::Real => self.sum(WideReal::from_cost)?.to_string(),
            SemiringName::Tropical => as_cost(self.sum(Tropical::from_cost)?.0),
            SemiringName::Boolean => self.sum(Boolean::from_cost)?.0.to_string(),
            SemiringName::Count => match self.sum(Count::from_cost)? {
                Count::TOO_MANY => self.sum(|_| WideReal::one())?.to_string(),
                Count(count) => count.to_string(),
            },
        })
    }

    fn sum<W: Semiring>(&self, weigh: fn(Cost) -> W) -> Result<W> {
        match *self {
            Self::Lattice(composed, algorithm, deadline) => composed
                .lattice
                .map(|transition| weigh(transition.cost))
                .pathsum_before(deadline, algorithm),
            Self::Sweep(sweep) => sweep.sum(weigh),
        }
    }
}
