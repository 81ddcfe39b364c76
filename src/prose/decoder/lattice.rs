//! The readings of one sentence, before context has had its say.

use std::ops::Range;

use crate::model::word_model::{History, WordId};

/// A candidate of a [`WordLattice`]. They are numbered from 0 in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CandidateId(u32);

impl CandidateId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) span: Range<usize>,
    words: Range<usize>,
    pub(super) cost: f64,
}

/// Positions from 0 to the furthest that a candidate reaches, and candidates between them.
///
/// With one position between each two written words, a join is a candidate over two of them and a
/// split is a candidate of two words.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordLattice {
    candidates: Vec<Candidate>,
    words: Vec<WordId>,
    last_position: usize,
    /// What went before, if the lattice does not begin a sentence.
    pub(crate) history: Option<History>,
    /// Whether the sentence may go on after the lattice, so that no end is charged.
    pub(crate) is_unfinished: bool,
}

impl WordLattice {
    /// Makes it an empty, whole sentence again, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        self.candidates.clear();
        self.words.clear();
        (self.last_position, self.history, self.is_unfinished) = (0, None, false);
    }

    /// Adds a way of reading the positions of `span` as `words`, which may be none. Candidates may
    /// come in any order. One whose span is empty or whose cost is not finite is never chosen.
    pub(crate) fn add(
        &mut self,
        span: Range<usize>,
        words: impl IntoIterator<Item = WordId>,
        cost: f64,
    ) -> CandidateId {
        let first_word = self.words.len();
        self.words.extend(words);
        self.last_position = self.last_position.max(span.end);
        self.candidates.push(Candidate { span, words: first_word..self.words.len(), cost });
        CandidateId(self.candidates.len() as u32 - 1)
    }

    pub(super) fn last_position(&self) -> usize {
        self.last_position
    }

    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = CandidateId> + use<> {
        (0..self.candidates.len() as u32).map(CandidateId)
    }

    #[inline]
    pub(super) fn candidate(&self, id: CandidateId) -> &Candidate {
        &self.candidates[id.index()]
    }

    #[inline]
    pub(super) fn words(&self, id: CandidateId) -> &[WordId] {
        &self.words[self.candidate(id).words.clone()]
    }
}
