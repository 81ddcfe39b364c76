//! From bytes in any encoding to UTF-8, keeping the place of what cannot be decoded.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::{Encoding, name_the_encoding};
use crate::formats::bytes::ensure_memory;
use crate::{Error, Result};

/// The most bytes that a line may have, as UTF-8.
pub(crate) const MAX_LINE_BYTES: usize = 16 << 20;

/// Stands at the start of a file, and so also within files that were joined.
pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';
/// Control-Z, with which DOS programs end a file.
pub(super) const END_OF_FILE_MARK: u8 = 0x1a;
/// Stands for malformed input. It is never valid UTF-8, so the line that holds it fails its check.
const MALFORMED: u8 = 0xff;
/// How much of a text is looked at to tell its encoding.
pub(crate) const SNIFFED_BYTES: usize = 4096;

pub(crate) enum Decoder {
    Utf8,
    Utf32 {
        unit: fn([u8; 4]) -> u32,
        partial: Vec<u8>,
    },
    Other(encoding_rs::Decoder),
    /// All has been ASCII so far. What comes next shows whether the text is UTF-8 or `legacy`.
    Undecided {
        legacy: &'static encoding_rs::Encoding,
        partial: Vec<u8>,
    },
}

impl Decoder {
    /// The decoder for a text that begins with `start`. A byte-order mark overrules `declared`.
    pub(crate) fn for_text(start: &[u8], declared: Option<Encoding>) -> Self {
        let utf32 = |unit| Self::Utf32 { unit, partial: Vec::new() };
        match start {
            [0xff, 0xfe, 0, 0, ..] | [1..=255, _, 0, 0, 1..=255, _, 0, 0, ..] => {
                utf32(u32::from_le_bytes)
            }
            [0, 0, 0xfe, 0xff, ..] | [0, 0, _, 1..=255, 0, 0, _, 1..=255, ..] => {
                utf32(u32::from_be_bytes)
            }
            _ => {
                let marked = encoding_rs::Encoding::for_bom(start).map(|(encoding, _)| encoding);
                let binding = declared.filter(|declared| declared.is_binding_for(start));
                let named = marked.or(binding.map(|declared| declared.standard));
                match (named.or_else(|| unmarked_utf16(start)), declared) {
                    (Some(encoding), _) => Self::of(encoding),
                    (None, Some(declared)) => {
                        Self::Undecided { legacy: declared.standard, partial: Vec::new() }
                    }
                    (None, None) => Self::Utf8,
                }
            }
        }
    }

    fn of(encoding: &'static encoding_rs::Encoding) -> Self {
        if encoding == UTF_8 {
            Self::Utf8
        } else {
            Self::Other(encoding.new_decoder_without_bom_handling())
        }
    }

    pub(super) fn decode_all(&mut self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        if matches!(self, Self::Utf8) {
            return Ok(bytes);
        }
        ensure_memory(bytes.len().saturating_mul(4))?;
        let mut utf8 = Vec::new();
        self.decode(&bytes, true, &mut utf8);
        Ok(utf8)
    }

    /// Appends the next piece of the text to `utf8`.
    pub(crate) fn decode(&mut self, mut bytes: &[u8], is_last: bool, utf8: &mut Vec<u8>) {
        match self {
            Self::Utf8 => utf8.extend_from_slice(bytes),
            Self::Utf32 { unit, partial } => {
                partial.extend_from_slice(bytes);
                let (units, rest) = partial.as_chunks::<4>();
                for character in units.iter().map(|&bytes| char::from_u32(unit(bytes))) {
                    match character {
                        Some(character) => utf8.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                        None => utf8.push(MALFORMED),
                    }
                }
                *partial = rest.to_vec();
                utf8.extend((is_last && !partial.is_empty()).then_some(MALFORMED));
            }
            Self::Undecided { legacy, partial } => {
                let mut pending = std::mem::take(partial);
                pending.extend_from_slice(bytes);
                let ascii = encoding_rs::Encoding::ascii_valid_up_to(&pending);
                utf8.extend(pending.drain(..ascii));
                match is_utf8(&pending, is_last) {
                    Some(is_utf8) => {
                        *self = Self::of(if is_utf8 { UTF_8 } else { legacy });
                        self.decode(&pending, is_last, utf8);
                    }
                    None => *partial = pending,
                }
            }
            Self::Other(decoder) => {
                let mut buffer = [0; 4096];
                loop {
                    let (outcome, read, written) =
                        decoder.decode_to_utf8_without_replacement(bytes, &mut buffer, is_last);
                    utf8.extend_from_slice(&buffer[..written]);
                    bytes = &bytes[read..];
                    match outcome {
                        DecoderResult::InputEmpty => break,
                        DecoderResult::OutputFull => {}
                        DecoderResult::Malformed(..) => utf8.push(MALFORMED),
                    }
                }
            }
        }
    }

