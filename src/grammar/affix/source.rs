//! A dictionary as its two files state it.

use hashbrown::HashSet;

use super::casing::Capitals;
use super::condition::Condition;
use super::flags::{Flag, FlagSetId, FlagSetInterner, Traits};
use super::settings::{Settings, Switch};

/// Hunspell refuses a word of this many bytes in UTF-8, or of a third as many in another encoding.
pub(super) const TOO_MANY_BYTES: usize = 300;

/// A line of the word list.
pub(crate) struct Entry {
    pub(crate) word: String,
    pub(crate) flags: FlagSetId,
}

/// A line of `PFX` or `SFX`.
pub(crate) struct AffixRule {
    pub(crate) class: Flag,
    /// Whether it combines with an affix at the other end.
    pub(crate) crosses: bool,
    pub(crate) strip: String,
    pub(crate) append: String,
    /// From [`parse_condition`](super::parse_condition).
    pub(crate) condition: String,
    pub(crate) continuation: FlagSetId,
}

/// A typical misspelling and its correction, from `REP` or a `ph:` field.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) at_start: bool,
    pub(crate) at_end: bool,
}

/// What a dictionary says about misspellings.
#[derive(Default)]
pub(crate) struct Hints {
    /// `TRY`: the letters to try, the likeliest first.
    pub(crate) letters: String,
    /// `KEY`: rows of neighbouring keys, with `|` between them.
    pub(crate) keyboard: Option<String>,
    /// `MAP`: sets of related letters or groups of letters.
    pub(crate) related: Vec<Vec<String>>,
    pub(crate) replacements: Vec<Replacement>,
    /// `NOSPLITSUGS`.
    pub(crate) never_splits: bool,
}

#[derive(Default)]
pub(crate) struct Source {
    pub(crate) settings: Settings,
    pub(crate) meanings: Vec<(Flag, Traits)>,
    pub(crate) flag_sets: FlagSetInterner,
    pub(crate) entries: Vec<Entry>,
    pub(crate) prefixes: Vec<AffixRule>,
    pub(crate) suffixes: Vec<AffixRule>,
    pub(crate) input_conversions: Vec<(String, String)>,
    pub(crate) output_conversions: Vec<(String, String)>,
    pub(crate) hints: Hints,
}

impl Source {
    /// Brings the dictionary into the form that verdicts and machines assume:
    /// - no ignored character is left in a stem or an affix;
    /// - a condition speaks only of the letters that its affix does not strip;
    /// - it is suffixes that come in two levels, so with `COMPLEXPREFIXES` all is mirrored.
    pub(super) fn normalize(&mut self) {
        self.drop_ignored_characters();
        self.drop_impossible_texts();
        self.add_stems_for_capitals();
        if self.settings.is(Switch::ComplexPrefixes) {
            self.mirror();
        }
        self.note_facts();
        let narrow = |rule: &mut AffixRule, is_prefix: bool| {
            let whole = Condition(&rule.condition);
            let rest = if is_prefix { whole.after(&rule.strip) } else { whole.before(&rule.strip) };
            rest.map(|rest| rest.0.to_owned()).map(|rest| rule.condition = rest).is_some()
        };
        self.prefixes.retain_mut(|rule| narrow(rule, true));
        self.suffixes.retain_mut(|rule| narrow(rule, false));
        self.entries.sort_by(|a, b| a.word.cmp(&b.word));
    }

    fn drop_ignored_characters(&mut self) {
        let ignored = &self.settings.ignored;
        if !ignored.is_empty() {
            let affixes = self.prefixes.iter_mut().chain(&mut self.suffixes);
            let stems = self.entries.iter_mut().map(|entry| &mut entry.word);
            for text in stems.chain(affixes.map(|rule| &mut rule.append)) {
                text.retain(|letter| !ignored.contains(letter));
            }
        }
    }

    /// No word that may be right can hold these, and the builders recurse once for each letter.
    fn drop_impossible_texts(&mut self) {
        let fit = |texts: [&String; 2]| texts.iter().all(|text| text.len() < TOO_MANY_BYTES);
        self.entries.retain(|entry| (1..TOO_MANY_BYTES).contains(&entry.word.len()));
        self.prefixes.retain(|rule| fit([&rule.strip, &rule.append]));
        self.suffixes.retain(|rule| fit([&rule.strip, &rule.append]));
        self.hints.replacements.retain(|it| !it.from.is_empty() && fit([&it.from, &it.to]));
        self.settings.joint_patterns.retain(|it| fit([&it.end, &it.replacement]));
    }

    /// A word in capitals is looked up with an initial capital, so `iPod` and `UNICEF/S` get the
    /// companions `Ipod` and `Unicef/S`, unless those are words already.
    fn add_stems_for_capitals(&mut self) {
        self.meanings.push((Flag::ALL_CAPITALS_ONLY, Traits::ALL_CAPITALS_ONLY));
        let casing = self.settings.casing();
        let forbidding = self.meanings.iter().find(|(_, traits)| *traits == Traits::FORBIDDEN);
        let capitalized = self.entries.iter().map(|entry| entry.word.as_str());
        let capitalized = capitalized.filter(|word| !word.starts_with(char::is_lowercase));
        let mut taken: HashSet<String> = capitalized.map(String::from).collect();
        let mut companions = Vec::new();
        for entry in &self.entries {
            let flags = self.flag_sets.flags(entry.flags);
            let needs_companion = match casing.capitals(&entry.word) {
                Capitals::Mixed => true,
                Capitals::All => !flags.is_empty(),
                Capitals::None | Capitals::Initial => false,
            };
            if needs_companion && forbidding.is_none_or(|(flag, _)| !flags.contains(flag)) {
                let word = casing.capitalize(&casing.lower(&entry.word));
                if taken.insert(word.clone()) {
                    let flags = [flags, &[Flag::ALL_CAPITALS_ONLY]].concat();
                    companions.push(Entry { word, flags: self.flag_sets.intern(flags) });
                }
            }
        }
        self.entries.extend(companions);
    }

    fn mirror(&mut self) {
        std::mem::swap(&mut self.prefixes, &mut self.suffixes);
        for rule in self.prefixes.iter_mut().chain(&mut self.suffixes) {
            (rule.strip, rule.append) = (mirrored(&rule.strip), mirrored(&rule.append));
            rule.condition = Condition(&rule.condition).mirrored();
        }
        for entry in &mut self.entries {
            entry.word = mirrored(&entry.word);
        }
        for (_, traits) in &mut self.meanings {
            *traits = match *traits {
                Traits::COMPOUND_BEGIN => Traits::COMPOUND_END,
                Traits::COMPOUND_END => Traits::COMPOUND_BEGIN,
                other => other,
            };
        }
    }

    fn note_facts(&mut self) {
        let declared = self.meanings.iter().map(|&(_, traits)| traits);
        self.settings.declared = declared.fold(Traits::NONE, |all, traits| all | traits);
        let mut rules = self.prefixes.iter().chain(&self.suffixes);
        if rules.any(|rule| !self.flag_sets.flags(rule.continuation).is_empty()) {
            self.settings.set(Switch::HasContinuations);
        }
        if self.entries.iter().any(|entry| entry.word.contains(' ')) {
            self.settings.set(Switch::HasWordPairs);
        }
    }
}

pub(super) fn mirrored(text: &str) -> String {
    text.chars().rev().collect()
}
