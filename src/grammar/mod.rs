//! Builders for the usual stages.

mod editor;
mod lexicon;
mod ngram;
mod patterns;
mod rules;

pub use editor::*;
pub use lexicon::*;
pub use ngram::*;
pub use patterns::*;
pub use rules::*;
