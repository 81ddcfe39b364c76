//! Deciding the words of a sentence together.
//!
//! Each open word adds its candidates to a lattice, and so does each pair of words that may be one.
//! The decoder finds the cheapest way through, and the probability of each candidate. Without a word
//! model that comes down to each word's cheapest candidate and its share of exp(−cost).

use std::borrow::Cow;
use std::ops::Range;

use super::candidates::{Candidate, Candidates, Finder};
use super::cued::CuedSentence;
use super::decoder::{CandidateId, Decoder, WordLattice};
use super::fit::close_fitting_words;
use super::join::joins;
use super::passage::{Ending, Occurrence};
use super::pipeline::{Pipeline, Plan};
use super::pricing::{as_written, surcharge};
use super::readings::Reading;
use super::vocabulary::WordIndex;
use crate::model::word_model::{ContextScales, History, WordId};

/// Threads take sentences in runs of about this many words.
#[cfg(feature = "parallel")]
const WORDS_PER_TASK: usize = 1000;

/// What was decided about one word, or about two that were joined.
pub(super) struct Choice<'a> {
    pub(super) places: &'a [Occurrence],
    /// `None` for a word that was not open, and for two that no search joined.
    pub(super) found: Option<&'a Candidates>,
    /// The chosen candidate and then its rivals, each with its probability. Empty for a word that was
    /// not open or has no candidates.
    pub(super) ranked: &'a [(&'a Candidate, f64)],
}

impl Choice<'_> {
    pub(super) fn bytes(&self) -> Range<usize> {
        self.places[0].bytes.start..self.places[self.places.len() - 1].bytes.end
    }
}

/// What `report` makes of each choice, in the order of the text, and the history at its end.
pub(super) fn decide<T: Send>(
    pipeline: &Pipeline,
    plan: &Plan,
    report: impl Fn(Choice<'_>) -> Option<T> + Sync,
) -> (Vec<T>, Option<History>) {
    let decide_run = |run: Range<usize>| {
        let mut sentences = Sentences::new(pipeline, plan);
        let reports = sentences.decide_run(run, &report);
        (reports, sentences.history)
    };
    #[cfg(feature = "parallel")]
    if pipeline.is_parallel && plan.occurrences.len() > WORDS_PER_TASK {
        use rayon::prelude::*;

        let runs: Vec<_> = runs(&plan.occurrences).into_par_iter().map(decide_run).collect();
        let history = runs.last().and_then(|(_, history)| *history);
        return (runs.into_iter().flat_map(|(reports, _)| reports).collect(), history);
    }
    decide_run(0..plan.occurrences.len())
}

/// The `k` best readings of each sentence that has anything to decide.
pub(super) fn readings(pipeline: &Pipeline, plan: &Plan, k: usize) -> Vec<Vec<Reading>> {
    let mut sentences = Sentences::new(pipeline, plan);
    let of_segment = |(places, is_open)| {
        sentences.prepare(places, is_open);
        if sentences.entries.is_empty() { None } else { sentences.readings(places, k) }
    };
    plan.segments(0..plan.occurrences.len()).filter_map(of_segment).collect()
}

/// Ranges of whole sentences.
#[cfg(feature = "parallel")]
fn runs(occurrences: &[Occurrence]) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for (index, occurrence) in occurrences.iter().enumerate() {
        if occurrence.begins_sentence && index - start >= WORDS_PER_TASK {
            runs.push(std::mem::replace(&mut start, index)..index);
        }
    }
    runs.push(start..occurrences.len());
    runs
}

/// One candidate of the lattice.
struct PlacedCandidate<'a> {
    id: CandidateId,
    /// Counted from the lattice's first word.
    span: Range<usize>,
    /// `None` for a word that just stays.
    candidate: Option<Cow<'a, Candidate>>,
}

struct Sentences<'a> {
    pipeline: &'a Pipeline,
    plan: &'a Plan,
    finder: Finder<'a>,
    scales: ContextScales,
    history: Option<History>,
    lattice: WordLattice,
    /// In the order of their ids, and so of their starts.
    entries: Vec<PlacedCandidate<'a>>,
    decoder: Decoder,
    cued: Option<CuedSentence<'a>>,
}

impl<'a> Sentences<'a> {
    fn new(pipeline: &'a Pipeline, plan: &'a Plan) -> Self {
        let finder = pipeline.finder();
        let (lattice, entries, decoder) = Default::default();
        let (scales, history) = (pipeline.model().settings().scales, pipeline.history);
        Self { pipeline, plan, finder, scales, history, lattice, entries, decoder, cued: None }
    }

