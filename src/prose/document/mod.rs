//! A model applied to marked-up documents.

mod check;
mod codec;
mod options;
mod places;
mod rewrite;
mod source;
#[cfg(feature = "server")]
mod whole;
mod writer;

pub(crate) use codec::{BLOCK_BYTES, Codec, read_block};
pub use options::{DocumentOptions, TeiOutput};
pub(crate) use places::PlacedWord;
pub use rewrite::NormalizedDocument;
pub use source::DocumentWarning;
pub(crate) use source::{Document, markup_of};
#[cfg(feature = "server")]
pub(crate) use whole::WholeDocument;
