//! Lists and maps of texts that are read in place. No access trusts their contents, so opening
//! them needs no pass over them.

use std::borrow::Cow;
use std::ops::Range;

use crate::Result;
use crate::storage::{Record, SectionReader, SectionWriter, Table};

/// The range of item `index` in an array whose items end at `ends`; empty if there is no such item.
pub(super) fn span(ends: &[u32], index: usize) -> Range<usize> {
    let end_of = |index: usize| ends.get(index).map_or(0, |&end| end as usize);
    let end = end_of(index);
    end_of(index.wrapping_sub(1)).min(end)..end
}

/// Texts by number.
pub(super) struct TextList {
    bytes: Table<u8>,
    ends: Table<u32>,
}

impl TextList {
    pub(super) fn new<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let (mut bytes, mut ends) = (Vec::new(), Vec::new());
        for text in texts {
            bytes.extend(text.as_bytes());
            ends.push(bytes.len() as u32);
        }
        Self { bytes: bytes.into(), ends: ends.into() }
    }

    pub(super) fn get(&self, index: usize) -> &str {
        str::from_utf8(self.bytes(index)).unwrap_or_default()
    }

    fn bytes(&self, index: usize) -> &[u8] {
        self.bytes.get(span(&self.ends, index)).unwrap_or_default()
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.bytes);
        writer.table(&self.ends);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { bytes: reader.table()?, ends: reader.table()? })
    }
}

/// A hash table from a text to any number of records.
pub(super) struct TextMap<T: Record> {
    keys: TextList,
    /// Open addressing. A slot is zero or the number of a key plus one, with some bits of the key's
    /// hash above it, so that most misses touch no key.
    slots: Table<u32>,
    /// Where each key's records end; empty if each has one.
    ends: Table<u32>,
    records: Table<T>,
    /// In bytes.
    longest_key: u32,
}

/// The bits of a slot that number its key.
const KEY_MASK: u32 = (1 << 24) - 1;
pub(crate) const MOST_KEYS: usize = KEY_MASK as usize;

