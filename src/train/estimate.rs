//! All parts of a model, estimated from some of the examples and not yet scaled.

use std::collections::{BTreeMap, BTreeSet};

use super::channel::Channel;
use super::corpus::{Corpus, Example};
use super::features::{Feature, Features, rounded};
use super::joint::JointModel;
use super::letters::letter_model;
use super::memory::{MemoryBuilder, TIE_BREAK, remembered_costs};
use super::rivals::Rivals;
use super::separators::Separators;
use super::vocabulary::{Evidence, Vocabulary};
use crate::fst::{ArcIter, Cost, Fst, FstBuilder};
use crate::model::memory::{TRAINED_STAGE, memory_branch};
use crate::text::signs::is_word_part;
use crate::{Model, ModelBuilder, Result};

/// The default width of the search. An exact one almost always agrees, but takes very long on a few
/// words.
pub(super) const APPROXIMATE: f64 = 8.0;
const TARGET_LETTERS_ORDER: usize = 7;
/// Generic edits write at most this many different letters: the commonest.
const MAX_WRITABLE: usize = 60;
/// A letter that is rarer than this in the known words is not written by generic edits.
const LEAST_LETTER_SHARE: f64 = 2e-4;

pub(super) struct Estimate<'a> {
    corpus: &'a Corpus,
    channel: Channel<'a>,
    target_letters: Fst,
    vocabulary: Vocabulary,
}

impl<'a> Estimate<'a> {
    /// From the examples whose source `keeps` accepts, of which there must be one.
    pub(super) fn new(corpus: &'a Corpus, keeps: impl Fn(&str) -> bool) -> Result<Self> {
        let examples: Vec<_> =
            corpus.examples.iter().filter(|example| keeps(&example.source)).collect();
        let targets: BTreeSet<&str> = examples.iter().map(|example| &*example.target).collect();
        let words = known_words(corpus, &examples);
        let separators = Separators::new(&examples);
        let (vocabulary, (joint, target_letters)) = rayon::join(
            || Vocabulary::new(&words, &separators),
            || {
                let paths: Vec<_> = examples.iter().map(|example| &*example.alignment).collect();
                let joint = JointModel::estimate(&corpus.graphones, &paths);
                (joint, letter_model(TARGET_LETTERS_ORDER, targets.iter().copied()))
            },
        );
        let channel = Channel::new(joint, common_letters(words.keys().copied()), &separators);
        Ok(Self { corpus, channel, target_letters: target_letters?, vocabulary })
    }

    fn letter_models(&self) -> impl Iterator<Item = (&'static str, Feature, &Fst)> {
        let of_lists =
            self.corpus.list_letters.iter().map(|fst| ("list-letters", Feature::ListLetters, fst));
        of_lists.chain([("target-letters", Feature::TargetLetters, &self.target_letters)])
    }

    /// The features of the cheapest way from `source` to `target`, if there is one.
    pub(super) fn features(
        &self,
        source: &str,
        target: &str,
        scales: &Features,
    ) -> Option<Features> {
        let mut features =
            self.channel.features(source, target, scales)? + self.vocabulary.features(target);
        for (_, feature, model) in self.letter_models() {
            let (letters, end) = costs_in(model, target);
            features[feature] = (letters + end).to_f64() as f32;
        }
        Some(features)
    }

    /// The cascade, which remembers `examples`. They must be sorted by source.
    pub(super) fn cascade(&self, scales: &Features, examples: &[Example]) -> Result<ModelBuilder> {
        let mut later = vec![("vocabulary", self.vocabulary.compile(scales)?)];
        for (name, feature, model) in
            self.letter_models().filter(|&(_, feature, _)| scales[feature] > 0.0)
        {
            let scale = f64::from(scales[feature]);
            later.push((name, model.with_costs(|cost| Ok(rounded(cost.to_f64() * scale)))?));
        }
        let mut first = FstBuilder::new();
        let channel = self.channel.compile(scales, &mut first)?;
        self.memory(scales, examples, &later).compile(channel, &mut first);
        let first = first.build()?;
        let builder =
            Model::builder().trained(memory_branch(&first)).stage(TRAINED_STAGE, first.compact());
        Ok(later
            .into_iter()
            .fold(builder, |builder, (name, stage)| builder.stage(name, stage.compact())))
    }

