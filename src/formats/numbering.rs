//! Labels that are numbers: OpenFst's symbol tables, bytes and code points.

use hashbrown::HashMap;

use super::assembler::{Assembler, Symbol};
use super::options::Labels;
use super::symbol_table::{Names, is_hexadecimal, spelled_labels};
use super::{ReadOptions, utf8};
use crate::error::Advice;
use crate::fst::{Fst, Side};
use crate::{Error, Result};

/// What the numbers on both sides of a machine stand for.
pub(super) struct Numbering([SideNumbering; 2]);

struct SideNumbering {
    /// For the numbers that are not known yet. A side with a table has none, unless it is Thrax's.
    labels: Option<Labels>,
    known: HashMap<i64, Symbol>,
    has_high_byte: bool,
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
            let labels = table.as_ref().map_or(labels, spelled_labels);
            let is_a_name = |(number, name): &&(i64, String)| match labels {
                Some(Labels::Bytes) => *number > u8::MAX.into(),
                Some(_) => !is_hexadecimal(*number, name),
                None => true,
            };
            for (number, name) in table.iter().flatten().filter(is_a_name) {
                known.entry(*number).or_insert_with(|| assembler.symbol(name));
            }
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
