//! Readers and writers of files.

pub(crate) mod arpa;
mod assembler;
pub(crate) mod att;
mod bytes;
#[cfg(feature = "tagger")]
pub(crate) mod conllu;
mod cursor;
#[cfg(feature = "cli")]
pub(crate) mod dot;
mod foma;
mod foreign;
mod hfst;
pub(crate) mod hunspell;
#[cfg(feature = "cli")]
pub(crate) mod kept_words;
#[cfg(feature = "cli")]
mod listing;
mod numbering;
pub(crate) mod openfst;
mod options;
pub(crate) mod pairs;
#[cfg(feature = "cli")]
pub(crate) mod record;
pub(crate) mod rules;
mod stage_file;
mod symbol_table;
pub(crate) mod table;
pub(crate) mod text;
mod utf8;
pub(crate) mod word_list;

#[cfg(feature = "cli")]
pub(crate) use listing::Listing;
pub(crate) use options::ReadOptions;
pub(crate) use stage_file::{StageFile, read_stages};
pub use table::TableOptions;
pub use text::Encoding;
