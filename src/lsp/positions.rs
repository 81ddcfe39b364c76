//! Between the protocol's positions and byte offsets.

use std::ops::Range;

use super::protocol::{Position, PositionEncoding, Span};

/// The starts of a text's lines, which end with LF, CRLF or CR.
pub(super) struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<usize>,
    encoding: PositionEncoding,
    /// The latest answer. Going on from it keeps many words in one long line linear.
    latest: (usize, Position),
}

impl<'a> LineIndex<'a> {
    pub(super) fn new(text: &'a str, encoding: PositionEncoding) -> Self {
        let lone_returns =
            text.match_indices('\r').filter(|(at, _)| !text[at + 1..].starts_with('\n'));
        let ends = text.match_indices('\n').chain(lone_returns).map(|(at, _)| at + 1);
        let mut starts: Vec<usize> = [0].into_iter().chain(ends).collect();
        starts.sort();
        Self { text, starts, encoding, latest: Default::default() }
    }

    /// The bytes of a line without its ending. A line past the last is empty, at the text's end.
    pub(super) fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(self.text.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        start..start + self.text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// A position past the end of its line stands for that end, as the protocol has it.
    pub(super) fn bytes(&self, span: Span) -> Range<usize> {
        let start = self.offset(span.start);
        start..self.offset(span.end).max(start)
    }

    pub(super) fn span(&mut self, bytes: &Range<usize>) -> Span {
        Span { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    fn offset(&self, position: Position) -> usize {
        let (line, mut width) = (self.line(position.line), 0);
        let reached = self.text[line.clone()].char_indices().find(|&(_, character)| {
            width += self.encoding.width(character);
            width > position.character
        });
        reached.map_or(line.end, |(offset, _)| line.start + offset)
    }

    fn position(&mut self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let (from, before) = match self.latest {
            (from, latest) if latest.line == line && from <= offset => (from, latest.character),
            _ => (self.starts[line], 0),
        };
        let widths = self.text[from..offset].chars().map(|next| self.encoding.width(next));
        self.latest = (offset, Position { line, character: before + widths.sum::<usize>() });
        self.latest.1
    }
}
