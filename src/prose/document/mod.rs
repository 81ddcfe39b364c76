//! A model applied to marked-up documents.

mod check;
mod codec;
mod options;
mod rewrite;
mod source;

pub(crate) use codec::{BLOCK_BYTES, Codec, read_block};
pub use options::{DocumentOptions, TeiOutput};
pub use rewrite::NormalizedDocument;
pub use source::DocumentWarning;
pub(crate) use source::{Document, markup_of};
