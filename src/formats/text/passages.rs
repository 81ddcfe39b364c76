//! Running text from a stream, in pieces of a bounded size, with every byte kept.
//!
//! Where the text is cut depends on the text alone, or else makes no difference, so that results
//! never depend on how fast it arrives.

use std::io::Read;

use super::decoder::{BYTE_ORDER_MARK, Decoder};
use super::encoding::Encoding;
use super::stream::{DecodedStream, is_line_ending};
use crate::text::signs::is_word_part;
use crate::{Error, Result};

/// The most bytes of a piece: a chapter or so, and little to hold in memory.
const PIECE_BYTES: usize = 256 << 10;

pub(crate) enum Piece<'a> {
    Text {
        text: &'a str,
        /// Whether the stream is known to end with it. That is never so without reading ahead.
        is_last: bool,
    },
    /// A line that is not text, or a piece of a long one. The error lacks the line's number.
    Unreadable { bytes: &'a [u8], error: Error },
}

pub(crate) struct PieceReader<R> {
    stream: DecodedStream<R>,
    /// Whether a whole piece is waited for. Otherwise each line is given as soon as it is there.
    reads_ahead: bool,
    at_start: bool,
}

impl<R: Read> PieceReader<R> {
    /// A reader whose errors call the stream `name`.
    pub(crate) fn new(
        source: R,
        name: &str,
        encoding: Option<Encoding>,
        reads_ahead: bool,
    ) -> Self {
        let stream = DecodedStream::new(source, name.to_owned(), encoding);
        Self { stream, reads_ahead, at_start: true }
    }

    /// `None` at the end. It fails only if the stream does.
    pub(crate) fn next_piece(&mut self) -> Result<Option<Piece<'_>>> {
        let length = loop {
            match self.ready_length() {
                Some(0) => return Ok(None),
                Some(length) => break length,
                None => self.fill()?,
            }
        };
        let bytes = &self.stream.decoded[self.stream.taken..self.stream.taken + length];
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let valid = valid.split('\0').next().unwrap_or_default();
        let whole_lines = valid.rfind(['\n', '\r']).map_or("", |end| &valid[..=end]);
        let text = if valid.len() == length { valid } else { whole_lines };
        if !text.is_empty() {
            self.stream.taken += text.len();
            let is_last = self.reads_ahead
                && self.stream.at_end
                && self.stream.taken == self.stream.decoded.len();
            return Ok(Some(Piece::Text { text, is_last }));
        }
        let bytes = bytes.split_inclusive(|&byte| is_line_ending(byte)).next().unwrap_or(bytes);
        self.stream.taken += bytes.len();
        let fault =
            self.stream.decoder.as_ref().and_then(|decoder| decoder.check_line(bytes).err());
        let error = fault.unwrap_or_else(|| Error::invalid("the line is not text"));
        Ok(Some(Piece::Unreadable { bytes, error }))
    }

    /// The length of the next piece, if no more has to be read for it.
    fn ready_length(&self) -> Option<usize> {
        let pending = self.stream.pending();
        let window = &pending[..pending.len().min(PIECE_BYTES)];
        let lines = window.iter().rposition(|&byte| is_line_ending(byte)).map(|end| end + 1);
        match lines.filter(|_| !self.reads_ahead) {
            Some(length) => Some(length),
            None if pending.len() > PIECE_BYTES => Some(piece_length(pending)),
            None => self.stream.at_end.then_some(pending.len()),
        }
    }

    fn fill(&mut self) -> Result<()> {
        self.stream.fill()?;
        let Some(decoder) = &self.stream.decoder else { return Ok(()) };
        // The mark of another encoding is no part of the text, which is UTF-8 from here on.
        let mark = BYTE_ORDER_MARK.to_string();
        let is_converted = !matches!(decoder, Decoder::Utf8);
        if std::mem::take(&mut self.at_start)
            && is_converted
            && self.stream.decoded.starts_with(mark.as_bytes())
        {
            self.stream.taken = mark.len();
        }
        Ok(())
    }
}

/// `text` in pieces of a bounded size.
pub(crate) fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let piece;
        (piece, text) = text.split_at(piece_length(text.as_bytes()));
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

/// Where the first piece of `text` ends: at the last place in its second half that parts the least.
fn piece_length(text: &[u8]) -> usize {
    if text.len() <= PIECE_BYTES {
        return text.len();
    }
    let is_stop = |byte: &u8| b".!?".contains(byte);
    type Test<'a> = &'a dyn Fn(&[u8]) -> bool;
    let places: [Test<'_>; 5] = [
        &|before| before.ends_with(b"\n\n") || before.ends_with(b"\n\r\n"),
        &|before| before.ends_with(b"\n") && before.trim_ascii_end().last().is_some_and(is_stop),
        &|before| before.ends_with(b"\n") && !before.trim_ascii_end().ends_with(b"-"),
        &|before| before.strip_suffix(b" ").and_then(<[u8]>::last).is_some_and(is_stop),
        &|before| before.last().is_some_and(u8::is_ascii_whitespace),
    ];
    let ends = || (PIECE_BYTES / 2..=PIECE_BYTES).rev();
    // A few bytes tell, and blank stretches must not be walked again for each end.
    let before = |end: usize| &text[end - 8..end];
    let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
    let follows_sign = |end: usize| {
        let last = String::from_utf8_lossy(before(end)).chars().next_back();
        !is_continuation(text[end]) && last.is_some_and(|last| !is_word_part(last))
    };
    let found = places.iter().find_map(|is_place| ends().find(|&end| is_place(before(end))));
    found
        .or_else(|| ends().find(|&end| follows_sign(end)))
        .or_else(|| ends().find(|&end| !is_continuation(text[end])))
        .unwrap_or(PIECE_BYTES)
}
