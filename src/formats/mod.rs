//! Readers and writers of files.

#[cfg(feature = "tagger")]
pub(crate) mod conllu;
pub(crate) mod pairs;
pub(crate) mod rules;
pub(crate) mod word_list;
