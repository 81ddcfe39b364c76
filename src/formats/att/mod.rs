//! AT&T text, as OpenFst, HFST, foma and lttoolbox write it.

mod dialect;
mod read;
mod row;
mod sheet;
mod write;

pub(super) use read::read;
pub(crate) use write::{Spaces, write, write_symbols};
