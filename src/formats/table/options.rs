//! What a table cannot say for itself.

use crate::formats::Encoding;

/// How to read a file of pairs or a word list. What is not set is told from the file.
///
/// ```
/// use phifst::formats::TableOptions;
///
/// let options = TableOptions::new().sheet("Herbal").columns("orig,reg");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableOptions {
    pub(crate) encoding: Option<Encoding>,
    pub(crate) columns: Option<String>,
    pub(crate) header: Option<bool>,
    pub(crate) separator: Option<String>,
    pub(crate) sheet: Option<String>,
}

impl TableOptions {
    /// Nothing is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The encoding of a text that is not Unicode.
    #[must_use]
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// The columns to read, with commas between them: source, target and perhaps count for pairs,
    /// and word and perhaps count for a list. Each is a number from 1, or a name in the header.
    #[must_use]
    pub fn columns(self, columns: impl Into<String>) -> Self {
        Self { columns: Some(columns.into()), ..self }
    }

    /// Whether the first row names the columns.
    #[must_use]
    pub fn header(self, has_header: bool) -> Self {
        Self { header: Some(has_header), ..self }
    }

    /// What stands between the cells of a text: `tab`, `space`, `none`, or the characters
    /// themselves.
    #[must_use]
    pub fn separator(self, separator: impl Into<String>) -> Self {
        Self { separator: Some(separator.into()), ..self }
    }

    /// The sheet of a workbook, by its name or its number from 1.
    #[must_use]
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }
}
