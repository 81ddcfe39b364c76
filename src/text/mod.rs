//! Unicode text, without any model: words, case, offsets and markup.

pub(crate) mod alignment;
pub(crate) mod alphabet;
pub(crate) mod breaks;
pub(crate) mod case;
pub(crate) mod code;
mod folding;
#[cfg(feature = "markup")]
pub(crate) mod markup;
pub(crate) mod offsets;
pub(crate) mod script;
pub(crate) mod shape;
pub(crate) mod signs;
pub(crate) mod tokenizer;
pub(crate) mod typography;

pub use folding::Normalization;

pub(crate) use folding::{Prepared, TextHandling};
