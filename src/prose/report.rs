//! What becomes of a text and of its words.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::sentence::Choice;
use crate::{Error, Result, Status};

const DEFAULT_ALTERNATIVES: usize = 5;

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
    /// The word as it stands there, or the two words that were joined.
    pub input: String,
    /// What takes its place.
    pub output: String,
    /// Why.
    pub decision: Decision,
    /// That of the best alternative; 1 for an exception, and 0 without any result or if skipped.
    pub confidence: f64,
    /// The model's results, the best first. The word as written is among them if it is listed or
    /// is the best. The model is not asked about an exception.
    pub alternatives: Vec<Alternative>,
    /// How the search for them ended.
    pub status: Status,
}

/// One of the model's results for a word, or one reading of a whole text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The result, in the word's case.
    pub output: String,
    /// Its cost.
    pub cost: f64,
    /// The probability that it is right: its share of exp(−cost) among the word's candidates, or
    /// with context among all readings of the sentence.
    pub confidence: f64,
}

/// How a word's output was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Decision {
    /// It is the model's best result, which may be the word itself.
    Model,
    /// It is from the exceptions, or a word to keep.
    Exception,
    /// The word is left alone because the best result's confidence is below the threshold.
    Doubtful,
    /// The word is left alone because the model has no result for it.
    Unknown,
    /// The word is left alone without asking the model: it is an abbreviation, a numeral, a part
    /// of code, or in a script that the model lacks.
    Skipped,
}

/// A wrong word of a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Misspelling {
    /// Where it stands in the text, in bytes.
    pub bytes: Range<usize>,
    /// The same in code points.
    pub chars: Range<usize>,
    /// The same in UTF-16 code units, as JavaScript and Java count.
    pub utf16: Range<usize>,
    /// The word as it stands there.
    pub word: String,
    /// What may take its place, the likeliest first.
    pub suggestions: Vec<String>,
}

/// A word, for a caller that goes on after a word whose search has failed.
pub(crate) struct Report {
    pub(crate) word: NormalizedWord,
    pub(crate) error: Option<Error>,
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

    /// For a listed word that nothing competes with.
    pub(super) fn mark_as_right(&mut self, cost: f64) {
        (self.decision, self.confidence) = (Decision::Model, 1.0);
        self.alternatives = vec![Alternative { output: self.input.clone(), cost, confidence: 1.0 }];
    }
}

impl Report {
    /// The word of `choice`, as yet unchanged, with at most `k` alternatives.
    pub(super) fn of(text: &str, choice: &Choice<'_>, k: Option<usize>) -> Self {
        let status = choice.found.map_or(Status::Complete, |found| found.status);
        let mut word = NormalizedWord::unchanged(&text[choice.bytes()], status);
        word.bytes = choice.bytes();
        let is_found = |output: &str| {
            choice.found.is_none_or(|found| found.list.iter().any(|known| known.output == output))
        };
        let ranked = choice.ranked.iter().enumerate();
        let ranked = ranked.filter(|&(rank, (one, _))| rank == 0 || is_found(&one.output));
        let distant = choice.found.filter(|_| choice.places.len() == 1).into_iter();
        let distant = distant.flat_map(|found| &found.list[found.rivals..]).map(|one| (one, 0.0));
        let shown = ranked.map(|(_, &ranked)| ranked).chain(distant);
        for (candidate, confidence) in shown.take(k.unwrap_or(DEFAULT_ALTERNATIVES)) {
            let (output, cost) = (candidate.output.clone(), candidate.cost);
            word.alternatives.push(Alternative { output, cost, confidence });
        }
        Self { word, error: choice.found.and_then(|found| found.error.clone()) }
    }

    pub(crate) fn into_word(self) -> Result<NormalizedWord> {
        self.error.map_or(Ok(self.word), Err)
    }
}

/// Gives the words their offsets in code points.
pub(super) fn count_chars(text: &str, reports: &mut [Report]) {
    let (mut bytes_done, mut chars_done) = (0, 0);
    for Report { word, .. } in reports {
        let start = chars_done + text[bytes_done..word.bytes.start].chars().count();
        (bytes_done, chars_done) = (word.bytes.end, start + word.input.chars().count());
        word.chars = start..chars_done;
    }
}

/// `text` with the outputs of `words` in their places.
pub(crate) fn spliced<'a>(
    text: &str,
    words: impl IntoIterator<Item = &'a NormalizedWord>,
) -> String {
    let (mut output, mut done) = (String::with_capacity(text.len()), 0);
    for word in words {
        output.extend([&text[done..word.bytes.start], &word.output]);
        done = word.bytes.end;
    }
    output + &text[done..]
}
