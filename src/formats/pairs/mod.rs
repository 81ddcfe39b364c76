//! Files of word pairs, as editors and spreadsheets save them.
#![cfg(feature = "train")]

mod header;
mod layout;

use std::path::Path;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::table::{Grid, Notation, Origin, Row, Shape, Table, TableFile, is_whole};
use super::text::quoted;
use super::{Encoding, TableOptions};
use crate::{Error, Result};
pub(crate) use header::names_both_sides;
use layout::{Layout, no_pairs};

/// Examples: words as they are found (sources), each with what it should become (its target).
///
/// ```
/// use phifst::train::Pairs;
///
/// let pairs: Pairs = [("vnto", "unto"), ("haue", "have")].into_iter().collect();
/// assert_eq!(pairs.iter().next(), Some(("vnto", "unto", 1)));
/// ```
#[derive(Clone, Debug, Default, Eq)]
pub struct Pairs {
    pairs: Vec<(String, String, u32)>,
    skipped_lines: Vec<usize>,
    /// For each end of a sentence, the number of pairs before it.
    sentence_ends: Vec<usize>,
}

/// Blank lines do not make two files of pairs differ.
impl PartialEq for Pairs {
    fn eq(&self, other: &Self) -> bool {
        self.pairs == other.pairs && self.skipped_lines == other.skipped_lines
    }
}

impl Pairs {
    /// No pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a table with a pair in each row: delimited text, JSON or a workbook. A header, blank
    /// lines and further columns may be there. Only a legacy `encoding` has to be named.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, has no pairs, or can be read in two ways.
    pub fn read(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        Self::read_with(path, &TableOptions::new().encoding(encoding))
    }

    /// As [`read`](Self::read), with `options` to settle what the file leaves open.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), and if the options do not fit the file.
    pub fn read_with(path: impl AsRef<Path>, options: &TableOptions) -> Result<Self> {
        Self::of_file(&TableFile::open(path, options.encoding)?, options)
    }

    pub(crate) fn of_file(file: &TableFile, options: &TableOptions) -> Result<Self> {
        file.read(Shape::Pairs, options, |grid| pairs(grid, options))
    }

    /// Adds a pair that occurs `count` times. One with an empty side or no occurrence is ignored.
    pub fn push(&mut self, source: impl Into<String>, target: impl Into<String>, count: u32) {
        let (source, target) = (source.into(), target.into());
        if !source.is_empty() && !target.is_empty() && count > 0 {
            self.pairs.push((source, target, count));
        }
    }

    /// Says that the pairs so far end a sentence, as a blank line does in a file.
    pub fn end_sentence(&mut self) {
        if self.pairs.len() > self.sentence_ends.last().copied().unwrap_or(0) {
            self.sentence_ends.push(self.pairs.len());
        }
    }

    /// For each end of a sentence, the number of pairs before it, in ascending order.
    pub(crate) fn sentence_ends(&self) -> &[usize] {
        &self.sentence_ends
    }

    /// Each source with its target and its count, in the order in which they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str, u32)> + Clone {
        self.pairs.iter().map(|(source, target, count)| (&**source, &**target, *count))
    }

    /// The lines of the file that gave no pair because they lack the source or the target.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.skipped_lines
    }
}

impl<S: Into<String>, T: Into<String>> FromIterator<(S, T)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (S, T)>>(iter: I) -> Self {
        let mut pairs = Self::new();
        iter.into_iter().for_each(|(source, target)| pairs.push(source, target, 1));
        pairs
    }
}

fn pairs(grid: &Grid, options: &TableOptions) -> Result<Pairs> {
    let mut table = Table::new(grid, options, header::is_header)?;
    table.take_title(|row| row.filled().count() < 2 + usize::from(grid.is_tally));
    if table.body.is_empty() {
        return Err(no_pairs());
    }
    let layout = match &options.columns {
        Some(choice) => Layout::chosen(&table, choice)?,
        None => Layout::find(&table, grid.is_tally)?,
    };
    if options.header.is_none() && grid.origin != Origin::Structure {
        header::doubt_first_row(&table, layout.source, layout.target);
    }
    let notation = layout.count.map_or(Notation::Whole, |count| table.notation(count));
    let mut pairs = Pairs::new();
    pairs.skipped_lines.extend(table.title.iter().map(|row| row.line));
    for &row in &table.body {
        let checked = check_row(row, &table, layout, grid.origin);
        let added = checked.and_then(|()| add_pair(row, layout, notation, &mut pairs));
        added.map_err(|error| error.at_line(row.line))?;
    }
    if pairs.pairs.is_empty() { Err(no_pairs()) } else { Ok(pairs) }
}

fn check_row(row: Row, table: &Table, layout: Layout, origin: Origin) -> Result<()> {
    let spans_lines = [layout.source, layout.target].iter().any(|&it| row.cell(it).contains('\n'));
    // In `vber,über,1,000` the count has lost its thousands to a column of their own.
    let has_split_count = |count: usize| {
        let is_last =
            table.has_header && !table.columns.get(count + 1).is_none_or(|next| next.has_heading());
        is_last && is_whole(&format!("{},{}", row.cell(count), row.cell(count + 1)))
    };
    let cause = match (origin, row.cells) {
        (Origin::Structure, _) if spans_lines => "a source or a target is not on one line".into(),
        (Origin::Structure, _) => return Ok(()),
        _ if spans_lines => "a quotation mark opens a word that runs past the line's end".into(),
        (_, [only]) => format!("expected two columns as on the other lines, not {}", quoted(only)),
        _ if layout.count.is_some_and(has_split_count) => {
            "a count with a comma needs quotes".into()
        }
        _ => return Ok(()),
    };
    Err(Error::invalid(cause))
}

fn add_pair(row: Row, layout: Layout, notation: Notation, pairs: &mut Pairs) -> Result<()> {
    if row.follows_blank {
        pairs.end_sentence();
    }
    let (source, target) = (row.cell(layout.source), row.cell(layout.target));
    if source.is_empty() || target.is_empty() {
        pairs.skipped_lines.push(row.line);
        return Ok(());
    }
    let count = layout.count.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
    let count = count.map_or(Ok(1), |count| parse_count(count, notation))?;
    pairs.push(composed(source), composed(target), count);
    Ok(())
}

fn composed(text: &str) -> String {
    if is_nfc(text) { text.to_owned() } else { text.nfc().collect() }
}

fn parse_count(text: &str, notation: Notation) -> Result<u32> {
    let count = notation.parse(text)?;
    if count.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&count) {
        Ok(count as u32)
    } else {
        Err(Error::invalid(format!(
            "a count must be a whole number from 0 to {}, not {}",
            u32::MAX,
            quoted(text)
        )))
    }
}
