//! The distinct words that have been met, so that each is judged and looked up once.

use std::ops::Index;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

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
    /// Short words of which it is known that they are right, and nothing else. They are packed into
    /// numbers, so that finding one takes a single read of memory.
    right_words: HashSet<u128>,
    bytes: usize,
}

impl Vocabulary {
    pub(super) fn new(model: &Model) -> Self {
        let (kept, exceptions, indexes, words, right_words) = Default::default();
        Self { model: model.clone(), kept, exceptions, indexes, words, right_words, bytes: 0 }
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

    /// Whether the lexicon has the first `length` bytes of `text` as they are written. It may miss a
    /// long word.
    #[inline]
    pub(super) fn is_surely_right(&mut self, text: &str, length: usize) -> bool {
        let Some(key) = packed(text.as_bytes(), length) else { return false };
        let letters = &text[..length];
        if self.right_words.contains(&key) {
            return true;
        }
        let is_right = match self.find(letters) {
            Some(word) => self[word].is_listed_as_written(),
            None => self.spelling().listing(letters).is_some_and(|listing| listing.has_right_case),
        };
        if is_right {
            self.right_words.insert(key);
            self.bytes += letters.len();
        }
        is_right
    }

    /// Forgets the words that were met, but not what the user has said.
    pub(super) fn clear(&mut self) {
        self.indexes.clear();
        self.words.clear();
        self.right_words.clear();
        self.bytes = 0;
    }
}

/// The first `length` bytes as one number, if they fit.
#[inline]
fn packed(text: &[u8], length: usize) -> Option<u128> {
    let unused_bits = u8::BITS * size_of::<u128>().checked_sub(length)? as u32;
    // Reading past the word and shifting the rest out is much quicker than copying it.
    let window = text.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; size_of::<u128>()];
        padded[..text.len()].copy_from_slice(text);
        padded
    });
    u128::from_le_bytes(window).checked_shl(unused_bits)
}

impl Index<WordIndex> for Vocabulary {
    type Output = Word;

    #[inline]
    fn index(&self, word: WordIndex) -> &Word {
        &self.words[word.index()]
    }
}
