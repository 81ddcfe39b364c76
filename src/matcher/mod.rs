//! Input that comes piece by piece: matching it as it is typed, and scanning long texts.
//!
//! Both searches read from left to right without knowing what comes next: the [`Trellis`] behind
//! the [`Matcher`], and the [`SpanSearch`] behind the [`Scanner`].

mod column;
mod continuations;
mod cut;
mod head;
mod incremental;
mod potentials;
mod rank_queue;
mod scan;
mod scanner;
mod session;
mod stepper;
mod trellis;

pub use incremental::Matcher;
pub use scanner::{Match, ScanOptions, Scanner};

use crate::search::Halt;
use column::ColumnId;
use head::InputStep;
use scan::{Edges, Span, SpanLimits, SpanSearch};
use trellis::{Trellis, Wanted};
