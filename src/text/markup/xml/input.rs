//! XML as a stream of tokens, with the source kept until it is taken.
//!
//! Each piece of markup is parsed by quick-xml. The text between is cut here, since quick-xml would
//! hold all of a text node at once, and would not keep the source.

use std::ops::Range;

use quick_xml::errors::SyntaxError;
use quick_xml::events::Event;

use crate::{Error, Result};

/// Appends some more of a document to a string, and says whether more may follow.
pub(crate) type Source<'a> = Box<dyn FnMut(&mut String) -> Result<bool> + 'a>;

/// The most bytes in one tag, comment, CDATA section or document type.
pub(super) const MAX_MARKUP_BYTES: usize = 16 << 20;
/// Text is cut into tokens of at most this length. No reference is longer.
const TEXT_BYTES: usize = 4 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Text,
    Reference,
    StartTag,
    EmptyTag,
    EndTag,
    Cdata,
    Comment,
    Instruction,
    Declaration,
    Doctype,
}

pub(super) struct Input<'a> {
    read_more: Source<'a>,
    has_more: bool,
    /// The source that has been read and not yet taken.
    buffer: String,
    /// Where the buffer begins in the document, and the line breaks before that.
    start: usize,
    lines_before: usize,
    /// Where the next token begins in the document.
    position: usize,
}

impl<'a> Input<'a> {
    pub(super) fn new(read_more: Source<'a>) -> Self {
        let buffer = String::new();
        Self { read_more, has_more: true, buffer, start: 0, lines_before: 0, position: 0 }
    }

    /// The part of the document that has been given as tokens and not yet taken.
    pub(super) fn held(&self) -> Range<usize> {
        self.start..self.position
    }

    pub(super) fn source(&self, range: &Range<usize>) -> &str {
        &self.buffer[range.start - self.start..range.end - self.start]
    }

    /// The line in which `offset` lies, counted from 1.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        1 + self.lines_before + line_breaks(&self.buffer, offset - self.start)
    }

    /// Gives up the source before `end`.
    pub(super) fn take(&mut self, end: usize) -> String {
        self.lines_before += line_breaks(&self.buffer, end - self.start);
        let taken = self.buffer.drain(..end - self.start).as_str().to_owned();
        self.start = end;
        taken
    }

    /// The next token and its place. Fails at markup that is malformed or too long.
    pub(super) fn next_token(&mut self) -> Result<Option<(Token, Range<usize>)>> {
        self.read_ahead(TEXT_BYTES + 1)?;
        if self.position == 0 && self.buffer.starts_with('\u{feff}') {
            self.position = '\u{feff}'.len_utf8();
        }
        let found = match self.rest().bytes().next() {
            None => return Ok(None),
            Some(b'<') => self.markup(),
            Some(b'&') => reference_length(self.rest()).map(|length| (Token::Reference, length)),
            Some(_) => Ok((Token::Text, text_length(self.rest()))),
        };
        let (token, length) = found.map_err(|error| error.at_line(self.line_of(self.position)))?;
        self.position += length;
        Ok(Some((token, self.position - length..self.position)))
    }

    fn rest(&self) -> &str {
        &self.buffer[self.position - self.start..]
    }

    fn read_ahead(&mut self, length: usize) -> Result<()> {
        while self.has_more && self.rest().len() < length {
            self.has_more = (self.read_more)(&mut self.buffer)?;
        }
        Ok(())
    }

    fn markup(&mut self) -> Result<(Token, usize)> {
        loop {
            let fault = match parse_markup(self.rest()) {
                Ok(found) => return Ok(found),
                Err(fault) => fault,
            };
            let is_cut_off = matches!(fault, quick_xml::Error::Syntax(syntax)
                if syntax != SyntaxError::InvalidBangMarkup);
            if !(is_cut_off && self.has_more) {
                return Err(Error::invalid(fault));
            }
            if self.rest().len() >= MAX_MARKUP_BYTES {
                let limit = MAX_MARKUP_BYTES >> 20;
                return Err(Error::limit(format!("the markup is not closed within {limit} MiB")));
            }
            // Doubling keeps the repeated parsing linear.
            self.read_ahead((2 * self.rest().len()).min(MAX_MARKUP_BYTES))?;
        }
    }
}

fn parse_markup(source: &str) -> quick_xml::Result<(Token, usize)> {
    let mut reader = quick_xml::Reader::from_str(source);
    reader.config_mut().allow_unmatched_ends = true;
    reader.config_mut().check_comments = true;
    let token = match reader.read_event()? {
        Event::Start(_) => Token::StartTag,
        Event::Empty(_) => Token::EmptyTag,
        Event::End(_) => Token::EndTag,
        Event::CData(_) => Token::Cdata,
        Event::Comment(_) => Token::Comment,
        Event::PI(_) => Token::Instruction,
        Event::Decl(declaration) => declaration.version().map(|_| Token::Declaration)?,
        Event::DocType(_) => Token::Doctype,
        Event::Text(_) | Event::GeneralRef(_) | Event::Eof => Err(SyntaxError::UnclosedTag)?,
    };
    Ok((token, reader.buffer_position() as usize))
}

/// The length of the reference with which `source` begins.
pub(super) fn reference_length(source: &str) -> Result<usize> {
    let ends_name = |byte: u8| byte.is_ascii_whitespace() || b";<&\"'".contains(&byte);
    let end = source.bytes().take(TEXT_BYTES).skip(1).position(ends_name).map(|name| name + 1);
    let end = end.filter(|&end| source.as_bytes()[end] == b';');
    end.map(|end| end + 1)
        .ok_or_else(|| Error::invalid("a & begins no reference; write it as &amp;"))
}

fn text_length(source: &str) -> usize {
    let window = &source.as_bytes()[..source.len().min(TEXT_BYTES)];
    let markup = window.iter().position(|byte| matches!(byte, b'<' | b'&'));
    // A cut is never made within `]]>`, which has to be noticed.
    let can_cut = |&end: &usize| source.is_char_boundary(end) && window[end - 1] != b']';
    let whole = (window.len() == source.len()).then_some(source.len());
    markup.or(whole).or_else(|| (1..=window.len()).rev().find(can_cut)).unwrap_or(1)
}

/// The line endings among the first `length` bytes of `source`: LF, CRLF or CR.
fn line_breaks(source: &str, length: usize) -> usize {
    let is_alone = |&(offset, _): &(usize, &str)| !source[offset + 1..].starts_with('\n');
    let returns = source[..length].match_indices('\r').filter(is_alone).count();
    returns + source[..length].bytes().filter(|&byte| byte == b'\n').count()
}
