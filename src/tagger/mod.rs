//! Tagging with a variable-order conditional random field, after Vieira, Cotterell and Eisner,
//! "Forward-Backward with Failure Arcs".
//!
//! A [`Trainer`] learns from a [`Corpus`] which strings of tags deserve a weight, within a budget.
//! The [`Tagger`] takes time in proportion to the number of those *contexts*, however long they are.
//!
//! ```
//! use phifst::tagger::{Corpus, Decoding, Trainer};
//!
//! let mut corpus = Corpus::new();
//! corpus.push([("the", "DET"), ("fish", "NOUN"), ("swim", "VERB")])?;
//! corpus.push([("we", "PRON"), ("fish", "VERB")])?;
//! corpus.push([("we", "PRON"), ("saw", "VERB"), ("the", "DET"), ("boat", "NOUN")])?;
//! let tagger = Trainer::new().train(&corpus)?;
//!
//! let mut decoder = tagger.decoder(Decoding::MinimumRisk);
//! let tagging = decoder.tag(&["we", "saw", "the", "fish"])?;
//! assert!(tagging.tags().eq(["PRON", "VERB", "DET", "NOUN"]));
//! # Ok::<(), phifst::Error>(())
//! ```

mod contexts;
mod corpus;
mod decoder;
mod evaluate;
mod features;
mod hash;
mod layer;
mod lexicon;
mod model;
#[cfg(test)]
mod tests;
mod train;
mod trellis;
mod weights;
mod windows;
mod word;

pub use corpus::Corpus;
pub use decoder::{Decoder, Decoding, Tagging};
pub use evaluate::{Evaluation, Score};
pub use features::Features;
pub use model::Tagger;
pub use train::{Progress, Trainer};
