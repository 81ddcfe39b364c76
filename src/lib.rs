//! Exact k-best lookup in lazy cascades of weighted finite-state transducers with failure arcs.

mod cascade;
mod error;
#[cfg(feature = "formats")]
pub mod formats;
pub mod fst;
pub mod grammar;
pub mod lattice;
pub mod semiring;
mod storage;
#[cfg(feature = "tagger")]
pub mod tagger;
#[cfg(feature = "train")]
pub mod train;

pub use cascade::Tokens;
pub use error::{Error, ErrorKind, Result};
