//! How a search over a growing input ends early.

use crate::Error;

/// Why a search could not go on.
pub(crate) enum Halt {
    OverBudget,
    /// A cycle of negative cost, which later stages may yet rule out.
    NegativeCycle(Error),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
