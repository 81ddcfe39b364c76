//! Which tags the training data give to each word, and to the words that begin alike.

use std::collections::BTreeMap;

use super::contexts::TagId;
use super::hash::{Bin, BinIndex, Hash};
use super::word::Word;
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// Shorter prefixes say too little about a word.
const SHORTEST_STEM: usize = 3;

/// The commonest tag in the low half, and in the high half the next or else all ones.
pub(super) type Class = u32;
/// The class of what the training data do not have.
pub(super) const UNSEEN: Class = Class::MAX;

/// What of a word an entry is for. The numbers are part of the file format.
#[derive(Clone, Copy)]
enum Part {
    Whole = 1,
    Prefix = 2,
}

impl Part {
    fn bin(self, letters: Hash) -> Bin {
        Hash::of(self as u8).with(letters).bin()
    }
}

/// The ambiguity classes of lower-cased words, and of their prefixes.
#[derive(Clone)]
pub(super) struct Lexicon {
    index: BinIndex,
    classes: Table<Class>,
}

impl Lexicon {
    pub(super) fn class(&self, word: &Word) -> Class {
        self.find(Part::Whole, word.lower).unwrap_or(UNSEEN)
    }

    /// The length and class of the longest prefix that the word shares with a known one.
    pub(super) fn stem(&self, word: &Word) -> (usize, Class) {
        let stem = |length: usize| Some((length, self.find(Part::Prefix, word.prefix(length))?));
        (SHORTEST_STEM..=word.prefixes.len()).rev().find_map(stem).unwrap_or((0, UNSEEN))
    }

    /// The lengths and commonest tags of the shorter known words that this one begins with, longest
    /// first.
    pub(super) fn heads(&self, word: &Word) -> impl Iterator<Item = (usize, TagId)> {
        (SHORTEST_STEM..word.prefixes.len()).rev().filter_map(|length| {
            Some((length, TagId(self.find(Part::Whole, word.prefix(length))? as u16)))
        })
    }

    fn find(&self, part: Part, letters: Hash) -> Option<Class> {
        self.index.find(part.bin(letters)).map(|place| self.classes[place])
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.index.write(writer);
        writer.table(&self.classes);
    }

    /// Classes are only ever hashed, so any number will do for one.
    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let (index, classes) = (BinIndex::read(reader)?, reader.table()?);
        if index.bins().len() != classes.len() {
            return Err(damaged("the lexicon has the wrong size"));
        }
        Ok(Self { index, classes })
    }
}

/// The tags seen with each word and prefix, from which lexicons are made that leave out some folds.
#[derive(Default)]
pub(super) struct Tally {
    counts: BTreeMap<(Bin, TagId, u8), u32>,
}

impl Tally {
    pub(super) fn add_word(&mut self, word: &Word, tag: TagId, fold: u8) {
        self.add(Part::Whole.bin(word.lower), tag, fold);
    }

    pub(super) fn add_prefixes(&mut self, word: &Word, tag: TagId, fold: u8) {
        for &prefix in word.prefixes.iter().skip(SHORTEST_STEM - 1) {
            self.add(Part::Prefix.bin(prefix), tag, fold);
        }
    }

    fn add(&mut self, bin: Bin, tag: TagId, fold: u8) {
        *self.counts.entry((bin, tag, fold)).or_default() += 1;
    }

    /// The lexicon of all folds but `left_out`.
    pub(super) fn lexicon(&self, left_out: Option<u8>) -> Lexicon {
        let mut totals: Vec<(Bin, TagId, u32)> = Vec::new();
        for (&(bin, tag, fold), &count) in &self.counts {
            match totals.last_mut() {
                _ if Some(fold) == left_out => {}
                Some(last) if (last.0, last.1) == (bin, tag) => last.2 += count,
                _ => totals.push((bin, tag, count)),
            }
        }
        let entries = totals.chunk_by_mut(|left, right| left.0 == right.0);
        let (bins, classes): (Vec<_>, Vec<_>) =
            entries.map(|tags| (tags[0].0, class_of(tags))).unzip();
        Lexicon { index: BinIndex::new(bins), classes: classes.into() }
    }
}

fn class_of(tags: &mut [(Bin, TagId, u32)]) -> Class {
    /// A second tag counts unless the first is more than so many times as common.
    const DOMINANCE: u32 = 10;
    tags.sort_by_key(|&(_, _, count)| std::cmp::Reverse(count));
    let (_, first, most) = tags[0];
    let second = tags.get(1).filter(|(_, _, count)| count.saturating_mul(DOMINANCE) >= most);
    Class::from(second.map_or(u16::MAX, |(_, tag, _)| tag.0)) << 16 | Class::from(first.0)
}
