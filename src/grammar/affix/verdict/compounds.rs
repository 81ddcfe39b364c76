//! Compounds whose parts are marked by `COMPOUNDFLAG`, or as first, middle and last parts.
//!
//! The word is cut after its shortest possible first part, then after longer ones. The rest is a last
//! part, or a compound in turn. A forbidden part, or a whole that looks like a misspelling, ends the
//! search of that word or rest: no later cut redeems it.

use std::ops::ControlFlow::{self, Break, Continue};

use super::affixes::{Analysis, CompoundPosition, Stripper};
use super::hungarian::{Length, stem_may_move, suffix_may_move};
use super::joints::has_flag;
use crate::grammar::affix::flags::Traits;
use crate::grammar::affix::settings::{JointPattern, Switch};
use crate::grammar::affix::tables::{Dictionary, Stem};

/// A word can have exponentially many cuts. No real one needs near this many tried.
const MOST_CUTS: u32 = 20_000;
/// As in Hunspell. It also bounds the recursion.
const MOST_PARTS: i64 = 100;

/// `Break` ends the search, with the first stem if the word is a compound.
type Outcome<'a, T = ()> = ControlFlow<Option<Stem<'a>>, T>;

/// One way of cutting a word in two.
#[derive(Clone, Copy)]
struct Cut<'w> {
    /// The word as it is written.
    word: &'w str,
    left: &'w str,
    right: &'w str,
    /// The pattern whose replacement was undone to get `left` and `right`.
    pattern: Option<&'w JointPattern>,
}

pub(super) struct Splitter<'a> {
    dictionary: &'a Dictionary,
    /// Whether the word as it was written has a capital.
    has_capital: bool,
    cuts_left: u32,
}

