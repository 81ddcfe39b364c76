//! What a user says about words, whatever the model thinks: those to keep, and exceptions.

use hashbrown::HashMap;

use crate::Model;
use crate::text::case::{CasePattern, CaseRules};
use crate::text::signs::plain;
use crate::text::tokenizer::word_spans;

/// Words that are right as they are.
#[derive(Clone, Default)]
pub(super) struct KeptWords {
    /// The plain forms, by their lower case.
    forms: HashMap<String, Vec<String>>,
}

impl KeptWords {
    /// Keeps `entry`, and each of its words if it is a name of several.
    pub(super) fn insert(&mut self, entry: &str, rules: CaseRules) {
        let entry = plain(entry.trim());
        let words = word_spans(&entry).map(|span| &entry[span]);
        for word in words.chain([&*entry]).filter(|word| !word.is_empty()) {
            let forms = self.forms.entry(rules.lower(word)).or_default();
            if !forms.iter().any(|form| form == word) {
                forms.push(word.to_owned());
            }
        }
    }

    /// As in ispell, an entry in lower case stands for any case, and any entry for its capitals.
    /// An acronym also stands for its plural.
    pub(super) fn contains(&self, word: &str, rules: CaseRules) -> bool {
        if self.forms.is_empty() {
            return false;
        }
        let word = plain(word);
        let pattern = rules.pattern(&word);
        let is_kept = |lower: &String| {
            self.forms.get(lower).into_iter().flatten().any(|form| {
                pattern == CasePattern::Upper
                    || form == lower
                    || *form == word
                    || rules.capitalize(form) == word
            })
        };
        let singular = word.strip_suffix('s').filter(|_| pattern == CasePattern::UpperWithEnding);
        rules.lowerings(&word).iter().any(is_kept)
            || singular.is_some_and(|singular| self.contains(singular, rules))
    }
}

/// Words with what is to be written for them.
#[derive(Clone, Default)]
pub(super) struct Exceptions {
    /// By the word's plain form.
    replacements: HashMap<String, String>,
}

impl Exceptions {
    pub(super) fn insert(&mut self, word: &str, replacement: String) {
        self.replacements.insert(plain(word).into_owned(), replacement);
    }

    /// If `model` ignores case, an exception in lower case also serves for the word with capitals,
    /// which are carried over.
    pub(super) fn replacement(&self, word: &str, model: &Model) -> Option<String> {
        if self.replacements.is_empty() {
            return None;
        }
        let word = plain(word);
        self.replacements.get(&*word).cloned().or_else(|| {
            let prepared = model.prepare(&word);
            Some(prepared.restore(self.replacements.get(&*plain(prepared.text()))?.clone()))
        })
    }
}
