//! Telling a header from a first pair.

use crate::Error;
use crate::error::Advice;
use crate::formats::table::{
    ALIKE, Name, Role, Row, Table, above_numbers, is_number, likeness, sample, share,
};
use crate::formats::text::quoted;
use crate::warning::warn;

pub(super) fn is_header(above: &[Row], row: Row, below: &[Row]) -> bool {
    let is_title = |title: &Row| title.filled().count() < 2;
    if row.filled().count() < 2 {
        false
    } else if names_both_sides(row.filled()) {
        above.iter().all(|title| title.width() < row.width() || !has_alike_cells(*title))
    } else {
        let names = Vec::from_iter(row.filled().filter_map(Name::of).filter(|it| it.is_telling));
        let names_a_side =
            names.iter().any(|name| matches!(name.role, Role::Source | Role::Target));
        let is_named = names_a_side || names.len() > 1;
        let has_numbers =
            !above_numbers(row, below).is_empty() && (!names.is_empty() || below.len() > 1);
        above.iter().all(is_title)
            && (has_numbers || is_named && !has_alike_cells(row) && !has_number(row))
    }
}

pub(crate) fn names_both_sides<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let has = |role| cells.clone().filter_map(Name::of).any(|name| name.role == role);
    has(Role::Target) && (has(Role::Source) || has(Role::Word))
}

fn has_number(row: Row) -> bool {
    row.filled().any(is_number)
}

/// As in `orignal,original`.
fn has_alike_cells(row: Row) -> bool {
    const MOST_COMPARED: usize = 8;
    let words = Vec::from_iter(row.filled().filter(|cell| !is_number(cell)).take(MOST_COMPARED));
    let is_like_an_earlier =
        |last: usize| words[..last].iter().any(|word| likeness(word, words[last]) >= ALIKE);
    (0..words.len()).any(is_like_an_earlier)
}

/// Warns if the first row, unlike the others, has two capitalized words that are not alike.
pub(super) fn doubt_first_row(table: &Table, source: usize, target: usize) {
    let Some((first, others)) = table.body.split_first().filter(|_| !table.has_header) else {
        return;
    };
    let is_heading = |row: &Row| {
        let (source, target) = (row.cell(source), row.cell(target));
        let is_capitalized = |cell: &str| cell.starts_with(char::is_uppercase);
        is_capitalized(source) && is_capitalized(target) && likeness(source, target) < ALIKE
    };
    if is_heading(first) && !others.is_empty() && share(sample(others), is_heading) < 0.1 {
        let (source, target) = (quoted(first.cell(source)), quoted(first.cell(target)));
        let advice = Advice::from("if they are a header, give ").setting("header", true);
        let cause = format!("took {source} and {target} for a pair");
        warn(Error::invalid(cause).advising(advice).at_line(first.line));
    }
}
