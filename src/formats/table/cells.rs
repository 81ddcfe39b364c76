//! Cutting text into cells, given its separator.
//!
//! A cell is quoted if it begins with `"` and its closing `"` stands right before a separator or
//! the end of a line. Any other quotation mark is a character: corpora count `"` as a word too.

use std::borrow::Cow;
use std::fmt;

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator<'a> {
    Mark(&'a str),
    /// Any run of white space.
    Space,
    /// Each line is one cell, as it stands.
    None,
}

pub(super) const TAB: Separator = Separator::Mark("\t");

impl<'a> Separator<'a> {
    pub(super) fn named(name: &'a str) -> Result<Self> {
        Ok(match name {
            "tab" | "\\t" => TAB,
            "comma" => Self::Mark(","),
            "semicolon" => Self::Mark(";"),
            "space" | " " => Self::Space,
            "none" => Self::None,
            _ if name.is_empty()
                || name.contains(|c: char| c.is_alphanumeric() || "\"\n".contains(c)) =>
            {
                return Err(Error::usage(format!(
                    "a separator is tab, space, none or some punctuation, not {name:?}"
                )));
            }
            _ => Self::Mark(name),
        })
    }

    /// `text` before its first separator, and what follows that.
    fn cut(self, text: &str) -> Option<(&str, &str)> {
        match self {
            Self::Mark(mark) => match mark.as_bytes() {
                [byte] => text.split_once(char::from(*byte)),
                _ => text.split_once(mark),
            },
            Self::Space => {
                let is_digit = |character: char| character.is_ascii_digit();
                // A space that is not ASCII groups the digits of one number.
                let groups = |at: usize, space: &str| {
                    let (before, after) = (&text[..at], &text[at + space.len()..]);
                    !space.is_ascii() && before.ends_with(is_digit) && after.starts_with(is_digit)
                };
                let mut spaces = text.match_indices(char::is_whitespace);
                let (at, _) = spaces.find(|&(at, space)| !groups(at, space))?;
                Some((&text[..at], text[at..].trim_start()))
            }
            Self::None => None,
        }
    }

    /// Whether a quoted cell may end where `rest` begins.
    fn may_follow_a_quote(self, rest: &str) -> bool {
        let unpadded = rest.trim_start_matches(' ');
        let is_separator = match self {
            Self::Mark(mark) => rest.starts_with(mark) || unpadded.starts_with(mark),
            Self::Space => rest.starts_with(char::is_whitespace),
            Self::None => false,
        };
        is_separator || unpadded.is_empty() || unpadded.starts_with('\n')
    }
}

impl fmt::Display for Separator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            TAB => "tab",
            Self::Mark(mark) => mark,
            Self::Space => "space",
            Self::None => "none",
        })
    }
}

/// Takes rows off the front of a text.
pub(super) struct Cutter<'a> {
    rest: &'a str,
    /// The line with which `rest` begins.
    pub(super) line: usize,
    separator: Separator<'a>,
    has_quotes: bool,
    /// The first line on which a quotation mark opened a cell and none closed it.
    pub(super) unclosed_quote: Option<usize>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(text: &'a str, separator: Separator<'a>, has_quotes: bool) -> Self {
        Self { rest: text, line: 1, separator, has_quotes, unclosed_quote: None }
    }

    /// The rest of the current line; `None` at the end of the text.
    pub(super) fn peek_line(&self) -> Option<&'a str> {
        (!self.rest.is_empty()).then(|| self.rest_of_line())
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest.split_once('\n').map_or(self.rest, |(line, _)| line)
    }

    pub(super) fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.line += 1;
    }

    pub(super) fn skip_bytes(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    /// Appends the cells of the next row, trimmed.
    pub(super) fn take_row(&mut self, cells: &mut Vec<Cow<'a, str>>) {
        let mut line = self.rest_of_line();
        if self.separator == Separator::Space {
            self.skip_bytes(line.len() - line.trim_start().len());
            line = line.trim_start();
        }
        loop {
            let quoted = self.take_quoted(&mut line);
            let (plain, after) = self.separator.cut(line).unzip();
            cells.push(quoted.unwrap_or(Cow::Borrowed(plain.unwrap_or(line).trim())));
            match after {
                Some("") if self.separator == Separator::Space => break,
                Some(after) => {
                    self.skip_bytes(line.len() - after.len());
                    line = after;
                }
                None => break,
            }
        }
        self.skip_line();
    }

    /// Takes the quoted cell with which `line` begins, and moves `line` past it.
    fn take_quoted(&mut self, line: &mut &'a str) -> Option<Cow<'a, str>> {
        let inside = line.trim_start_matches(' ').strip_prefix('"').filter(|_| self.has_quotes)?;
        let (onward, reach) = (&self.rest[line.len() - inside.len()..], self.reach(inside));
        let end = closing_quote(reach.unwrap_or(onward));
        let Some(end) = end.filter(|&end| self.separator.may_follow_a_quote(&onward[end + 1..]))
        else {
            if reach.is_none() && end.is_none_or(|end| end > inside.len()) {
                self.unclosed_quote.get_or_insert(self.line);
            }
            return None;
        };
        let cell = &onward[..end];
        self.rest = &onward[end + 1..];
        self.line += cell.matches('\n').count();
        *line = inside.get(end + 1..).unwrap_or_else(|| self.rest_of_line());
        let cell = cell.trim();
        Some(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    /// The part of a line within which a quoted cell must end; `None` if it may span lines.
    fn reach(&self, inside: &'a str) -> Option<&'a str> {
        match self.separator {
            // Between tabs a quotation mark is most often a token of the corpus.
            TAB => Some(inside.split_once('\t').map_or(inside, |(cell, _)| cell)),
            Separator::Mark(mark) => {
                // The word `"` with its count.
                let count = inside.strip_prefix(mark).map(str::trim_start);
                let is_counted = count.is_some_and(|rest| rest.starts_with(char::is_numeric));
                is_counted.then_some(inside)
            }
            Separator::Space | Separator::None => Some(inside),
        }
    }
}

/// The place of the first quotation mark that is not doubled.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut end = inside.find('"')?;
    while inside[end..].starts_with("\"\"") {
        end += 2 + inside[end + 2..].find('"')?;
    }
    Some(end)
}
