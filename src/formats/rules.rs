//! Rules files. Their syntax is with [`Rules`], which needs no files.

use super::text::TextFile;
use crate::Result;
use crate::grammar::Rules;

/// Reads a rules file, passing the letters in it through `prepare`.
fn read(file: &TextFile, prepare: &dyn Fn(&str) -> String) -> Result<Rules> {
    Rules::parse_with(file.text(), prepare).map_err(|error| error.in_file(file.name()))
}

/// The rules of several files, side by side.
pub(crate) fn read_all(files: &[TextFile], prepare: &dyn Fn(&str) -> String) -> Result<Rules> {
    files.iter().try_fold(Rules::default(), |all, file| Ok(all.joined(read(file, prepare)?)))
}
