//! What forbids a compound although its parts have the right flags.

use crate::grammar::affix::flags::Flag;
use crate::grammar::affix::settings::{JointPattern, Switch};
use crate::grammar::affix::tables::{Dictionary, Stem};

/// Whether `stem` has the flag that a pattern asks for, if it asks for one.
pub(super) fn has_flag(stem: &Stem<'_>, flag: Option<Flag>) -> bool {
    flag.is_none_or(|flag| stem.flags.contains(flag))
}

impl Dictionary {
    /// The places at which `word` can be cut so that both sides are long enough to be parts.
    pub(super) fn cuts<'w>(&self, word: &'w str) -> impl Iterator<Item = usize> + use<'w> {
        let shortest = self.settings.shortest_part.max(1) as usize;
        let starts = word.char_indices().map(|(start, _)| start);
        starts.take((word.chars().count() + 1).saturating_sub(shortest)).skip(shortest)
    }

    /// `CHECKCOMPOUNDTRIPLE` and `CHECKCOMPOUNDCASE`.
    pub(super) fn letters_clash(&self, left: &str, right: &str) -> bool {
        let (mut before, mut after) = (left.chars().rev(), right.chars());
        let (Some(last), Some(first)) = (before.next(), after.next()) else { return false };
        let (settings, casing) = (&self.settings, self.settings.casing());
        let is_triple = last == first
            && self.may_be_tripled(last)
            && (before.next() == Some(last) || after.next() == Some(last));
        // In UTF-8, Hunspell takes all that is not a small letter for a capital.
        let is_capital = |letter: char| match settings.is(Switch::Utf8) {
            true => casing.capital(letter) == letter,
            false => casing.is_capital(letter),
        };
        let has_capital = (is_capital(last) || is_capital(first)) && last != '-' && first != '-';
        (settings.is(Switch::CheckCompoundTriple) && is_triple)
            || (settings.is(Switch::CheckCompoundCase) && has_capital)
    }

    /// `SIMPLIFIEDTRIPLE`: the letter that the next part may share with the end of `left`.
    pub(super) fn shared_letter(&self, left: &str) -> Option<char> {
        let mut before = left.chars().rev();
        let last = before.next().filter(|_| self.settings.is(Switch::SimplifiedTriple))?;
        let is_double = before.next() == Some(last) && before.next().is_some();
        (is_double && self.may_be_tripled(last)).then_some(last)
    }

    /// Hunspell finds only triples of letters that take one byte.
    fn may_be_tripled(&self, letter: char) -> bool {
        letter.is_ascii() || !self.settings.is(Switch::Utf8)
    }

    /// `CHECKCOMPOUNDPATTERN`, for the texts and stems on both sides of a joint.
    pub(super) fn matches_pattern(
        &self,
        (left, first): (&str, &Stem<'_>),
        (right, second): (&str, &Stem<'_>),
    ) -> bool {
        self.settings.joint_patterns.iter().any(|pattern| {
            let JointPattern { end, begin, .. } = pattern;
            let end = if end.starts_with('0') { self.stems.key(first.key) } else { end };
            let mut letters = right.chars();
            left.ends_with(end)
                && begin.chars().all(|it| letters.next().is_some_and(|is| it == is || it == '.'))
                && has_flag(first, pattern.end_flag)
                && has_flag(second, pattern.begin_flag)
        })
    }

    /// Whether `word` is more likely a misspelling: of a listed pair of words, or with
    /// `CHECKCOMPOUNDREP` of a simple word.
    pub(super) fn is_likely_fault(&self, word: &str) -> bool {
        let is_word = |start: usize, length: usize, inserted: &str| {
            let changed = [&word[..start], inserted, &word[start + length..]].concat();
            self.simple_stem(&changed).is_some()
        };
        word.char_indices().any(|(start, _)| {
            let mut faults = self.typical_faults.at_start(&word[start..]);
            faults.any(|(length, right)| is_word(start, length, right))
                || (start > 0 && self.settings.is(Switch::HasWordPairs) && is_word(start, 0, " "))
        })
    }
}
