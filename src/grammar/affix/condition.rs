//! The condition of an affix: a class of letters for each of some places next to it.
//!
//! A condition is kept as text, so that it can be stored and compared as one. Each class is `+` or
//! `^` (none of these), its letters, and a line feed: `[^aeiou]y` becomes `"^aeiou\n+y\n"`.

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Condition<'a>(pub(super) &'a str);

/// The letters that may stand in one place.
#[derive(Clone, Copy)]
pub(super) struct Class<'a>(&'a str);

impl Class<'_> {
    pub(super) const ANY: Class<'static> = Class("^");

    pub(super) fn admits(self, letter: char) -> bool {
        let mut letters = self.0.chars();
        let is_negated = letters.next() == Some('^');
        letters.any(|member| member == letter) != is_negated
    }
}

/// The text of the condition that an affix file writes as `pattern`.
///
/// Fails if a bracket is not closed.
pub(crate) fn parse_condition(pattern: &str) -> Result<String> {
    let mut text = String::new();
    // A lone dot is no condition, and not one for any letter.
    let mut rest = if pattern == "." { "" } else { pattern };
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match first {
            '.' => text.push('^'),
            '[' => {
                let unclosed = || Error::invalid(format!("the condition {pattern:?} lacks a ]"));
                let (class, after) = rest.split_once(']').ok_or_else(unclosed)?;
                text.extend([if class.starts_with('^') { "" } else { "+" }, class]);
                rest = after;
            }
            letter => text.extend(['+', letter]),
        }
        text.push('\n');
    }
    Ok(text)
}

impl<'a> Condition<'a> {
    pub(super) fn classes(self) -> impl DoubleEndedIterator<Item = Class<'a>> {
        self.0.split_terminator('\n').map(Class)
    }

    pub(super) fn holds_at_start(self, text: &str) -> bool {
        self.after(text).is_some_and(|rest| rest.0.is_empty())
    }

    pub(super) fn holds_at_end(self, text: &str) -> bool {
        self.before(text).is_some_and(|rest| rest.0.is_empty())
    }

    /// What is left to hold after `text`, if `text` fits the first classes.
    pub(super) fn after(self, text: &str) -> Option<Self> {
        let mut rest = self.0;
        for (letter, class) in text.chars().zip(self.classes()) {
            rest = rest.get(class.0.len() + 1..).filter(|_| class.admits(letter))?;
        }
        Some(Self(rest))
    }

    /// What is left to hold before `text`, if `text` fits the last classes.
    pub(super) fn before(self, text: &str) -> Option<Self> {
        let mut rest = self.0;
        for (letter, class) in text.chars().rev().zip(self.classes().rev()) {
            let length = rest.len().checked_sub(class.0.len() + 1)?;
            rest = rest.get(..length).filter(|_| class.admits(letter))?;
        }
        Some(Self(rest))
    }

    /// The text of the condition for words that are written backwards.
    pub(super) fn mirrored(self) -> String {
        self.classes().rev().flat_map(|class| [class.0, "\n"]).collect()
    }
}
