//! What both files of a dictionary share: lines, the encoding and the notation of flags.
//!
//! They are read as bytes. A flag may be any byte even in a file that declares UTF-8, and comments
//! are often in another encoding, so only words are decoded.

use crate::formats::Encoding;
use crate::formats::text::quoted;
use crate::grammar::affix::Flag;
use crate::{Error, Result};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The lines with their numbers, counted from 1.
pub(super) fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> + Clone {
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = bytes.split(move |&byte| byte == end);
    (1..).zip(lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)))
}

pub(super) fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
}

/// A field as a message shows it.
pub(super) fn shown(field: &[u8]) -> String {
    quoted(&String::from_utf8_lossy(field))
}

/// The number with which `field` begins.
pub(super) fn number(field: &[u8]) -> Result<u32> {
    let digits = &field[..field.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let parsed = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
    parsed.ok_or_else(|| Error::invalid(format!("{} is not a number", shown(field))))
}

/// The values of `FLAG`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum FlagType {
    #[default]
    Byte,
    Long,
    Number,
    Utf8,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Syntax {
    /// `None` for ISO 8859-1, the default.
    encoding: Option<Encoding>,
    pub(super) flag_type: FlagType,
}

impl Syntax {
    /// Finds `SET` and `FLAG`, which also hold for the lines before them.
    pub(super) fn declared_in(affix_file: &[u8]) -> Result<Self> {
        let mut syntax = Self::default();
        for (number, line) in lines(affix_file) {
            let mut fields = fields(line);
            let declared = match (fields.next(), fields.next().unwrap_or_default()) {
                (Some(b"SET"), name) => encoding(name).map(|found| syntax.encoding = found),
                (Some(b"FLAG"), name) => flag_type(name).map(|found| syntax.flag_type = found),
                _ => Ok(()),
            };
            declared.map_err(|error| error.at_line(number))?;
        }
        Ok(syntax)
    }

    pub(super) fn is_utf8(&self) -> bool {
        self.encoding.is_some_and(|encoding| encoding.to_string() == "UTF-8")
    }

    pub(super) fn text(&self, field: &[u8]) -> Result<String> {
        let Some(encoding) = self.encoding else {
            return Ok(field.iter().copied().map(char::from).collect());
        };
        encoding.decode_name(field).map(String::from).ok_or_else(|| {
            Error::invalid(format!("{} is not in {encoding}, which SET declares", shown(field)))
        })
    }

    pub(super) fn flag(&self, field: &[u8]) -> Result<Flag> {
        let first = self.flags(field).0.first().copied();
        first.ok_or_else(|| Error::invalid(format!("{} is not a flag", shown(field))))
    }

    /// The flags that can be made out, and whether that was all of the field.
    pub(super) fn flags(&self, field: &[u8]) -> (Vec<Flag>, bool) {
        let codes: Vec<Option<u16>> = match self.flag_type {
            _ if field.is_empty() => Vec::new(),
            FlagType::Byte => field.iter().map(|&byte| Some(byte.into())).collect(),
            FlagType::Long => {
                field.chunks(2).map(|pair| pair.try_into().ok().map(u16::from_be_bytes)).collect()
            }
            FlagType::Number => {
                let code = |item: &[u8]| number(item.trim_ascii()).ok()?.try_into().ok();
                field.split(|&byte| byte == b',').map(code).collect()
            }
            FlagType::Utf8 => {
                let code =
                    |letter: char| u16::try_from(letter).ok().filter(|_| letter != '\u{fffd}');
                String::from_utf8_lossy(field).chars().map(code).collect()
            }
        };
        let usable = codes.iter().flatten().filter(|&&code| code != u16::MAX);
        let flags: Vec<Flag> = usable.map(|&code| Flag(code)).collect();
        let is_whole = flags.len() == codes.len();
        (flags, is_whole)
    }
}

fn encoding(name: &[u8]) -> Result<Option<Encoding>> {
    let name = String::from_utf8_lossy(name).to_ascii_lowercase();
    let label = match name.trim_start_matches("microsoft-") {
        "iso8859-1" | "iso-8859-1" => return Ok(None),
        "tis620-2533" => "tis-620",
        label => label,
    };
    let known = label.parse().ok().filter(|_| !label.starts_with("utf-16"));
    let unknown = || Error::invalid(format!("the encoding {} cannot be read", quoted(&name)));
    known.map(Some).ok_or_else(unknown)
}

fn flag_type(name: &[u8]) -> Result<FlagType> {
    match name {
        b"long" => Ok(FlagType::Long),
        b"num" => Ok(FlagType::Number),
        b"UTF-8" => Ok(FlagType::Utf8),
        _ => Err(Error::invalid(format!("FLAG must be long, num or UTF-8, not {}", shown(name)))),
    }
}
