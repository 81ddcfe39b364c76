//! The words of a word model, in a hash table that is stored and used in place.

use crate::Result;
use crate::fst::Label;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// Labels below this are ε and ρ.
const FIRST_WORD: usize = 2;

/// Finds the label of a word. Unlike a `SymbolTable`, it needs no work when a file is opened.
#[derive(Clone)]
pub(super) struct Names {
    text: Table<u8>,
    /// Where each label's word begins in `text`, and then where the last one ends.
    starts: Table<u32>,
    /// Open addressing with linear probing, at most half full. ε marks an empty slot.
    slots: Table<Label>,
}

impl Names {
    /// `words` get the labels of a symbol table, in order. Where several are spelled alike, the
    /// one that `rarity` puts lowest is found.
    pub(super) fn new(
        words: impl Iterator<Item = impl AsRef<str>>,
        rarity: impl Fn(Label) -> f64,
    ) -> Self {
        let (mut text, mut starts) = (Vec::new(), vec![0; FIRST_WORD + 1]);
        for word in words {
            text.extend(word.as_ref().as_bytes());
            starts.push(text.len() as u32);
        }
        let mut slots = vec![Label::EPSILON; (2 * starts.len()).next_power_of_two()];
        let mut names = Self { text: text.into(), starts: starts.into(), slots: Table::default() };
        for label in (FIRST_WORD..names.label_bound()).map(Label::from_index) {
            let slot = names.name(label).and_then(|word| names.slot(&slots, word));
            let is_better = |held: Label| held == Label::EPSILON || rarity(label) < rarity(held);
            if let Some(slot) = slot.filter(|&slot| is_better(slots[slot])) {
                slots[slot] = label;
            }
        }
        names.slots = slots.into();
        names
    }

    pub(super) fn label_bound(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// ρ for a word that is not listed.
    #[inline]
    pub(super) fn label(&self, word: &str) -> Label {
        let found = self.slot(&self.slots, word.as_bytes()).map(|slot| self.slots[slot]);
        found.filter(|&label| label != Label::EPSILON).unwrap_or(Label::RHO)
    }

    /// The slot that holds `word`, or else the empty one where it belongs.
    #[inline]
    fn slot(&self, slots: &[Label], word: &[u8]) -> Option<usize> {
        let (first, mask) = (hash(word) as usize, slots.len() - 1);
        let mut probes = (0..slots.len()).map(|step| first.wrapping_add(step) & mask);
        probes.find(|&slot| slots[slot] == Label::EPSILON || self.name(slots[slot]) == Some(word))
    }

    #[inline]
    fn name(&self, label: Label) -> Option<&[u8]> {
        let (start, end) = (self.starts.get(label.index())?, self.starts.get(label.index() + 1)?);
        self.text.get(*start as usize..*end as usize)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.text);
        writer.table(&self.starts);
        writer.table(&self.slots);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let names = Self { text: reader.table()?, starts: reader.table()?, slots: reader.table()? };
        if names.slots.len().is_power_of_two() && names.label_bound() >= FIRST_WORD {
            Ok(names)
        } else {
            Err(damaged("its table of words has the wrong size"))
        }
    }
}

/// FNV-1a, with the high half folded into the low. Stored tables depend on it.
#[inline]
fn hash(word: &[u8]) -> u32 {
    let mix = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = word.iter().fold(0x811c_9dc5, mix);
    hash ^ hash >> 16
}
