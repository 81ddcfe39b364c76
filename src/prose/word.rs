//! What is known of a written word wherever it stands, and before any search.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::kept::Exceptions;
use super::spelling::{Listing, Spelling};
use crate::model::memory::Memory;
use crate::text::breaks::breaks;
use crate::text::case::CasePattern;
use crate::text::shape::{has_inner_capital, is_roman_numeral};
use crate::text::signs::{HYPHENS, is_letter, letter_count, plain};
use crate::text::tokenizer::script_runs;

/// A longer run of letters is no word of prose, and much that is done with a word takes quadratic time.
const LONGEST_WORD_BYTES: usize = 400;

/// Who has the say about a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// The model.
    Ordinary,
    /// The user, who wants this in its place. A kept word has itself.
    Settled(String),
    /// Nobody: it is a single letter, a numeral or an identifier, which a model for prose would
    /// force into its lexicon.
    NoWord,
    /// Nobody: the model lacks its script.
    OtherScript,
    /// Nobody: it has no letter, or nothing that the model knows, or is far too long.
    Unreadable,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) written: String,
    /// What is looked up for it.
    pub(super) query: String,
    pub(super) pattern: CasePattern,
    pub(super) standing: Standing,
    pub(super) listing: Option<Listing>,
    pub(super) is_remembered: bool,
    /// Where the words are that it consists of, if it is not to be taken whole.
    pub(super) parts: Vec<Range<usize>>,
}

impl Word {
    pub(super) fn new(written: &str, spelling: Spelling<'_>, exceptions: &Exceptions) -> Self {
        if written.len() > LONGEST_WORD_BYTES {
            return Self::overlong(written, spelling);
        }
        let remembered = spelling.remembered(written);
        let mut word = Self {
            written: written.to_owned(),
            is_remembered: remembered.is_some(),
            query: remembered.unwrap_or_else(|| spelling.query(written)),
            pattern: spelling.case_rules().pattern(written),
            standing: Standing::Ordinary,
            listing: spelling.listing(written),
            parts: Vec::new(),
        };
        word.standing = match word.settled(spelling, exceptions) {
            Some(output) => Standing::Settled(output),
            None => word.standing_by_shape(spelling),
        };
        if !word.is_known() {
            word.parts = parts(written, spelling);
        }
        word
    }

    /// Only a model that is not for prose is asked about it, and only if nothing has to be put back.
    fn overlong(written: &str, spelling: Spelling<'_>) -> Self {
        let query = spelling.query(written);
        let may_ask = !spelling.model.roles().is_for_prose && query == written;
        let standing = if may_ask && knows_some_of(&query, spelling) {
            Standing::Ordinary
        } else if spelling.model.alphabet().lacks_script_of(written) {
            Standing::OtherScript
        } else {
            Standing::Unreadable
        };
        let (pattern, written) = (spelling.case_rules().pattern(written), written.to_owned());
        Self {
            written,
            query,
            pattern,
            standing,
            listing: None,
            is_remembered: false,
            parts: Vec::new(),
        }
    }

    /// Whether the model or the user has the word as a whole.
    pub(super) fn is_known(&self) -> bool {
        self.listing.is_some()
            || self.is_remembered
            || matches!(self.standing, Standing::Settled(_))
    }

    pub(super) fn is_listed_as_written(&self) -> bool {
        self.listing.as_ref().is_some_and(|listing| listing.has_right_case)
    }

    fn settled(&self, spelling: Spelling<'_>, exceptions: &Exceptions) -> Option<String> {
        let typography = spelling.typography(&self.written);
        let letters = typography.letters();
        match exceptions.replacement(letters, spelling.model) {
            Some(output) if plain(&output) == plain(letters) => Some(self.written.clone()),
            Some(output) if letters == self.written => Some(output),
            Some(output) => Some(typography.apply_to(&output, |_| true)),
            None => {
                spelling.kept.contains(letters, spelling.case_rules()).then(|| self.written.clone())
            }
        }
    }

    fn standing_by_shape(&self, spelling: Spelling<'_>) -> Standing {
        let (model, query) = (spelling.model, &self.query);
        let is_for_prose = model.roles().is_for_prose;
        if self.is_remembered && (query.contains(is_letter) || query.chars().count() == 1) {
            Standing::Ordinary
        } else if is_for_prose && self.is_no_word(spelling) {
            Standing::NoWord
        } else if self.listing.is_some() {
            Standing::Ordinary
        } else if is_for_prose && model.alphabet().lacks_script_of(query) {
            Standing::OtherScript
        } else if knows_some_of(query, spelling) {
            Standing::Ordinary
        } else {
            Standing::Unreadable
        }
    }

    fn is_no_word(&self, spelling: Spelling<'_>) -> bool {
        let query = &self.query;
        // A trained model knows what to do with an accent, also on a letter that it has not seen.
        let has_learned =
            || Memory::of(spelling.model).is_some() && query.nfd().any(is_combining_mark);
        let is_listed_as_is =
            self.listing.is_some() && !spelling.model.roles().changes_listed_words;
        let is_clan_name = query.starts_with("Mc") || query.starts_with("Mac");
        let is_identifier =
            self.pattern == CasePattern::Mixed && has_inner_capital(query) && !is_clan_name;
        let is_bare_letter = letter_count(query) == 1 && !has_learned();
        is_bare_letter || !is_listed_as_is && (is_identifier || is_roman_numeral(query))
    }
}

/// Whether `word` has a letter, and a character that the model knows.
fn knows_some_of(word: &str, spelling: Spelling<'_>) -> bool {
    let knows = |text: &str| text.contains(|character| spelling.knows(character));
    word.contains(is_letter)
        && (knows(spelling.model.prepare(word).text())
            || knows(&plain(word))
            || spelling.model.has_lexicon() && knows(&word.to_lowercase()))
}

/// Where to part a word that is not known as a whole; nowhere if it may be a misspelled whole.
fn parts(written: &str, spelling: Spelling<'_>) -> Vec<Range<usize>> {
    if written.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return Vec::new();
    }
    let by_script = script_runs(written, 0..written.len());
    if by_script.len() > 1 {
        return by_script;
    }
    let is_listed = |part: &Range<usize>| spelling.listing(&written[part.clone()]).is_some();
    let line_breaks: Vec<_> = breaks(written).collect();
    let hyphens = written.match_indices(HYPHENS).map(|(start, sign)| start..start + sign.len());
    let hyphens = hyphens.filter(|hyphen| line_breaks.iter().all(|at| at.start != hyphen.start));
    let by_hyphen = between(hyphens, written.len());
    if by_hyphen.len() > 1 {
        let knows_hyphen = HYPHENS.iter().any(|&hyphen| spelling.knows(hyphen));
        return if !knows_hyphen || by_hyphen.iter().any(is_listed) {
            by_hyphen
        } else {
            Vec::new()
        };
    }
    // A hyphen at a line's end is the word's own if it stands between two words.
    let visible = line_breaks.into_iter().filter(|at| written[at.clone()].starts_with(HYPHENS));
    let by_line = between(visible, written.len());
    let is_known = |part: &Range<usize>| {
        is_listed(part) || spelling.remembered(&written[part.clone()]).is_some()
    };
    if by_line.len() > 1 && by_line.iter().all(is_known) { by_line } else { Vec::new() }
}

/// The ranges of `0..length` that the `separators` leave.
fn between(separators: impl Iterator<Item = Range<usize>>, length: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for separator in separators.chain(std::iter::once(length..length)) {
        parts.extend((start < separator.start).then_some(start..separator.start));
        start = separator.end;
    }
    parts
}
