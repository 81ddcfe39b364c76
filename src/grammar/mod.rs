//! Builders for the usual stages.

#[cfg_attr(not(feature = "formats"), allow(dead_code, unused_imports))]
pub(crate) mod affix;
mod editor;
mod lexicon;
mod ngram;
mod patterns;
mod rules;

pub use editor::Editor;
pub use lexicon::Lexicon;
pub use ngram::Ngram;
pub use patterns::PatternSet;
pub use rules::Rules;

pub(crate) use ngram::{BackoffModel, Counts, Gram, GramId, Token, Trie, Weights, check_order};
