//! Places in a text, in each of the units that programs count.

use std::ops::Range;

/// A place in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) bytes: usize,
    pub(crate) chars: usize,
    pub(crate) utf16: usize,
    /// The line endings before it: LF, CRLF or CR.
    pub(crate) lines: usize,
    /// The code points since the last line ending.
    pub(crate) column: usize,
    follows_return: bool,
}

impl Position {
    /// The place at the end of `text`, which begins here.
    #[must_use]
    pub(crate) fn after(mut self, text: &str) -> Self {
        self.bytes += text.len();
        for character in text.chars() {
            self.chars += 1;
            self.utf16 += character.len_utf16();
            match character {
                '\n' if self.follows_return => {}
                '\n' | '\r' => (self.lines, self.column) = (self.lines + 1, 0),
                '\u{feff}' if self.column == 0 => {}
                _ => self.column += 1,
            }
            self.follows_return = character == '\r';
        }
        self
    }
}

/// Finds the positions of byte offsets that come in ascending order, in one pass over the text.
pub(crate) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Cursor<'a> {
    /// `text` may be a part of a longer one, in which it begins at `start`.
    pub(crate) fn new(text: &'a str, start: Position) -> Self {
        Self { text, offset: 0, position: start }
    }

    pub(crate) fn seek(&mut self, offset: usize) -> Position {
        self.position = self.position.after(&self.text[self.offset..offset]);
        self.offset = offset;
        self.position
    }

    pub(crate) fn span(&mut self, bytes: &Range<usize>) -> Range<Position> {
        self.seek(bytes.start)..self.seek(bytes.end)
    }
}
