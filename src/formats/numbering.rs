//! Labels that are numbers: OpenFst's symbol tables, bytes and code points.

use std::path::Path;

use hashbrown::HashMap;

use super::assembler::{Assembler, Symbol};
use super::options::Labels;
use super::text::{TextFile, quoted};
use super::{ReadOptions, bytes, openfst, utf8};
use crate::error::Advice;
use crate::fst::{Fst, Side};
use crate::{Error, Result};

/// An OpenFst symbol table, in the order of its file.
pub(super) type Names = Vec<(i64, String)>;

/// What the numbers on both sides of a machine stand for.
pub(super) struct Numbering([SideNumbering; 2]);

struct SideNumbering {
    /// For the numbers that are not known yet. A side with a symbol table has none.
    labels: Option<Labels>,
    known: HashMap<i64, Symbol>,
    has_high_byte: bool,
}

/// The tables that the options name for the input side and for the output side.
pub(super) fn tables_from_files(options: &ReadOptions) -> Result<[Option<Names>; 2]> {
    let read = |side: &Option<_>| {
        let path: Option<&Path> = side.as_deref().or(options.symbols.as_deref());
        path.map(|path| read_table(path, options).map_err(|error| error.in_file(path))).transpose()
    };
    Ok([read(&options.isymbols)?, read(&options.osymbols)?])
}

fn read_table(path: &Path, options: &ReadOptions) -> Result<Names> {
    let bytes = bytes::read_file(path)?;
    if let Some(names) = openfst::read_symbol_file(&bytes, options)? {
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

impl Numbering {
    /// A side without a table has `labels`.
    pub(super) fn new(
        assembler: &mut Assembler,
        tables: &[Option<Names>; 2],
        labels: Option<Labels>,
    ) -> Self {
        Self(tables.each_ref().map(|table| {
            let options = assembler.options;
            let marked = [(&options.phi, Symbol::Phi), (&options.rho, Symbol::Rho)];
            let mut known: HashMap<i64, Symbol> = (marked.into_iter())
                .filter_map(|(label, symbol)| Some((label.as_ref()?.parse().ok()?, symbol)))
                .collect();
            known.insert(0, Symbol::EPSILON);
            for (number, name) in table.iter().flatten() {
                known.entry(*number).or_insert_with(|| assembler.symbol(name));
            }
            let labels = labels.filter(|_| table.is_none());
            SideNumbering { labels, known, has_high_byte: false }
        }))
    }

    pub(super) fn symbol(
        &mut self,
        assembler: &mut Assembler,
        side: Side,
        number: i64,
    ) -> Result<Symbol> {
        let numbering = &mut self.0[side as usize];
        if let Some(&symbol) = numbering.known.get(&number) {
            return Ok(symbol);
        }
        let name = match (numbering.labels, character(number)) {
            (Some(Labels::Names), _) => number.to_string(),
            (Some(Labels::Unicode), Some(character)) => character.to_string(),
            // A byte goes by the character of the same number until `finish`.
            (Some(Labels::Bytes), Some(character)) if number < 0x100 || is_private(character) => {
                numbering.has_high_byte |= (0x80..0x100).contains(&number);
                character.to_string()
            }
            (labels, _) => return Err(meaningless(number, side, labels)),
        };
        let symbol = assembler.symbol(&name);
        numbering.known.insert(number, symbol);
        Ok(symbol)
    }

    pub(super) fn finish(self, assembler: Assembler) -> Result<Fst> {
        let fst = assembler.finish()?;
        if self.0.iter().any(|side| side.has_high_byte) {
            utf8::over_characters(&fst, self.0.map(|side| side.labels == Some(Labels::Bytes)))
        } else {
            Ok(fst)
        }
    }
}

fn meaningless(number: i64, side: Side, labels: Option<Labels>) -> Error {
    let is_not = |what: &str| Error::invalid(format!("label {number} is not {what}"));
    match (labels, side) {
        (Some(Labels::Bytes), _) => {
            is_not("a byte").advising(Advice::from("try ").setting("labels", "unicode"))
        }
        (Some(_), _) => is_not("a Unicode code point"),
        (None, Side::Input) => is_not("in the input symbol table"),
        (None, Side::Output) => is_not("in the output symbol table"),
    }
}

fn character(number: i64) -> Option<char> {
    char::from_u32(number.try_into().ok()?)
}

/// Pynini numbers its own symbols, such as `[BOS]`, from the private use areas.
fn is_private(character: char) -> bool {
    matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

/// What labels without a table are, where that is beyond doubt. A table numbers its symbols from
/// 1, so labels without control codes are characters; between 128 and 255 they could be bytes.
pub(super) fn evident_labels(
    numbers: impl Iterator<Item = i64>,
    options: &ReadOptions,
) -> Result<Labels> {
    let marked = [&options.phi, &options.rho].map(|label| label.as_ref()?.parse().ok());
    let (mut could_be_byte, mut beyond_bytes) = (false, false);
    for number in numbers.filter(|&number| number != 0 && !marked.contains(&Some(number))) {
        match character(number) {
            Some('\t' | '\n' | '\r' | ' '..='\x7f') => {}
            Some('\u{80}'..='\u{ff}') => could_be_byte = true,
            Some(high @ '\u{100}'..) => beyond_bytes |= !is_private(high),
            _ => return Err(ambiguous_labels()),
        }
    }
    if could_be_byte && !beyond_bytes { Err(ambiguous_labels()) } else { Ok(Labels::Unicode) }
}

pub(super) fn ambiguous_labels() -> Error {
    Error::invalid("the labels are numbers, and it is ambiguous what they stand for").advising(
        Advice::from("give ")
            .setting("labels", "bytes")
            .text(", ")
            .setting("labels", "unicode")
            .text(" or ")
            .setting("labels", "names")
            .text(", or a symbol table with ")
            .option("symbols")
            .text(", or with ")
            .option("isymbols")
            .text(" and ")
            .option("osymbols"),
    )
}
