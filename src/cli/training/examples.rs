//! The examples of `train` and `eval`: pairs of words, or parallel lines.

use std::path::Path;

use crate::Result;
use crate::cli::outcome::warn;
use crate::cli::tables::{Precedence, TableArguments};
use crate::formats::Encoding;
use crate::train::{Pairs, ParallelText};

pub(super) fn read_examples(
    tables: &TableArguments,
    path: &Path,
    precedence: Precedence,
    encoding: Option<Encoding>,
    is_parallel: bool,
) -> Result<Pairs> {
    if !is_parallel {
        return tables.read_pairs(path, precedence, encoding);
    }
    let text =
        tables.read(path, precedence, encoding, |options| ParallelText::read(path, options))?;
    if let [first, others @ ..] = &text.skipped_lines[..] {
        let more =
            if others.is_empty() { String::new() } else { format!(", and {} more", others.len()) };
        warn(format_args!(
            "{}: skipped row {first}, whose two sides do not match{more}",
            path.display()
        ));
    }
    Ok(text.pairs)
}
