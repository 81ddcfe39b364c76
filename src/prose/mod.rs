//! A model applied to text.

pub(crate) mod decoder;
