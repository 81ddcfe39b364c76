//! The one reader of tables: delimited text, JSON and workbooks.
//!
//! A file becomes a [`Grid`] of cells. A [`Table`] sets its header apart and says what each column
//! holds. The readers of pairs and of word lists then choose their columns, refuse where two
//! choices are as good, and warn of the columns that they leave out.

mod cells;
mod choice;
mod columns;
mod content;
mod delimited;
mod grid;
mod json;
mod likeness;
mod names;
mod number;
mod options;
mod separator;
mod sheets;
#[cfg(feature = "workbooks")]
mod workbook;

use std::path::Path;

use super::text::TextFile;
use super::{Encoding, bytes, foreign};
use crate::Result;
use crate::warning::amending;
use cells::Separator;
pub(super) use columns::{Column, ColumnIndex, Table, above_numbers};
pub(super) use content::{Content, FEWEST_FOR_A_PATTERN, Numbers};
use delimited::Delimited;
pub(super) use delimited::Shape;
use grid::Sheet;
pub(super) use grid::{Grid, Origin, Row, sample, share};
pub(super) use likeness::{ALIKE, likeness};
pub(super) use names::{Name, Role};
pub(super) use number::{Notation, is_number, is_number_or_ordinal, is_whole};
pub use options::TableOptions;

/// A file that holds a table.
pub(crate) struct TableFile {
    name: String,
    contents: Contents,
}

enum Contents {
    Text(TextFile),
    Workbook(Vec<Sheet>),
}

impl TableFile {
    /// Reads the file at `path`, which may be compressed with gzip.
    pub(crate) fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let (name, bytes) = (path.as_ref().display().to_string(), bytes::read_file(path.as_ref())?);
        if !bytes.starts_with(foreign::ZIP_MAGIC) && !bytes.starts_with(foreign::OLD_OFFICE_MAGIC) {
            foreign::refuse(&bytes).map_err(|error| error.in_file(&name))?;
            return TextFile::decode(name, bytes, encoding).map(Self::from);
        }
        let sheets = workbook::read(&bytes).map_err(|error| error.in_file(&name))?;
        Ok(Self { name, contents: Contents::Workbook(sheets) })
    }

    /// The file's text, unless it is JSON or a workbook.
    pub(crate) fn as_lines(&self) -> Option<&TextFile> {
        match &self.contents {
            Contents::Text(file) if !json::recognizes(file) => Some(file),
            _ => None,
        }
    }

    /// What `read` makes of the file's cells. Errors and warnings get the file's name.
    pub(super) fn read<T>(
        &self,
        shape: Shape,
        options: &TableOptions,
        read: impl Fn(&Grid) -> Result<T>,
    ) -> Result<T> {
        amending(
            |error| error.in_file(&self.name),
            || match &self.contents {
                Contents::Text(file) => read(&grid_of(file, shape, options)?),
                Contents::Workbook(sheets) => {
                    sheets::read_one(sheets, options.sheet.as_deref(), read)
                }
            },
        )
    }
}

impl From<TextFile> for TableFile {
    fn from(file: TextFile) -> Self {
        Self { name: file.name().to_owned(), contents: Contents::Text(file) }
    }
}

fn grid_of<'a>(file: &'a TextFile, shape: Shape, options: &'a TableOptions) -> Result<Grid<'a>> {
    let text = file.text();
    let separator = options.separator.as_deref().map(Separator::named).transpose()?;
    if separator.is_none() {
        refuse_other_text(text)?;
        if json::recognizes(file) {
            return json::read(text);
        }
    }
    let has_columns = options.columns.is_some();
    separator::cut(&Delimited::new(text, shape), separator, has_columns)
}

/// Each line of these would pass for a word.
fn refuse_other_text(text: &str) -> Result<()> {
    let has_line = |wanted: &str| {
        text.contains(wanted) && text.lines().any(|line| line.trim_start().starts_with(wanted))
    };
    let start = text.trim_start().bytes().take(20).map(|byte| byte.to_ascii_lowercase());
    let start = Vec::from_iter(start);
    let what = if has_line("[[stage]]") {
        "a manifest, not a table; give the word list that it names"
    } else if has_line("\\data\\") && has_line("\\1-grams:") {
        "an ARPA language model, not a table"
    } else if ["<?xml ", "<!doctype ", "<html>", "<html ", "<tei "]
        .iter()
        .any(|tag| start.starts_with(tag.as_bytes()))
    {
        "XML or HTML, not a table; save it as CSV or as a workbook"
    } else if text.trim_start().starts_with("```") && text.trim_end().ends_with("\n```") {
        "a block of Markdown; remove the lines of backticks around the table"
    } else {
        return Ok(());
    };
    Err(foreign::is(what))
}

#[cfg(not(feature = "workbooks"))]
mod workbook {
    pub(super) fn read(_: &[u8]) -> crate::Result<Vec<super::Sheet>> {
        Err(super::foreign::is(
            "an archive or a workbook, which needs phifst's `workbooks` feature",
        ))
    }
}
