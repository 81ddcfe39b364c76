//! The forms under which a word is looked up: as it is written, and with fewer capitals.

use super::affixes::{CompoundPosition, Stripper};
use super::compounds::Splitter;
use super::rules::RuleMatcher;
use crate::grammar::affix::casing::Capitals;
use crate::grammar::affix::flags::Traits;
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::source::mirrored;
use crate::grammar::affix::tables::Dictionary;

/// Only so many `SS` of a word are tried as `ß`.
const MOST_SHARPS: usize = 5;

/// The lookups for one word. Each gives the traits of the stem that it found.
pub(super) struct Trial<'a> {
    dictionary: &'a Dictionary,
    capitals: Capitals,
    /// Whether the word came with a full stop, which may belong to it.
    has_stop: bool,
    pub(super) met_forbidden: bool,
}

impl<'a> Trial<'a> {
    pub(super) fn new(dictionary: &'a Dictionary, capitals: Capitals, has_stop: bool) -> Self {
        Self { dictionary, capitals, has_stop, met_forbidden: false }
    }

    pub(super) fn run(&mut self, word: &str) -> Option<Traits> {
        match self.capitals {
            Capitals::None | Capitals::Mixed => self.form_or_abbreviation(word),
            Capitals::Initial => self.capitalized(word),
            Capitals::All => self.all_capitals(word),
        }
    }

    fn all_capitals(&mut self, word: &str) -> Option<Traits> {
        let casing = self.dictionary.settings.casing();
        let lower = casing.lower(word);
        self.form_or_abbreviation(word)
            .or_else(|| self.elided(&lower))
            .or_else(|| self.with_sharps(word, &lower))
            .or_else(|| match word.strip_prefix('İ') {
                Some(rest) => self.capitalized(&format!("İ{}", casing.lower(rest))),
                None => self.capitalized(&casing.capitalize(&lower)),
            })
    }

    /// `L'AFRIQUE` as `l'Afrique` and `L'Afrique`.
    fn elided(&mut self, lower: &str) -> Option<Traits> {
        let casing = self.dictionary.settings.casing();
        let (article, name) = lower.split_once('\'').filter(|(_, name)| !name.is_empty())?;
        let form = format!("{article}'{}", casing.capitalize(name));
        self.form(&form).or_else(|| self.form(&casing.capitalize(&form)))
    }

    /// `STRASSE` as `straße` and `Straße`.
    fn with_sharps(&mut self, word: &str, lower: &str) -> Option<Traits> {
        let settings = &self.dictionary.settings;
        if !settings.is(Switch::CheckSharps) || !word.contains("SS") {
            return None;
        }
        let places: Vec<_> = lower.match_indices("ss").take(MOST_SHARPS).collect();
        (1..1u32 << places.len()).rev().find_map(|chosen| {
            let mut form = lower.to_owned();
            for (index, &(start, pair)) in places.iter().enumerate().rev() {
                if chosen & 1 << index != 0 {
                    form.replace_range(start..start + pair.len(), "ß");
                }
            }
            let capitalized = settings.casing().capitalize(&form);
            self.form_or_abbreviation(&form).or_else(|| self.form_or_abbreviation(&capitalized))
        })
    }

    fn capitalized(&mut self, word: &str) -> Option<Traits> {
        let settings = &self.dictionary.settings;
        let was_written_so = self.capitals == Capitals::Initial;
        let keeps_case = |traits: &Traits| traits.has(Traits::KEEP_CASE);
        let as_name = |trial: &mut Self, form: &str| {
            trial.look_up(form, was_written_so).filter(|it| was_written_so || !keeps_case(it))
        };
        let found = as_name(self, word);
        if self.met_forbidden {
            return None;
        }
        if found.is_some() || (word.starts_with('İ') && !settings.is(Switch::Turkic)) {
            return found;
        }
        let lower = settings.casing().lower(word);
        let may_change = was_written_so && settings.is(Switch::CheckSharps) && lower.contains('ß');
        match self.form_or_abbreviation(&lower) {
            Some(traits) => Some(traits).filter(|it| may_change || !keeps_case(it)),
            None if self.has_stop => as_name(self, &format!("{word}.")),
            None => None,
        }
    }

    fn form_or_abbreviation(&mut self, form: &str) -> Option<Traits> {
        self.form(form).or_else(|| self.has_stop.then(|| self.form(&format!("{form}.")))?)
    }

    fn form(&mut self, form: &str) -> Option<Traits> {
        self.look_up(form, false)
    }

    /// Looks for exactly this form: as an entry, then with affixes, then as a compound. The stems
    /// that serve words in capitals do not count for a word that `has_initial_only`.
    pub(super) fn look_up(&mut self, form: &str, has_initial_only: bool) -> Option<Traits> {
        let dictionary = self.dictionary;
        // A letter may be ignored only once it is small.
        let mut form = dictionary.without_ignored(form.into());
        if dictionary.settings.is(Switch::ComplexPrefixes) {
            form = mirrored(&form).into();
        }
        let hidden = if has_initial_only { Traits::ALL_CAPITALS_ONLY } else { Traits::NONE };
        let unusable = hidden | Traits::ONLY_IN_COMPOUND;
        let mut homonyms = dictionary.homonyms(&form).map(|stem| stem.flags.traits).peekable();
        if homonyms.peek().is_some_and(|first| first.has(Traits::FORBIDDEN)) {
            self.met_forbidden = true;
            return None;
        }
        if let Some(traits) = homonyms.find(|it| !it.has(unusable | Traits::NEED_AFFIX)) {
            return Some(traits);
        }
        let affixed = Stripper::new(dictionary, CompoundPosition::Alone, Traits::NONE).any(&form);
        if let Some(traits) = affixed.map(|it| it.stem.flags.traits).filter(|it| !it.has(unusable))
        {
            self.met_forbidden |= traits.has(Traits::FORBIDDEN);
            return Some(traits).filter(|traits| !traits.has(Traits::FORBIDDEN));
        }
        let has_capital = self.capitals != Capitals::None;
        let first = Splitter::find(dictionary, &form, has_capital)
            .or_else(|| RuleMatcher::find(dictionary, &form, has_capital))?;
        Some(first.flags.traits)
    }
}
