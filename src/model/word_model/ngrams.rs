//! What the decoder asks of a word model.

use super::cues::Cues;
use super::machine::{Machine, ROOT};
use crate::Result;
use crate::fst::{ArcIter, Label, StateId, SymbolTable};
use crate::grammar::{BackoffModel, Counts, Token};
use crate::storage::{SectionReader, SectionWriter};
use crate::text::signs::plain;

/// A word, as one [`WordModel`] knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WordId(Label);

impl WordId {
    /// Any word that the model lacks, and what stands for a word where there is no model.
    pub(crate) const UNKNOWN: Self = Self(Label::RHO);

    pub(crate) fn is_known(self) -> bool {
        self.0 != Label::RHO
    }
}

/// As much of the words so far as makes a difference to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct History(StateId);

impl History {
    /// Where nothing is known of what went before, not even that a sentence began.
    pub(crate) const NONE: Self = Self(ROOT);
}

/// An n-gram model of words. Its costs are negative natural logarithms, and always finite.
///
/// All words that it lacks are one word, which costs what the model's `<unk>` does.
#[derive(Clone)]
pub(crate) struct WordModel {
    words: Machine,
    /// Only a trained model has them.
    pub(crate) cues: Option<Cues>,
}

impl WordModel {
    pub(super) fn new(words: Machine) -> Self {
        Self { words, cues: None }
    }

    /// `symbols` name the words of `ngrams`, and `prepare` gives the form in which each is looked up.
    /// Of words that it makes alike, the commonest is found. Fails if `<unk>` is not listed.
    pub(crate) fn from_ngrams(
        ngrams: &BackoffModel,
        symbols: SymbolTable,
        prepare: impl Fn(&str) -> String,
    ) -> Result<Self> {
        let fst = ngrams.to_fst(symbols)?;
        let words = fst.symbols().iter().map(|(_, word)| prepare(&plain(word)));
        Machine::new(fst.clone(), words).map(Self::new)
    }

    /// The Kneser-Ney model of `sentences` of prepared words, pruned to `size` n-grams.
    pub(crate) fn estimate(
        sentences: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>,
        order: usize,
        size: usize,
    ) -> Result<Self> {
        let (mut symbols, mut counts) = (SymbolTable::new(), Counts::new(order));
        for sentence in sentences {
            let words = sentence.into_iter().filter(|word| !word.as_ref().is_empty());
            counts.add(words.map(|word| Token::symbol(symbols.intern(&plain(word.as_ref())))));
        }
        Self::from_ngrams(&counts.into_model().pruned(size), symbols, str::to_owned)
    }

    /// `word` must be as the model prepares it. Apostrophes and hyphens may have any form.
    #[inline]
    pub(crate) fn word(&self, word: &str) -> WordId {
        WordId(self.words.label(&plain(word)))
    }

    /// The words of one prepared output, which has spaces between them.
    pub(crate) fn words(&self, output: &str) -> impl Iterator<Item = WordId> {
        output.split_whitespace().map(|word| self.word(word))
    }

    /// The history at the start of a sentence.
    pub(crate) fn start(&self) -> History {
        History(self.words.start())
    }

    /// The history after `word`, and the word's cost there, backoffs included.
    #[inline]
    pub(crate) fn step(&self, history: History, word: WordId) -> (History, f64) {
        let (state, cost) = self.words.step(history.0, word.0);
        (History(state), cost)
    }

    /// The cost of `word` where nothing is known of its neighbours.
    #[inline]
    pub(crate) fn unigram_cost(&self, word: WordId) -> f64 {
        self.words.unigram_cost(word.0)
    }

    /// The cost of ending the sentence.
    pub(crate) fn end_cost(&self, history: History) -> f64 {
        self.words.end_cost(history.0)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.words.write(writer);
        writer.optional(self.cues.as_ref(), |writer, cues| cues.write(writer));
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { words: Machine::read(reader)?, cues: reader.optional(Cues::read)? })
    }
}
