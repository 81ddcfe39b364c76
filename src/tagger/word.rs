//! A token as the features see it.

use unicode_normalization::UnicodeNormalization;

use super::hash::Hash;

/// No affix is longer, and no inner string lies further from the start of a word.
const MOST_LETTERS: usize = 24;

/// The hashes of a token's parts. The default is the boundary before and after a sentence.
#[derive(Default)]
pub(super) struct Word {
    /// With its accents composed.
    pub(super) letters: Vec<char>,
    pub(super) lower_letters: Vec<char>,
    pub(super) exact: Hash,
    pub(super) lower: Hash,
    /// Of the lower-cased word, from one letter up.
    pub(super) prefixes: Vec<Hash>,
    pub(super) suffixes: Vec<Hash>,
    /// `Aaaa-88` for `Word-42`.
    pub(super) shape: Hash,
    /// `Aa-8` for the same.
    pub(super) outline: Hash,
}

impl Word {
    pub(super) fn all(forms: &[impl AsRef<str>]) -> Vec<Self> {
        forms.iter().map(|form| Self::new(form.as_ref())).collect()
    }

    fn new(form: &str) -> Self {
        let letters: Vec<_> = form.nfc().collect();
        let lower_letters: Vec<_> =
            letters.iter().flat_map(|letter| letter.to_lowercase()).collect();
        let mut classes: Vec<_> = letters.iter().copied().map(class_of).collect();
        let shape = Hash::of_text(classes.iter().copied());
        classes.dedup();
        Self {
            exact: Hash::of_text(letters.iter().copied()),
            lower: Hash::of_text(lower_letters.iter().copied()),
            prefixes: growing(lower_letters.iter()).take(MOST_LETTERS).collect(),
            suffixes: growing(lower_letters.iter().rev()).take(MOST_LETTERS).collect(),
            shape,
            outline: Hash::of_text(classes),
            letters,
            lower_letters,
        }
    }

    /// The last `length` letters in lower case, or all if there are fewer.
    pub(super) fn suffix(&self, length: usize) -> Hash {
        self.suffixes.iter().take(length).next_back().copied().unwrap_or_default()
    }

    /// The first `length` letters in lower case, or all if there are fewer.
    pub(super) fn prefix(&self, length: usize) -> Hash {
        self.prefixes.iter().take(length).next_back().copied().unwrap_or_default()
    }

    /// The strings of `length` letters that touch neither end, in lower case.
    pub(super) fn infixes(&self, length: usize) -> impl Iterator<Item = Hash> {
        let inner = self.lower_letters.get(1..self.prefixes.len().saturating_sub(1));
        inner.unwrap_or_default().windows(length).map(|infix| Hash::of_text(infix.iter().copied()))
    }
}

/// The hashes of the first letter, the first two, and so on.
pub(super) fn growing<'a>(letters: impl Iterator<Item = &'a char>) -> impl Iterator<Item = Hash> {
    letters.scan(Hash::default(), |hash, &letter| {
        *hash = hash.with(letter);
        Some(*hash)
    })
}

/// A letter of a script without case counts as lower case.
fn class_of(letter: char) -> char {
    match letter {
        _ if letter.is_uppercase() => 'A',
        _ if letter.is_numeric() => '8',
        _ if letter.is_alphabetic() => 'a',
        _ => letter,
    }
}
