//! A part of a text that is read in one go, and the words that are found in it.

use std::ops::Range;

use super::vocabulary::WordIndex;
use crate::text::tokenizer::TokenKind;

/// A text, or the next part of one.
#[derive(Clone, Copy)]
pub(crate) struct Passage<'a> {
    pub(crate) text: &'a str,
    pub(crate) layout: Layout,
    pub(crate) lookahead: Lookahead,
    pub(crate) coverage: Coverage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    Prose,
    /// Each line holds one token, before any tab. A blank line ends a sentence.
    TokenPerLine,
    /// All of it is one token.
    Token,
}

/// How far ahead of a word the text may be looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookahead {
    /// To the end of the word's line, so that it does not matter how many lines come at once.
    Line,
    /// To the end of the passage, after which the text goes on.
    Passage,
    /// To the end of the passage, with which a paragraph or the whole text ends.
    ToTheEnd,
}

/// Which words of a passage are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coverage {
    AllWords,
    /// Those that are plainly right may be left out. What is said of the others' sentences and of
    /// the document then means nothing.
    Suspects,
}

impl<'a> Passage<'a> {
    pub(crate) fn whole(text: &'a str) -> Self {
        Self {
            text,
            layout: Layout::Prose,
            lookahead: Lookahead::ToTheEnd,
            coverage: Coverage::AllWords,
        }
    }
}

/// A word, or something else that takes a word's place, where it stands in a passage.
#[derive(Clone, Debug)]
pub(super) struct Occurrence {
    pub(super) bytes: Range<usize>,
    pub(super) kind: TokenKind,
    /// `None` for a number, an address or a sign that the model does not know.
    pub(super) word: Option<WordIndex>,
    /// This word and the next as one, if the model remembers the two together.
    pub(super) with_next: Option<WordIndex>,
    pub(super) begins_sentence: bool,
    /// Whether just one space stands between it and the word before.
    pub(super) follows_space: bool,
    pub(super) ending: Ending,
    /// For an unlisted word, what the document has of it, as far as it may be looked at.
    pub(super) repeats: Repeats,
    /// How many times the document's share of unlisted words is doubled from the usual one.
    pub(super) unlisted_share: f32,
}

/// What is known to follow a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// More of its sentence.
    None,
    /// Nothing yet: the words up to here are decided before any more are looked at.
    Horizon,
    /// The end of its sentence.
    Sentence,
}

/// How often a word occurs, in any case.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Repeats {
    pub(super) all: u32,
    /// With a capital although no sentence begins.
    pub(super) as_name: u32,
}
