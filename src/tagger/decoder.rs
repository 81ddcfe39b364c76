//! Tagging sentences.

use std::fmt;

use super::Tagger;
use super::contexts::TagId;
use super::trellis::{Potentials, Trellis};
use super::word::Word;
use crate::Result;

/// How tags are chosen from the distribution over their strings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoding {
    /// Each token's likeliest tag, which makes the expected number of wrong tags least.
    #[default]
    MinimumRisk,
    /// The likeliest string of tags.
    Viterbi,
}

/// Tags sentences with one [`Tagger`], and keeps its lattices from one to the next.
pub struct Decoder<'a> {
    tagger: &'a Tagger,
    decoding: Decoding,
    factors: Vec<f64>,
    trellis: Trellis<'a>,
}

/// The tags of one sentence, and their probabilities.
#[derive(Clone, Debug)]
pub struct Tagging<'a> {
    tagger: &'a Tagger,
    tags: Vec<TagId>,
    /// By token, then by column.
    marginals: Vec<f64>,
}

impl Tagger {
    /// A decoder, for use on one thread.
    pub fn decoder(&self, decoding: Decoding) -> Decoder<'_> {
        let trellis = Trellis::new(&self.contexts);
        Decoder { tagger: self, decoding, factors: self.factors(), trellis }
    }
}

impl<'a> Decoder<'a> {
    /// Tags the words of one sentence.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if its tokens times the contexts come to more than 2²⁴.
    pub fn tag(&mut self, words: &[impl AsRef<str>]) -> Result<Tagging<'a>> {
        self.tag_words(&Word::all(words))
    }

    pub(super) fn tag_words(&mut self, words: &[Word]) -> Result<Tagging<'a>> {
        let scores = self.tagger.scores(words);
        let potentials = Potentials { factors: &self.factors, scores: &scores };
        let marginals = self.trellis.expectations(potentials)?.columns;
        let mut tagging = Tagging { tagger: self.tagger, tags: Vec::new(), marginals };
        tagging.tags = match self.decoding {
            Decoding::MinimumRisk => {
                (0..words.len()).map(|token| tagging.likeliest(token)).collect()
            }
            Decoding::Viterbi => self.trellis.viterbi(potentials)?,
        };
        Ok(tagging)
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Decoder({:?}, {:?})", self.tagger, self.decoding)
    }
}

impl<'a> Tagging<'a> {
    /// The chosen tag of each token.
    pub fn tags(&self) -> impl ExactSizeIterator<Item = &'a str> {
        self.tags.iter().map(|&tag| self.tagger.name(tag))
    }

    /// Every tag with its probability for the token at this position, given the whole sentence.
    /// The tags come in the order of [`Tagger::tags`].
    ///
    /// # Panics
    ///
    /// If the sentence has no such token.
    pub fn marginals(&self, token: usize) -> impl Iterator<Item = (&'a str, f64)> {
        self.probabilities(token).map(|(tag, probability)| (self.tagger.name(tag), probability))
    }

    fn probabilities(&self, token: usize) -> impl Iterator<Item = (TagId, f64)> {
        let contexts = &self.tagger.contexts;
        let columns = &self.marginals[token * contexts.column_count()..][..contexts.column_count()];
        let share = |tag| (columns[contexts.column(tag)] / contexts.sharers(tag) as f64).min(1.0);
        contexts.tags().map(move |tag| (tag, share(tag)))
    }

    /// Of tags that are equally likely, the commoner one.
    fn likeliest(&self, token: usize) -> TagId {
        let best = self
            .probabilities(token)
            .reduce(|best, next| if next.1 > best.1 { next } else { best });
        best.unwrap_or_default().0
    }
}
