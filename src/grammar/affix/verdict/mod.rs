//! Whether a word is right, as Hunspell would say.
//!
//! hunspell(5) leaves much open, such as which of two analyses counts. There this follows what
//! libhunspell 1.7 answers, and `tests/hunspell` compares the two.

mod affixes;
mod capitals;
mod compounds;
mod hungarian;
mod joints;
mod rules;

use std::borrow::Cow;

use hashbrown::HashMap;

use super::casing::Capitals;
use super::flags::Traits;
use super::settings::Switch;
use super::source::TOO_MANY_BYTES;
use super::tables::Dictionary;
use capitals::Trial;

/// A word with this many break points is not broken.
const TOO_MANY_BREAKS: usize = 10;
/// Break points at the ends of a word come off one by one. This bounds the parts that are tried.
const MOST_PARTS_TRIED: usize = 500;

/// The verdicts on the parts of one word.
type Verdicts = HashMap<String, bool>;

impl Dictionary {
    /// Whether `word`, as a text has it, is right.
    pub(crate) fn accepts(&self, word: &str) -> bool {
        self.judge(word, &mut Verdicts::new())
    }

    /// `word` in the dictionary's own characters: after `ICONV`, and without those of `IGNORE`.
    pub(crate) fn internal<'w>(&self, word: &'w str) -> Cow<'w, str> {
        self.without_ignored(self.input_conversions.convert(word))
    }

    fn without_ignored<'w>(&self, mut word: Cow<'w, str>) -> Cow<'w, str> {
        let is_ignored = |letter: char| self.settings.ignored.contains(letter);
        if !self.settings.ignored.is_empty() && word.contains(is_ignored) {
            word.to_mut().retain(|letter| !is_ignored(letter));
        }
        word
    }

    /// Whether the dictionary has exactly this form, capitals and all, and lets it be suggested.
    pub(super) fn offers_form(&self, form: &str) -> bool {
        let capitals = self.settings.casing().capitals(form);
        let found = (form.len() < TOO_MANY_BYTES)
            .then(|| Trial::new(self, capitals, false).look_up(form, true));
        found.flatten().is_some_and(|it| !it.has(Traits::NO_SUGGEST) && !self.refuses_rare(it))
    }

    fn refuses_rare(&self, traits: Traits) -> bool {
        traits.has(Traits::WARN) && self.settings.is(Switch::ForbidWarn)
    }

    fn judge(&self, written: &str, parts: &mut Verdicts) -> bool {
        let length = match self.settings.is(Switch::Utf8) {
            true => written.len(),
            false => 3 * written.chars().count(),
        };
        if length >= TOO_MANY_BYTES {
            return false;
        }
        let internal = self.internal(written);
        let word = internal.trim_start_matches(' ').trim_end_matches('.');
        if word.is_empty() || is_number(word) {
            return true;
        }
        let casing = self.settings.casing();
        let capitals = casing.capitals(word);
        let mut trial = Trial::new(self, capitals, internal.ends_with('.'));
        match trial.run(word) {
            Some(traits) => !self.refuses_rare(traits),
            None if trial.met_forbidden => false,
            // Hunspell breaks the last form that it tried, so `NEW-YORK` as `New` and `york`.
            None if capitals == Capitals::All => {
                self.accepts_broken(&casing.capitalize(&casing.lower(word)), parts)
            }
            None => self.accepts_broken(word, parts),
        }
    }

    /// `BREAK`: whether `word` is right without a mark at one end, or on both sides of one.
    fn accepts_broken(&self, word: &str, parts: &mut Verdicts) -> bool {
        let breaks = || self.settings.breaks.iter().map(String::as_str);
        if breaks().map(|mark| word.matches(mark).count()).sum::<usize>() >= TOO_MANY_BREAKS {
            return false;
        }
        breaks().any(|mark| {
            let without_start = mark.strip_prefix('^').and_then(|mark| word.strip_prefix(mark));
            let without_end = mark.strip_suffix('$').and_then(|mark| word.strip_suffix(mark));
            let mut rests = without_start.into_iter().chain(without_end);
            let is_proper = |rest: &str| !rest.is_empty() && rest.len() < word.len();
            rests.any(|rest| is_proper(rest) && self.accepts_part(rest, parts))
                || self.accepts_sides(word, mark, parts)
        })
    }

    /// The second mark is tried too, since the first may be part of an entry, as in `e-mail-cím`.
    fn accepts_sides(&self, word: &str, mark: &str, parts: &mut Verdicts) -> bool {
        let starts = word.match_indices(mark).map(|(start, _)| start).take(2);
        starts.take_while(|&start| start > 0 && start + mark.len() < word.len()).any(|start| {
            let end = start + mark.len();
            let may_keep_mark = mark == "-" && self.settings.is(Switch::Hungarian);
            self.accepts_part(&word[end..], parts)
                && (self.accepts_part(&word[..start], parts)
                    || (may_keep_mark && self.accepts_part(&word[..end], parts)))
        })
    }

    fn accepts_part(&self, part: &str, parts: &mut Verdicts) -> bool {
        if let Some(&verdict) = parts.get(part) {
            return verdict;
        }
        if parts.len() >= MOST_PARTS_TRIED {
            return false;
        }
        // `ICONV` can turn a part into the whole again, which must not be asked about for ever.
        parts.insert(part.to_owned(), false);
        let verdict = self.judge(part, parts);
        parts.insert(part.to_owned(), verdict);
        verdict
    }
}

/// Digits, with single points, commas or hyphens between them.
fn is_number(word: &str) -> bool {
    let is_digits = |group: &str| !group.is_empty() && group.bytes().all(|it| it.is_ascii_digit());
    word.split(['.', ',', '-']).all(is_digits)
}
