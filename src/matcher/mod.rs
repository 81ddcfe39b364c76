//! Searches that read their input from left to right, without knowing what comes next: the
//! [`Trellis`] behind the matcher, and the [`SpanSearch`] behind the scanner.

mod column;
mod head;
mod potentials;
mod rank;
mod scan;
mod stepper;
mod trellis;

pub(crate) use column::ColumnId;
pub(crate) use head::Reading;
pub(crate) use scan::{Edges, Span, SpanLimits, SpanSearch};
pub(crate) use trellis::{Trellis, Wanted};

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
