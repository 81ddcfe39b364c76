//! Rows of cells, whatever kind of file they come from.

use std::borrow::Cow;
use std::ops::Range;

use crate::{Error, Result};

pub(super) const MAX_COLUMNS: usize = 1000;
/// How many rows, spread over a table, stand for it where looking at all would be slow.
const SAMPLE_SIZE: usize = 500;

/// The rows of a table that are not blank.
#[derive(Default)]
pub(in crate::formats) struct Grid<'a> {
    cells: Vec<Cow<'a, str>>,
    rows: Vec<StoredRow>,
    /// Whether the latest row was blank.
    is_after_blank: bool,
    /// Whether the first row is a header, if the file says so.
    pub(super) has_header: Option<bool>,
    /// The comment above the first row, cut into cells. It may be the header.
    pub(super) comment: Vec<Cow<'a, str>>,
    pub(in crate::formats) origin: Origin,
    /// Whether the first column is laid out as the counts of `uniq -c` are.
    pub(in crate::formats) is_tally: bool,
}

struct StoredRow {
    line: usize,
    follows_blank: bool,
    cells: Range<usize>,
}

/// One sheet of a workbook.
pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) is_hidden: bool,
    /// The first row with a value such as `#NAME?`.
    pub(super) failed_row: Option<usize>,
    /// A fault matters only if the sheet is read.
    pub(super) grid: Result<Grid<'static>>,
}

/// How the cells were told apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::formats) enum Origin {
    /// By the file's structure, as in a workbook or in JSON.
    #[default]
    Structure,
    Marks,
    /// By spaces, which may also stand within a phrase.
    Spaces,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Row<'a> {
    /// Counted from 1. In a workbook it is the row's number.
    pub(in crate::formats) line: usize,
    pub(in crate::formats) follows_blank: bool,
    /// Trimmed.
    pub(in crate::formats) cells: &'a [Cow<'a, str>],
}

impl<'a> Grid<'a> {
    /// Adds a row, unless all its cells are empty.
    pub(in crate::formats) fn push(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = Cow<'a, str>>,
    ) {
        let start = self.cells.len();
        self.cells.extend(cells);
        let is_blank = self.cells[start..].iter().all(|cell| cell.is_empty());
        let follows_blank = std::mem::replace(&mut self.is_after_blank, is_blank);
        if is_blank {
            self.cells.truncate(start);
        } else {
            self.rows.push(StoredRow { line, follows_blank, cells: start..self.cells.len() });
        }
    }

    pub(in crate::formats) fn rows(&self) -> Vec<Row<'_>> {
        let row = |stored: &StoredRow| Row {
            line: stored.line,
            follows_blank: stored.follows_blank,
            cells: &self.cells[stored.cells.clone()],
        };
        self.rows.iter().map(row).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The same rows cut down to `width` cells, by joining the surplus into the cell of `column`.
    pub(in crate::formats) fn with_phrases(&self, column: usize, width: usize) -> Self {
        let (comment, cells, rows) = (self.comment.clone(), Vec::new(), Vec::new());
        let mut joined = Self { comment, cells, rows, ..*self };
        for StoredRow { line, cells: place, .. } in &self.rows {
            let cells = &self.cells[place.clone()];
            if cells.len() <= width {
                joined.push(*line, cells.iter().cloned());
                continue;
            }
            let (before, rest) = cells.split_at(column);
            let (phrase, after) = rest.split_at(cells.len() - width + 1);
            let start = before.iter().cloned().chain([phrase.join(" ").into()]);
            joined.push(*line, start.chain(after.iter().cloned()));
        }
        joined
    }
}

impl<'a> Row<'a> {
    /// Empty beyond the row's end.
    pub(in crate::formats) fn cell(self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cells that are not empty.
    pub(in crate::formats) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// The number of cells, without the empty ones at the end.
    pub(in crate::formats) fn width(self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub(super) fn too_wide() -> Error {
    Error::limit(format!("a table may have at most {MAX_COLUMNS} columns"))
}

/// Evenly spread items, the first among them.
pub(in crate::formats) fn sample<T>(items: &[T]) -> impl Iterator<Item = &T> + Clone {
    items.iter().step_by(items.len() / SAMPLE_SIZE + 1)
}

/// For how many of `items` something holds, from 0 to 1. It is 0 if there are none.
pub(in crate::formats) fn share<T>(
    items: impl Iterator<Item = T>,
    holds: impl Fn(T) -> bool,
) -> f64 {
    mean(items.map(|item| f64::from(holds(item))))
}

pub(in crate::formats) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}
