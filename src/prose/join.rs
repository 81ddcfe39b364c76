//! Reading two neighbouring words as one.

use std::borrow::Cow;

use super::candidates::Candidate;
use super::passage::Occurrence;
use super::pipeline::Pipeline;
use super::recase::recased;
use super::vocabulary::WordIndex;
use super::word::Standing;
use crate::model::lexicon::LetterMatch;
use crate::model::word_model::ContextScales;
use crate::text::case::CasePattern;
use crate::text::tokenizer::TokenKind;

/// A candidate with its cost in the lattice.
type Join<'a> = (Cow<'a, Candidate>, f64);

/// The ways to read `pair` as one word. `is_open` tells which of the two have candidates.
pub(super) fn joins<'a>(
    pipeline: &'a Pipeline,
    scales: &ContextScales,
    pair: &[Occurrence],
    is_open: [bool; 2],
) -> Vec<Join<'a>> {
    let joinable = |place: &Occurrence| {
        let word = place.word.filter(|_| place.kind == TokenKind::Word)?;
        matches!(pipeline.word(word).standing, Standing::Ordinary | Standing::NoWord)
            .then_some(word)
    };
    let Some(words) = joinable(&pair[0]).zip(joinable(&pair[1])).filter(|_| pair[1].follows_space)
    else {
        return Vec::new();
    };
    let words = [(words.0, is_open[0]), (words.1, is_open[1])];
    match pair[0].with_next {
        Some(remembered) => remembered_joins(pipeline, remembered),
        None => listed_join(pipeline, scales, words).into_iter().collect(),
    }
}

/// A word and whether it is open.
type JoinedWord = (WordIndex, bool);

/// A part's likeliest reading as the model spells it, and what that costs.
fn best_reading(pipeline: &Pipeline, (word, is_open): JoinedWord) -> Option<(&str, f64)> {
    let best = is_open.then(|| pipeline.candidates(word).list.first()).flatten();
    let listing = pipeline.word(word).listing.as_ref();
    best.map(|best| (&*best.result, best.cost))
        .or(listing.map(|listing| (&*listing.form, listing.cost)))
}

/// The model's results for two words that it remembers together. Their costs are to be weighed
/// against the sum of those of the two words.
fn remembered_joins(pipeline: &Pipeline, pair: WordIndex) -> Vec<Join<'_>> {
    let found = pipeline.candidates(pair);
    let joined = found.list[..found.rivals].iter().filter(|candidate| !candidate.is_written);
    joined.map(|join| (Cow::Borrowed(join), join.cost)).collect()
}

/// The listed word that the two spell as they are written, or else as each is best read.
fn listed_join<'a>(
    pipeline: &'a Pipeline,
    scales: &ContextScales,
    parts: [JoinedWord; 2],
) -> Option<Join<'a>> {
    let (model, finder) = (pipeline.model(), pipeline.finder());
    let [first, second] = parts.map(|(word, _)| pipeline.word(word));
    let has_fitting_case = second.pattern == CasePattern::Lower
        || second.pattern == CasePattern::Upper && first.pattern != CasePattern::Lower;
    if finder.word_model.is_none() || !model.has_lexicon() || !has_fitting_case {
        return None;
    }
    let listed = |text: &str| model.lexicon_cost(text, LetterMatch::Exact);
    let written = [first, second]
        .map(|word| model.prepare(&word.query))
        .each_ref()
        .map(|word| word.text())
        .concat();
    let as_read = || {
        let [left, right] = [best_reading(pipeline, parts[0])?, best_reading(pipeline, parts[1])?];
        let read = Some([left.0, right.0].concat()).filter(|read| *read != written)?;
        let cost = listed(&read)?;
        Some((read, cost + left.1 - listed(left.0)? + right.1 - listed(right.0)?))
    };
    let (result, cost) = listed(&written).map(|cost| (written.clone(), cost)).or_else(as_read)?;
    let output = match second.pattern {
        CasePattern::Upper => finder.spelling.case_rules().upper(&result),
        _ => recased(model, first, &result, false),
    };
    let (cost, words) = (cost + scales.join_cost, finder.words(&result));
    let candidate = Candidate { output, result, cost, words, is_written: false, is_name: false };
    Some((Cow::Owned(candidate), cost))
}
