//! AT&T text, as OpenFst, HFST, foma and lttoolbox write it.

mod read;
mod row;

pub(super) use read::read;
