//! A document's encoding, which its rewritten form keeps.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::formats::Encoding;
use crate::formats::text::{Decoder, GZIP_MAGIC, name_the_encoding};
use crate::text::markup::{Markup, Source};
use crate::{Error, ErrorKind, Result};

/// How much is read at a time. The encoding is told from the first such block.
pub(crate) const BLOCK_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(crate) struct Codec {
    encoding: &'static encoding_rs::Encoding,
    /// The bytes from 0x80 to below this are never written. encoding_rs reads ASCII and ISO 8859 as
    /// their supersets from Windows, whose further characters an XML parser would misread.
    first_high_byte: u16,
}

impl Codec {
    pub(crate) const UTF_8: Self = Self { encoding: UTF_8, first_high_byte: 0x80 };

    /// The encoding of a document that begins with `start`: by its byte-order mark, else by its
    /// declaration, else `named`. Fails if that is not one that can be written.
    pub(crate) fn of_bytes(start: &[u8], markup: Markup, named: Option<Encoding>) -> Result<Self> {
        if start.starts_with(GZIP_MAGIC) {
            return Err(Error::invalid("the document is compressed; unpack it with gunzip"));
        }
        match Decoder::for_text(start, None) {
            Decoder::Other(decoder) => Ok(Self { encoding: decoder.encoding(), ..Self::UTF_8 }),
            Decoder::Utf8 if start.starts_with("\u{feff}".as_bytes()) => Ok(Self::UTF_8),
            Decoder::Utf8 => match declared_label(&String::from_utf8_lossy(start), markup) {
                Some(label) => Self::of_declared(&label),
                None => match named.filter(|&named| !yields_to_utf8(named, start)) {
                    Some(named) => Self::of_label(&named.to_string()),
                    None => Ok(Self::UTF_8),
                },
            },
            _ => Err(Error::invalid("a document in UTF-32 cannot be read; save it as UTF-8")),
        }
    }

    /// The encoding that a decoded document declares, in which it will presumably be saved.
    pub(super) fn of_text(text: &str, markup: Markup) -> Self {
        let declared =
            declared_label(text, markup).and_then(|label| Self::of_declared(&label).ok());
        declared.unwrap_or(Self::UTF_8)
    }

    fn of_declared(label: &str) -> Result<Self> {
        // A declaration that could be read as ASCII is wrong if it says UTF-16.
        let codec = Self::of_label(label)?;
        Ok(Self { encoding: codec.encoding.output_encoding(), ..codec })
    }

    fn of_label(label: &str) -> Result<Self> {
        let name = label.parse::<Encoding>().map(|encoding| encoding.to_string());
        let encoding = name.ok().and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes()));
        let unknown = || Error::invalid(format!("the encoding {label:?} is unknown")).at_line(1);
        let first_high_byte = match label {
            _ if label.contains("ascii") => 0x100,
            _ if label.starts_with("iso") || label.starts_with('l') => 0xa0,
            _ => 0x80,
        };
        Ok(Self { encoding: encoding.ok_or_else(unknown)?, first_high_byte })
    }

    pub(crate) fn is_utf8(self) -> bool {
        self.encoding == UTF_8
    }

    fn is_unicode(self) -> bool {
        self.encoding.output_encoding() == UTF_8
    }

    /// Whether `character` can be written.
    pub(super) fn has(self, character: char) -> bool {
        if character.is_ascii() || self.is_unicode() {
            return true;
        }
        let text = character.to_string();
        let (bytes, _, is_missing) = self.encoding.encode(&text);
        !is_missing && u16::from(bytes[0]) >= self.first_high_byte
    }

    /// `text`, all of whose characters came from the document or are in its encoding.
    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(text).0
        }
    }

    /// `start` as text, well enough to tell its markup.
    pub(super) fn decode_lossily(self, start: &[u8]) -> Cow<'_, str> {
        self.encoding.decode_without_bom_handling(start).0
    }

    /// The text of `bytes`. It fails at bytes that are malformed, and if `is_rewritten` also at
    /// those that [`encode`](Self::encode) would not give back.
    pub(super) fn decoding<'a>(self, mut bytes: impl Read + 'a, is_rewritten: bool) -> Source<'a> {
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        // Only the East Asian encodings have several ways to write one character.
        let is_compared = is_rewritten && !self.is_unicode() && !self.encoding.is_single_byte();
        let (mut line, mut uncompared) = (1, Vec::new());
        Box::new(move |text| {
            let block = read_block(&mut bytes)?;
            let (has_more, start) = (block.len() == BLOCK_BYTES, text.len());
            text.reserve(
                decoder.max_utf8_buffer_length_without_replacement(block.len()).unwrap_or(0),
            );
            let (outcome, _) =
                decoder.decode_to_string_without_replacement(&block, text, !has_more);
            line += text[start..].bytes().filter(|&byte| byte == b'\n').count();
            let name = self.encoding.name();
            if outcome != DecoderResult::InputEmpty {
                return Err(Error::invalid(format!("the line is not valid {name}"))
                    .advising(name_the_encoding())
                    .at_line(line));
            }
            if is_compared {
                uncompared.extend(block);
                let again = self.encode(&text[start..]);
                if !uncompared.starts_with(&again) {
                    let cause = format!("its bytes in {name} cannot be kept; save it as UTF-8");
                    return Err(Error::invalid(cause));
                }
                uncompared.drain(..again.len());
            }
            Ok(has_more)
        })
    }
}

/// Whether `named` is only for files that are not UTF-8, and `start` shows this one to be.
fn yields_to_utf8(named: Encoding, start: &[u8]) -> bool {
    // The last character may be cut off.
    let is_utf8 = str::from_utf8(start)
        .err()
        .is_none_or(|fault| fault.error_len().is_none() && start.len() >= BLOCK_BYTES);
    let is_open = matches!(Decoder::for_text(start, Some(named)), Decoder::Undecided { .. });
    is_open && is_utf8 && !start.is_ascii()
}

/// The next [`BLOCK_BYTES`], or fewer at the end.
pub(crate) fn read_block(bytes: &mut impl Read) -> Result<Vec<u8>> {
    let mut block = Vec::with_capacity(BLOCK_BYTES);
    let outcome = bytes.take(BLOCK_BYTES as u64).read_to_end(&mut block);
    outcome.map(|_| block).map_err(|cause| Error::new(ErrorKind::Io, cause))
}

/// The encoding that an XML declaration or a `<meta>` of HTML names, in lower case.
fn declared_label(text: &str, markup: Markup) -> Option<String> {
    /// Browsers look no further.
    const SEARCHED_CHARACTERS: usize = 1024;
    let start = text.chars().take(SEARCHED_CHARACTERS).collect::<String>().to_ascii_lowercase();
    let value = |tag: &str, key: &str| {
        let value = tag.split('>').next()?.split_once(key)?.1.trim_start().strip_prefix('=')?;
        let value = value.trim_start_matches([' ', '"', '\'']);
        value.split([' ', '"', '\'', ';', '/', '?']).next().map(str::to_owned)
    };
    let in_declaration = start.strip_prefix("<?xml").and_then(|rest| value(rest, "encoding"));
    let in_meta = || start.split("<meta").skip(1).find_map(|tag| value(tag, "charset"));
    match markup {
        Markup::Xml => in_declaration,
        Markup::Html => in_declaration.or_else(in_meta),
        _ => None,
    }
}
