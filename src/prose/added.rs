//! Words that a user has added to a checker, as suggestions. They are few, so each is compared.

use super::word::Word;
use crate::Model;
use crate::text::case::CasePattern;
use crate::text::signs::base_letters;

/// An added word is suggested if it is this many edits away at most.
const MOST_EDITS: usize = 2;

#[derive(Clone, Default)]
pub(super) struct AddedWords {
    /// Each with its base letters.
    words: Vec<(String, String)>,
}

impl AddedWords {
    pub(super) fn insert(&mut self, word: &str) {
        let word = word.trim();
        if !word.is_empty() && !self.words.iter().any(|(known, _)| known == word) {
            self.words.push((word.to_owned(), base_letters(word)));
        }
    }

    /// Puts each added word that is near `word` before the first suggestion that is no nearer.
    pub(super) fn merge_into<T>(
        &self,
        suggestions: &mut Vec<T>,
        word: &Word,
        model: &Model,
        text_of: impl Fn(&T) -> &str,
        suggestion_of: impl Fn(String) -> T,
    ) {
        let (letters, rules) = (base_letters(&word.query), model.settings().text.case_rules);
        let edits_to = |other: &str| strsim::osa_distance(&letters, other);
        let length = letters.chars().count();
        let is_near = |(_, other): &&(String, String)| {
            other.chars().count().abs_diff(length) <= MOST_EDITS
                && edits_to(other) <= MOST_EDITS.min(length / 2)
        };
        for (added, other) in self.words.iter().filter(is_near) {
            let cased = match (word.pattern, rules.pattern(added)) {
                (CasePattern::Upper, _) => rules.upper(added),
                (CasePattern::Title, CasePattern::Lower) => rules.capitalize(added),
                _ => added.clone(),
            };
            if cased != word.written && !suggestions.iter().any(|known| text_of(known) == cased) {
                let is_no_nearer =
                    |known: &T| edits_to(&base_letters(text_of(known))) >= edits_to(other);
                let rank = suggestions.iter().position(is_no_nearer).unwrap_or(suggestions.len());
                suggestions.insert(rank, suggestion_of(cased));
            }
        }
    }
}
