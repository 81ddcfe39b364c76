//! The weights of the cues of endings, which are counted and not fitted.
//!
//! Every word of the text teaches them, not only the ambiguous ones. The weight of a key and a cue
//! says how much more seldom they meet than chance would have it: "-'s" is seldom followed by "of".

use std::collections::BTreeMap;

use super::text::Token;
use crate::model::word_model::cues::{Reach, Surroundings, slots};
use crate::text::TextHandling;

/// Added to the meetings that were seen and to those that were expected.
const SMOOTHING: f32 = 2.0;
/// Smaller weights are left out, since each takes a slot that another may share.
const LEAST_WEIGHT: f32 = 0.45;
/// A key and a cue that never met have a weight only if they were expected to meet this often.
const LEAST_EXPECTED: f32 = 1.0;
const SLOTS_PER_WEIGHT: usize = 8;
const MOST_SLOTS: usize = 1 << 20;

/// A table of weights whose length is a power of two.
pub(super) fn weights(sentences: &[&[Token]], handling: TextHandling) -> Vec<f32> {
    let (mut keys, mut cues) = (Vec::new(), Vec::new());
    for sentence in sentences {
        let targets: Vec<_> =
            sentence.iter().map(|token| handling.prepare(&token.target)).collect();
        let surroundings = Surroundings::new(targets.iter().map(|target| ("", target.text())));
        for (position, target) in targets.iter().enumerate() {
            keys.push(Reach::Endings.keys("", target.text()));
            cues.push(surroundings.cues(Reach::Endings, position));
        }
    }
    let mut found = Vec::new();
    for key in 0..keys.first().map_or(0, Vec::len) {
        for cue in 0..cues[0].len() {
            let meetings = keys.iter().zip(&cues).map(|(keys, cues)| (keys[key], cues[cue]));
            found.extend(associations(meetings.collect()));
        }
    }
    let length = (SLOTS_PER_WEIGHT * found.len()).next_power_of_two().min(MOST_SLOTS);
    let mut table = vec![0.0; length];
    for ((key, cue), weight) in found {
        slots(&[key], &[cue], length).for_each(|slot| table[slot] += weight);
    }
    table
}

/// The weights worth keeping, for one kind of key and one kind of cue.
fn associations(meetings: Vec<(u64, u64)>) -> impl Iterator<Item = ((u64, u64), f32)> {
    let total = meetings.len() as f32;
    let keys = counted(meetings.iter().map(|&(key, _)| key).collect());
    let cues = counted(meetings.iter().map(|&(_, cue)| cue).collect());
    let mut seen = counted(meetings);
    let mut commonest = Vec::from_iter(&cues);
    commonest.sort_by(|left, right| right.1.total_cmp(left.1));
    for (&key, count) in &keys {
        for (&cue, _) in
            commonest.iter().copied().take_while(|(_, own)| count * *own >= LEAST_EXPECTED * total)
        {
            seen.entry((key, cue)).or_default();
        }
    }
    let weighed = seen.into_iter().map(move |((key, cue), count)| {
        let expected = keys[&key] * cues[&cue] / total;
        ((key, cue), ((expected + SMOOTHING) / (count + SMOOTHING)).ln())
    });
    weighed.filter(|(_, weight)| weight.abs() >= LEAST_WEIGHT)
}

fn counted<T: Ord + Copy>(mut items: Vec<T>) -> BTreeMap<T, f32> {
    items.sort_unstable();
    items.chunk_by(T::eq).map(|alike| (alike[0], alike.len() as f32)).collect()
}
