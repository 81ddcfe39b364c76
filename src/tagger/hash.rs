//! The hash of properties, and a set of its values.
//!
//! Stored taggers hold these values, so the hash is part of the file format and must never change.

use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// What a property is hashed to. Properties that share a bin share their weights.
pub(super) type Bin = u32;

/// A hash of a sequence of numbers: each is folded in with one step of SplitMix64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Hash(u64);

impl Hash {
    #[inline]
    pub(super) fn of(value: impl Into<u64>) -> Self {
        Self(0).with(value)
    }

    #[inline]
    pub(super) fn with(self, value: impl Into<u64>) -> Self {
        let mut bits = (self.0 ^ value.into()).wrapping_add(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ (bits >> 31))
    }

    pub(super) fn of_text(letters: impl IntoIterator<Item = char>) -> Self {
        letters.into_iter().fold(Self::default(), Self::with)
    }

    #[inline]
    pub(super) fn bin(self) -> Bin {
        (self.0 >> 32) as Bin
    }
}

impl From<Hash> for u64 {
    fn from(hash: Hash) -> Self {
        hash.0
    }
}

/// Bins in ascending order, each of which is found in constant time because they are spread evenly.
#[derive(Clone)]
pub(super) struct BinIndex {
    bins: Table<Bin>,
    /// Where each of some equal parts of the range of bins begins in `bins`, and where all end.
    parts: Vec<u32>,
}

impl BinIndex {
    const BINS_PER_PART: usize = 4;

    pub(super) fn new(bins: impl Into<Table<Bin>>) -> Self {
        let bins = bins.into();
        let count = bins.len() / Self::BINS_PER_PART + 1;
        let mut parts = vec![0; count + 1];
        for &bin in bins.iter() {
            parts[part_of(bin, count) + 1] += 1;
        }
        for part in 0..count {
            parts[part + 1] += parts[part];
        }
        Self { bins, parts }
    }

    pub(super) fn bins(&self) -> &[Bin] {
        &self.bins
    }

    /// The place of `bin` among the bins.
    #[inline]
    pub(super) fn find(&self, bin: Bin) -> Option<usize> {
        let part = part_of(bin, self.parts.len() - 1);
        let (first, end) = (self.parts[part] as usize, self.parts[part + 1] as usize);
        self.bins[first..end].binary_search(&bin).ok().map(|offset| first + offset)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.bins);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let bins: Table<Bin> = reader.table()?;
        if !bins.is_sorted_by(|left, right| left < right) {
            return Err(damaged("the hashes are out of order"));
        }
        Ok(Self::new(bins))
    }
}

#[inline]
fn part_of(bin: Bin, count: usize) -> usize {
    ((u64::from(bin) * count as u64) >> Bin::BITS) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first number that SplitMix64 gives for the seeds 0 and 1234567.
    #[test]
    fn a_step_is_splitmix64() {
        assert_eq!(Hash::of(0u64), Hash(0xe220_a839_7b1d_cdaf));
        assert_eq!(Hash::of(1_234_567u64), Hash(6_457_827_717_110_365_317));
    }

    #[test]
    fn an_index_finds_its_bins_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 1, 5, 1000] {
            let mut bins: Vec<Bin> = (0..count).map(|_| random.u32(..) | 1).collect();
            bins.extend([1, Bin::MAX].iter().take(count));
            bins.sort_unstable();
            let index = BinIndex::new(bins.clone());
            assert_eq!(index.find(0), None);
            for (place, &bin) in bins.iter().enumerate() {
                assert_eq!((index.find(bin), index.find(bin - 1)), (Some(place), None));
            }
        }
    }
}
