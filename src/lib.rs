//! Exact k-best lookup in lazy cascades of weighted finite-state transducers with failure arcs.

mod cascade;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
#[cfg(feature = "formats")]
pub mod formats;
pub mod fst;
pub mod grammar;
pub mod lattice;
mod matcher;
mod model;
mod search;
pub mod semiring;
#[cfg(feature = "server")]
mod server;
mod storage;
#[cfg(feature = "tagger")]
pub mod tagger;
#[cfg(feature = "train")]
pub mod train;

pub use cascade::Tokens;
pub use error::{Error, ErrorKind, Result};
pub use model::matching::*;
pub use model::running_text::*;
pub use model::sums::*;
pub use model::{Candidate, Lookup, Model, ModelBuilder, Normalization, Results, Searcher};
pub use search::{Options, StageShare, Stats, Status, Strategy};
