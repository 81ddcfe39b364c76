//! What the words around a written word say about its reading, as learned from a text.
//!
//! N-grams judge only the words that come out. Cues also see what was written, and parts of words.
//! A *cue* is a fact about the surroundings, such as "the next word ends in -en". A *key* is a fact
//! about a reading, such as "it turns -em into -en". Each pair of the two has a weight, which is
//! found by their hashes, and the cost of a reading is the sum of the weights that apply.
//!
//! Stored models depend on every hash in this file.

use super::scales::ContextScales;
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// How many words on each side give wide cues.
const WINDOW: usize = 25;
/// How many words back a near cue may stand in any place, as "more" does before "than".
const LEAD: usize = 8;
pub(crate) const REACHES: usize = 3;

/// The kinds of cue, which have weights and a scale of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The two words on each side, and some before those. They settle inflections and homographs.
    Near,
    /// The spellings within the window, in any place. They tell the scribe, and the editor.
    Wide,
    /// The word on each side and its ending, which call for some endings and not for others.
    Endings,
}

impl Reach {
    pub(crate) const ALL: [Self; REACHES] = [Self::Near, Self::Wide, Self::Endings];

    /// The keys of reading `source` as `target`.
    pub(crate) fn keys(self, source: &str, target: &str) -> Vec<u64> {
        match self {
            Self::Near => numbered([
                mix(hash(source), hash(target)),
                hash(target),
                hash(ending(target, 1)),
                hash(ending(target, 2)),
                mix(hash(ending(source, 2)), hash(ending(target, 2))),
            ])
            .collect(),
            Self::Wide => {
                let (read, written) = differing_parts(source, target);
                numbered([hash(target), mix(hash(read), hash(written))]).collect()
            }
            Self::Endings => numbered([hash(target), hash(ending(target, 2))]).collect(),
        }
    }
}

/// A word of the sentence, hashed.
#[derive(Clone, Copy, Default)]
struct Neighbour {
    source: u64,
    best: u64,
    initial: u64,
    /// Of one, two and three letters.
    endings: [u64; 3],
}

/// The words of one sentence.
pub(crate) struct Surroundings(Vec<Neighbour>);

impl Surroundings {
    /// Each word as it is written and as it is best read on its own, both as the model prepares them.
    pub(crate) fn new<'a>(words: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let neighbour = |(source, best): (&str, &str)| Neighbour {
            source: hash(source),
            best: hash(best),
            initial: best.chars().next().map_or(0, u64::from),
            endings: [1, 2, 3].map(|letters| hash(ending(best, letters))),
        };
        Self(words.into_iter().map(neighbour).collect())
    }

    pub(crate) fn cues(&self, reach: Reach, position: usize) -> Vec<u64> {
        if reach == Reach::Wide {
            let window =
                self.0.iter().take(position + WINDOW + 1).skip(position.saturating_sub(WINDOW));
            let mut cues: Vec<_> = window.map(|word| mix(0, word.source)).collect();
            cues.sort_unstable();
            cues.dedup();
            return cues;
        }
        let at = |offset| self.0.get(position.checked_add_signed(offset)?).copied();
        let [far_left, left, right, far_right] =
            [-2, -1, 1, 2].map(|offset| at(offset).unwrap_or_default());
        if reach == Reach::Endings {
            return numbered([left.best, right.best, left.endings[1], right.endings[1]]).collect();
        }
        let lead = self.0.iter().take(position).skip(position.saturating_sub(LEAD));
        let adjacent = [left, right].map(|word| [word.source, word.best]).into_iter().flatten();
        let others = [
            far_left.best,
            far_right.best,
            far_right.endings[1],
            right.initial,
            mix(left.best, right.best),
        ];
        numbered(adjacent.chain(left.endings).chain(right.endings).chain(others))
            .chain(lead.map(|word| mix(0, word.best)))
            .collect()
    }
}

/// Where the weight of each pair of a key and a cue is, in a table whose length is a power of two.
pub(crate) fn slots(keys: &[u64], cues: &[u64], length: usize) -> impl Iterator<Item = usize> {
    // The high bits of a product of odd numbers depend on all their bits.
    let slot =
        move |key: u64, cue: u64| ((key | 1).wrapping_mul(cue | 1) >> 32) as usize & (length - 1);
    keys.iter().flat_map(move |&key| cues.iter().map(move |&cue| slot(key, cue)))
}

/// Weights, rounded to a byte each.
#[derive(Clone)]
struct Weights {
    step: f32,
    steps: Table<i8>,
}

