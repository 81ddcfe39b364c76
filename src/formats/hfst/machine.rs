//! HFST's binary files: a header, and a machine in the format of some back end.

use super::optimized_lookup;
use crate::formats::cursor::{Cursor, damaged};
use crate::formats::openfst::{self, Tables};
use crate::formats::text::quoted;
use crate::formats::{ReadOptions, foma, foreign};
use crate::fst::Fst;
use crate::{Error, Result};

const MAGIC: &[u8] = b"HFST\0";
/// What the symbols begin with by which pmatch marks entries and contexts.
const PMATCH: &[u8] = b"@PMATCH_";

/// Optimized-lookup files from before HFST 3 have no magic number.
pub(in crate::formats) fn recognizes(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || optimized_lookup::begins(bytes)
}

/// Reads a file with one machine, from its input side to its output side.
pub(in crate::formats) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Fst> {
    let mut cursor = Cursor::new(bytes);
    let backend = if bytes.starts_with(MAGIC) { backend(&mut cursor)? } else { b"HFST_OL" };
    let fst = match backend {
        b"HFST_OL" | b"HFST_OLW" => optimized_lookup::read(&mut cursor, options)?,
        b"TROPICAL_OPENFST" | b"LOG_OPENFST" => {
            // OpenFst's alignment counts from the start of its own header.
            cursor = Cursor::new(cursor.rest());
            openfst::read(&mut cursor, Tables::Shared, options)?
        }
        b"FOMA" => foma::read_net(&mut cursor, foma::Direction::Down, options)?,
        other => {
            return Err(Error::invalid(format!(
                "HFST's type {} is not supported; convert it with hfst-fst2fst -w",
                quoted(&String::from_utf8_lossy(other))
            )));
        }
    };
    if cursor.rest().starts_with(MAGIC) {
        return Err(Error::invalid(
            "the file holds several machines; take them apart with hfst-split",
        ));
    }
    Ok(fst)
}

/// Reads the header, a list of keys and values, for the type of what follows it.
fn backend<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8]> {
    cursor.take(MAGIC.len())?;
    let length = cursor.read(u16::from_le_bytes)?;
    cursor.until_nul()?;
    let mut properties = Cursor::new(cursor.take(length.into())?);
    let (mut backend, mut is_pmatch) = (None, false);
    while !properties.rest().is_empty() {
        match (properties.until_nul()?, properties.until_nul()?) {
            (b"type", value) => backend = backend.or(Some(value)),
            (b"initial-symbols" | b"need-separators", _) => is_pmatch = true,
            // Older releases wrote no settings, and show only in their symbols.
            (b"name", b"TOP") => {
                is_pmatch |= cursor.rest().windows(PMATCH.len()).any(|bytes| bytes == PMATCH);
            }
            _ => {}
        }
    }
    if is_pmatch {
        return Err(foreign::is(
            "a pmatch archive, which only hfst-pmatch and hfst-tokenize can run",
        ));
    }
    backend.ok_or_else(|| damaged("its header names no type"))
}
