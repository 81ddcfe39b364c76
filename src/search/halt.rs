//! How the work before a search ends early.

use crate::Error;

/// Why a word graph or a column of the matcher could not be made.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Halt {
    #[error("the budget is spent")]
    OverBudget,
    /// A cycle of negative cost, which later stages may yet rule out.
    #[error(transparent)]
    NegativeCycle(Error),
    #[error(transparent)]
    Failed(#[from] Error),
}
