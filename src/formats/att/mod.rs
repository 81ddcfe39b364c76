//! AT&T text, as OpenFst, HFST, foma and lttoolbox write it.

mod dialect;
mod read;
mod row;
mod sheet;
#[cfg(feature = "cli")]
mod write;

pub(super) use read::read;
#[cfg(feature = "cli")]
pub(crate) use write::{Spaces, write, write_symbols};
