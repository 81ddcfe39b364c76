//! Scoring a model against pairs.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rapidfuzz::distance::levenshtein;
use serde::Serialize;

use super::Pairs;
use crate::model::memory::Memory;
use crate::{Error, Lookup, Model, Options, Result, Status};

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

/// One distinct pair with the model's answer.
struct Case<'a> {
    source: &'a str,
    target: &'a str,
    count: u64,
    answer: &'a str,
    /// The edit distance of the answer from the target.
    errors: u64,
    lookup: &'a Lookup,
    is_seen: bool,
}

/// Looks up every source of `pairs` on all cores, and compares the results with the targets.
/// Without a `k` in `options`, five results are looked at.
pub fn evaluate(model: &Model, pairs: &Pairs, options: &Options) -> Result<Evaluation> {
    let k = options.k.unwrap_or(5);
    let options = options.clone().k(k);
    let mut by_source: BTreeMap<&str, BTreeMap<&str, u64>> = BTreeMap::new();
    for (source, target, count) in pairs.iter() {
        *by_source.entry(source).or_default().entry(target).or_default() += u64::from(count);
    }
    let sources: Vec<&str> = by_source.keys().copied().collect();
    let lookups = model.lookup_batch(&sources, &options).into_iter().collect::<Result<Vec<_>>>()?;

    let memory = Memory::of(model);
    let mut cases = Vec::new();
    for ((&source, targets), lookup) in by_source.iter().zip(&lookups) {
        let answer = lookup.results.first().map_or(source, |best| &best.output);
        let is_seen =
            memory.as_ref().is_some_and(|memory| memory.contains(model.prepare(source).text()));
        cases.extend(targets.iter().map(|(&target, &count)| Case {
            source,
            target,
            count,
            answer,
            errors: edit_distance(answer, target),
            lookup,
            is_seen,
        }));
    }
    let all =
        scores(cases.iter()).ok_or_else(|| Error::invalid("there are no pairs to evaluate on"))?;
    let is_recalled =
        |case: &Case| case.target == if case.is_seen { case.answer } else { case.source };
    let mistakes = || cases.iter().filter(|case| case.answer != case.target);
    Ok(Evaluation {
        k,
        all,
        seen: scores(cases.iter().filter(|case| case.is_seen)),
        unseen: memory.as_ref().and_then(|_| scores(cases.iter().filter(|case| !case.is_seen))),
        memorization: memory.map(|_| total(cases.iter(), is_recalled) as f64 / all.pairs as f64),
        truncated: total(cases.iter(), |case| case.lookup.status == Status::Truncated),
        word_confusions: commonest(mistakes(), |case| {
            (Some(case.source), (case.target, case.answer))
        }),
        letter_confusions: commonest(mistakes(), |case| {
            (None, differing_parts(case.target, case.answer))
        }),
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
        accuracy_at_k: share(|case| {
            case.answer == case.target
                || case.lookup.results.iter().any(|result| result.output == case.target)
        }),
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

/// Two texts without their common beginning and end.
fn differing_parts<'a>(left: &'a str, right: &'a str) -> (&'a str, &'a str) {
    fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(left, right)| left == right).map(|(letter, _)| letter.len_utf8()).sum()
    }
    let prefix = shared_bytes(left.chars().zip(right.chars()));
    let (left, right) = (&left[prefix..], &right[prefix..]);
    let suffix = shared_bytes(left.chars().rev().zip(right.chars().rev()));
    (&left[..left.len() - suffix], &right[..right.len() - suffix])
}

/// Works 64 letters at a time, in a band that starts narrow and is doubled until the distance fits.
/// The time is that of the length times the distance.
fn edit_distance(left: &str, right: &str) -> u64 {
    let from_narrow = levenshtein::Args::default().score_hint(0);
    levenshtein::distance_with_args(left.chars(), right.chars(), &from_narrow) as u64
}
