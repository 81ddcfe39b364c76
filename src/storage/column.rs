//! Columns of 32-bit values in as few bits each as they need.
//!
//! A column with few distinct values lists them once, in a dictionary, and holds their ranks.

use super::container::{SectionReader, SectionWriter, damaged};
use super::table::Table;
use crate::Result;

/// A value is read with one load of this many bytes, so as many follow the last.
const WINDOW: usize = size_of::<u64>();

pub(crate) struct Column {
    /// Empty if the values are stored as they are.
    dictionary: Table<u32>,
    bits: Table<u8>,
    length: usize,
    width: usize,
}

impl Column {
    pub(crate) fn write(writer: &mut SectionWriter, values: impl Iterator<Item = u32>) {
        let mut values: Vec<u32> = values.collect();
        let mut dictionary = values.clone();
        dictionary.sort_unstable();
        dictionary.dedup();
        let mut width = width_of(dictionary.last().copied().unwrap_or(0));
        let rank_width = width_of(dictionary.len().saturating_sub(1) as u32);
        if rank_width * values.len() + u32::BITS as usize * dictionary.len() < width * values.len()
        {
            for value in &mut values {
                *value = dictionary.partition_point(|smaller| smaller < value) as u32;
            }
            width = rank_width;
        } else {
            dictionary.clear();
        }
        let mut bits = vec![0; byte_count(values.len(), width)];
        for (index, &value) in values.iter().enumerate() {
            let (byte, shift) = (index * width / 8, index * width % 8);
            let shifted = (u64::from(value) << shift).to_le_bytes();
            bits[byte..].iter_mut().zip(shifted).for_each(|(byte, more)| *byte |= more);
        }
        writer.value([values.len() as u32, width as u32]);
        writer.table(&dictionary);
        writer.table(&bits);
    }

    pub(crate) fn read(reader: &mut SectionReader) -> Result<Self> {
        let [length, width] = reader.value::<[u32; 2]>()?.map(|value| value as usize);
        let column = Self { dictionary: reader.table()?, bits: reader.table()?, length, width };
        let is_sound = (1..=u32::BITS as usize).contains(&width)
            && length.checked_mul(width).is_some()
            && column.bits.len() == byte_count(length, width);
        if is_sound { Ok(column) } else { Err(damaged("a column has the wrong size")) }
    }

    /// Reads `N` columns, which must be equally long.
    pub(crate) fn read_all<const N: usize>(reader: &mut SectionReader) -> Result<[Self; N]> {
        let columns = (0..N).map(|_| Self::read(reader)).collect::<Result<Vec<_>>>()?;
        let are_even = columns.iter().all(|column| column.length == columns[0].length);
        let columns = columns.try_into().ok().filter(|_| are_even);
        columns.ok_or_else(|| damaged("its columns differ in length"))
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    /// Zero for an index past the end.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> u32 {
        let (byte, shift) = (index * self.width / 8, index * self.width % 8);
        let window = self.bits.get(byte..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; WINDOW]);
        let value = (u64::from_le_bytes(*window) >> shift & ((1 << self.width) - 1)) as u32;
        self.dictionary.get(value as usize).copied().unwrap_or(value)
    }
}

fn width_of(largest: u32) -> usize {
    (u32::BITS - largest.leading_zeros()).max(1) as usize
}

fn byte_count(length: usize, width: usize) -> usize {
    length * width / 8 + WINDOW
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::storage::{Bytes, Content};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_column_gives_back_its_values(
            distinct in prop::collection::vec(any::<u32>(), 1..40),
            picks in prop::collection::vec(any::<prop::sample::Index>(), 0..200),
            shift in 0..u32::BITS,
        ) {
            let values: Vec<u32> = picks.iter().map(|pick| pick.get(&distinct) >> shift).collect();
            let mut writer = SectionWriter::new(Content::Cascade);
            Column::write(&mut writer, values.iter().copied());
            let bytes = Bytes::copied(&writer.finish());
            let column = Column::read(&mut SectionReader::new(bytes, Content::Cascade)?)?;
            let read: Vec<u32> = (0..column.len()).map(|index| column.get(index)).collect();
            prop_assert_eq!(read, values);
        }
    }
}
