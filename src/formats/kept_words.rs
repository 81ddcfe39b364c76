//! Lists of words to keep: a word or a name on each line.

use std::path::Path;

use super::table::TableFile;
use super::text::TextFile;
use super::{Encoding, TableOptions, word_list};
use crate::text::case::is_capital;
use crate::warning::amending;
use crate::{Error, Result};

/// The entries of the list at `path`. Blank lines, lines that begin with `#` and anything after a
/// tab are passed over. A workbook, JSON or a `.csv` file is read as a word list.
pub(crate) fn read(path: &Path, encoding: Option<Encoding>) -> Result<Vec<String>> {
    let file = TableFile::open(path, encoding)?;
    let is_csv = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
    if let Some(text) = file.as_lines().filter(|_| !is_csv) {
        return Ok(entries(text).map(str::to_owned).collect());
    }
    let without_options =
        |error: Error| error.readvising(|_| "a plain list leaves no doubt".into());
    let words = amending(without_options, || word_list::read(&file, &TableOptions::new()))?;
    Ok(words.into_iter().map(|(word, _)| word).collect())
}

fn entries(file: &TextFile) -> impl Iterator<Item = &str> {
    let first_fields = file.lines().filter_map(|(_, line)| line.trim().split('\t').next());
    first_fields.map(str::trim).filter(|entry| !entry.is_empty() && !entry.starts_with('#'))
}

/// Whether a file that was given as pairs is more likely such a list: most of its lines are two
/// capitalized words that do not resemble each other.
pub(crate) fn looks_like_names(file: &TextFile) -> bool {
    /// Two spellings of one word have more than this share of their letters in common.
    const LEAST_LIKENESS: f64 = 0.5;
    let is_name = |entry: &&str| {
        let (first, last) = entry.rsplit_once(' ').unwrap_or_default();
        [first, last].iter().all(|part| part.starts_with(is_capital))
            && strsim::normalized_levenshtein(first, last) < LEAST_LIKENESS
    };
    let names = entries(file).filter(is_name).count();
    !file.text().contains(['\t', ',', ';']) && names > 0 && 2 * names >= entries(file).count()
}
