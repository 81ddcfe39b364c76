//! How much two words resemble each other, as a source and its target do.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Only so many letters are compared, which is enough to tell related sentences too.
const MOST_LETTERS: usize = 40;

/// The likeness from which on words are taken for spellings of each other. `vnd` and `und` have
/// 0.67, and unrelated words of one language about 0.25.
pub(in crate::formats) const ALIKE: f64 = 0.5;

/// The letters of a text without case and accents.
pub(super) fn folded(text: &str) -> impl Iterator<Item = char> {
    text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase)
}

/// The share of their letters that is in the words' longest common subsequence, from 0 to 1.
pub(in crate::formats) fn likeness(left: &str, right: &str) -> f64 {
    let [left, right] = [left, right].map(|word| Vec::from_iter(folded(word).take(MOST_LETTERS)));
    let mut common = [0_u8; MOST_LETTERS + 1];
    for left_letter in &left {
        let mut diagonal = 0;
        for (index, right_letter) in right.iter().enumerate() {
            let extended = diagonal + u8::from(left_letter == right_letter);
            diagonal = common[index + 1];
            common[index + 1] = extended.max(diagonal).max(common[index]);
        }
    }
    2.0 * f64::from(common[right.len()]) / (left.len() + right.len()).max(1) as f64
}
