//! Scoring a model against pairs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::Pairs;
use super::cases::{Case, Found};
use crate::model::memory::Memory;
use crate::model::word_model::WordModel;
use crate::model::word_model::cues::differing_parts;
use crate::{Error, Model, Options, Result};

const DEFAULT_K: usize = 5;
const BANDS: usize = 10;

/// How a model did on some pairs. Each pair counts as often as it occurs.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// How many results were looked at for [`Scores::accuracy_at_k`].
    pub k: usize,
    /// Over all pairs.
    pub all: Scores,
    /// Over the pairs whose source a trained model remembers. `None` if there is no such pair.
    pub seen: Option<Scores>,
    /// Over its other pairs. `None` if there is none, or if the model was not trained.
    pub unseen: Option<Scores>,
    /// The accuracy of giving each seen word its commonest target and leaving the rest alone.
    /// `None` if the model was not trained.
    pub memorization: Option<f64>,
    /// How many of the pairs had a lookup that reached a limit of steps or time.
    pub truncated: u64,
    /// The wrong answers, the commonest first.
    pub word_confusions: Vec<Confusion>,
    /// The same without the source, and without what the two words share at their ends.
    pub letter_confusions: Vec<Confusion>,
    /// Whether the results were ranked by their sentence.
    pub in_context: bool,
    /// How often the changes of each confidence are right, from the least confident up.
    pub calibration: Vec<ConfidenceBand>,
}

/// Figures for a set of pairs. All but the first are fractions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scores {
    /// How many pairs there are.
    pub pairs: u64,
    /// How often the best result is the target. Where there is no result, the source stands in.
    pub accuracy: f64,
    /// How often the target is among the best k.
    pub accuracy_at_k: f64,
    /// The Levenshtein distance of the best results from the targets, over the targets' length.
    pub character_error_rate: f64,
    /// The accuracy of leaving every word alone.
    pub identity: f64,
}

/// A mistake, and how often it was made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Confusion {
    /// The word that was looked up; `None` for a confusion of letters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// What was right.
    pub expected: String,
    /// What the model gave.
    pub found: String,
    /// How often.
    pub count: u64,
}

/// The changes whose confidence lies in one tenth of the scale.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ConfidenceBand {
    /// How many there are.
    pub changes: u64,
    /// Their mean confidence.
    pub confidence: f64,
    /// The fraction of them that is right.
    pub accuracy: f64,
}

/// Looks up every source of `pairs` on all cores, and compares the results with the targets.
/// Without a `k` in `options`, five results are looked at. If the model has context and the pairs
/// read as a text, the results are ranked by their sentence.
///
/// # Errors
///
/// Without pairs, and if a lookup fails.
pub fn evaluate(model: &Model, pairs: &Pairs, options: &Options) -> Result<Evaluation> {
    evaluate_with(model, model.word_model()?, pairs, options)
}

/// As [`evaluate`], but word by word.
///
/// # Errors
///
/// As [`evaluate`].
pub fn evaluate_without_context(
    model: &Model,
    pairs: &Pairs,
    options: &Options,
) -> Result<Evaluation> {
    evaluate_with(model, None, pairs, options)
}

fn evaluate_with(
    model: &Model,
    word_model: Option<&WordModel>,
    pairs: &Pairs,
    options: &Options,
) -> Result<Evaluation> {
    let k = options.k.unwrap_or(DEFAULT_K);
    let found = Found::new(model, word_model, pairs, &options.clone().k(k))?;
    let (cases, in_context) = found.cases(pairs, k);
    let is_trained = Memory::of(model).is_some();
    let all =
        scores(cases.iter()).ok_or_else(|| Error::invalid("there are no pairs to evaluate on"))?;
    let is_recalled =
        |case: &Case| case.target == if case.is_seen { case.answer_alone } else { case.source };
    let mistakes = || cases.iter().filter(|case| case.answer != case.target);
    Ok(Evaluation {
        k,
        all,
        seen: scores(cases.iter().filter(|case| case.is_seen)),
        unseen: scores(cases.iter().filter(|case| is_trained && !case.is_seen)),
        memorization: is_trained
            .then(|| total(cases.iter(), is_recalled) as f64 / all.pairs as f64),
        truncated: total(cases.iter(), |case| case.is_truncated),
        word_confusions: commonest(mistakes(), |case| {
            (Some(case.source), (case.target, case.answer))
        }),
        letter_confusions: commonest(mistakes(), |case| {
            (None, differing_parts(case.target, case.answer))
        }),
        in_context,
        calibration: (0..BANDS).filter_map(|index| band(&cases, index)).collect(),
    })
}

fn band(cases: &[Case], index: usize) -> Option<ConfidenceBand> {
    let is_within =
        |case: &&Case| ((case.confidence * BANDS as f64) as usize).min(BANDS - 1) == index;
    let within = || cases.iter().filter(|case| case.answer != case.source).filter(is_within);
    let changes = total(within(), |_| true);
    let confidence: f64 = within().map(|case| case.count as f64 * case.confidence).sum();
    (changes > 0).then(|| ConfidenceBand {
        changes,
        confidence: confidence / changes as f64,
        accuracy: total(within(), |case| case.answer == case.target) as f64 / changes as f64,
    })
}

/// The sum of `value` over all occurrences.
fn total<'a, T: Into<u64>>(
    cases: impl Iterator<Item = &'a Case<'a>>,
    value: impl Fn(&Case) -> T,
) -> u64 {
    cases.map(|case| case.count * value(case).into()).sum()
}

fn scores<'a>(cases: impl Iterator<Item = &'a Case<'a>> + Clone) -> Option<Scores> {
    let pairs = total(cases.clone(), |_| true);
    let share = |holds: fn(&Case) -> bool| total(cases.clone(), holds) as f64 / pairs as f64;
    let errors = total(cases.clone(), |case| case.errors);
    let letters = total(cases.clone(), |case| case.target.chars().count() as u64);
    (pairs > 0).then(|| Scores {
        pairs,
        accuracy: share(|case| case.answer == case.target),
        accuracy_at_k: share(|case| case.is_among_best),
        character_error_rate: errors as f64 / letters as f64,
        identity: share(|case| case.source == case.target),
    })
}

fn commonest<'a>(
    mistakes: impl Iterator<Item = &'a Case<'a>>,
    kind: impl Fn(&Case<'a>) -> (Option<&'a str>, (&'a str, &'a str)),
) -> Vec<Confusion> {
    let mut counts = BTreeMap::new();
    mistakes.for_each(|case| *counts.entry(kind(case)).or_default() += case.count);
    let confusions = counts.into_iter().map(|((source, (expected, found)), count)| Confusion {
        source: source.map(str::to_owned),
        expected: expected.to_owned(),
        found: found.to_owned(),
        count,
    });
    let mut confusions: Vec<_> = confusions.collect();
    confusions.sort_by_key(|confusion| Reverse(confusion.count));
    confusions
}