    fn decide_run<T>(
        &mut self,
        run: Range<usize>,
        report: &impl Fn(Choice<'_>) -> Option<T>,
    ) -> Vec<T> {
        let mut reports = Vec::new();
        for (places, is_open) in self.plan.segments(run) {
            let is_open = self.prepare(places, is_open);
            let mut add = |choice: Choice<'_>| reports.extend(report(choice));
            if self.entries.is_empty() || self.decode(places, &is_open, &mut add).is_none() {
                places
                    .chunks(1)
                    .for_each(|places| add(Choice { places, found: None, ranked: &[] }));
            }
        }
        reports
    }

    /// Builds the lattice of `places`, or leaves it empty if there is nothing to decide. Returns which
    /// of them are still open.
    fn prepare(&mut self, places: &[Occurrence], is_open: &[bool]) -> Vec<bool> {
        let (mut is_open, history) =
            (is_open.to_vec(), self.history.filter(|_| !places[0].begins_sentence));
        close_fitting_words(self.pipeline, &self.scales, places, history, &mut is_open);
        let is_unfinished = places[places.len() - 1].ending != Ending::Sentence;
        let has_pairs = self.plan.may_join && places.iter().any(|place| place.with_next.is_some());
        let needs_word_model =
            self.finder.word_model.is_some() && (self.plan.may_join || is_unfinished);
        self.entries.clear();
        if is_open.contains(&true) || has_pairs || needs_word_model {
            self.build_lattice(places, &is_open);
            (self.lattice.is_unfinished, self.lattice.history) = (is_unfinished, history);
        }
        is_open
    }

    /// The `k` best readings of the lattice; `None` if it has no path.
    fn readings(&mut self, places: &[Occurrence], k: usize) -> Option<Vec<Reading>> {
        let decoded = self.decoder.decode(&self.lattice, self.finder.word_model, &self.scales)?;
        self.history = decoded.last_history();
        let edit = |id: &CandidateId| {
            let PlacedCandidate { span, candidate, .. } = &self.entries[id.index()];
            let bytes = places[span.start].bytes.start..places[span.end - 1].bytes.end;
            candidate.as_ref().filter(|one| !one.is_written).map(|one| (bytes, one.output.clone()))
        };
        let readings = decoded.k_best(k).into_iter().map(|path| {
            let edits = path.candidates.iter().filter_map(edit).collect();
            Reading { edits, cost: path.cost, probability: path.probability }
        });
        Some(readings.collect())
    }

    fn build_lattice(&mut self, places: &[Occurrence], is_open: &[bool]) {
        self.lattice.clear();
        self.cued = CuedSentence::new(self.pipeline, places, is_open);
        for (index, place) in places.iter().enumerate() {
            let entries_before = self.entries.len();
            if let Some(word) = place.word.filter(|_| is_open[index]) {
                self.add_candidates(places, index, word);
            }
            if self.entries.len() == entries_before {
                self.add_staying(index, place.word);
            }
            if let Some(pair) = places.get(index..index + 2).filter(|_| self.plan.may_join) {
                let is_open = [is_open[index], is_open[index + 1]];
                for (candidate, cost) in joins(self.pipeline, &self.scales, pair, is_open) {
                    self.add(index..index + 2, candidate, cost);
                }
            }
        }
    }

    fn add_staying(&mut self, index: usize, word: Option<WordIndex>) {
        let words = word.map_or(&[WordId::UNKNOWN][..], |word| self.pipeline.context_words(word));
        // A join is weighed against what its two words cost.
        let listing = word.and_then(|word| self.pipeline.word(word).listing.as_ref());
        let cost = listing.map_or(0.0, |listing| listing.cost) * self.scales.cascade_scale;
        let id = self.lattice.add(index..index + 1, words.iter().copied(), cost);
        self.entries.push(PlacedCandidate { id, span: index..index + 1, candidate: None });
    }

    fn add_candidates(&mut self, places: &[Occurrence], index: usize, word_index: WordIndex) {
        let (pipeline, found) = (self.pipeline, self.pipeline.candidates(word_index));
        let rivals = &found.list[..found.rivals];
        let cued = self.cued.as_ref().filter(|_| rivals.len() > 1);
        let cued_costs =
            cued.map(|cued| cued.costs(index, &pipeline.word(word_index).query, rivals));
        for (rank, candidate) in rivals.iter().enumerate() {
            let own_cost = cued_costs.as_ref().map_or(candidate.cost, |costs| costs[rank]);
            let cost = own_cost + surcharge(pipeline, word_index, candidate, &places[index]);
            self.add(index..index + 1, Cow::Borrowed(candidate), cost);
        }
        for candidate in as_written(pipeline, places, index, word_index) {
            let cost = candidate.cost;
            self.add(index..index + 1, Cow::Owned(candidate), cost);
        }
    }

    fn add(&mut self, span: Range<usize>, candidate: Cow<'a, Candidate>, cost: f64) {
        let words = candidate.words.iter().copied();
        let id = self.lattice.add(span.clone(), words, cost * self.scales.cascade_scale);
        self.entries.push(PlacedCandidate { id, span, candidate: Some(candidate) });
    }

    /// `None`, with nothing reported, if no path leads through the lattice.
    fn decode(
        &mut self,
        places: &[Occurrence],
        is_open: &[bool],
        report: &mut impl FnMut(Choice<'_>),
    ) -> Option<()> {
        let decoded = self.decoder.decode(&self.lattice, self.finder.word_model, &self.scales)?;
        self.history = decoded.last_history();
        let mut ranked = Vec::new();
        for &id in decoded.best_path() {
            let span = self.entries[id.index()].span.clone();
            let first = self.entries[..id.index()].iter().rposition(|entry| entry.span != span);
            let rivals = self.entries[first.map_or(0, |before| before + 1)..].iter();
            let rivals =
                rivals.take_while(|entry| entry.span == span).filter(|entry| entry.id != id);
            ranked.clear();
            for entry in [&self.entries[id.index()]].into_iter().chain(rivals) {
                ranked.extend(
                    entry.candidate.as_deref().map(|one| (one, decoded.posterior(entry.id))),
                );
            }
            if let Some(rivals) = ranked.get_mut(1..) {
                rivals.sort_by(|left, right| right.1.total_cmp(&left.1));
            }
            let searched = match &places[span.clone()] {
                [only] => only.word.filter(|_| is_open[span.start]),
                joined => joined[0].with_next,
            };
            let is_remembered = searched.is_some_and(|word| self.pipeline.word(word).is_remembered);
            for (_, share) in &mut ranked {
                *share = self.scales.confidence(*share, is_remembered);
            }
            let found = searched.map(|word| self.pipeline.candidates(word));
            report(Choice { places: &places[span], found, ranked: &ranked });
        }
        Some(())
    }
}
