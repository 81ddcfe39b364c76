//! Taking a word apart into a stem, at most one prefix and at most two suffixes.
//!
//! Short affixes are tried before long ones, and the first analysis counts even if its stem turns
//! out to be forbidden.

use std::borrow::Cow;

use crate::grammar::affix::condition::Condition;
use crate::grammar::affix::flags::{Flag, FlagSet, Traits};
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::tables::{Dictionary, Stem, StoredAffix};

/// Where a form stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CompoundPosition {
    Alone,
    /// In a compound, with more to come: a suffix needs a permit.
    Leading,
    /// At the end of a compound: a prefix needs a permit.
    Last,
    /// In a compound, with no permit needed.
    Free,
}

/// An affix as it was found on a word.
#[derive(Clone, Copy)]
pub(super) struct Affix<'a> {
    pub(super) class: Flag,
    pub(super) flags: FlagSet<'a>,
    /// The bytes that it takes up.
    pub(super) length: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Analysis<'a> {
    pub(super) stem: Stem<'a>,
    pub(super) prefix: Option<Affix<'a>>,
    /// The one next to the stem.
    pub(super) suffix: Option<Affix<'a>>,
    pub(super) outer_suffix: Option<Affix<'a>>,
}

impl<'a> Analysis<'a> {
    pub(super) fn bare(stem: Stem<'a>) -> Self {
        Self { stem, prefix: None, suffix: None, outer_suffix: None }
    }

    /// Whether the prefix or the inner suffix has any of `traits`.
    pub(super) fn affix_has(&self, traits: Traits) -> bool {
        self.prefix.iter().chain(&self.suffix).any(|affix| affix.flags.has(traits))
    }
}

/// A search for the analyses that suit one place.
#[derive(Clone, Copy)]
pub(super) struct Stripper<'a> {
    dictionary: &'a Dictionary,
    place: CompoundPosition,
    /// What the stem or the affix next to it must have, if anything.
    wanted: Traits,
    /// The affixes that have been taken off already.
    prefix: Option<Affix<'a>>,
    outer_suffix: Option<Affix<'a>>,
}

impl<'a> Stripper<'a> {
    pub(super) fn new(dictionary: &'a Dictionary, place: CompoundPosition, wanted: Traits) -> Self {
        Self { dictionary, place, wanted, prefix: None, outer_suffix: None }
    }

