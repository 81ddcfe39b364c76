//! Lists of words to keep: a word or a name on each line.

use std::path::Path;

use super::Encoding;
use super::text::TextFile;
use crate::Result;
use crate::text::case::is_capital;

/// The entries of the list at `path`. Blank lines, lines that begin with `#` and anything after a
/// tab are passed over.
pub(crate) fn read(path: &Path, encoding: Option<Encoding>) -> Result<Vec<String>> {
    Ok(entries(&TextFile::open(path, encoding)?).map(str::to_owned).collect())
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
