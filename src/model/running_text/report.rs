//! What becomes of a text and of its words.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use crate::Status;

/// A rewritten text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NormalizedText {
    /// The text with each word's output in its place.
    pub output: String,
    /// All its words in their order, changed or not.
    pub words: Vec<NormalizedWord>,
}

/// A word of a text, and what becomes of it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NormalizedWord {
    /// Where it stands in the text, in bytes.
    pub bytes: Range<usize>,
    /// The same in code points.
    pub chars: Range<usize>,
    /// The word as it stands there.
    pub input: String,
    /// What takes its place.
    pub output: String,
    /// Why.
    pub decision: Decision,
    /// That of the best alternative; 1 for an exception, and 0 without any result.
    pub confidence: f64,
    /// The model's results, the best first. The model is not asked about an exception.
    pub alternatives: Vec<Alternative>,
    /// How the search for them ended.
    pub status: Status,
}

/// One of the model's results for a word.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The result, in the word's case.
    pub output: String,
    /// Its cost.
    pub cost: f64,
    /// Its share of exp(−cost) among the best five results, or more if more were asked for. For a
    /// trained model that estimates the probability that it is right.
    pub confidence: f64,
}

/// How a word's output was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Decision {
    /// It is the model's best result, which may be the word itself.
    Model,
    /// It is from the exceptions.
    Exception,
    /// The word is left alone because the best result's confidence is below the threshold.
    Doubtful,
    /// The word is left alone because the model has no result for it.
    Unknown,
    /// The word is left alone without asking the model, because it looks like an abbreviation.
    Skipped,
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl NormalizedWord {
    /// A word about which nothing is known, standing alone.
    pub(crate) fn unchanged(input: &str, status: Status) -> Self {
        Self {
            bytes: 0..input.len(),
            chars: 0..input.chars().count(),
            input: input.to_owned(),
            output: input.to_owned(),
            decision: Decision::Unknown,
            confidence: 0.0,
            alternatives: Vec::new(),
            status,
        }
    }

    pub(crate) fn skipped(input: &str) -> Self {
        Self { decision: Decision::Skipped, ..Self::unchanged(input, Status::Complete) }
    }
}
