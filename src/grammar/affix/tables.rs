//! The stems and affixes of a dictionary, laid out for verdicts and read in place.

use hashbrown::{HashMap, HashSet};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::flags::{Flag, FlagSet, FlagSetId, FlagSets};
use super::settings::{Settings, Switch};
use super::source::{AffixRule, Source};
use super::texts::{Replacements, TextList, TextMap};
use crate::Result;
use crate::storage::{SectionReader, SectionWriter};

/// An [`AffixRule`] without what it appends, which is its key.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct StoredAffix {
    /// These two are numbers in [`Dictionary::texts`].
    pub(super) strip: u32,
    pub(super) condition: u32,
    pub(super) continuation: FlagSetId,
    pub(super) class: Flag,
    crosses: u8,
    /// Whether some suffix has this one's class among its flags.
    may_follow: u8,
}

impl StoredAffix {
    pub(super) fn crosses(&self) -> bool {
        self.crosses != 0
    }

    pub(super) fn may_follow(&self) -> bool {
        self.may_follow != 0
    }
}

/// One entry of the word list. Homonyms have the same `key`.
#[derive(Clone, Copy)]
pub(super) struct Stem<'a> {
    pub(super) key: usize,
    homonym: usize,
    pub(super) flags: FlagSet<'a>,
}

impl PartialEq for Stem<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.homonym) == (other.key, other.homonym)
    }
}

/// What is needed to say whether a word is right.
pub(crate) struct Dictionary {
    pub(super) settings: Settings,
    pub(super) flag_sets: FlagSets,
    pub(super) stems: TextMap<FlagSetId>,
    pub(super) prefixes: TextMap<StoredAffix>,
    pub(super) suffixes: TextMap<StoredAffix>,
    pub(super) texts: TextList,
    pub(super) input_conversions: Replacements,
    pub(super) output_conversions: Replacements,
    /// The replacements that `CHECKCOMPOUNDREP` tries.
    pub(super) typical_faults: Replacements,
}

impl Dictionary {
    /// Takes the sets of flags out of a normalized `source`.
    pub(super) fn new(source: &mut Source) -> Self {
        let flag_sets = std::mem::take(&mut source.flag_sets).finish(&source.meanings);
        let continuations: HashSet<_> = source.suffixes.iter().map(|r| r.continuation).collect();
        let followers = continuations.iter().flat_map(|&id| flag_sets.get(id).flags).copied();
        let mut affixes = AffixStorer { followers: followers.collect(), ..Default::default() };
        let checks_faults = source.settings.is(Switch::CheckCompoundRep);
        let faults = source.hints.replacements.iter();
        let faults = faults.filter(|fault| checks_faults && !fault.at_start && !fault.at_end);
        let conversions = |pairs: &[(String, String)]| {
            Replacements::new(pairs.iter().map(|(from, to)| (from.as_str(), to.as_str())))
        };
        Self {
            settings: source.settings.clone(),
            stems: TextMap::new(source.entries.iter().map(|e| (&*e.word, e.flags)).collect()),
            prefixes: affixes.store(&source.prefixes),
            suffixes: affixes.store(&source.suffixes),
            texts: TextList::new(affixes.texts),
            input_conversions: conversions(&source.input_conversions),
            output_conversions: conversions(&source.output_conversions),
            typical_faults: Replacements::new(faults.map(|fault| (&*fault.from, &*fault.to))),
            flag_sets,
        }
    }

    /// The entries for `word`, in the order of the word list.
    pub(super) fn homonyms<'a>(
        &'a self,
        word: &str,
    ) -> impl Iterator<Item = Stem<'a>> + Clone + use<'a> {
        let (key, sets) = self.stems.find(word).unwrap_or_default();
        let stem = move |(homonym, &id)| Stem { key, homonym, flags: self.flag_sets.get(id) };
        sets.iter().enumerate().map(stem)
    }

    /// The characters other than letters that may be part of a word.
    pub(crate) fn word_characters(&self) -> &str {
        &self.settings.word_characters
    }

    /// The letters that `ICONV` turns into others, such as the syllables of Korean.
    pub(crate) fn converted_letters(&self) -> impl Iterator<Item = char> {
        self.input_conversions.sources().flat_map(str::chars).filter(|it| it.is_alphabetic())
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) {
        self.settings.write(writer);
        self.flag_sets.write(writer);
        self.stems.write(writer);
        self.prefixes.write(writer);
        self.suffixes.write(writer);
        self.texts.write(writer);
        self.input_conversions.write(writer);
        self.output_conversions.write(writer);
        self.typical_faults.write(writer);
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self {
            settings: Settings::read(reader)?,
            flag_sets: FlagSets::read(reader)?,
            stems: TextMap::read(reader)?,
            prefixes: TextMap::read(reader)?,
            suffixes: TextMap::read(reader)?,
            texts: TextList::read(reader)?,
            input_conversions: Replacements::read(reader)?,
            output_conversions: Replacements::read(reader)?,
            typical_faults: Replacements::read(reader)?,
        })
    }
}

#[derive(Default)]
struct AffixStorer<'a> {
    followers: HashSet<Flag>,
    texts: Vec<&'a str>,
    numbers: HashMap<&'a str, u32>,
}

impl<'a> AffixStorer<'a> {
    /// Of rules that append the same, the last in the file is tried first. That decides the verdict
    /// where one leads to a forbidden stem and another to a good one.
    fn store(&mut self, rules: &'a [AffixRule]) -> TextMap<StoredAffix> {
        let stored = rules.iter().rev().map(|rule| {
            let affix = StoredAffix {
                strip: self.number(&rule.strip),
                condition: self.number(&rule.condition),
                continuation: rule.continuation,
                class: rule.class,
                crosses: rule.crosses.into(),
                may_follow: self.followers.contains(&rule.class).into(),
            };
            (rule.append.as_str(), affix)
        });
        TextMap::new(stored.collect())
    }

    fn number(&mut self, text: &'a str) -> u32 {
        *self.numbers.entry(text).or_insert_with(|| {
            self.texts.push(text);
            self.texts.len() as u32 - 1
        })
    }
}
