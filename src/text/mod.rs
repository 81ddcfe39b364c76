//! Unicode text, without any model: words, case, offsets and markup.

pub(crate) mod alignment;
pub(crate) mod case;
mod folding;
pub(crate) mod offsets;
pub(crate) mod script;
pub(crate) mod signs;

pub use folding::Normalization;

pub(crate) use folding::{Prepared, TextHandling};
