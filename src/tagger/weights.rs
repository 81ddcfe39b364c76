//! The feature weights of a trained tagger.

use super::hash::{Bin, BinIndex};
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// A sparse matrix with a row for each bin that has a weight, and a column for each tag.
#[derive(Clone)]
pub(super) struct Weights {
    index: BinIndex,
    /// Where each row begins in `columns` and `values`, and where the last ends.
    bounds: Table<u32>,
    columns: Table<u16>,
    values: Table<f32>,
}

impl Weights {
    /// From rows in ascending order of their bins.
    pub(super) fn new<Row>(rows: impl Iterator<Item = (Bin, Row)>) -> Self
    where
        Row: Iterator<Item = (u16, f32)>,
    {
        let (mut bins, mut bounds, mut entries) = (Vec::new(), vec![0], (Vec::new(), Vec::new()));
        for (bin, row) in rows {
            let before = entries.0.len();
            entries.extend(row);
            if entries.0.len() > before {
                bins.push(bin);
                bounds.push(entries.0.len() as u32);
            }
        }
        let (columns, values) = (entries.0.into(), entries.1.into());
        Self { index: BinIndex::new(bins), bounds: bounds.into(), columns, values }
    }

    /// Adds the row of `bin`, if there is one, to `scores`.
    #[inline]
    pub(super) fn add_row(&self, bin: Bin, scores: &mut [f64]) {
        let Some(row) = self.index.find(bin) else { return };
        let entries = self.bounds[row] as usize..self.bounds[row + 1] as usize;
        for (&column, &value) in self.columns[entries.clone()].iter().zip(&self.values[entries]) {
            scores[usize::from(column)] += f64::from(value);
        }
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        self.index.write(writer);
        writer.table(&self.bounds);
        writer.table(&self.columns);
        writer.table(&self.values);
    }

    pub(super) fn read(reader: &mut SectionReader, column_count: usize) -> Result<Self> {
        let weights = Self {
            index: BinIndex::read(reader)?,
            bounds: reader.table()?,
            columns: reader.table()?,
            values: reader.table()?,
        };
        let Self { index, bounds, columns, values } = &weights;
        let is_sound = bounds.len() == index.bins().len() + 1
            && bounds.is_sorted()
            && bounds.last().is_some_and(|&end| end as usize == columns.len())
            && columns.len() == values.len()
            && columns.iter().all(|&column| usize::from(column) < column_count)
            && values.iter().all(|value| value.is_finite());
        if is_sound {
            Ok(weights)
        } else {
            Err(damaged("the feature weights are not a table of numbers"))
        }
    }
}
