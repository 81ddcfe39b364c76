//! The last level of a cascade: an n-gram model of words, whose backoffs are φ arcs.

mod context;
pub(crate) mod cues;
mod machine;
mod names;
mod ngrams;
mod packed;
mod scales;
#[cfg(feature = "formats")]
mod sentences;
#[cfg(all(test, feature = "builtin"))]
mod tests;

pub(crate) use context::Context;
pub(crate) use ngrams::{History, WordId, WordModel};
pub(crate) use scales::ContextScales;
#[cfg(feature = "formats")]
pub(crate) use sentences::sentences;
