//! The distinct words that have been met, so that each is judged and looked up once.

use std::ops::Index;
use std::sync::Arc;

use hashbrown::HashMap;

use super::kept::{Exceptions, KeptWords};
use super::spelling::Spelling;
use super::word::Word;
use crate::Model;

/// A word of a [`Vocabulary`]. They are numbered from 0 in the order in which they were met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct WordIndex(u32);

impl WordIndex {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(super) struct Vocabulary {
    pub(super) model: Model,
    /// Shared, since a service copies a checker for each request.
    pub(super) kept: Arc<KeptWords>,
    pub(super) exceptions: Exceptions,
    indexes: HashMap<Box<str>, WordIndex>,
    words: Vec<Word>,
    bytes: usize,
}

impl Vocabulary {
    pub(super) fn new(model: &Model) -> Self {
        let (kept, exceptions, indexes, words) = Default::default();
        Self { model: model.clone(), kept, exceptions, indexes, words, bytes: 0 }
    }

    pub(super) fn spelling(&self) -> Spelling<'_> {
        Spelling { model: &self.model, kept: &self.kept }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// The length of all words together.
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn find(&self, written: &str) -> Option<WordIndex> {
        self.indexes.get(written).copied()
    }

    pub(super) fn intern(&mut self, written: &str) -> WordIndex {
        if let Some(index) = self.find(written) {
            return index;
        }
        let index = WordIndex(self.words.len() as u32);
        self.words.push(Word::new(written, self.spelling(), &self.exceptions));
        self.bytes += written.len();
        self.indexes.insert(written.into(), index);
        index
    }

    /// Forgets the words that were met, but not what the user has said.
    pub(super) fn clear(&mut self) {
        self.indexes.clear();
        self.words.clear();
        self.bytes = 0;
    }
}

impl Index<WordIndex> for Vocabulary {
    type Output = Word;

    #[inline]
    fn index(&self, word: WordIndex) -> &Word {
        &self.words[word.index()]
    }
}