    fn memory(
        &self,
        scales: &Features,
        examples: &[Example],
        later: &[(&str, Fst)],
    ) -> MemoryBuilder {
        let by_model = |example: &Example| {
            let is_alignable = !example.alignment.is_empty();
            let features =
                is_alignable.then(|| self.features(&example.source, &example.target, scales));
            features.flatten().map_or(Cost::INFINITY, |features| features.cost(scales))
        };
        let later_costs = |target: &str| {
            let parts = later.iter().map(|(_, stage)| costs_in(stage, target));
            parts.fold((Cost::ZERO, Cost::ZERO), |sum, part| (sum.0 + part.0, sum.1 + part.1))
        };
        let (mut memory, rivals) =
            (MemoryBuilder::default(), Rivals::learn(examples, &self.corpus.listed));
        for of_source in examples.chunk_by(|left, right| left.source == right.source) {
            let source = &of_source[0].source;
            let apart = self.corpus.apart.get(source).copied();
            let ranked = remembered_costs(of_source, rivals.of(of_source), apart, by_model);
            // The memory refunds in advance what later stages will charge. A rarer target must not
            // get so far ahead by that as to push the commonest out of the beam.
            let (commonest, lowest) = ranked[0];
            let least = (lowest + Cost::saturating(TIE_BREAK - APPROXIMATE))
                .minus(later_costs(commonest).1);
            for (rank, (target, total)) in ranked.into_iter().enumerate() {
                let (letters, end) = later_costs(target);
                let cost = total.minus(letters + end);
                memory.insert(source, target, if rank == 0 { cost } else { cost.max(least) });
            }
        }
        memory
    }
}

fn known_words<'a>(corpus: &'a Corpus, examples: &[&'a Example]) -> BTreeMap<&'a str, Evidence> {
    let listed = |rarity| Evidence { rarity: Some(rarity), ..Evidence::default() };
    let mut words: BTreeMap<_, _> =
        corpus.listed.iter().map(|(word, &rarity)| (&**word, listed(rarity))).collect();
    for example in examples {
        let evidence = words.entry(&example.target).or_default();
        evidence.count += example.count;
        evidence.spellings += 1;
    }
    // The vocabulary is deterministic: with `a lot` in it, no other word could follow `a `.
    let is_phrase = |text: &str| {
        let parts = text.split(|letter| !is_word_part(letter));
        parts.clone().count() > 1 && parts.into_iter().all(|part| words.contains_key(part))
    };
    let targets = examples.iter().map(|example| &*example.target);
    let phrases: Vec<_> =
        targets.filter(|&text| !corpus.listed.contains_key(text) && is_phrase(text)).collect();
    for phrase in phrases {
        words.remove(phrase);
    }
    words
}

fn common_letters<'a>(words: impl Iterator<Item = &'a str>) -> BTreeSet<char> {
    let mut counts = hashbrown::HashMap::<char, usize>::new();
    words.flat_map(str::chars).for_each(|letter| *counts.entry(letter).or_default() += 1);
    let least = counts.values().sum::<usize>() as f64 * LEAST_LETTER_SHARE;
    let mut common: Vec<_> =
        counts.into_iter().filter(|&(_, count)| count as f64 >= least).collect();
    common.sort_unstable_by_key(|&(letter, count)| (std::cmp::Reverse(count), letter));
    common.into_iter().take(MAX_WRITABLE).map(|(letter, _)| letter).collect()
}

/// What a deterministic acceptor charges for the letters of `text`, and for ending there.
fn costs_in(acceptor: &Fst, text: &str) -> (Cost, Cost) {
    let walked = text.chars().try_fold((acceptor.start(), Cost::ZERO), |(state, cost), letter| {
        let arc = acceptor.matching_arcs(state, acceptor.symbols().char_label(letter)).next()?;
        Some((arc.target, cost + arc.cost))
    });
    walked.map_or((Cost::INFINITY, Cost::ZERO), |(state, cost)| (cost, acceptor.final_cost(state)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tuning is sound only if this holds.
    #[test]
    fn the_cascade_charges_the_scaled_features_and_a_constant() {
        let pairs = [
            ("vnto", "unto"),
            ("haue", "have"),
            ("shal", "shall"),
            ("newes", "news"),
            ("tis", "it is"),
            ("euer", "ever"),
        ];
        let list = [("love", 90.0), ("never", 20.0), ("the", 900.0), ("less", 5.0), ("all", 70.0)];
        let list = list.map(|(word, count)| (word.to_owned(), Some(count))).to_vec();
        let corpus = Corpus::new(&pairs.into_iter().collect(), &[list], None).unwrap();
        let estimate = Estimate::new(&corpus, |_| true).unwrap();
        let mut scales = Feature::PRIORS;
        (scales[Feature::Change], scales[Feature::JointBigram]) = (-2.0, -0.2);
        let model = estimate.cascade(&scales, &[]).unwrap().build().unwrap();
        for source in
            ["neuer", "loueles", "teh", "al the", "ſal", "e", "nēu\u{364}er", "shaall", "allthe"]
        {
            let results = model.lookup(source, 20).unwrap().results;
            let gaps = results.iter().map(|result| {
                let features = estimate.features(source, &result.output, &scales).unwrap();
                result.cost - f64::from(features.dot(&scales))
            });
            let gaps: Vec<f64> = gaps.collect();
            assert!(gaps.iter().all(|gap| (gap - gaps[0]).abs() < 1e-3), "{source}: {gaps:?}");
            assert!(results[0].cost > 0.0);
        }
    }
}
