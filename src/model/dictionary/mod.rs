//! Models whose lexicon is an affix dictionary, which then has the last word on what is right.

#[cfg(feature = "formats")]
mod compile;
#[cfg(feature = "formats")]
pub(crate) mod installed;
#[cfg(feature = "formats")]
pub(crate) mod progress;
mod verdicts;

#[cfg(feature = "formats")]
pub(super) use compile::cached_speller;
#[cfg(feature = "formats")]
pub(crate) use compile::{Stages, speller};
pub(crate) use verdicts::{Part, Verdicts};
