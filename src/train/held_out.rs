//! Choosing words to tune on, and listing their candidates with a model that has not seen them.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::align::MAX_LETTERS;
use super::corpus::{Corpus, Example};
use super::estimate::Estimate;
use super::features::Features;
use super::tune::Ranking;
use crate::{Candidate, Options, Result, Searcher};

/// More words than this change the scales little.
const ENOUGH_WORDS: usize = 4000;
/// A fold withholds at most one source in this many.
const FOLD_SHARE: usize = 6;
const MAX_FOLDS: usize = 5;
/// The limits of the search for each word's candidates.
const CANDIDATES: usize = 12;
const BEAM: f64 = 8.0;
const MAX_STEPS: u64 = 30_000;

/// Pairs to tune on, whose sources are kept from the model that lists their candidates.
pub(super) struct Fold<'a> {
    pub(super) examples: Vec<&'a Example>,
}

/// The new words of `dev`, and while those are too few, the rarest words of the corpus: a word
/// that occurs once is the best stand-in for one that does not occur.
pub(super) fn folds<'a>(corpus: &'a Corpus, dev: &'a [Example]) -> Vec<Fold<'a>> {
    let mut counts: HashMap<&str, u64> = HashMap::new();
    for example in &corpus.examples {
        *counts.entry(&example.source).or_default() += example.count;
    }
    let mut new = shuffled(dev.iter().filter(|example| !counts.contains_key(&*example.source)));
    new.truncate(ENOUGH_WORDS);
    let missing = ENOUGH_WORDS - new.len();

    let mut rarest = shuffled(corpus.examples.iter());
    rarest.sort_by_key(|example| counts[&*example.source]);
    let singletons = rarest.iter().take_while(|example| counts[&*example.source] == 1).count();
    rarest.truncate(singletons.max(rarest.len() / 2).min(missing));

    let mut folds = vec![new];
    if let fold_size @ 1.. = counts.len() / FOLD_SHARE {
        folds.extend(rarest.chunks(fold_size).take(MAX_FOLDS).map(<[_]>::to_vec));
    }
    folds.into_iter().filter(|fold| !fold.is_empty()).map(|examples| Fold { examples }).collect()
}

/// The examples that are short enough to tune on, in an arbitrary but fixed order.
fn shuffled<'a>(examples: impl Iterator<Item = &'a Example>) -> Vec<&'a Example> {
    let is_short = |example: &&Example| example.source.chars().count() <= MAX_LETTERS;
    let mut examples: Vec<_> = examples.filter(is_short).collect();
    examples.sort_by_cached_key(|example| crc32fast::hash(example.source.as_bytes()));
    examples
}

impl Fold<'_> {
    /// The parts of a model that knows neither these sources nor, through them, their targets.
    pub(super) fn estimate<'c>(&self, corpus: &'c Corpus) -> Result<Estimate<'c>> {
        let withheld: BTreeSet<&str> =
            self.examples.iter().map(|example| &*example.source).collect();
        Estimate::new(corpus, |source| !withheld.contains(source))
    }
}

/// The best candidates for each of `examples` under `scales`.
pub(super) fn rank(
    estimate: &Estimate,
    scales: &Features,
    examples: &[&Example],
) -> Result<Vec<Ranking>> {
    let model = estimate.cascade(scales, &[])?.build()?;
    let options = Options::new().k(CANDIDATES).beam(BEAM).approximate(BEAM).max_steps(MAX_STEPS);
    let rank_one = |searcher: &mut Searcher, example: &&Example| {
        let mut ranking = Ranking { candidates: Vec::new(), right: None };
        for Candidate { output, .. } in searcher.lookup(&example.source, &options)?.results {
            let Some(features) = estimate.features(&example.source, &output, scales) else {
                continue;
            };
            if output == example.target {
                ranking.right = Some(ranking.candidates.len());
            }
            ranking.candidates.push(features);
        }
        Ok(ranking)
    };
    examples.par_iter().map_init(|| model.searcher(), rank_one).collect()
}
