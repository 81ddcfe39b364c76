//! Where a place inside a word falls in its new spelling.
//!
//! A cut of the old word is carried to the cut of the new one that makes the two left parts and
//! the two right parts most alike, by edit distance. For `commande|ment` and `commandment`, the cut
//! `command|ment` costs one deletion, and every other cut costs more.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// The cost of inserting, deleting or replacing a character, or of swapping two.
const EDIT: usize = 2;
/// The cost of replacing a letter by another form of itself, as ſ by S or é by e.
const VARIANT: usize = 1;

/// The byte offset in `new` that matches `offset_in_old`. It never lies inside a grapheme.
///
/// The ends match the ends. Letters that are inserted at the cut go before it (`some|thing`), and
/// other signs after it (`Hamlet|'s`).
pub(crate) fn matching_offset(old: &str, new: &str, offset_in_old: usize) -> usize {
    if offset_in_old == 0 {
        return 0;
    }
    if offset_in_old >= old.len() {
        return new.len();
    }
    let cut = old.char_indices().take_while(|&(offset, _)| offset < offset_in_old).count();
    let (mut old_letters, mut new_letters) = (letters(old), letters(new));
    let left = distances_to_prefixes(&old_letters[..cut], &new_letters);
    old_letters[cut..].reverse();
    new_letters.reverse();
    let right = distances_to_prefixes(&old_letters[cut..], &new_letters);

    let (mut best, mut least) = (0, left[0] + right[new_letters.len()]);
    let mut length = 0;
    for (offset, grapheme) in new.grapheme_indices(true) {
        length += grapheme.chars().count();
        let cost = left[length] + right[new_letters.len() - length];
        if cost < least || (cost == least && grapheme.starts_with(char::is_alphanumeric)) {
            (best, least) = (offset + grapheme.len(), cost);
        }
    }
    best
}

#[derive(Clone, Copy)]
struct Letter {
    written: char,
    /// In lower case and without accents.
    base: char,
}

fn letters(word: &str) -> Vec<Letter> {
    let base = |written: char| written.nfkd().flat_map(char::to_lowercase).next();
    word.chars().map(|written| Letter { written, base: base(written).unwrap_or(written) }).collect()
}

/// The edit distance from `old` to each prefix of `new`, by the prefix's length.
fn distances_to_prefixes(old: &[Letter], new: &[Letter]) -> Vec<usize> {
    let mut row: Vec<usize> = (0..=new.len()).map(|length| length * EDIT).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for (i, from) in old.iter().enumerate() {
        (two_above, above, row) = (above, row, two_above);
        row[0] = above[0] + EDIT;
        for (j, to) in new.iter().enumerate() {
            let replacement = match (from.written == to.written, from.base == to.base) {
                (true, _) => 0,
                (false, true) => VARIANT,
                (false, false) => EDIT,
            };
            row[j + 1] = (above[j] + replacement).min(row[j].min(above[j + 1]) + EDIT);
            if i > 0 && j > 0 && (old[i - 1].base, from.base) == (to.base, new[j - 1].base) {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + EDIT);
            }
        }
    }
    row
}

#[cfg(test)]
mod tests {
    use super::matching_offset;

    #[test]
    fn a_cut_keeps_its_place() {
        for (old, new) in [
            ("mor|tall", "mor|tal"),
            ("V|nto", "U|nto"),
            ("commande|ment", "command|ment"),
            ("som|thing", "some|thing"),
            ("Hamlet|s", "Hamlet|'s"),
            ("goodneſ|ſe", "goodnes|s"),
            ("co|\u{304}position", "co|mposition"),
            ("co\u{304}|position", "com|position"),
            ("cafe|s", "cafe\u{301}|s"),
            ("rec|ieve", "rec|eive"),
            ("|vs", "|us"),
            ("doe|", "do|"),
            ("a|b", "|"),
        ] {
            let cut = old.find('|').unwrap();
            let found = matching_offset(&old.replace('|', ""), &new.replace('|', ""), cut);
            assert_eq!(Some(found), new.find('|'), "{old} -> {new}");
        }
    }
}
