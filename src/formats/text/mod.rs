//! The one reader of text, for whole files and for streams.
//!
//! It takes UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, a legacy code page when it
//! is named, and LF, CRLF or CR at the end of a line. What it cannot decode is an error.

mod decoder;
mod encoding;
#[cfg(any(feature = "cli", feature = "tagger"))]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod line_reader;
#[cfg(feature = "cli")]
pub(crate) mod passages;
#[cfg(all(test, feature = "cli"))]
mod tests;

use std::path::Path;

pub(crate) use super::bytes::GZIP_MAGIC;
use super::{bytes, foreign};
use crate::{Error, Result};
pub(crate) use decoder::Decoder;
#[cfg(feature = "cli")]
pub(crate) use decoder::{SNIFFED_BYTES, is_utf8_file};
pub use encoding::Encoding;
pub(crate) use encoding::name_the_encoding;
#[cfg(any(feature = "cli", feature = "tagger"))]
pub(crate) use line_reader::{Line, LineReader};

/// The most bytes that a line may have, as UTF-8.
pub(crate) const MAX_LINE_BYTES: usize = 16 << 20;

/// Stands at the start of a file, and so also within files that were joined.
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';
/// Control-Z, with which DOS programs end a file.
const END_OF_FILE_MARK: u8 = 0x1a;

/// A decoded text file.
#[derive(Clone, Debug)]
pub(crate) struct TextFile {
    name: String,
    /// Every line ends with LF, but perhaps the last.
    text: String,
}

impl TextFile {
    /// Reads the file at `path`, which may be compressed with gzip.
    pub(crate) fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        let path = path.as_ref();
        Self::decode(path.display().to_string(), bytes::read_file(path)?, encoding)
    }

    /// Reads `bytes`, which may be compressed with gzip. Errors call them `name`.
    #[cfg_attr(not(feature = "builtin"), allow(dead_code))]
    pub(crate) fn from_bytes(
        name: impl Into<String>,
        bytes: &[u8],
        encoding: Option<Encoding>,
    ) -> Result<Self> {
        let name = name.into();
        let bytes = if bytes.starts_with(GZIP_MAGIC) {
            bytes::gunzip(bytes).map_err(|error| error.in_file(&name))?
        } else {
            bytes.to_vec()
        };
        Self::decode(name, bytes, encoding)
    }

    pub(super) fn decode(name: String, bytes: Vec<u8>, encoding: Option<Encoding>) -> Result<Self> {
        let mut decoder = Decoder::for_text(&bytes, encoding);
        let known_format = foreign::refuse_as_text(&bytes).err();
        let mut utf8 = decoder.decode_all(bytes).map_err(|error| error.in_file(&name))?;
        unify_line_endings(&mut utf8);
        for (line, number) in utf8.split(|&byte| byte == b'\n').zip(1..) {
            if let Err(error) = decoder.check_line(line) {
                return Err(known_format.unwrap_or(error.at_line(number)).in_file(&name));
            }
        }
        let mut text = String::from_utf8(utf8).map_err(Error::invalid)?;
        if text.contains(BYTE_ORDER_MARK) {
            drop_byte_order_marks(&mut text);
        }
        Ok(Self { name, text })
    }

    /// What errors call the file.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The whole text, without byte-order marks and with LF for every line ending.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Every line with its number, counted from 1. Blank lines are included and none is trimmed.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        (1..).zip(self.text.split_terminator('\n'))
    }
}

fn unify_line_endings(text: &mut Vec<u8>) {
    text.pop_if(|last| *last == END_OF_FILE_MARK);
    if !text.contains(&b'\r') {
        return;
    }
    let mut after_return = false;
    text.retain_mut(|byte| {
        let completes_ending = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !completes_ending
    });
}

fn drop_byte_order_marks(text: &mut String) {
    let mut at_line_start = true;
    text.retain(|character| {
        let is_mark = at_line_start && character == BYTE_ORDER_MARK;
        at_line_start = is_mark || character == '\n';
        !is_mark
    });
}

/// Reads a number with a decimal point or a decimal comma. Infinity is a number; NaN is not.
///
/// A comma is refused where it could as well group thousands, as in `1,234`.
pub(crate) fn parse_number(text: &str) -> Result<f64> {
    let text = text.trim();
    if let Some((whole, fraction)) = text.trim_start_matches(['-', '+', '−']).split_once(',') {
        let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let could_lead = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        if could_lead && fraction.len() == 3 && digits(whole) && digits(fraction) {
            return Err(Error::invalid(format!(
                "{text:?} is ambiguous: write {whole}.{fraction} for a decimal comma, \
                 or {whole}{fraction} if the comma groups thousands"
            )));
        }
    }
    parse_decimal(text)
}

/// As [`parse_number`], for costs and logarithms: nobody groups their digits, so a comma is
/// always the decimal mark.
pub(crate) fn parse_decimal(text: &str) -> Result<f64> {
    let number = text.parse::<f64>().ok();
    let respelled = || text.trim().replace(',', ".").replace('−', "-").parse().ok();
    let number = number.or_else(respelled).filter(|number| !number.is_nan());
    number.ok_or_else(|| Error::invalid(format!("{} is not a number", quoted(text))))
}

/// A user's text as an error message shows it: in quotes, escaped, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}
