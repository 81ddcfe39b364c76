//! Pathsums as text, in a semiring chosen by name, for the program and its server.

use super::{Algorithm, ComposedLattice};
use crate::Result;
use crate::fst::Cost;
use crate::semiring::{Boolean, Count, Semiring, Tropical, WideReal};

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
    ) -> Result<String> {
        let as_cost = |value| Cost::saturating(value).to_string();
        Ok(match semiring {
            SemiringName::Log => as_cost(self.pathsum::<WideReal>(algorithm)?.cost()),
            SemiringName::Real => self.pathsum::<WideReal>(algorithm)?.to_string(),
            SemiringName::Tropical => as_cost(self.pathsum::<Tropical>(algorithm)?.0),
            SemiringName::Boolean => self.pathsum::<Boolean>(algorithm)?.0.to_string(),
            SemiringName::Count => {
                let paths = self.weighted::<Count>();
                match paths.pathsum(algorithm)? {
                    Count::TOO_MANY => {
                        paths.map(|_| WideReal::one()).pathsum(algorithm)?.to_string()
                    }
                    Count(count) => count.to_string(),
                }
            }
        })
    }
}
