//! Taking a word's typography off for a lookup, and giving it to the word's new spelling.

use std::iter::once;

use unicode_normalization::UnicodeNormalization;

use super::alignment::matching_offset;
use super::breaks::break_length;
use super::signs::{APOSTROPHES, HYPHENS, is_invisible, is_ligature};

/// A word apart from the signs in it that are not spelling.
pub(crate) struct Typography<'a> {
    /// The word without `extras`.
    letters: String,
    /// Soft hyphens, joiners and line breaks, each with its offset in `letters`.
    extras: Vec<(usize, &'a str)>,
}

impl<'a> Typography<'a> {
    /// An invisible sign for which `is_spelling` holds stays among the letters.
    pub(crate) fn new(word: &'a str, is_spelling: impl Fn(char) -> bool) -> Self {
        let (mut letters, mut extras, mut rest) = (String::new(), Vec::new(), word);
        while let Some(next) = rest.chars().next() {
            let invisible = (is_invisible(next) && !is_spelling(next)).then_some(next.len_utf8());
            let extra = break_length(rest).or(invisible);
            let taken;
            (taken, rest) = rest.split_at(extra.unwrap_or(next.len_utf8()));
            match extra {
                Some(_) => extras.push((letters.len(), taken)),
                None => letters.push(next),
            }
        }
        Self { letters, extras }
    }

    pub(crate) fn letters(&self) -> &str {
        &self.letters
    }

    /// `spelling` with the word's own apostrophe, and with its extras at the matching places. A
    /// hyphen for which `is_spelling` holds is not put back.
    pub(crate) fn apply_to(&self, spelling: &str, is_spelling: impl Fn(char) -> bool) -> String {
        let mut spelling = spelling.to_owned();
        if let Some(own) = self.letters.matches(APOSTROPHES).next() {
            spelling = spelling.replace(APOSTROPHES, own);
        }
        let own_hyphen = self.letters.matches(&HYPHENS[1..]).next();
        if let Some(own) = own_hyphen.filter(|own| !own.starts_with(&is_spelling)) {
            spelling = spelling.replace(HYPHENS[0], own);
        }
        let (mut result, mut done) = (String::new(), 0);
        for &(offset, extra) in &self.extras {
            let place = matching_offset(&self.letters, &spelling, offset).max(done);
            let (before, after) = (&spelling[done..place], &spelling[place..]);
            // Where the new spelling has a hyphen of its own at a break, the break's serves for it.
            let is_break = break_length(extra).is_some();
            let is_served = |sign| is_break && (sign == ' ' || HYPHENS.contains(&sign));
            result.extend([before.trim_end_matches(is_served), extra]);
            done = spelling.len() - after.trim_start_matches(is_served).len();
        }
        result + &spelling[done..]
    }
}

/// `word` with the letters of each ligature for which `expands` holds in its place.
pub(crate) fn without_ligatures(word: &str, expands: impl Fn(char) -> bool) -> String {
    let mut expanded = String::with_capacity(word.len());
    for letter in word.chars() {
        if is_ligature(letter) && expands(letter) {
            expanded.extend(once(letter).nfkc());
        } else {
            expanded.push(letter);
        }
    }
    expanded
}