/// The weights of each [`Reach`].
#[derive(Clone)]
pub(crate) struct Cues([Weights; REACHES]);

impl Cues {
    /// The length of each table must be a power of two.
    pub(crate) fn new(tables: [Vec<f32>; REACHES]) -> Self {
        Self(tables.map(|weights| {
            let largest = weights.iter().fold(f32::EPSILON, |most, weight| weight.abs().max(most));
            let step = largest / f32::from(i8::MAX);
            let steps = weights.iter().map(|weight| (weight / step).round() as i8);
            Weights { step, steps: steps.collect::<Vec<_>>().into() }
        }))
    }

    /// Moves probability between the readings of the word at `position`, and keeps their total.
    /// `costs` has one for each of `outputs`. They and `source` must be as the model prepares them.
    pub(crate) fn reweigh<'a>(
        &self,
        surroundings: &Surroundings,
        (position, source): (usize, &str),
        outputs: impl Iterator<Item = &'a str>,
        costs: &mut [f64],
        scales: &ContextScales,
    ) {
        if costs.len() > 1 {
            add_cue_costs(costs, &self.costs(surroundings, (position, source), outputs), scales);
        }
    }

    /// What each reach charges for each output, before it is scaled.
    pub(crate) fn costs<'a>(
        &self,
        surroundings: &Surroundings,
        (position, source): (usize, &str),
        outputs: impl Iterator<Item = &'a str>,
    ) -> Vec<[f64; REACHES]> {
        let cues = Reach::ALL.map(|reach| surroundings.cues(reach, position));
        let cost = |reach: Reach, output| {
            let (Weights { step, steps }, keys) =
                (&self.0[reach as usize], reach.keys(source, output));
            let slots = slots(&keys, &cues[reach as usize], steps.len());
            f64::from(*step) * f64::from(slots.map(|slot| i32::from(steps[slot])).sum::<i32>())
        };
        outputs.map(|output| Reach::ALL.map(|reach| cost(reach, output))).collect()
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        for weights in &self.0 {
            writer.value(weights.step);
            writer.table(&weights.steps);
        }
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let mut read = || {
            let weights = Weights { step: reader.value()?, steps: reader.table()? };
            let is_sound = weights.step.is_finite() && weights.steps.len().is_power_of_two();
            is_sound.then_some(weights).ok_or_else(|| damaged("its cues have the wrong size"))
        };
        Ok(Self([read()?, read()?, read()?]))
    }
}

/// Adds the scaled `cue_costs`, and then a constant that leaves the sum of exp(−cost) as it was.
pub(crate) fn add_cue_costs(
    costs: &mut [f64],
    cue_costs: &[[f64; REACHES]],
    scales: &ContextScales,
) {
    let total = |costs: &[f64]| {
        let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
        least - costs.iter().map(|cost| (least - cost).exp()).sum::<f64>().ln()
    };
    let before = total(costs);
    for (cost, [near, wide, endings]) in costs.iter_mut().zip(cue_costs) {
        *cost += scales.near_cues * near + scales.wide_cues * wide + scales.ending_cues * endings;
    }
    let shift = before - total(costs);
    costs.iter_mut().for_each(|cost| *cost += shift);
}

/// Two texts without their common beginning and end.
pub(crate) fn differing_parts<'a>(left: &'a str, right: &'a str) -> (&'a str, &'a str) {
    fn shared_bytes(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(left, right)| left == right).map(|(letter, _)| letter.len_utf8()).sum()
    }
    let prefix = shared_bytes(left.chars().zip(right.chars()));
    let (left, right) = (&left[prefix..], &right[prefix..]);
    let suffix = shared_bytes(left.chars().rev().zip(right.chars().rev()));
    (&left[..left.len() - suffix], &right[..right.len() - suffix])
}

fn ending(word: &str, letters: usize) -> &str {
    word.char_indices().nth_back(letters - 1).map_or(word, |(start, _)| &word[start..])
}

/// Sets apart equal values that stand for different facts.
fn numbered(values: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u64> {
    (1..).zip(values).map(|(number, value)| mix(number, value))
}

fn hash(text: &str) -> u64 {
    text.bytes().fold(1, |hash, byte| mix(hash, byte.into()))
}

fn mix(first: u64, second: u64) -> u64 {
    /// 2⁶⁴ divided by the golden ratio.
    const SPREADER: u64 = 0x9e37_79b9_7f4a_7c15;

    let mixed = (first.wrapping_mul(SPREADER).rotate_left(23) ^ second).wrapping_mul(SPREADER);
    mixed ^ mixed >> 29
}
