//! Reports for spreadsheets: CSV as in RFC 4180.
//!
//! Excel takes a file for UTF-8 only after a byte-order mark, and evaluates a cell that begins like
//! a formula even in quotes. Such a text gets an apostrophe in front.

use std::fmt::{self, Display};
use std::io::{self, Write};

/// What a formula may begin with, also in the full-width forms that East Asian releases accept.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Results beyond so many still get their cells, but no heading, and no other row is padded to them.
const MOST_HEADED: usize = 100;

/// The columns of a report: some that every row has, and then some for each of a word's results.
pub(super) struct Columns(Vec<String>);

impl Columns {
    /// Each of `repeated` is numbered from 1 to `results`.
    pub(super) fn new(fixed: &[&str], repeated: &[&str], results: usize) -> Self {
        let numbered = |number| repeated.iter().map(move |name| format!("{name} {number}"));
        let numbered = (1..=results.min(MOST_HEADED)).flat_map(numbered);
        Self(fixed.iter().map(|&name| name.to_owned()).chain(numbered).collect())
    }

    /// Begins the report.
    pub(super) fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "\u{feff}")?;
        self.write(self.0.iter().fold(Row::default(), |row, name| row.text(name)), out)
    }

    pub(super) fn write(&self, Row(mut cells): Row, out: &mut dyn Write) -> io::Result<()> {
        cells.resize(self.0.len().max(cells.len()), String::new());
        write!(out, "{}\r\n", cells.join(","))
    }
}

/// The cells of one row.
#[derive(Default)]
pub(super) struct Row(Vec<String>);

impl Row {
    pub(super) fn text(mut self, text: &str) -> Self {
        self.0.push(Text(text).to_string());
        self
    }

    pub(super) fn number(mut self, number: impl Display) -> Self {
        self.0.push(number.to_string());
        self
    }
}

struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_formula =
            self.0.trim_start().starts_with(FORMULA_STARTS) || self.0.starts_with(['\t', '\r']);
        write!(f, "\"{}{}\"", if is_formula { "'" } else { "" }, self.0.replace('"', "\"\""))
    }
}
