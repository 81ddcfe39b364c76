//! A stream of text in any encoding, decoded to UTF-8 as it arrives.

use std::io::{ErrorKind, Read};

use super::decoder::{Decoder, SNIFFED_BYTES};
use super::encoding::Encoding;
use crate::formats::bytes::GZIP_MAGIC;
use crate::{Error, Result};

const CHUNK_BYTES: usize = 64 << 10;

pub(super) struct DecodedStream<R> {
    source: R,
    /// What errors call it.
    pub(super) name: String,
    declared: Option<Encoding>,
    /// Chosen when the first line has arrived.
    pub(super) decoder: Option<Decoder>,
    /// Bytes that are not decoded yet.
    raw: Vec<u8>,
    /// Of these, the first `taken` have been given out.
    pub(super) decoded: Vec<u8>,
    pub(super) taken: usize,
    pub(super) at_end: bool,
}

impl<R: Read> DecodedStream<R> {
    pub(super) fn new(source: R, name: String, declared: Option<Encoding>) -> Self {
        let (raw, decoded) = Default::default();
        Self { source, name, declared, decoder: None, raw, decoded, taken: 0, at_end: false }
    }

    /// What is decoded and not taken yet.
    pub(super) fn pending(&self) -> &[u8] {
        &self.decoded[self.taken..]
    }

    /// Reads once, and decodes what came. It fails if the stream does, or is compressed.
    pub(super) fn fill(&mut self) -> Result<()> {
        self.read_chunk()?;
        let shows_encoding = self.at_end
            || self.raw.len() >= SNIFFED_BYTES
            || self.raw.iter().copied().any(is_line_ending);
        if self.decoder.is_none() && shows_encoding {
            if self.raw.starts_with(GZIP_MAGIC) {
                let cause = "the input is compressed; pipe it through gunzip";
                return Err(Error::invalid(cause).in_file(&self.name));
            }
            self.decoder = Some(Decoder::for_text(&self.raw, self.declared));
        }
        if let Some(decoder) = &mut self.decoder {
            self.decoded.drain(..std::mem::take(&mut self.taken));
            decoder.decode(&self.raw, self.at_end, &mut self.decoded);
            self.raw.clear();
        }
        Ok(())
    }

    fn read_chunk(&mut self) -> Result<()> {
        let filled = self.raw.len();
        self.raw.resize(filled + CHUNK_BYTES, 0);
        let count = loop {
            match self.source.read(&mut self.raw[filled..]) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome.map_err(|cause| Error::io(&self.name, cause))?,
            }
        };
        self.raw.truncate(filled + count);
        self.at_end = count == 0;
        Ok(())
    }
}

pub(super) fn is_line_ending(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
