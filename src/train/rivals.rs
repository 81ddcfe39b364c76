//! Targets that a seen word has not had yet, but may have next.
//!
//! A word that was seen once as *stein* can still be *steine*. What happened to other words tells
//! how likely that is. Where a source has a target only once, leaving that occurrence out makes the
//! target a surprise, which differs from the commonest in some ending: here, nothing becomes *e*.
//! The *rate* of such a change is its surprises over its opportunities, and a rival that it makes
//! is remembered as if it had been seen that fraction of a time.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use super::corpus::Example;

/// A change that was a surprise less often than this is taken for an accident.
const LEAST_SURPRISES: u32 = 2;
/// Added to the opportunities of each change, which keeps the rates of rare ones low.
const PRIOR_OPPORTUNITIES: f64 = 4.0;
/// A rival that is rarer than the commonest target by more than this could never be chosen.
const LEAST_ODDS: f64 = 0.002;
const MOST_RIVALS: usize = 3;

/// How a rival differs from the commonest target.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Change<'a> {
    /// It is the source itself.
    AsWritten,
    /// It is a known word with the second ending for the first, which may be the whole word.
    Ending(&'a str, &'a str),
}

pub(super) struct Rivals<'a> {
    known: HashSet<&'a str>,
    /// For each ending, what has taken its place.
    endings: HashMap<&'a str, Vec<&'a str>>,
    rates: HashMap<Change<'a>, f64>,
}

impl<'a> Rivals<'a> {
    /// `examples` must be sorted by source.
    pub(super) fn learn(examples: &'a [Example], listed: &'a BTreeMap<String, f64>) -> Self {
        let by_source = examples.chunk_by(|left, right| left.source == right.source);
        let repeated: Vec<_> = by_source.filter(|of_source| total(of_source) > 1.0).collect();
        let mut surprises = surprises(&repeated);
        surprises.retain(|_, count| *count >= LEAST_SURPRISES);
        let mut rivals =
            Self { known: HashSet::new(), endings: HashMap::new(), rates: HashMap::new() };
        for change in surprises.keys() {
            if let Change::Ending(old, new) = *change {
                rivals.endings.entry(old).or_default().push(new);
            }
        }
        if !rivals.endings.is_empty() {
            rivals.known.extend(listed.keys().map(String::as_str));
            rivals.known.extend(examples.iter().map(|example| &*example.target));
        }

        let possible: Vec<_> =
            repeated.par_iter().map(|own| rivals.possible(commonest(own))).collect();
        let mut opportunities = HashMap::<_, f64>::new();
        for (of_source, possible) in repeated.iter().zip(possible) {
            // Each of n occurrences is left out in turn, and is a surprise after n - 1 others.
            let weight = total(of_source) / (total(of_source) - 1.0);
            possible
                .iter()
                .for_each(|&(change, _)| *opportunities.entry(change).or_default() += weight);
        }
        for (change, count) in surprises {
            let tried = opportunities.get(&change).copied().unwrap_or_default();
            rivals
                .rates
                .insert(change, f64::from(count) / (tried.max(count.into()) + PRIOR_OPPORTUNITIES));
        }
        rivals
    }

    /// The likeliest rivals of one source's targets, each with the count that it deserves.
    pub(super) fn of(&self, of_source: &'a [Example]) -> Vec<(&'a str, f64)> {
        let (first, mut counts) = (commonest(of_source), BTreeMap::<&str, f64>::new());
        for (change, rival) in self.possible(first) {
            let count = counts.entry(rival).or_default();
            *count = self.rates.get(&change).map_or(*count, |rate| rate.max(*count));
        }
        let is_new = |rival: &str| of_source.iter().all(|example| example.target != rival);
        let least = LEAST_ODDS * first.count as f64;
        let mut rivals: Vec<_> =
            counts.into_iter().filter(|&(rival, count)| count >= least && is_new(rival)).collect();
        rivals.sort_by(|left, right| right.1.total_cmp(&left.1));
        rivals.truncate(MOST_RIVALS);
        rivals
    }

    /// The changes that apply to a source's commonest target, with their results.
    fn possible(&self, Example { source, target, .. }: &'a Example) -> Vec<(Change<'a>, &'a str)> {
        let mut found =
            Vec::from_iter((source != target).then_some((Change::AsWritten, &**source)));
        let mut changed = String::new();
        for cut in target.char_indices().map(|(cut, _)| cut).chain([target.len()]) {
            let (stem, old) = target.split_at(cut);
            for &new in self.endings.get(old).into_iter().flatten() {
                changed.clear();
                changed.extend([stem, new]);
                found.extend(
                    self.known.get(&*changed).map(|&rival| (Change::Ending(old, new), rival)),
                );
            }
        }
        found
    }
}

fn surprises<'a>(sources: &[&'a [Example]]) -> HashMap<Change<'a>, u32> {
    let mut counts = HashMap::new();
    for of_source in sources {
        for surprise in of_source.iter().filter(|example| example.count == 1) {
            let others = of_source.iter().filter(|other| other.target != surprise.target);
            let Some(usual) = others.max_by_key(|other| other.count) else { continue };
            let letters = usual.target.chars().zip(surprise.target.chars());
            let stem: usize = letters.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
            let change = match surprise.target == surprise.source {
                true => Change::AsWritten,
                false => Change::Ending(&usual.target[stem..], &surprise.target[stem..]),
            };
            *counts.entry(change).or_default() += 1;
        }
    }
    counts
}

fn total(of_source: &[Example]) -> f64 {
    of_source.iter().map(|example| example.count as f64).sum()
}

fn commonest(of_source: &[Example]) -> &Example {
    of_source
        .iter()
        .fold(&of_source[0], |most, next| if next.count > most.count { next } else { most })
}
