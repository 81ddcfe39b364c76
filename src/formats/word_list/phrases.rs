//! Lists whose columns are set apart by spaces, as the words of a phrase are too.

use super::layout::{is_header, names_words};
use crate::formats::table::{
    ColumnIndex, Content, Grid, Name, Row, Table, is_number, is_number_or_ordinal, is_whole,
    sample, share,
};
use crate::{Error, Result};

/// The share of rows with which a second number at one end is a column, not the 66 of `route 66`.
const SECOND_NUMBER_SHARE: f64 = 0.9;

/// The column that may hold phrases, and the number of columns.
pub(super) fn shape(grid: &Grid, table: &Table) -> Result<(ColumnIndex, usize)> {
    let rows = grid.rows();
    let header = rows.get(table.title.len()).filter(|row| is_header(&[], **row, &table.body));
    if let Some(header) =
        header.filter(|header| header.filled().all(|cell| Name::of(cell).is_some()))
        && let Some(word) = header.filled().position(names_words)
    {
        return Ok((word, header.width()));
    }
    refuse_spaces_in_counts(&table.body)?;
    let leading = numeric_columns(&table.body, |row, index| is_number_or_ordinal(row.cell(index)));
    let trailing =
        numeric_columns(&table.body, |row, index| is_number(row.cell(row.width() - 1 - index)));
    let is_even =
        table.columns.iter().all(|column| table.body.iter().all(|row| row.width() > column.index));
    let has = |content| table.columns.iter().any(|column| column.content == content);
    let has_tags = is_even && has(Content::Words) && table.body.len() > 1 && has_tag_column(table);
    Ok(match (leading, trailing) {
        _ if has_tags => (0, table.columns.len()),
        (0, 0) => (0, 2),
        _ => (leading, leading + 1 + trailing),
    })
}

/// As in `the DET 500`. The first words of phrases may be few as well, but are not tags.
fn has_tag_column(table: &Table) -> bool {
    let first_text = table.columns.iter().position(|column| column.content.is_text());
    let mut later = table.columns.iter().skip(first_text.map_or(usize::MAX, |first| first + 1));
    later.any(|column| column.content == Content::Tags)
}

/// How many cells in a row, from one end, are numbers. `has_number_at` counts from that end.
fn numeric_columns(rows: &[Row], has_number_at: fn(Row, usize) -> bool) -> usize {
    let is_numeric = |&index: &usize| {
        let has_number = |row: &Row| index + 1 < row.width() && has_number_at(*row, index);
        let least = if index == 0 { 0.5 } else { SECOND_NUMBER_SHARE };
        share(sample(rows), has_number) > least
    };
    (0..).take_while(is_numeric).count()
}

/// `der 1 000` would be the word `der 1` with the count 0.
fn refuse_spaces_in_counts(rows: &[Row]) -> Result<()> {
    let has_grouped_count = |row: &&Row| match row.cells {
        [_, .., thousands, units] => {
            units.starts_with('0') && is_whole(&format!("{thousands} {units}"))
        }
        _ => false,
    };
    rows.iter().find(has_grouped_count).map_or(Ok(()), |row| {
        let cause = "a count has spaces between its digits, so the columns need tabs or semicolons";
        Err(Error::invalid(cause).at_line(row.line))
    })
}