impl<'a> Splitter<'a> {
    /// The first stem of `word`, if it is such a compound.
    pub(super) fn find(
        dictionary: &'a Dictionary,
        word: &str,
        has_capital: bool,
    ) -> Option<Stem<'a>> {
        let settings = &dictionary.settings;
        if !settings.compounds_by_flags() {
            return None;
        }
        let mut splitter = Self { dictionary, has_capital, cuts_left: MOST_CUTS };
        splitter.split(word, Length::default(), CompoundPosition::Leading).or_else(|| {
            let unhyphenated = word.strip_suffix('-').filter(|_| settings.is(Switch::Hungarian))?;
            splitter.split(unhyphenated, Length::BEFORE_HYPHEN, CompoundPosition::Free)
        })
    }

    /// `before` is the length of the parts before `word`, and `place` that of its first part.
    fn split(&mut self, word: &str, before: Length, place: CompoundPosition) -> Option<Stem<'a>> {
        let dictionary = self.dictionary;
        let outcome = dictionary.cuts(word).try_for_each(|cut| {
            let (left, right) = word.split_at(cut);
            self.try_cut(Cut { word, left, right, pattern: None }, before, place)?;
            for pattern in &dictionary.settings.joint_patterns {
                if !pattern.replacement.is_empty()
                    && let Some(rest) = right.strip_prefix(&pattern.replacement)
                {
                    let (left, right) =
                        (left.to_owned() + &pattern.end, pattern.begin.clone() + rest);
                    let cut = Cut { word, left: &left, right: &right, pattern: Some(pattern) };
                    self.try_cut(cut, before, place)?;
                }
            }
            Continue(())
        });
        outcome.break_value().flatten()
    }

    fn try_cut(&mut self, cut: Cut<'_>, before: Length, place: CompoundPosition) -> Outcome<'a> {
        if self.cuts_left == 0 || before.parts >= MOST_PARTS {
            return Break(None);
        }
        self.cuts_left -= 1;
        let Some(first) = self.leading_part(cut, before, place) else { return Continue(()) };
        check_allowed(&first.stem)?;
        let dictionary = self.dictionary;
        let may_join = match cut.pattern {
            Some(pattern) => has_flag(&first.stem, pattern.end_flag),
            None => !dictionary.letters_clash(cut.left, cut.right),
        };
        if !may_join {
            return Continue(());
        }
        let length = before.plus(&dictionary.settings, cut.left, &first);
        self.try_rest(cut, first.stem, length)?;
        if let Some(letter) = dictionary.shared_letter(cut.left) {
            let right = format!("{letter}{}", cut.right);
            let left = &cut.left[..cut.left.len() - letter.len_utf8()];
            self.try_rest(Cut { left, right: &right, ..cut }, first.stem, length)?;
        }
        Continue(())
    }

    fn leading_part(
        &self,
        cut: Cut<'_>,
        before: Length,
        place: CompoundPosition,
    ) -> Option<Analysis<'a>> {
        let positional =
            if before.parts == 0 { Traits::COMPOUND_BEGIN } else { Traits::COMPOUND_MIDDLE };
        if place == CompoundPosition::Free {
            return self.part_before_hyphen(cut.left);
        }
        let mut homonyms = self.dictionary.homonyms(cut.left).peekable();
        if homonyms.peek().is_some_and(|stem| stem.flags.has(Traits::COMPOUND_FORBID)) {
            return None;
        }
        let bare = homonyms.find(|stem| {
            may_be_bare(stem, positional) && has_flag(stem, cut.pattern.and_then(|it| it.end_flag))
        });
        match bare {
            Some(stem) => check_allowed(&stem).is_continue().then(|| Analysis::bare(stem)),
            None => self
                .affixed_leading_part(cut.left, positional)
                .filter(|part| !part.affix_has(Traits::COMPOUND_FORBID)),
        }
    }

    fn affixed_leading_part(&self, text: &str, positional: Traits) -> Option<Analysis<'a>> {
        let suffixed = |stripper: Stripper<'a>| {
            let takes_two = self.dictionary.settings.is(Switch::CompoundMoreSuffixes);
            stripper.suffixed(text).or_else(|| takes_two.then(|| stripper.twice_suffixed(text))?)
        };
        let anywhere =
            self.stripper(CompoundPosition::Leading, Traits::COMPOUND).and_then(|stripper| {
                let closing = Traits::COMPOUND_FORBID | Traits::COMPOUND_END;
                let open_ended = || suffixed(stripper).filter(|part| !part.affix_has(closing));
                stripper.prefixed(text).or_else(open_ended)
            });
        anywhere.or_else(|| {
            let stripper = self.stripper(CompoundPosition::Leading, positional)?;
            suffixed(stripper).or_else(|| stripper.prefixed(text))
        })
    }

    /// Hungarian writes a phrase as one word when a hyphen joins it to another.
    fn part_before_hyphen(&self, text: &str) -> Option<Analysis<'a>> {
        if let Some(stem) = self.dictionary.homonyms(text).next() {
            let may_lead = stem.flags.has(Traits::COMPOUND) || stem_may_move(stem.flags);
            let is_word = !stem.flags.has(Traits::NEED_AFFIX) && check_allowed(&stem).is_continue();
            return (may_lead && is_word).then(|| Analysis::bare(stem));
        }
        let stripper = self.stripper(CompoundPosition::Free, Traits::COMPOUND)?;
        stripper.prefixed(text).or_else(|| stripper.suffixed(text)).or_else(|| {
            let part = Stripper::new(self.dictionary, CompoundPosition::Alone, Traits::NONE)
                .prefixed(text)?;
            part.suffix.is_some_and(|suffix| suffix_may_move(suffix.flags)).then_some(part)
        })
    }

    fn try_rest(&mut self, cut: Cut<'_>, first: Stem<'a>, length: Length) -> Outcome<'a> {
        let dictionary = self.dictionary;
        let bare = dictionary.homonyms(cut.right).find(|stem| {
            may_be_bare(stem, Traits::COMPOUND_END)
                && has_flag(stem, cut.pattern.and_then(|pattern| pattern.begin_flag))
        });
        if let Some(stem) = bare {
            self.try_last_part(cut, first, Analysis::bare(stem), length)?;
        }
        let mut marks = [Traits::COMPOUND, Traits::COMPOUND_END].into_iter();
        if let Some(last) =
            marks.find_map(|mark| self.stripper(CompoundPosition::Last, mark)?.any(cut.right))
            && self.may_join(cut, &first, &last.stem)
            && !affixes_forbid_ending(&last)
        {
            self.try_last_part(cut, first, last, length)?;
        }
        match self.split(cut.right, length, CompoundPosition::Leading) {
            Some(second) if self.may_go_on(cut, &first, &second) => {
                self.check_longer_compound(cut, first, second)
            }
            _ => Continue(()),
        }
    }

    fn try_last_part(
        &self,
        cut: Cut<'_>,
        first: Stem<'a>,
        last: Analysis<'a>,
        length: Length,
    ) -> Outcome<'a> {
        let settings = &self.dictionary.settings;
        if last.stem.flags.has(Traits::FORCE_CAPITAL) && !self.has_capital {
            return Continue(());
        }
        check_allowed(&last.stem)?;
        let is_repeat = settings.is(Switch::CheckCompoundDup) && last.stem == first;
        if is_repeat
            || !length.may_end_with(settings, cut.right, &last)
            || !self.may_join(cut, &first, &last.stem)
        {
            return Continue(());
        }
        Break((!self.dictionary.is_likely_fault(cut.word)).then_some(first))
    }

    /// In a compound of three or more, the first two parts must also be right by themselves.
    fn check_longer_compound(
        &self,
        cut: Cut<'_>,
        first: Stem<'a>,
        second: Stem<'a>,
    ) -> Outcome<'a> {
        let dictionary = self.dictionary;
        if dictionary.is_likely_fault(cut.word) {
            return Break(None);
        }
        let second_text = dictionary.stems.key(second.key);
        let checks_pairs = dictionary.settings.is(Switch::CheckCompoundRep)
            || dictionary.settings.declared.has(Traits::FORBIDDEN);
        if !checks_pairs || !cut.right.starts_with(second_text) {
            return Break(Some(first));
        }
        let pair = [cut.left, second_text].concat();
        if dictionary.is_likely_fault(&pair) {
            return Continue(());
        }
        let is_forbidden = dictionary.simple_stem(cut.word).is_some_and(|whole| {
            whole.flags.has(Traits::FORBIDDEN) && dictionary.stems.key(whole.key).starts_with(&pair)
        });
        Break((!is_forbidden).then_some(first))
    }

    fn may_join(&self, cut: Cut<'_>, first: &Stem<'_>, second: &Stem<'_>) -> bool {
        match cut.pattern {
            Some(pattern) => has_flag(second, pattern.begin_flag),
            None => !self.dictionary.matches_pattern((cut.left, first), (cut.right, second)),
        }
    }

    /// Before two or more parts, Hunspell takes a replacement only if a pattern still matches the
    /// word as it is written.
    fn may_go_on(&self, cut: Cut<'_>, first: &Stem<'_>, second: &Stem<'_>) -> bool {
        if cut.pattern.is_none() {
            return self.may_join(cut, first, second);
        }
        cut.word.split_at_checked(cut.left.len()).is_some_and(|(left, right)| {
            self.dictionary.matches_pattern((left, first), (right, second))
        })
    }

    /// `None` if the dictionary has no flag for `mark`.
    fn stripper(&self, place: CompoundPosition, mark: Traits) -> Option<Stripper<'a>> {
        let is_declared = self.dictionary.settings.declared.has(mark);
        is_declared.then(|| Stripper::new(self.dictionary, place, mark))
    }
}

fn may_be_bare(stem: &Stem<'_>, positional: Traits) -> bool {
    stem.flags.has(Traits::COMPOUND | positional) && !stem.flags.has(Traits::NEED_AFFIX)
}

/// In a last part, Hunspell heeds `COMPOUNDFORBIDFLAG` only where there is a prefix or a second
/// suffix.
fn affixes_forbid_ending(last: &Analysis<'_>) -> bool {
    (last.prefix.is_some() || last.outer_suffix.is_some())
        && last.affix_has(Traits::COMPOUND_FORBID)
}

fn check_allowed<'a>(stem: &Stem<'_>) -> Outcome<'a> {
    match stem.flags.has(Traits::FORBIDDEN | Traits::ALL_CAPITALS_ONLY) {
        true => Break(None),
        false => Continue(()),
    }
}
