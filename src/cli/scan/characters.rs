//! The characters of a stream in any encoding, each with the bytes that it takes there.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use crate::formats::Encoding;
use crate::formats::text::{Decoder, GZIP_MAGIC, SNIFFED_BYTES};
use crate::{Error, Result};

const CHUNK_BYTES: usize = 16 << 10;

pub(super) struct CharacterReader<R> {
    source: R,
    declared: Option<Encoding>,
    /// Chosen when the first line has arrived.
    decoder: Option<Decoder>,
    /// Bytes that are not decoded yet.
    raw: Vec<u8>,
    /// The beginning of a character, as UTF-8.
    partial: Vec<u8>,
    /// The bytes of the stream that this was decoded from.
    pending: Range<u64>,
}

impl<R: Read> CharacterReader<R> {
    pub(super) fn new(source: R, declared: Option<Encoding>) -> Self {
        let (raw, partial) = Default::default();
        Self { source, declared, decoder: None, raw, partial, pending: 0..0 }
    }

    /// Reads once, and visits the characters that came, or why some bytes are none. Returns whether
    /// more may come.
    pub(super) fn read(&mut self, mut visit: impl FnMut(Result<char>, Range<u64>)) -> Result<bool> {
        let has_more = self.read_chunk()?;
        let has_line = || self.raw.iter().any(|byte| matches!(byte, b'\n' | b'\r'));
        if self.decoder.is_none() && (!has_more || self.raw.len() >= SNIFFED_BYTES || has_line()) {
            if self.raw.starts_with(GZIP_MAGIC) {
                return Err(Error::invalid("the input is compressed; pipe it through gunzip"));
            }
            self.decoder = Some(Decoder::for_text(&self.raw, self.declared));
        }
        let Self { decoder: Some(decoder), raw, partial, pending, .. } = self else {
            return Ok(has_more);
        };
        // Only a decoder that is given one byte at a time shows where each character ends.
        for byte in raw.drain(..) {
            pending.end += 1;
            if matches!((&decoder, byte), (Decoder::Utf8, 1..=0x7f)) && partial.is_empty() {
                visit(Ok(byte.into()), pending.clone());
                pending.start = pending.end;
            } else {
                decoder.decode(&[byte], false, partial);
                take_characters(decoder, partial, pending, false, &mut visit);
            }
        }
        if !has_more {
            decoder.decode(&[], true, partial);
            take_characters(decoder, partial, pending, true, &mut visit);
        }
        Ok(has_more)
    }

    fn read_chunk(&mut self) -> Result<bool> {
        let mut chunk = [0; CHUNK_BYTES];
        let count = loop {
            match self.source.read(&mut chunk) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                outcome => {
                    break outcome.map_err(|cause| Error::new(crate::ErrorKind::Io, cause))?;
                }
            }
        };
        self.raw.extend(&chunk[..count]);
        Ok(count > 0)
    }
}

/// Visits what is complete at the start of `partial`, and removes it.
fn take_characters(
    decoder: &Decoder,
    partial: &mut Vec<u8>,
    pending: &mut Range<u64>,
    is_last: bool,
    visit: &mut impl FnMut(Result<char>, Range<u64>),
) {
    while !partial.is_empty() {
        let length = match str::from_utf8(partial) {
            Ok(text) => text.chars().next().map_or(0, char::len_utf8),
            Err(fault) if fault.valid_up_to() > 0 => fault.valid_up_to(),
            Err(fault) if is_last => fault.error_len().unwrap_or(partial.len()),
            Err(fault) => fault.error_len().unwrap_or(0),
        };
        if length == 0 {
            return;
        }
        // What is left over came with the last unit, which showed that the bytes before it are bad.
        let end =
            if length < partial.len() { pending.end - decoder.unit_bytes() } else { pending.end };
        let bytes = pending.start..end.max(pending.start);
        match decoder.check_line(&partial[..length]) {
            Ok(text) => text.chars().for_each(|character| visit(Ok(character), bytes.clone())),
            Err(error) => visit(Err(error), bytes.clone()),
        }
        pending.start = bytes.end;
        partial.drain(..length);
    }
}

impl Decoder {
    fn unit_bytes(&self) -> u64 {
        match self {
            Self::Utf32 { .. } => 4,
            Self::Other(decoder) if decoder.encoding().name().starts_with("UTF-16") => 2,
            Self::Utf8 | Self::Undecided { .. } | Self::Other(_) => 1,
        }
    }
}
