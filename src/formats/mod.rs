//! Readers and writers of files.

mod arpa;
mod assembler;
pub(crate) mod att;
mod bytes;
#[cfg(feature = "tagger")]
pub(crate) mod conllu;
mod cursor;
pub(crate) mod dot;
mod foma;
mod hfst;
mod listing;
mod numbering;
pub(crate) mod openfst;
mod options;
pub(crate) mod pairs;
pub(crate) mod rules;
mod stage_file;
pub(crate) mod text;
mod utf8;
pub(crate) mod word_list;

pub(crate) use listing::Listing;
pub(crate) use options::ReadOptions;
pub(crate) use stage_file::{StageFile, read_stages};
pub use text::Encoding;
