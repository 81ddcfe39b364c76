//! Choosing among a table's columns: by the user's word, or with a refusal or a warning.

use super::columns::{ColumnIndex, Table, is_called};
use super::grid::Row;
use crate::error::Advice;
use crate::formats::text::quoted;
use crate::warning::warn;
use crate::{Error, Result};

/// How many readings, or columns that were left out, a message lists.
const MOST_SHOWN: usize = 4;

impl<'a> Table<'a> {
    /// The columns that `choice` lists, by number or by name.
    pub(in crate::formats) fn chosen(&self, choice: &str) -> Result<Vec<ColumnIndex>> {
        let find = |wanted: &str| {
            let named = self.columns.iter().position(|column| is_called(column.heading, wanted));
            let found = wanted.parse::<usize>().map_or(named, |number| number.checked_sub(1));
            found.filter(|&index| index < self.columns.len() || self.body.is_empty()).ok_or_else(
                || {
                    let present = self.listed(0..self.columns.len());
                    Error::usage(format!(
                        "the table has no column {}; it has {present}",
                        quoted(wanted)
                    ))
                },
            )
        };
        choice.split(',').map(str::trim).map(find).collect()
    }

    /// The refusal of a table that has several `readings`. `show` words what one gives for a row.
    pub(in crate::formats) fn ambiguous(
        &self,
        doubt: &str,
        readings: &[Vec<ColumnIndex>],
        show: fn(&[&str]) -> String,
    ) -> Error {
        let cells = |row: &Row<'a>, reading: &[ColumnIndex]| {
            Vec::from_iter(reading.iter().map(|&column| row.cell(column)))
        };
        let tells_apart = |row: &&Row<'a>| match readings {
            [one, other, ..] => cells(row, one) != cells(row, other),
            _ => true,
        };
        let error = Error::invalid(format!("it is not clear {doubt}"));
        let Some(row) = self.body.iter().find(tells_apart).or(self.body.first()) else {
            return error;
        };
        let mut advice = Advice::from("choose with ").option("columns");
        for (index, reading) in readings.iter().take(MOST_SHOWN).enumerate() {
            advice = advice.text(if index == 0 { ": " } else { "; " });
            advice = advice.setting("columns", numbers(reading));
            advice = advice.text(" reads ").text(show(&cells(row, reading)));
        }
        error.advising(advice).at_line(row.line)
    }

    /// Warns of the columns that `reading` leaves out, and of a count that no header names.
    /// `parts` say what its columns are taken for.
    pub(in crate::formats) fn report(
        &self,
        reading: &[ColumnIndex],
        parts: &[&str],
        is_guess: bool,
    ) {
        reading.iter().for_each(|&column| self.doubt_shared_marks(column));
        let unused = self.select(|column| !reading.contains(&column.index));
        if unused.is_empty() && !is_guess {
            return;
        }
        let taken = reading.iter().zip(parts);
        let taken = taken.map(|(&column, part)| format!("{} as the {part}", self.listed([column])));
        let mut cause = format!("took {}", Vec::from_iter(taken).join(", "));
        if !unused.is_empty() {
            cause += &format!(", and left out {}", self.listed(unused));
        }
        let advice = Advice::from("to confirm that, give ").setting("columns", numbers(reading));
        warn(Error::invalid(cause).advising(advice));
    }

    /// Warns if all cells of `column` begin or end with one mark, which is then likely to be the
    /// syntax of some other format, as in `('vnd', 'und')`.
    pub(in crate::formats) fn doubt_shared_marks(&self, column: ColumnIndex) {
        const MARKS: &str = "'\"()[]{}<>,;:*-";
        if !self.columns.get(column).is_some_and(|column| column.content.is_text()) {
            return;
        }
        let cells = || self.body.iter().map(|row| row.cell(column));
        let is_shared =
            |mark| cells().all(|it| it.starts_with(mark)) || cells().all(|it| it.ends_with(mark));
        if let Some(mark) = MARKS.chars().find(|&mark| self.body.len() > 1 && is_shared(mark)) {
            let column = self.listed([column]);
            warn(Error::invalid(format!("took the {mark} on every cell of {column} for a letter")));
        }
    }

    /// Columns by their numbers, each with its heading or else its first cell.
    fn listed(&self, columns: impl IntoIterator<Item = ColumnIndex>) -> String {
        let shown = |index: ColumnIndex| {
            let heading = self.columns.get(index).map(|column| column.heading);
            let mut cells = heading.into_iter().chain(self.body.iter().map(|row| row.cell(index)));
            let example = cells.find(|cell| !cell.is_empty()).unwrap_or_default();
            format!("column {} ({})", index + 1, quoted(example))
        };
        let mut columns = columns.into_iter();
        let first = Vec::from_iter(columns.by_ref().take(MOST_SHOWN).map(shown)).join(", ");
        match columns.count() {
            0 => first,
            more => format!("{first} and {more} more"),
        }
    }
}

fn numbers(reading: &[ColumnIndex]) -> String {
    Vec::from_iter(reading.iter().map(|column| (column + 1).to_string())).join(",")
}
