//! Which characters make up words, and the plain forms of typographic ones.

use std::borrow::Cow;
use std::iter::once;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The signs that are written for an apostrophe. The plain one comes first.
pub(crate) const APOSTROPHES: [char; 5] = ['\'', '’', 'ʼ', '‘', '´'];
/// The signs that are written for a hyphen. The plain one comes first.
pub(crate) const HYPHENS: [char; 4] = ['-', '‐', '‑', '⸗'];
pub(crate) const SOFT_HYPHEN: char = '\u{ad}';
/// The zero-width non-joiner and joiner. They are spelling in some scripts and typography in others.
pub(crate) const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];

/// Private-use characters count, since editions of manuscripts use them for letters.
#[inline]
pub(crate) fn is_letter(character: char) -> bool {
    match character {
        _ if character.is_ascii() => character.is_ascii_alphabetic(),
        '\u{e000}'..='\u{f8ff}' | '\u{f0000}'.. => true,
        // Unicode calls these alphabetic: an apostrophe, Roman numerals, and emoji with a letter.
        'ʼ' | 'Ⅰ'..='ↈ' | 'ℹ' | 'Ⓐ'..='ⓩ' | '\u{1f130}'..='\u{1f189}' => false,
        _ => character.is_alphabetic() && !is_combining_mark(character),
    }
}

/// Whether this is a letter or one of its marks.
#[inline]
pub(crate) fn is_word_part(character: char) -> bool {
    is_letter(character) || !character.is_ascii() && is_combining_mark(character)
}

/// Whether this only tells a typesetter where to break or to join: no reader sees it.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, SOFT_HYPHEN | '\u{2060}' | '\u{feff}') || JOINERS.contains(&character)
}

/// Whether this is one character for two letters or more, which typesetters use at will.
pub(crate) fn is_ligature(character: char) -> bool {
    matches!(character, 'ﬀ'..='ﬆ' | 'ﬓ'..='ﬗ' | 'Ĳ' | 'ĳ' | 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ')
}

pub(crate) fn letter_count(word: &str) -> usize {
    word.chars().filter(|&character| is_letter(character)).count()
}

/// The form in which two words are compared: composed, without ligatures or invisible signs, and
/// with plain apostrophes and hyphens.
pub(crate) fn plain(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let mut plain = String::with_capacity(word.len());
    for character in word.chars().filter(|&character| !is_invisible(character)) {
        match character {
            _ if APOSTROPHES.contains(&character) => plain.push(APOSTROPHES[0]),
            _ if HYPHENS.contains(&character) => plain.push(HYPHENS[0]),
            _ if is_ligature(character) => plain.extend(once(character).nfkc()),
            _ => plain.push(character),
        }
    }
    plain.nfc().collect()
}

/// `word` in lower case, without accents and with the usual form of each letter: ſ becomes s.
pub(crate) fn base_letters(word: &str) -> String {
    let letters = word.nfkd().filter(|&character| !is_combining_mark(character));
    letters.flat_map(char::to_lowercase).collect()
}
