//! The answers to recent words.

use std::num::NonZeroUsize;

use lru::LruCache;

use super::Lookup;
use crate::{Options, Status};

/// Larger answers are not kept, so that the number of words also bounds the memory.
const LARGEST_ENTRY_BYTES: usize = 4096;

pub(super) struct ResultCache {
    answers: LruCache<Box<str>, Lookup>,
    /// The options that all answers were found with.
    options: Options,
}

impl ResultCache {
    pub(super) fn new(words: NonZeroUsize) -> Self {
        Self { answers: LruCache::sparse(words), options: Options::new() }
    }

    pub(super) fn get(&mut self, word: &str, options: &Options) -> Option<&Lookup> {
        if self.options != *options {
            self.answers.clear();
            self.options = options.clone();
        }
        self.answers.get(word)
    }

    /// Keeps the answer to the last word that `get` did not have.
    pub(super) fn put(&mut self, word: &str, answer: &Lookup) {
        let may_be_chance = answer.status == Status::Truncated && self.options.timeout.is_some();
        if !may_be_chance && word.len() + footprint(answer) <= LARGEST_ENTRY_BYTES {
            self.answers.put(word.into(), answer.clone());
        }
    }
}

fn footprint(answer: &Lookup) -> usize {
    let shares = answer.results.iter().flat_map(|result| &result.stages);
    let shares = shares.map(|share| size_of_val(share) + share.stage.len() + share.output.len());
    let results = answer.results.iter().map(|result| size_of_val(result) + result.output.len());
    results.chain(shares).sum()
}
