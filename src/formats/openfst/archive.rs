//! FST archives (FAR), in which Thrax and Pynini keep the rules of a grammar.
//!
//! After a magic number and a version come the entries, each a key and a machine. A list ends with
//! an empty key, and a table with the entries' places and their number.

use super::body::Body;
use super::header::Header;
use super::read::{Tables, read};
use crate::error::Advice;
use crate::formats::ReadOptions;
use crate::formats::cursor::{Cursor, cut_short, damaged};
use crate::formats::text::quoted;
use crate::fst::Fst;
use crate::{Error, Result};

const TABLE_MAGIC: [u8; 4] = 2_125_656_924_i32.to_le_bytes();
const LIST_MAGIC: [u8; 4] = 5_656_924_i32.to_le_bytes();
/// The entry in which Thrax keeps the names of the labels that it has made up. It is no rule.
const THRAX_SYMBOLS: &str = "*StringFstSymbolTable";
const MOST_LISTED: usize = 20;

/// A key, and the cursor at its machine.
type Entry<'a> = (String, Cursor<'a>);

pub(in crate::formats) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(&TABLE_MAGIC) || bytes.starts_with(&LIST_MAGIC)
}

/// The rules that the options name, in that order, or else the archive's only rule.
pub(in crate::formats) fn read_archive(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<(String, Fst)>> {
    let entries = if bytes.starts_with(&TABLE_MAGIC) { table(bytes) } else { list(bytes) };
    let mut entries =
        entries.map_err(|error| error.advising("farextract may save a part of it"))?;
    entries.retain(|(key, _)| key != THRAX_SYMBOLS);
    let find = |name: &str| entries.iter().find(|(key, _)| key == name);
    let chosen = match (options.rule.as_deref(), &entries[..]) {
        (_, []) => return Err(Error::invalid("the archive has no rules")),
        (None, [only]) => vec![only],
        (None, _) => return Err(choose_among(&entries, "the archive has several rules")),
        (Some(names), _) => match find(names) {
            Some(entry) => vec![entry],
            None => {
                let missing =
                    |name| choose_among(&entries, &format!("there is no rule {}", quoted(name)));
                let each = names.split(',').map(str::trim);
                each.map(|name| find(name).ok_or_else(|| missing(name))).collect::<Result<_>>()?
            }
        },
    };
    let read_rule = |(key, cursor): &Entry| {
        let machine = read(&mut cursor.clone(), Tables::PerSide, options);
        Ok((key.clone(), machine.map_err(|error| error.in_part(key))?))
    };
    chosen.into_iter().map(read_rule).collect()
}

fn choose_among(entries: &[Entry], cause: &str) -> Error {
    let keys = Vec::from_iter(entries.iter().take(MOST_LISTED).map(|(key, _)| quoted(key)));
    let more = if entries.len() > MOST_LISTED { ", …" } else { "" };
    let advice =
        Advice::default().text(format_args!("choose among {}{more}, as in ", keys.join(", ")));
    Error::invalid(cause).advising(advice.setting("rule", &entries[0].0))
}

/// A cursor at `place`. It counts from the start of the file, as the alignment of arrays does.
fn at(bytes: &[u8], place: usize) -> Result<Cursor<'_>> {
    let mut cursor = Cursor::new(bytes);
    cursor.take(place)?;
    Ok(cursor)
}

fn key(cursor: &mut Cursor) -> Result<String> {
    Ok(String::from_utf8_lossy(cursor.counted_bytes()?).into_owned())
}

fn table(bytes: &[u8]) -> Result<Vec<Entry<'_>>> {
    const SIZE: usize = size_of::<i64>();
    let (rest, count) = bytes.split_last_chunk::<SIZE>().ok_or_else(cut_short)?;
    let count = Cursor::new(rest).checked_count(i64::from_le_bytes(*count), SIZE, "rules")?;
    let mut places = Cursor::new(&rest[rest.len() - count * SIZE..]);
    let entry = |_| {
        let place = usize::try_from(places.read(i64::from_le_bytes)?).map_err(damaged)?;
        let mut cursor = at(bytes, place)?;
        Ok((key(&mut cursor)?, cursor))
    };
    (0..count).map(entry).collect()
}

/// A list has no index, so each machine is parsed to find the next.
fn list(bytes: &[u8]) -> Result<Vec<Entry<'_>>> {
    const MAGIC_AND_VERSION: usize = 8;
    // With this, no table of symbols is refused for its encoding.
    let encoding = Some("latin1".parse()?);
    let lenient = ReadOptions { encoding, ..ReadOptions::default() };
    let (mut cursor, mut entries) = (at(bytes, MAGIC_AND_VERSION)?, Vec::new());
    loop {
        let key = key(&mut cursor)?;
        if key.is_empty() {
            return Ok(entries);
        }
        entries.push((key, cursor.clone()));
        let header = Header::read(&mut cursor, &lenient)?;
        Body::read(&mut cursor, &header)?;
    }
}
