//! The answer to a lookup.

use serde::Serialize;

use crate::{StageShare, Stats, Status};

/// The results for one word, and how the search went.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Lookup {
    /// Distinct outputs, the cheapest first. Of equal costs the shorter output comes first, and of
    /// equal lengths the lower by code point.
    pub results: Vec<Candidate>,
    /// Whether the results are exact and all there.
    pub status: Status,
    /// How much work the search did.
    pub stats: Stats,
}

/// One output for a word.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The text that the last stage wrote.
    pub output: String,
    /// The cost of its cheapest path.
    pub cost: f64,
    /// Whether this is no result of the search, but the input, which some models
    /// [fall back to](crate::ModelBuilder::fall_back_to_input).
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub fallback: bool,
    /// Each stage's part, if the lookup was to [explain](crate::Options::explain) its results.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<StageShare>,
}
