//! Lines from a stream, each as soon as it has arrived.

use std::io::Read;

use super::decoder::{BYTE_ORDER_MARK, Decoder, END_OF_FILE_MARK, MAX_LINE_BYTES, line_too_long};
use super::encoding::Encoding;
use super::stream::{DecodedStream, is_line_ending};
use crate::{Error, Result};

/// One line of a stream.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    /// Counted from 1.
    pub(crate) number: usize,
    /// Without its ending, and not trimmed.
    pub(crate) text: String,
    /// `"\n"`, `"\r\n"`, `"\r"`, or empty at the end of the stream.
    pub(crate) ending: &'static str,
}

/// Decodes a stream as [`TextFile`](super::TextFile) does a file, but a bad line fails alone.
pub(crate) struct LineReader<R> {
    stream: DecodedStream<R>,
    /// How many pending bytes are known to hold no line ending.
    searched: usize,
    lines_read: usize,
    previous_ending: &'static str,
    /// The current line was reported as too long, and its rest is being dropped.
    skipping: bool,
}

impl<R: Read> LineReader<R> {
    /// A reader whose errors call the stream `name`.
    pub(crate) fn new(source: R, name: impl Into<String>, encoding: Option<Encoding>) -> Self {
        Self {
            stream: DecodedStream::new(source, name.into(), encoding),
            searched: 0,
            lines_read: 0,
            previous_ending: "",
            skipping: false,
        }
    }

    /// The next line. After a bad line reading goes on; a failure of the stream ends it.
    pub(crate) fn next_line(&mut self) -> Option<Result<Line>> {
        loop {
            if let Some((length, ending)) = self.complete_line() {
                return Some(self.take_line(length, ending));
            }
            if self.stream.at_end {
                return None;
            }
            self.searched = self.stream.pending().len().saturating_sub(1);
            if self.searched > MAX_LINE_BYTES {
                self.skipping = true;
                self.lines_read += 1;
                self.drop_what_belongs_to_the_last_line();
                return Some(Err(self.placed(line_too_long())));
            }
            if let Err(error) = self.stream.fill() {
                let stream = &mut self.stream;
                (stream.at_end, stream.taken, self.searched) = (true, stream.decoded.len(), 0);
                return Some(Err(error));
            }
            self.drop_what_belongs_to_the_last_line();
        }
    }

    /// Whether [`next_line`](Self::next_line) has a line to return without waiting.
    pub(crate) fn has_buffered_line(&self) -> bool {
        self.complete_line().is_some()
    }

    /// The length and the ending of the next line, if all of it is here.
    fn complete_line(&self) -> Option<(usize, &'static str)> {
        let pending = self.stream.pending();
        let Some(length) = find_ending(&pending[self.searched..]).map(|at| at + self.searched)
        else {
            let text = pending.strip_suffix(&[END_OF_FILE_MARK]).unwrap_or(pending);
            let is_empty = text.is_empty() || text == "\u{feff}".as_bytes();
            return (self.stream.at_end && !is_empty).then_some((text.len(), ""));
        };
        match pending[length..] {
            [b'\n', ..] => Some((length, "\n")),
            [b'\r', b'\n', ..] => Some((length, "\r\n")),
            // Only a writer that has sent CRLF before can be relied on to send the LF.
            [b'\r'] if self.previous_ending == "\r\n" && !self.stream.at_end => None,
            _ => Some((length, "\r")),
        }
    }

    fn take_line(&mut self, length: usize, ending: &'static str) -> Result<Line> {
        let start = self.stream.taken;
        self.stream.taken += length + ending.len();
        self.searched = 0;
        self.lines_read += 1;
        self.previous_ending = ending;
        let decoder = self.stream.decoder.as_ref().unwrap_or(&Decoder::Utf8);
        let text = decoder.check_line(&self.stream.decoded[start..start + length]);
        let text = text.map_err(|error| self.placed(error))?.trim_start_matches(BYTE_ORDER_MARK);
        Ok(Line { number: self.lines_read, text: text.to_owned(), ending })
    }

    fn placed(&self, error: Error) -> Error {
        error.at_line(self.lines_read).in_file(&self.stream.name)
    }

    /// Drops the rest of a line that was too long, and the LF of a CRLF that came in two reads.
    fn drop_what_belongs_to_the_last_line(&mut self) {
        if self.skipping {
            let ending = find_ending(self.stream.pending());
            let is_return = ending.is_some_and(|at| self.stream.pending()[at] == b'\r');
            self.previous_ending = if is_return { "\r" } else { "\n" };
            self.stream.taken += ending.map_or(self.stream.pending().len(), |at| at + 1);
            (self.skipping, self.searched) = (ending.is_none(), 0);
        }
        if self.previous_ending == "\r" && self.stream.pending().starts_with(b"\n") {
            self.stream.taken += 1;
            self.previous_ending = "\r\n";
        }
    }
}

fn find_ending(bytes: &[u8]) -> Option<usize> {
    bytes.iter().position(|&byte| is_line_ending(byte))
}