    /// A decoded line as text, or the reason why it is none.
    pub(crate) fn check_line<'a>(&self, line: &'a [u8]) -> Result<&'a str> {
        if line.len() > MAX_LINE_BYTES {
            return Err(line_too_long());
        }
        if line.contains(&0) {
            return Err(Error::invalid("the line has a NUL byte, so it is not text"));
        }
        str::from_utf8(line).map_err(|fault| {
            let expected = match self {
                Self::Utf8 | Self::Undecided { .. } => {
                    format!("UTF-8 (byte 0x{:02X})", line[fault.valid_up_to()])
                }
                Self::Utf32 { .. } => "UTF-32".to_owned(),
                Self::Other(decoder) => decoder.encoding().name().to_owned(),
            };
            Error::invalid(format!("the line is not valid {expected}"))
                .advising(name_the_encoding())
        })
    }
}

/// Whether `path` is a regular file with UTF-8 text beyond ASCII.
#[cfg(feature = "cli")]
pub(crate) fn is_utf8_file(path: &std::path::Path) -> bool {
    use std::io::BufRead;

    let Some(Ok(file)) = path.is_file().then(|| std::fs::File::open(path)) else { return false };
    let mut file = std::io::BufReader::new(file);
    let (mut decoder, mut is_ascii) = (Decoder::Other(UTF_8.new_decoder()), true);
    while let Ok(chunk) = file.fill_buf() {
        let (mut decoded, length) = (Vec::new(), chunk.len());
        decoder.decode(chunk, length == 0, &mut decoded);
        is_ascii &= decoded.is_ascii();
        if length == 0 || decoded.contains(&MALFORMED) {
            return decoded.is_empty() && !is_ascii;
        }
        file.consume(length);
    }
    false
}

/// Whether `bytes` are UTF-8; `None` until they hold a whole character, or a fault.
fn is_utf8(bytes: &[u8], is_last: bool) -> Option<bool> {
    match str::from_utf8(bytes) {
        Ok(text) => (!text.is_empty()).then_some(true),
        Err(fault) if is_last || fault.error_len().is_some() => Some(false),
        Err(cut) => (cut.valid_up_to() > 0).then_some(true),
    }
}

pub(super) fn line_too_long() -> Error {
    Error::limit(format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20))
}

/// UTF-16 shows in the zero halves of its ASCII characters, line endings among them. A stray NUL
/// in UTF-8 must not pass for that, so every line ending has to agree, and one NUL is too few
/// unless the other halves are those of one small alphabet.
fn unmarked_utf16(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = start[..start.len().min(SNIFFED_BYTES)].as_chunks::<2>();
    let fits = |high: usize| {
        let code = |unit: &[u8; 2]| u16::from_be_bytes([unit[high], unit[1 - high]]);
        let count = |test: fn(u16) -> bool| units.iter().map(code).filter(|&c| test(c)).count();
        let ascii = count(|code| (1..0x80).contains(&code));
        let alphabetic = count(|code| (1..0x900).contains(&code));
        let line_feeds = count(|code| code == 0x000a);
        let misplaced = count(|code| code == 0 || code == 0x0a00);
        let has_zeros = ascii > 0 && (2 * alphabetic > units.len() || line_feeds > 1);
        // As UTF-8, every other byte of such a text would be a control code.
        let is_all_alphabetic = alphabetic > 1 && 2 * alphabetic == start.len();
        misplaced == 0 && (has_zeros || is_all_alphabetic)
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| fits(high)).map(|(_, found)| found)
}
