//! Learning the weights of cues from the words that have several targets.
//!
//! It is logistic regression over each such word's targets, by AdaGrad, on top of their counts.

use std::collections::BTreeMap;

use super::association;
use super::text::Token;
use crate::model::word_model::cues::{Cues, REACHES, Reach, Surroundings, slots};
use crate::text::TextHandling;

const PASSES: u32 = 2;
/// Only the commonest targets of a source compete.
const MOST_TARGETS: usize = 6;
/// An occurrence counts only so much towards its own target, which it is to predict.
const OWN_SHARE: f32 = 0.5;
/// A table has this many weights for each occurrence, within these bounds.
const WEIGHTS_PER_OCCURRENCE: usize = 64;
const TABLE_LENGTHS: (usize, usize) = (1 << 10, 1 << 20);
/// An occurrence whose target is likelier than this has nothing to teach.
const SURE: f32 = 0.99;
/// There are more wide cues to a word, and each says less.
const NEAR_RATE: f32 = 0.2;
const WIDE_RATE: f32 = 0.07;

struct Target<'a> {
    text: &'a str,
    /// As the model prepares it.
    prepared: String,
    count: f32,
    /// For each reach.
    keys: [Vec<u64>; REACHES],
}

/// A place where a word with several targets occurs.
struct Occurrence<'a> {
    surroundings: &'a Surroundings,
    position: usize,
    targets: &'a [Target<'a>],
    right: usize,
}

pub(super) fn learn(sentences: &[&[Token]], handling: TextHandling) -> Cues {
    let targets = targets_by_source(sentences, handling);
    let surroundings = sentences.iter().map(|sentence| {
        let best = |token: &Token| &*targets[&*token.source][0].prepared;
        Surroundings::new(sentence.iter().map(|token| (&*token.source, best(token))))
    });
    let surroundings: Vec<_> = surroundings.collect();
    let mut occurrences = Vec::new();
    for (sentence, surroundings) in sentences.iter().zip(&surroundings) {
        for (position, token) in sentence.iter().enumerate() {
            let targets = &targets[&*token.source];
            let right = targets.iter().position(|target| target.text == token.target);
            if let Some(right) = right.filter(|_| targets.len() > 1) {
                occurrences.push(Occurrence { surroundings, position, targets, right });
            }
        }
    }
    let ((near, wide), endings) = rayon::join(
        || {
            rayon::join(
                || fit(&occurrences, Reach::Near, NEAR_RATE),
                || fit(&occurrences, Reach::Wide, WIDE_RATE),
            )
        },
        || association::weights(sentences, handling),
    );
    Cues::new([near, wide, endings])
}

/// The commonest first.
fn targets_by_source<'a>(
    sentences: &[&'a [Token]],
    handling: TextHandling,
) -> BTreeMap<&'a str, Vec<Target<'a>>> {
    let mut counts: BTreeMap<&str, BTreeMap<&str, u32>> = BTreeMap::new();
    for token in sentences.iter().copied().flatten() {
        *counts.entry(&token.source).or_default().entry(&token.target).or_default() += 1;
    }
    let ranked = |(source, counts): (&'a str, BTreeMap<&'a str, u32>)| {
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let targets = counts.into_iter().take(MOST_TARGETS).map(|(text, count)| {
            let prepared = handling.prepare(text).text().to_owned();
            let keys = Reach::ALL.map(|reach| reach.keys(source, &prepared));
            Target { text, prepared, count: count as f32, keys }
        });
        (source, targets.collect())
    };
    counts.into_iter().map(ranked).collect()
}

fn fit(occurrences: &[Occurrence], reach: Reach, rate: f32) -> Vec<f32> {
    let length = (WEIGHTS_PER_OCCURRENCE * occurrences.len()).next_power_of_two();
    let length = length.clamp(TABLE_LENGTHS.0, TABLE_LENGTHS.1);
    let mut learner =
        Learner { reach, rate, weights: vec![0.0; length], squares: vec![1.0; length] };
    let mut order: Vec<usize> = (0..occurrences.len()).collect();
    for pass in 0..PASSES {
        // An arbitrary but fixed order: that of the text would favour its end.
        let scrambled = |index: usize| crc32fast::hash(&(index as u64).to_le_bytes()) ^ pass;
        order.sort_by_cached_key(|&index| scrambled(index).wrapping_mul(0x9e37_79b9));
        order.iter().for_each(|&index| learner.learn(&occurrences[index]));
    }
    learner.weights
}

struct Learner {
    reach: Reach,
    rate: f32,
    weights: Vec<f32>,
    /// For each weight, one more than the sum of the squares of its slopes so far.
    squares: Vec<f32>,
}

impl Learner {
    fn learn(&mut self, &Occurrence { surroundings, position, targets, right }: &Occurrence) {
        let (reach, length) = (self.reach, self.weights.len());
        let cues = surroundings.cues(reach, position);
        let odds = targets.iter().enumerate().map(|(index, target)| {
            let count = if index == right { target.count - 1.0 + OWN_SHARE } else { target.count };
            let slots = slots(&target.keys[reach as usize], &cues, length);
            f64::from(count) * f64::from(-slots.map(|slot| self.weights[slot]).sum::<f32>()).exp()
        });
        let odds: Vec<f64> = odds.collect();
        let probability = |index: usize| (odds[index] / odds.iter().sum::<f64>()) as f32;
        if probability(right) > SURE {
            return;
        }
        for (index, target) in targets.iter().enumerate() {
            let slope = f32::from(index == right) - probability(index);
            for slot in slots(&target.keys[reach as usize], &cues, length) {
                self.squares[slot] += slope * slope;
                self.weights[slot] -= self.rate * slope / self.squares[slot].sqrt();
            }
        }
    }
}
