//! What stands between the words within a target: spaces, hyphens, apostrophes and the like.

use std::collections::BTreeMap;

use super::corpus::Example;
use crate::text::signs::is_word_part;

/// For each separator, how many examples add it to a source that lacks it.
pub(super) struct Separators(BTreeMap<char, u32>);

impl Separators {
    pub(super) fn new(examples: &[&Example]) -> Self {
        let mut additions = BTreeMap::new();
        for Example { source, target, .. } in examples {
            for separator in target.chars().filter(|&letter| !is_word_part(letter)) {
                *additions.entry(separator).or_default() += u32::from(!source.contains(separator));
            }
        }
        Self(additions)
    }

    /// Those with which some example splits its source.
    pub(super) fn splitting(&self) -> impl Iterator<Item = char> {
        self.0.iter().filter(|&(_, &count)| count > 0).map(|(&separator, _)| separator)
    }

    /// Each with how much more seldom it is added than the commonest, as a logarithm.
    pub(super) fn rarities(&self) -> impl Iterator<Item = (char, f32)> {
        let most = self.0.values().copied().max().unwrap_or(0);
        let rarity = move |count: u32| ((most + 1) as f32 / (count + 1) as f32).ln();
        self.0.iter().map(move |(&separator, &count)| (separator, rarity(count)))
    }
}