    /// An analysis with at least one affix.
    pub(super) fn any(self, word: &str) -> Option<Analysis<'a>> {
        let simple = self.prefixed(word).or_else(|| self.suffixed(word));
        if simple.is_some() || !self.dictionary.settings.is(Switch::HasContinuations) {
            return simple;
        }
        self.twice_suffixed(word).or_else(|| {
            self.find_prefix(word, |rule, prefix, base| {
                let rest = Self { prefix: Some(prefix), ..self };
                rule.crosses().then(|| rest.twice_suffixed(base))?
            })
        })
    }

    /// An analysis with a prefix, and perhaps one suffix.
    pub(super) fn prefixed(self, word: &str) -> Option<Analysis<'a>> {
        self.find_prefix(word, |rule, prefix, base| {
            let may_stand = match self.place {
                CompoundPosition::Alone => !prefix.flags.has(Traits::ONLY_IN_COMPOUND),
                CompoundPosition::Last => prefix.flags.has(Traits::COMPOUND_PERMIT),
                CompoundPosition::Leading | CompoundPosition::Free => true,
            };
            if !may_stand {
                return None;
            }
            let takes_it = |stem: &Stem<'_>| {
                stem.flags.contains(prefix.class)
                    && !prefix.flags.has(Traits::NEED_AFFIX)
                    && self.is_satisfied_by(stem, &prefix)
            };
            match self.dictionary.homonyms(base).find(takes_it) {
                Some(stem) => Some(Analysis { prefix: Some(prefix), ..Analysis::bare(stem) }),
                None if rule.crosses() => Self { prefix: Some(prefix), ..self }.suffixed(base),
                None => None,
            }
        })
    }

    /// An analysis with one more suffix than has been taken off.
    pub(super) fn suffixed(self, word: &str) -> Option<Analysis<'a>> {
        let dictionary = self.dictionary;
        self.suffix_rules(word).find_map(|(kept, rules)| {
            rules.chunk_by(|a, b| a.strip == b.strip).find_map(|rules| {
                let base = joined(kept, self.text(rules[0].strip));
                let homonyms = dictionary.homonyms(&base);
                homonyms.clone().next()?;
                rules.iter().find_map(|rule| {
                    let suffix = self.affix(rule, word.len() - kept.len());
                    let stem = homonyms.clone().find(|stem| self.takes_suffix(stem, &suffix))?;
                    let fits = self.admits_suffix(rule, &suffix)
                        && Condition(self.text(rule.condition)).holds_at_end(kept);
                    let Self { prefix, outer_suffix, .. } = self;
                    fits.then_some(Analysis { stem, prefix, suffix: Some(suffix), outer_suffix })
                })
            })
        })
    }

    /// An analysis with two suffixes. They are judged as if the form stood alone.
    pub(super) fn twice_suffixed(self, word: &str) -> Option<Analysis<'a>> {
        self.suffix_rules(word).find_map(|(kept, rules)| {
            let fits = |rule: &&StoredAffix| {
                rule.may_follow()
                    && (rule.crosses() || self.prefix.is_none())
                    && Condition(self.text(rule.condition)).holds_at_end(kept)
            };
            rules.iter().filter(fits).find_map(|rule| {
                let outer = self.affix(rule, word.len() - kept.len());
                // A prefix that the outer suffix allows asks nothing of the rest.
                let prefix = self.prefix.filter(|prefix| !outer.flags.contains(prefix.class));
                let rest = Self {
                    place: CompoundPosition::Alone,
                    prefix,
                    outer_suffix: Some(outer),
                    ..self
                };
                let analysis = rest.suffixed(&joined(kept, self.text(rule.strip)))?;
                Some(Analysis { prefix: self.prefix, ..analysis })
            })
        })
    }

    fn takes_suffix(&self, stem: &Stem<'_>, suffix: &Affix<'_>) -> bool {
        let allows = |giver: &Affix<'_>, taker: &Affix<'_>| {
            stem.flags.contains(taker.class) || giver.flags.contains(taker.class)
        };
        let is_allowed = match &self.prefix {
            Some(prefix) => allows(prefix, suffix) && allows(suffix, prefix),
            None => stem.flags.contains(suffix.class),
        };
        is_allowed
            && (self.place != CompoundPosition::Alone || !stem.flags.has(Traits::ONLY_IN_COMPOUND))
            && self.is_satisfied_by(stem, suffix)
    }

    /// Whether `suffix` goes with the place and the other affixes, whatever the stem.
    fn admits_suffix(&self, rule: &StoredAffix, suffix: &Affix<'_>) -> bool {
        let is_linking = suffix.flags.has(Traits::ONLY_IN_COMPOUND);
        let may_stand = match self.place {
            CompoundPosition::Alone => !is_linking,
            CompoundPosition::Leading => suffix.flags.has(Traits::COMPOUND_PERMIT),
            CompoundPosition::Last => !is_linking || self.prefix.is_some() || suffix.length == 0,
            CompoundPosition::Free => true,
        };
        let is_complete = match &self.outer_suffix {
            Some(outer) => suffix.flags.contains(outer.class),
            None => {
                let suffices = |affix: &Affix<'_>| !affix.flags.has(Traits::NEED_AFFIX);
                suffices(suffix) || self.prefix.as_ref().is_some_and(suffices)
            }
        };
        let opens_circumfix = self.prefix.is_some_and(|it| it.flags.has(Traits::CIRCUMFIX));
        may_stand
            && is_complete
            && (rule.crosses() || self.prefix.is_none())
            && opens_circumfix == suffix.flags.has(Traits::CIRCUMFIX)
    }

    fn is_satisfied_by(&self, stem: &Stem<'_>, affix: &Affix<'_>) -> bool {
        self.wanted == Traits::NONE || (stem.flags.traits | affix.flags.traits).has(self.wanted)
    }

    /// The first answer of `try_base` for a prefix of `word` and the word without it.
    fn find_prefix(
        &self,
        word: &str,
        try_base: impl Fn(&StoredAffix, Affix<'a>, &str) -> Option<Analysis<'a>>,
    ) -> Option<Analysis<'a>> {
        self.dictionary.prefixes.beginnings(word).find_map(|(appended, rules)| {
            let kept = Some(&word[appended.len()..]).filter(|kept| self.may_keep(kept))?;
            let mut fitting =
                rules.iter().filter(|it| Condition(self.text(it.condition)).holds_at_start(kept));
            fitting.find_map(|rule| {
                let base = joined(self.text(rule.strip), kept);
                try_base(rule, self.affix(rule, appended.len()), &base)
            })
        })
    }

    /// For each ending of `word` that suffixes append: what comes before it, and their rules.
    fn suffix_rules(self, word: &str) -> impl Iterator<Item = (&str, &'a [StoredAffix])> {
        let endings = self.dictionary.suffixes.endings(word);
        let cuts = endings.map(|(appended, rules)| (&word[..word.len() - appended.len()], rules));
        cuts.filter(move |(kept, _)| self.may_keep(kept))
    }

    fn may_keep(&self, kept: &str) -> bool {
        !kept.is_empty() || self.dictionary.settings.is(Switch::FullStrip)
    }

    fn affix(&self, rule: &StoredAffix, length: usize) -> Affix<'a> {
        Affix { class: rule.class, flags: self.dictionary.flag_sets.get(rule.continuation), length }
    }

    fn text(&self, number: u32) -> &'a str {
        self.dictionary.texts.get(number as usize)
    }
}

fn joined<'t>(left: &'t str, right: &'t str) -> Cow<'t, str> {
    match (left, right) {
        ("", only) | (only, "") => only.into(),
        _ => [left, right].concat().into(),
    }
}

impl Dictionary {
    /// The first entry for `word`, or else the stem of its first analysis with affixes.
    pub(super) fn simple_stem(&self, word: &str) -> Option<Stem<'_>> {
        let affixed =
            || Some(Stripper::new(self, CompoundPosition::Alone, Traits::NONE).any(word)?.stem);
        self.homonyms(word).next().or_else(affixed)
    }
}
