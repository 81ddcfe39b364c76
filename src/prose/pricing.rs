//! What a word's candidates cost in one place of a text, besides what the cascade charges.
//!
//! A word that the lexicon lacks is a misspelling, or else a name, an acronym or a rare word. Its
//! letters, its capitals and its repeats tell which.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::candidates::Candidate;
use super::passage::Occurrence;
use super::pipeline::Pipeline;
use super::vocabulary::WordIndex;
use super::word::Word;
use crate::model::unlisted::UnlistedCosts;
use crate::model::word_model::WordId;
use crate::text::case::CasePattern;
use crate::text::signs::{base_letters, letter_count};

/// A model without costs for this has units that say nothing, so there the word costs what its best
/// result does, plus this much if the result is believable, and less this much if not. It makes
/// the likelier of the two 50 times as likely.
const MARGIN: f64 = 4.0;
/// A believable result for a name has one edit at most for this many letters.
const LETTERS_PER_EDIT_OF_NAME: usize = 5;
/// One for any other word may have two edits, or one for this many letters.
const LETTERS_PER_EDIT: usize = 2;

/// The capitals of the words before and after one, if they are in its sentence.
type Neighbours = [Option<CasePattern>; 2];

/// What is added to the cost of one of the candidates of `word`.
pub(super) fn surcharge(
    pipeline: &Pipeline,
    word: WordIndex,
    candidate: &Candidate,
    place: &Occurrence,
) -> f64 {
    let (model, known) = (pipeline.model(), pipeline.word(word));
    let mut cost = 0.0;
    if let Some(UnlistedCosts { terms, .. }) =
        model.roles().unlisted.as_ref().filter(|_| candidate.is_name)
    {
        cost += if candidate.is_written { 0.0 } else { terms.name };
        cost += if known.pattern == CasePattern::Lower { terms.name_for_small } else { 0.0 };
    }
    if known.listing.is_some() && !candidate.is_written {
        let scales = &model.settings().scales;
        let is_rare = pipeline.context_words(word).iter().any(|word| !word.is_known());
        cost += scales.neighbour_cost + scales.neighbour_share * f64::from(place.unlisted_share);
        cost += if is_rare { scales.rare_word_cost } else { 0.0 };
    }
    cost
}

/// The unlisted word at `index` as its own candidate, and in today's letters if those differ. There
/// is none if nothing competes with it, or if the model's results say it all, as a trained model's do.
pub(super) fn as_written(
    pipeline: &Pipeline,
    places: &[Occurrence],
    index: usize,
    word_index: WordIndex,
) -> Vec<Candidate> {
    let (model, place, word) = (pipeline.model(), &places[index], pipeline.word(word_index));
    let (found, words) = (pipeline.candidates(word_index), pipeline.context_words(word_index));
    let rivals = &found.list[..found.rivals];
    let is_priced = model.roles().is_for_prose && model.has_lexicon() && !word.is_remembered;
    let is_missing = is_priced && !rivals.iter().any(|rival| rival.is_written);
    let Some(best) = rivals.first().or(found.respelled.as_ref()).filter(|_| is_missing) else {
        return Vec::new();
    };
    let capitals = Capitals::of(word, place, neighbours(pipeline, places, index));
    let Some(costs) = &model.roles().unlisted else {
        let margin = if is_believable(word, best, capitals) { MARGIN } else { -MARGIN };
        let cost = model.settings().fallback_cost.unwrap_or(best.cost + margin);
        return vec![Candidate::as_written(word, cost, words)];
    };
    let Some(respelled) = &found.respelled else {
        let cost = by_terms(costs, model.prepare(&word.query).text(), words, capitals, place);
        return vec![Candidate::as_written(word, cost, words)];
    };
    // What the rules gain is what speaks against the old letters.
    let cost = by_terms(costs, &respelled.result, &respelled.words, capitals, place);
    let mut candidates = vec![Candidate::as_written(word, cost - respelled.cost, words)];
    if !rivals.iter().any(|rival| rival.output == respelled.output) {
        candidates.push(Candidate { cost, ..respelled.clone() });
    }
    candidates
}

fn neighbours(pipeline: &Pipeline, places: &[Occurrence], index: usize) -> Neighbours {
    let pattern_of = |place: &Occurrence| {
        // The capital of a sentence's first word says nothing about its neighbour.
        let pattern = pipeline.word(place.word?).pattern;
        (pattern != CasePattern::Title || !place.begins_sentence).then_some(pattern)
    };
    [places[..index].last(), places.get(index + 1)].map(|place| place.and_then(pattern_of))
}

/// What a word's capitals mean where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Capitals {
    /// It has none, or its neighbours are in upper case too.
    Nothing,
    /// It begins a sentence, so it may be a name or not.
    FirstWord,
    Name {
        is_beside_capital: bool,
    },
    Acronym,
}

impl Capitals {
    fn of(word: &Word, place: &Occurrence, neighbours: Neighbours) -> Self {
        let is_beside = |pattern| neighbours.contains(&Some(pattern));
        let is_among_upper = is_beside(CasePattern::Upper) && !is_beside(CasePattern::Lower);
        match word.pattern {
            CasePattern::Lower | CasePattern::Slip => Self::Nothing,
            CasePattern::Upper if is_among_upper => Self::FirstWord,
            CasePattern::Upper | CasePattern::UpperWithEnding => Self::Acronym,
            CasePattern::Title if place.begins_sentence && place.repeats.as_name == 0 => {
                Self::FirstWord
            }
            CasePattern::Title | CasePattern::Mixed => {
                Self::Name { is_beside_capital: is_beside(CasePattern::Title) }
            }
        }
    }
}

fn by_terms(
    costs: &UnlistedCosts,
    word: &str,
    in_context: &[WordId],
    capitals: Capitals,
    place: &Occurrence,
) -> f64 {
    let terms = &costs.terms;
    let for_capitals = match capitals {
        Capitals::Nothing => 0.0,
        Capitals::FirstWord => terms.first_capital,
        Capitals::Name { is_beside_capital: false } => terms.capital,
        Capitals::Name { is_beside_capital: true } => terms.capital + terms.beside_capital,
        Capitals::Acronym => terms.acronym,
    };
    let for_accent = if word.nfd().any(is_combining_mark) { terms.accent } else { 0.0 };
    let for_repeats = terms.repeat * f64::from(place.repeats.all.max(1)).log2();
    let for_document = terms.unlisted_share * f64::from(place.unlisted_share);
    let for_context = match in_context {
        [] => terms.without_context,
        [word, ..] if word.is_known() => terms.in_word_model,
        _ => 0.0,
    };
    costs.of_letters(word) + for_context + for_capitals + for_accent + for_repeats + for_document
}

fn is_believable(word: &Word, best: &Candidate, capitals: Capitals) -> bool {
    let edits = strsim::osa_distance(&base_letters(&word.query), &base_letters(&best.output));
    let letters = letter_count(&word.query);
    match capitals {
        Capitals::Nothing => edits <= (letters / LETTERS_PER_EDIT).max(2),
        Capitals::FirstWord => edits <= (letters / LETTERS_PER_EDIT_OF_NAME).max(1),
        Capitals::Name { .. } | Capitals::Acronym => edits <= letters / LETTERS_PER_EDIT_OF_NAME,
    }
}
