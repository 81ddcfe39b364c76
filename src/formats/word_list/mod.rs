//! Word lists, with or without counts, as people and spreadsheets save them.

mod fields;
mod layout;

use serde::Deserialize;

use super::text::{TextFile, parse_number};
use crate::{Error, Result};
use layout::Layout;

/// What a column of a word list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Column {
    Word,
    Count,
    Skip,
}

impl Column {
    /// `columns`, if they make sense together.
    pub(crate) fn check(columns: Vec<Self>) -> Result<Vec<Self>> {
        if Self::Word.times_in(&columns) == 1 && Self::Count.times_in(&columns) <= 1 {
            Ok(columns)
        } else {
            Err(Error::invalid("`columns` must have one \"word\" and at most one \"count\""))
        }
    }

    fn times_in(self, columns: &[Self]) -> usize {
        columns.iter().filter(|&&column| column == self).count()
    }
}

/// What is known about a list. The rest is found out from its lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct ListOptions {
    pub(crate) columns: Option<Vec<Column>>,
    /// Whether the first line names the columns.
    pub(crate) header: Option<bool>,
}

/// A word, with its count if the list has counts.
pub(crate) type Entry = (String, Option<f64>);

/// A line that is not blank, with its number.
type Row<'a> = (usize, &'a str);

const COLUMNS_HINT: &str = "say what the columns hold with `columns` in a manifest, \
    such as [\"word\", \"count\"], or [\"word\"] to take whole lines";

/// The words of a list in their order.
#[cfg(feature = "train")]
pub(crate) fn read(file: &TextFile) -> Result<Vec<Entry>> {
    read_with(file, &ListOptions::default())
}

pub(crate) fn read_with(file: &TextFile, options: &ListOptions) -> Result<Vec<Entry>> {
    let rows: Vec<Row> = file.lines().filter(|(_, line)| !is_blank(line)).collect();
    entries(without_preamble(&rows), options).map_err(|error| error.in_file(file.name()))
}

/// Spreadsheets write an empty row as its separators. A lone comma is a word.
fn is_blank(line: &str) -> bool {
    let line = line.trim();
    line.is_empty() || line.len() > 1 && line.bytes().all(|byte| b",;".contains(&byte))
}

/// Drops the comments at the top, and the `sep=;` that tells a spreadsheet the separator.
fn without_preamble<'a>(rows: &'a [Row<'a>]) -> &'a [Row<'a>] {
    let is_preamble = |(_, line): &&Row| {
        let is_comment =
            line.strip_prefix("# ").is_some_and(|rest| !fields::is_number(rest.trim()));
        is_comment || line.len() == 5 && line.starts_with("sep=")
    };
    &rows[rows.iter().take_while(is_preamble).count()..]
}

fn entries(rows: &[Row], options: &ListOptions) -> Result<Vec<Entry>> {
    reject_hunspell(rows, options)?;
    let (layout, rows) = Layout::find(rows, options)?;
    let (mut cells, mut fields) = (Vec::with_capacity(rows.len()), Vec::new());
    for &(number, line) in rows {
        let entry = layout.split(line, &mut fields).map_err(|error| error.at_line(number))?;
        cells.extend(entry.map(|(word, count)| (number, word, count)));
    }
    if cells.is_empty() {
        return Err(Error::invalid("the word list has no words"));
    }
    let are_whole = cells.iter().flat_map(|(.., count)| count).all(|count| fields::is_whole(count));
    let parsed = cells.into_iter().map(|(number, word, count)| {
        let count = count.map(|count| parse_count(&count, are_whole)).transpose();
        Ok((word.into_owned(), count.map_err(|error| error.at_line(number))?))
    });
    parsed.collect::<Result<_>>().map(without_total)
}

/// Drops the row in which a spreadsheet adds up the others.
fn without_total(mut entries: Vec<Entry>) -> Vec<Entry> {
    if let [others @ .., (word, _)] = &entries[..]
        && others.len() > 1
        && ["total", "sum", "summe"].iter().any(|name| word.eq_ignore_ascii_case(name))
    {
        let sum: f64 = others.iter().flat_map(|(_, count)| count).sum();
        entries.pop_if(|(_, count)| count.is_some_and(|total| (sum - total).abs() < sum * 1e-6));
    }
    entries
}

/// In a column that can be read as whole numbers throughout, 1,234 and 1.234 are thousands.
fn parse_count(text: &str, is_whole: bool) -> Result<f64> {
    let count = if is_whole {
        let digits = text.chars().filter_map(|character| character.to_digit(10));
        digits.fold(0.0, |count, digit| count * 10.0 + f64::from(digit))
    } else {
        parse_number(text)?
    };
    if (0.0..f64::INFINITY).contains(&count) {
        Ok(count)
    } else {
        Err(Error::invalid(format!("a count must be finite and not negative, but this is {text}")))
    }
}

/// A Hunspell dictionary would pass for a list of words such as `walk/DGS`.
fn reject_hunspell(rows: &[Row], options: &ListOptions) -> Result<()> {
    let Some(((number, first), rest)) = rows.split_first() else { return Ok(()) };
    let flagged = || rest.iter().filter(|(_, line)| line.contains('/')).count();
    if options.columns.is_none()
        && first.trim().parse::<u32>().is_ok()
        && flagged() * 5 > rest.len()
    {
        let cause = "this looks like a Hunspell dictionary of stems and affix flags: expand it to \
            full words first, or set `columns = [\"word\"]` in a manifest to take it as it is";
        return Err(Error::invalid(cause).at_line(*number));
    }
    Ok(())
}
