//! Capitals as Hunspell sees them: each letter has one partner or none, so `ß` stays `ß`.

/// How a word uses capitals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Capitals {
    None,
    /// The first letter, and no other.
    Initial,
    /// All letters that can be.
    All,
    Mixed,
}

/// The case rules of a dictionary's language.
#[derive(Clone, Copy)]
pub(super) struct Casing {
    /// Whether `i` goes with `İ` and `ı` with `I`.
    pub(super) is_turkic: bool,
}

impl Casing {
    pub(super) fn small(self, letter: char) -> char {
        match letter {
            'I' if self.is_turkic => 'ı',
            'İ' => 'i',
            _ if letter.is_ascii() => letter.to_ascii_lowercase(),
            _ => only(letter.to_lowercase()).unwrap_or(letter),
        }
    }

    pub(super) fn capital(self, letter: char) -> char {
        match letter {
            'i' if self.is_turkic => 'İ',
            _ if letter.is_ascii() => letter.to_ascii_uppercase(),
            _ => only(letter.to_uppercase()).unwrap_or(letter),
        }
    }

    pub(super) fn is_capital(self, letter: char) -> bool {
        self.small(letter) != letter
    }

    pub(super) fn lower(self, word: &str) -> String {
        word.chars().map(|letter| self.small(letter)).collect()
    }

    pub(super) fn upper(self, word: &str) -> String {
        word.chars().map(|letter| self.capital(letter)).collect()
    }

    /// `word` with its first letter a capital, and the others as they are.
    pub(super) fn capitalize(self, word: &str) -> String {
        let mut letters = word.chars();
        letters.next().map(|first| self.capital(first)).into_iter().chain(letters).collect()
    }

    pub(super) fn capitals(self, word: &str) -> Capitals {
        match word.chars().filter(|&letter| self.is_capital(letter)).count() {
            0 => Capitals::None,
            1 if word.starts_with(|first| self.is_capital(first)) => Capitals::Initial,
            _ if word.chars().all(|letter| self.capital(letter) == letter) => Capitals::All,
            _ => Capitals::Mixed,
        }
    }
}

fn only(mut letters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if letters.len() == 1 { letters.next() } else { None }
}
