//! A model applied to running text: the [`Checker`] and the [`Normalizer`].
//!
//! Text flows one way. The `reader` cuts it into words and sentences. Each distinct `word` is looked
//! for in the lexicon, and if it may change it gets its `candidates`. A `sentence` is then decided as
//! a whole, and the decisions are spliced into the text.

mod added;
mod candidates;
mod checker;
mod cued;
pub(crate) mod decoder;
#[cfg(feature = "markup")]
pub(crate) mod document;
mod fit;
mod join;
mod kept;
mod normalizer;
mod passage;
mod pipeline;
mod pricing;
mod reader;
mod readings;
mod recase;
mod report;
mod sentence;
mod spelling;
mod tally;
mod vocabulary;
mod word;
mod word_characters;

pub use checker::Checker;
pub use normalizer::Normalizer;
pub use report::{Alternative, Decision, Misspelling, NormalizedText, NormalizedWord};

pub(crate) use candidates::Candidates;
pub(crate) use checker::Verdict;
pub(crate) use normalizer::Detail;
pub(crate) use passage::{Coverage, Layout, Lookahead, Passage};
pub(crate) use pipeline::{Pipeline, Plan};
pub(crate) use report::{Report, spliced};
