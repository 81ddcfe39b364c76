//! Unicode text, without any model: words, case, offsets and markup.

pub(crate) mod alignment;