impl<T: Record> TextMap<T> {
    /// The records of one key keep their order. There must be at most [`MOST_KEYS`] keys.
    pub(super) fn new(mut pairs: Vec<(&str, T)>) -> Self {
        pairs.sort_by_key(|&(key, _)| key);
        let groups = || pairs.chunk_by(|a, b| a.0 == b.0);
        let mut slots = vec![0; groups().count() * 4 / 3 + 1];
        let mut ends = Vec::new();
        for (group, number) in groups().zip(1..) {
            let (mut slot, mark) = place(group[0].0, slots.len());
            while slots[slot] != 0 {
                slot = (slot + 1) % slots.len();
            }
            slots[slot] = mark | number;
            ends.push(ends.last().unwrap_or(&0) + group.len() as u32);
        }
        if ends.len() == pairs.len() {
            ends.clear();
        }
        Self {
            keys: TextList::new(groups().map(|group| group[0].0)),
            slots: slots.into(),
            ends: ends.into(),
            records: pairs.iter().map(|&(_, record)| record).collect::<Vec<_>>().into(),
            longest_key: pairs.iter().map(|(key, _)| key.len() as u32).max().unwrap_or(0),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The number of `key` and its records.
    pub(super) fn find(&self, key: &str) -> Option<(usize, &[T])> {
        let (first, mark) = place(key, self.slots.len());
        let (before, after) = self.slots.split_at(first);
        let taken = after.iter().chain(before).take_while(|&&slot| slot != 0);
        let number = taken
            .filter(|&&slot| slot & !KEY_MASK == mark)
            .map(|slot| ((slot & KEY_MASK) as usize).wrapping_sub(1))
            .find(|&number| self.keys.bytes(number) == key.as_bytes())?;
        let own = if self.ends.is_empty() {
            number..number.wrapping_add(1)
        } else {
            span(&self.ends, number)
        };
        Some((number, self.records.get(own)?))
    }

    pub(super) fn key(&self, number: usize) -> &str {
        self.keys.get(number)
    }

    /// The keys with which `text` begins, shortest first, and their records.
    pub(super) fn beginnings<'a, 't>(
        &'a self,
        text: &'t str,
    ) -> impl DoubleEndedIterator<Item = (&'t str, &'a [T])> {
        let keys = self.lengths(text).filter_map(|length| text.get(..length));
        keys.filter_map(|key| Some((key, self.find(key)?.1)))
    }

    /// The keys with which `text` ends, shortest first, and their records.
    pub(super) fn endings<'a, 't>(
        &'a self,
        text: &'t str,
    ) -> impl Iterator<Item = (&'t str, &'a [T])> {
        let keys = self.lengths(text).filter_map(|length| text.get(text.len() - length..));
        keys.filter_map(|key| Some((key, self.find(key)?.1)))
    }

    fn lengths(&self, text: &str) -> Range<usize> {
        0..text.len().min(self.longest_key as usize) + usize::from(!self.is_empty())
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.keys.write(writer);
        writer.table(&self.slots);
        writer.table(&self.ends);
        writer.table(&self.records);
        writer.value(self.longest_key);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self {
            keys: TextList::read(reader)?,
            slots: reader.table()?,
            ends: reader.table()?,
            records: reader.table()?,
            longest_key: reader.value()?,
        })
    }
}

/// The first slot to try for `key`, and the bits that mark it. The hash is FNV-1a with a last
/// multiplication to spread it. It is part of the file format.
fn place(key: &str, slots: usize) -> (usize, u32) {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = key.bytes().fold(0xcbf2_9ce4_8422_2325, step).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((((hash >> 32) * slots as u64) >> 32) as usize, hash as u32 & !KEY_MASK)
}

/// Texts, and what each may be replaced with.
pub(super) struct Replacements {
    /// The records are numbers in `targets`.
    sources: TextMap<u32>,
    targets: TextList,
}

impl Replacements {
    pub(super) fn new<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> Self {
        Self {
            sources: TextMap::new(pairs.clone().map(|(from, _)| from).zip(0..).collect()),
            targets: TextList::new(pairs.map(|(_, to)| to)),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.sources.is_empty()
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &str> {
        (0..self.sources.keys.ends.len()).map(|number| self.sources.key(number))
    }

    /// For each source with which `text` begins, shortest first: its length and a replacement.
    pub(super) fn at_start(&self, text: &str) -> impl DoubleEndedIterator<Item = (usize, &str)> {
        self.sources.beginnings(text).flat_map(move |(from, targets)| {
            targets.iter().map(move |&target| (from.len(), self.targets.get(target as usize)))
        })
    }

    /// `text` with the longest source at each place replaced, from left to right. A source that
    /// begins or ends with `_` matches only at that end of the text.
    pub(super) fn convert<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.is_empty() {
            return text.into();
        }
        let framed = format!("_{text}_");
        let (mut converted, mut done) = (String::with_capacity(text.len()), 0);
        while let Some(letter) = text[done..].chars().next() {
            let longest = |start: usize, frame: usize| {
                let (length, to) = self.at_start(&framed[start..]).next_back()?;
                let length = length.saturating_sub(frame).min(text.len() - done);
                (length > 0).then_some((length, to))
            };
            let anchored = (done == 0).then(|| longest(0, 1)).flatten();
            let found = longest(done + 1, 0).into_iter().chain(anchored);
            let copy = (letter.len_utf8(), &text[done..done + letter.len_utf8()]);
            let (length, to) = found.max_by_key(|&(length, _)| length).unwrap_or(copy);
            converted.push_str(to);
            done += length;
        }
        converted.into()
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.sources.write(writer);
        self.targets.write(writer);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { sources: TextMap::read(reader)?, targets: TextList::read(reader)? })
    }
}
