//! Readers and writers of files.

mod assembler;
pub(crate) mod att;
mod bytes;
#[cfg(feature = "tagger")]
pub(crate) mod conllu;
mod options;
pub(crate) mod pairs;
pub(crate) mod rules;
mod stage_file;
pub(crate) mod text;
pub(crate) mod word_list;

pub(crate) use options::ReadOptions;
pub(crate) use stage_file::{StageFile, read_stages};
pub use text::Encoding;
