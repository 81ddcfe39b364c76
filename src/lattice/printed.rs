//! Pathsums as text, in a semiring chosen by name, for the program and its server.

use std::time::Instant;

use super::{Algorithm, ComposedLattice};
use crate::Result;
use crate::fst::Cost;
use crate::semiring::{Boolean, Count, FromCost, Semiring, Tropical, WideReal};

#[derive(Clone, Copy, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SemiringName {
    /// −ln Σ exp(−cost)
    Log,
    /// Σ exp(−cost)
    Real,
    /// The least cost
    Tropical,
    /// The number of paths
    Count,
    /// Whether there is a path
    Boolean,
}

impl ComposedLattice {
    /// Costs have six decimals. A count is exact below 2¹²⁸, and in scientific notation above.
    pub(crate) fn printed_sum(
        &self,
        semiring: SemiringName,
        algorithm: Algorithm,
        deadline: Option<Instant>,
    ) -> Result<String> {
        let sum = Sum { lattice: self, algorithm, deadline };
        let as_cost = |value| Cost::saturating(value).to_string();
        Ok(match semiring {
            SemiringName::Log => as_cost(sum.value::<WideReal>()?.cost()),
            SemiringName::Real => sum.value::<WideReal>()?.to_string(),
            SemiringName::Tropical => as_cost(sum.value::<Tropical>()?.0),
            SemiringName::Boolean => sum.value::<Boolean>()?.0.to_string(),
            SemiringName::Count => match sum.value()? {
                Count::TOO_MANY => {
                    let paths = self.weighted::<Count>().map(|_| WideReal::one());
                    paths.pathsum_before(deadline, algorithm)?.to_string()
                }
                Count(count) => count.to_string(),
            },
        })
    }
}

/// A sum that has yet to be given its semiring.
struct Sum<'a> {
    lattice: &'a ComposedLattice,
    algorithm: Algorithm,
    deadline: Option<Instant>,
}

impl Sum<'_> {
    fn value<W: FromCost>(&self) -> Result<W> {
        self.lattice.weighted().pathsum_before(self.deadline, self.algorithm)
    }
}
