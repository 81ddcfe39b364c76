//! The steps that checking and normalizing share, and what is remembered between passages.
//!
//! A passage is first read into a [`Plan`], which says which of its words are open to change. Each
//! distinct open word is searched for once, and each sentence is then decided as a whole.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::candidates::{Candidates, Depth, Finder};
use super::passage::{Ending, Layout, Occurrence, Passage};
use super::reader::Reader;
use super::vocabulary::WordIndex;
use super::word::{Standing, Word};
use crate::model::word_model::{History, WordId};
use crate::{Error, Model, Options, Result};

/// When the distinct words that were met have more bytes than this, they are forgotten before the
/// next passage. It is enough for some 100,000 words.
const MOST_WORD_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub(crate) struct Pipeline {
    pub(super) reader: Reader,
    depth: Depth,
    /// For each word of the reader's vocabulary. It is filled on demand, by any thread.
    found: Vec<Found>,
    /// That of an unfinished sentence at the end of the last passage.
    pub(super) history: Option<History>,
    pub(super) is_parallel: bool,
}

#[derive(Clone, Default)]
struct Found {
    candidates: OnceLock<Candidates>,
    /// What the word model sees of it where it stays as it is.
    words: OnceLock<Vec<WordId>>,
}

/// A passage that has been read.
pub(crate) struct Plan {
    pub(super) occurrences: Vec<Occurrence>,
    /// For each of them, whether it needs candidates.
    pub(super) is_open: Vec<bool>,
    pub(super) may_join: bool,
}

impl Plan {
    /// The stretches of `run` that are each decided at once, and which of their words are open.
    pub(super) fn segments(
        &self,
        run: Range<usize>,
    ) -> impl Iterator<Item = (&[Occurrence], &[bool])> {
        let mut end = run.start;
        self.occurrences[run].split_inclusive(|place| place.ending != Ending::None).map(
            move |places| {
                end += places.len();
                (places, &self.is_open[end - places.len()..end])
            },
        )
    }

    pub(crate) fn word_count(&self) -> usize {
        self.occurrences.iter().filter(|occurrence| occurrence.word.is_some()).count()
    }
}

impl Pipeline {
    pub(super) fn new(model: &Model) -> Self {
        let (depth, found) = Default::default();
        Self { reader: Reader::new(model), depth, found, history: None, is_parallel: false }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.reader.vocabulary.model
    }

    #[inline]
    pub(super) fn word(&self, word: WordIndex) -> &Word {
        &self.reader.vocabulary[word]
    }

    pub(super) fn begin_document(&mut self) {
        self.reader.begin_document();
        self.history = None;
    }

    pub(super) fn keep(&mut self, word: &str) {
        let rules = self.model().settings().text.case_rules;
        Arc::make_mut(&mut self.reader.vocabulary.kept).insert(word, rules);
        self.forget_words();
    }

    /// To be called whenever what was found may no longer hold.
    pub(super) fn forget_words(&mut self) {
        self.reader.vocabulary.clear();
        self.found.clear();
    }

    /// Fails if the limits make no sense, or if context is wanted and the word model is damaged.
    pub(super) fn set_depth(&mut self, depth: Depth) -> Result<()> {
        depth.options.check()?;
        if depth.uses_context {
            self.model().word_model()?;
        }
        if depth != self.depth {
            self.depth = depth;
            self.found.iter_mut().for_each(|found| *found = Found::default());
        }
        if self.reader.vocabulary.bytes() > MOST_WORD_BYTES {
            self.forget_words();
        }
        Ok(())
    }

    pub(super) fn intern(&mut self, written: &str) -> WordIndex {
        let word = self.reader.vocabulary.intern(written);
        self.found.resize_with(self.reader.vocabulary.len(), Found::default);
        word
    }

    pub(super) fn plan(
        &mut self,
        passage: Passage<'_>,
        is_open: impl Fn(&Occurrence, &Word) -> bool,
    ) -> Plan {
        let occurrences = self.reader.read(passage);
        self.found.resize_with(self.reader.vocabulary.len(), Found::default);
        let is_open =
            |place: &Occurrence| place.word.is_some_and(|word| is_open(place, self.word(word)));
        let is_open = occurrences.iter().map(is_open).collect();
        Plan { occurrences, is_open, may_join: passage.layout == Layout::Prose }
    }

    pub(super) fn finder(&self) -> Finder<'_> {
        let word_model = self.depth.uses_context.then(|| self.model().word_model().ok()).flatten();
        let spelling = self.reader.vocabulary.spelling();
        Finder { spelling, word_model: word_model.flatten(), depth: &self.depth }
    }

    pub(super) fn candidates(&self, word: WordIndex) -> &Candidates {
        self.found[word.index()].candidates.get_or_init(|| self.finder().find(self.word(word)))
    }

    pub(super) fn context_words(&self, word: WordIndex) -> &[WordId] {
        self.found[word.index()].words.get_or_init(|| {
            let word = self.word(word);
            self.finder().words(match (&word.standing, &word.listing) {
                (Standing::Settled(output), _) => output,
                (_, Some(listing)) => &listing.form,
                _ => &word.query,
            })
        })
    }
}

/// For a caller that runs the searches itself, on threads and under limits of its own.
impl Pipeline {
    /// The written words that deciding `plan` may need candidates for.
    pub(crate) fn open_words(&self, plan: &Plan) -> Vec<String> {
        let open = plan.occurrences.iter().zip(&plan.is_open);
        let words = open.flat_map(|(place, &is_open)| {
            [place.word.filter(|_| is_open), place.with_next.filter(|_| plan.may_join)]
        });
        words.flatten().map(|word| self.word(word).written.clone()).collect()
    }

    /// Searches for one of those words, with the options that `limit` makes of the usual ones.
    pub(crate) fn search(
        &self,
        written: &str,
        limit: impl Fn(&Options) -> Options,
    ) -> Result<Candidates> {
        let word = self
            .reader
            .vocabulary
            .find(written)
            .ok_or_else(|| Error::usage("the word was not read"))?;
        let depth = Depth { options: limit(&self.depth.options), ..self.depth.clone() };
        let found = Finder { depth: &depth, ..self.finder() }.find(self.word(word));
        found.error.clone().map_or(Ok(found), Err)
    }

    /// Sets the candidates of one of those words, unless it has them already.
    pub(crate) fn supply(&self, written: &str, candidates: impl FnOnce() -> Candidates) {
        if let Some(word) = self.reader.vocabulary.find(written) {
            self.found[word.index()].candidates.get_or_init(candidates);
        }
    }
}
