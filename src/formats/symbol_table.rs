//! OpenFst's symbol tables, as text and in binary form.

use std::path::Path;

use super::assembler::BYTES_PER_ITEM;
use super::cursor::{Cursor, damaged, symbol_name};
use super::options::Labels;
use super::text::{TextFile, quoted};
use super::{ReadOptions, bytes};
use crate::{Error, Result};

pub(super) const MAGIC: [u8; 4] = 2_125_658_996_i32.to_le_bytes();

/// A symbol table, in the order of its file.
pub(super) type Names = Vec<(i64, String)>;

/// The tables that the options name for the input side and for the output side.
pub(super) fn tables_from_files(options: &ReadOptions) -> Result<[Option<Names>; 2]> {
    let read = |side: &Option<_>| {
        let path: Option<&Path> = side.as_deref().or(options.symbols.as_deref());
        path.map(|path| read_file(path, options).map_err(|error| error.in_file(path))).transpose()
    };
    Ok([read(&options.isymbols)?, read(&options.osymbols)?])
}

fn read_file(path: &Path, options: &ReadOptions) -> Result<Names> {
    let bytes = bytes::read_file(path)?;
    if bytes.starts_with(&MAGIC)
        && let Some(names) = read_binary(&mut Cursor::new(&bytes), options)?
    {
        return Ok(names);
    }
    let file = TextFile::decode(path.display().to_string(), bytes, options.encoding)?;
    bytes::ensure_memory(file.lines().count().saturating_mul(size_of::<(i64, String)>() * 4))?;
    let entries = file.lines().filter(|(_, line)| !line.trim_ascii().is_empty());
    entries.map(|(number, line)| table_entry(line).map_err(|error| error.at_line(number))).collect()
}

fn table_entry(line: &str) -> Result<(i64, String)> {
    let entry = line.trim_ascii_end().rsplit_once([' ', '\t']).and_then(|(name, number)| {
        let name = if name.trim_ascii().is_empty() { " " } else { name.trim_ascii() };
        Some((number.parse().ok()?, name.to_owned()))
    });
    entry.ok_or_else(|| {
        Error::invalid(format!("expected a symbol and its number, not {}", quoted(line)))
    })
}

/// A symbol table; `None` for one that only names bytes, if the labels are to be read as bytes.
pub(super) fn read_binary(cursor: &mut Cursor, options: &ReadOptions) -> Result<Option<Names>> {
    const SMALLEST_ENTRY: usize = 12;
    if cursor.take(MAGIC.len())? != MAGIC {
        return Err(damaged("a symbol table is missing"));
    }
    let names_bytes = cursor.counted_bytes()?.starts_with(b"**Byte symbols");
    let is_dropped = names_bytes && options.labels == Some(Labels::Bytes);
    let _next_free_number = cursor.read(i64::from_le_bytes)?;
    let count = cursor.read(i64::from_le_bytes)?;
    let count = cursor.checked_count(count, SMALLEST_ENTRY, "symbols")?;
    bytes::ensure_memory(count.saturating_mul(2 * BYTES_PER_ITEM))?;
    let mut names = Names::new();
    for _ in 0..count {
        let (name, number) = (cursor.counted_bytes()?, cursor.read(i64::from_le_bytes)?);
        if !is_dropped {
            names.push((number, symbol_name(name, options.encoding)?.into_owned()));
        }
    }
    Ok((!is_dropped).then_some(names))
}

/// What the labels are, if the table is one of Thrax's. Those only spell bytes or code points,
/// the unprintable ones in hexadecimal, and go on with the symbols that a grammar has made up.
pub(super) fn spelled_labels(table: &Names) -> Option<Labels> {
    let (_, first) = table.iter().find(|(number, _)| *number == 1)?;
    match first.trim_matches(['<', '>']) {
        "0x01" => Some(Labels::Bytes),
        "0x0001" => Some(Labels::Unicode),
        _ => None,
    }
    .filter(|_| table.iter().any(|(number, name)| (*number, &**name) == (b'a'.into(), "a")))
}

/// Whether `name` is no more than the label's number in hexadecimal.
pub(super) fn is_hexadecimal(number: i64, name: &str) -> bool {
    let digits = name.trim_matches(['<', '>']).strip_prefix("0x");
    digits.is_some_and(|digits| i64::from_str_radix(digits, 16) == Ok(number))
}
