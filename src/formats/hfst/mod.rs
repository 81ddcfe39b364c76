//! HFST's binary files and speller archives.

mod optimized_lookup;
mod ranked_set;
mod speller;

use super::cursor::{Cursor, damaged};
use super::openfst::{self, Tables};
use super::text::quoted;
use super::{ReadOptions, foma};
use crate::fst::Fst;
use crate::{Error, Result};
pub(super) use speller::{ZIP_MAGIC, read_speller};

const MAGIC: &[u8] = b"HFST\0";

/// Optimized-lookup files from before HFST 3 have no magic number.
pub(super) fn recognizes(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || optimized_lookup::begins(bytes)
}

/// Reads a file with one machine, from its input side to its output side.
pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Fst> {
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
    while !properties.rest().is_empty() {
        let (key, value) = (properties.until_nul()?, properties.until_nul()?);
        if key == b"type" {
            return Ok(value);
        }
    }
    Err(damaged("its header names no type"))
}
