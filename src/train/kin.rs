//! Letters that differ only in their accents or their shape, such as `e`, `é` and `ē`, or `s` and `ſ`.

use std::ops::RangeInclusive;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The blocks of accented Latin, Greek and Cyrillic letters, and of their marks.
const BLOCKS: [RangeInclusive<char>; 3] =
    ['\u{c0}'..='\u{24f}', '\u{300}'..='\u{4ff}', '\u{1dc0}'..='\u{1fff}'];

/// What a letter has in common with its kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    /// All combining marks of those scripts. In other scripts marks are vowels.
    Marks,
    Base(char),
}

impl Family {
    pub(super) fn of(letter: char) -> Self {
        if !BLOCKS.iter().any(|block| block.contains(&letter)) {
            return Self::Base(letter);
        }
        let mut bases = letter.nfkd().filter(|&part| !is_combining_mark(part));
        match (bases.next(), bases.next()) {
            (None, _) => Self::Marks,
            (Some(base), None) if letter.is_alphabetic() => Self::Base(base),
            _ => Self::Base(letter),
        }
    }
}

/// The marks, and the letters that have a base letter, each with its family.
pub(super) fn variants() -> impl Iterator<Item = (char, Family)> {
    let letters = BLOCKS.into_iter().flatten().map(|letter| (letter, Family::of(letter)));
    letters.filter(|&(letter, family)| family != Family::Base(letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kin_differ_in_accents_or_shape_alone() {
        for (letter, base) in [('é', 'e'), ('ǭ', 'o'), ('ſ', 's'), ('ᾷ', 'α'), ('ё', 'е')] {
            assert_eq!(Family::of(letter), Family::Base(base));
        }
        assert_eq!([Family::of('\u{364}'), Family::of('\u{1dd1}')], [Family::Marks; 2]);
        for letter in ['e', 'æ', 'ĳ', '÷', '한', '\u{93f}'] {
            assert_eq!(Family::of(letter), Family::Base(letter));
        }
    }
}
