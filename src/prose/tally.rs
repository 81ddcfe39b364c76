//! What a document as a whole says about its unlisted words.
//!
//! A word that comes again and again is less likely a slip. And where few words are unlisted, the
//! writer is careful, so that those few are more likely meant.

use hashbrown::HashMap;

use super::passage::{Occurrence, Repeats};
use super::vocabulary::Vocabulary;
use super::word::Standing;
use crate::text::case::CasePattern;
use crate::text::tokenizer::TokenKind;

/// The most distinct words whose repeats are counted.
const MOST_COUNTED_WORDS: usize = 200_000;
/// The share of unlisted words that is assumed of a document, as if from this many words before it.
const USUAL_SHARE: f32 = 0.02;
const ASSUMED_WORDS: f32 = 100.0;
/// The share counts only between these. Even careful writers slip, and learners hardly more often.
const LEAST_SHARE: f32 = 0.01;
const GREATEST_SHARE: f32 = 0.06;
/// With more unlisted words than this the text is in another language, and counts as careful.
const FOREIGN_SHARE: f32 = 0.3;
/// That shows sooner than the share does, so it is judged as if after this many listed words.
const ASSUMED_LISTED_WORDS: f32 = 10.0;

#[derive(Clone, Default)]
pub(super) struct Tally {
    /// Of the unlisted words, by their lower case.
    repeats: HashMap<String, Repeats>,
    /// How many words without a capital there were, and how many of them were unlisted.
    small_words: u64,
    unlisted_small_words: u64,
}

impl Tally {
    /// Counts `occurrences`, and then tells each what is known of the document.
    pub(super) fn count(&mut self, vocabulary: &Vocabulary, occurrences: &mut [Occurrence]) {
        if !vocabulary.model.has_lexicon() {
            return;
        }
        let mut unlisted = Vec::new();
        for (index, place) in occurrences.iter().enumerate() {
            let Some(word) = place.word.map(|word| &vocabulary[word]) else { continue };
            if place.kind != TokenKind::Word || word.standing != Standing::Ordinary {
                continue;
            }
            let is_small = word.pattern == CasePattern::Lower;
            self.small_words += u64::from(is_small);
            if !word.is_known() {
                self.unlisted_small_words += u64::from(is_small);
                let key = word.query.to_lowercase();
                self.add(&key, word.pattern == CasePattern::Title && !place.begins_sentence);
                unlisted.push((index, key));
            }
        }
        for (index, key) in unlisted {
            occurrences[index].repeats = self.repeats.get(&key).copied().unwrap_or_default();
        }
        let doublings = self.doublings();
        occurrences.iter_mut().for_each(|place| place.unlisted_share = doublings);
    }

    fn add(&mut self, word: &str, is_name: bool) {
        if self.repeats.len() < MOST_COUNTED_WORDS || self.repeats.contains_key(word) {
            let repeats = self.repeats.entry_ref(word).or_default();
            repeats.all = repeats.all.saturating_add(1);
            repeats.as_name = repeats.as_name.saturating_add(is_name.into());
        }
    }

    fn doublings(&self) -> f32 {
        let (unlisted, all) = (self.unlisted_small_words as f32, self.small_words as f32);
        let is_foreign = unlisted / (all + ASSUMED_LISTED_WORDS) > FOREIGN_SHARE;
        let share = (unlisted + USUAL_SHARE * ASSUMED_WORDS) / (all + ASSUMED_WORDS);
        let share = if is_foreign { LEAST_SHARE } else { share.clamp(LEAST_SHARE, GREATEST_SHARE) };
        (share / USUAL_SHARE).log2()
    }
}
