//! Scoring a tagger against tagged sentences.

use std::collections::BTreeMap;

use super::lexicon::UNSEEN;
use super::word::Word;
use super::{Corpus, Decoding, Tagger};
use crate::Result;

/// How many of some things were right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Score {
    /// How many were right.
    pub right: usize,
    /// How many there were.
    pub total: usize,
}

impl Score {
    /// The share that was right; `None` if there was nothing.
    pub fn accuracy(self) -> Option<f64> {
        (self.total > 0).then(|| self.right as f64 / self.total as f64)
    }

    fn count(&mut self, is_right: bool) {
        self.right += usize::from(is_right);
        self.total += 1;
    }
}

/// How well a tagger did on a corpus.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// All tokens.
    pub tokens: Score,
    /// The tokens that are in the training data, in upper or lower case.
    pub seen: Score,
    /// The other tokens.
    pub unseen: Score,
    /// Sentences, which are right if all their tokens are.
    pub sentences: Score,
    /// The tokens by the tag that they should have.
    pub by_tag: BTreeMap<String, Score>,
}

impl Tagger {
    /// Tags the words of `corpus`, and compares with its tags. A tag that the tagger does not have
    /// counts as a mistake.
    ///
    /// # Errors
    ///
    /// If the corpus has no sentences.
    pub fn evaluate(&self, corpus: &Corpus, decoding: Decoding) -> Result<Evaluation> {
        let (mut evaluation, mut decoder) = (Evaluation::default(), self.decoder(decoding));
        for (index, sentence) in corpus.sentences()?.iter().enumerate() {
            let words = Word::all(&sentence.words);
            let tagging = decoder.tag_words(&words).map_err(|error| corpus.placed(index, error))?;
            for ((word, expected), found) in words.iter().zip(&sentence.tags).zip(tagging.tags()) {
                let Evaluation { tokens, seen, unseen, by_tag, .. } = &mut evaluation;
                let familiarity = if self.lexicon.class(word) == UNSEEN { unseen } else { seen };
                for score in [tokens, familiarity, by_tag.entry(expected.clone()).or_default()] {
                    score.count(found == expected);
                }
            }
            evaluation.sentences.count(tagging.tags().eq(&sentence.tags));
        }
        Ok(evaluation)
    }
}
