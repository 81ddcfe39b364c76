//! From changed words to edits of the source.
//!
//! A word may lie in several pieces, with markup between them. Its new spelling is cut at the
//! matching places, and each piece gets its share: `<hi>V</hi>nto` becomes `<hi>U</hi>nto`. A piece
//! whose share is what it had keeps its source, entities and all.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::escape::{Escaping, Repertoire, escaped};
use super::run::{Access, Form, Piece, Run, Section};
use crate::text::alignment::matching_offset;

/// A word of a run that is to change.
pub(crate) struct Change<'a> {
    /// Its place in the run's text.
    pub(crate) bytes: Range<usize>,
    pub(crate) output: &'a str,
    pub(crate) confidence: f64,
}

/// Text to take the place of some of the source.
pub(crate) struct Splice {
    pub(crate) source: Range<usize>,
    pub(crate) text: String,
}

/// What is to be done for the changes of a run.
#[derive(Default)]
pub(crate) struct Edits {
    pub(crate) splices: Vec<Splice>,
    /// The places of the words whose changes cannot be written.
    pub(crate) refused: Vec<Range<usize>>,
}

impl Edits {
    pub(super) fn add(&mut self, change: &Change, splices: Option<Vec<Splice>>) {
        match splices {
            Some(splices) => self.splices.extend(splices),
            None => self.refused.push(change.bytes.clone()),
        }
    }
}

/// The part of a changed word that lies in one piece.
pub(super) struct Share<'a> {
    pub(super) piece: &'a Piece,
    /// Its place in the run's text.
    pub(super) old: Range<usize>,
    pub(super) new: String,
}

/// The edits that put each change's output in the place of its word.
pub(crate) fn replace(run: &Run, changes: &[Change], repertoire: Repertoire) -> Edits {
    let mut edits = Edits::default();
    for change in changes {
        let shares = changed_shares(run, change);
        let splices: Option<_> =
            shares.iter().map(|share| splice(run, share, repertoire)).collect();
        edits.add(change, splices.filter(|_| run.access(&change.bytes) == Access::Writable));
    }
    edits
}

/// The source of `section` with `splices` made. Insertions at one place keep their order.
pub(crate) fn spliced(section: &Section, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| splice.source.start);
    let (mut output, mut done) = (String::with_capacity(section.source.len()), 0);
    for Splice { source, text } in splices {
        output.extend([&section.source[done..source.start - section.start], &text]);
        done = source.end - section.start;
    }
    output + &section.source[done..]
}

/// The shares of a change that differ from what their pieces have.
pub(super) fn changed_shares<'a>(run: &'a Run, change: &Change) -> Vec<Share<'a>> {
    let word = &change.bytes;
    let (mut shares, mut given, mut left_over) = (Vec::new(), 0, String::new());
    for piece in run.pieces_of(word) {
        let old = piece.text.start.max(word.start)..piece.text.end.min(word.end);
        let end = cut(&run.text[word.clone()], change.output, old.end - word.start).max(given);
        let new = std::mem::take(&mut left_over) + &change.output[given..end];
        given = end;
        let is_layout = piece.form == Form::Fixed && run.text[old.clone()].trim().is_empty();
        if is_layout && old.end < word.end {
            // A line's end stays where it is, even between two words that become one.
            left_over = new.trim().to_owned();
        } else if run.text[old.clone()] != new {
            shares.push(Share { piece, old, new });
        }
    }
    shares
}

/// As [`matching_offset`], but an accent with markup of its own stays in it if it is kept.
fn cut(old: &str, new: &str, offset: usize) -> usize {
    let accent = old[offset..].chars().next().filter(|&next| is_combining_mark(next));
    let before_accent = accent.and_then(|accent| {
        let after = matching_offset(old, new, offset + accent.len_utf8());
        new[..after].strip_suffix(accent)
    });
    before_accent.map_or_else(|| matching_offset(old, new, offset), str::len)
}

fn splice(run: &Run, share: &Share, repertoire: Repertoire) -> Option<Splice> {
    let Share { piece, old, new } = share;
    let is_whole = *old == piece.text;
    match piece.form {
        // Emphasis around nothing is no emphasis, and its stars would become text.
        Form::Literal(Escaping::Markdown) if is_whole && new.is_empty() => None,
        Form::Literal(escaping) => {
            let (before, after) = common_ends(&run.text[old.clone()], new);
            let text = escaped(&new[before..new.len() - after], escaping, repertoire)?;
            Some(Splice { source: piece.source_of(&(old.start + before..old.end - after)), text })
        }
        Form::Reference(escaping) if is_whole => {
            Some(Splice { source: piece.source.clone(), text: escaped(new, escaping, repertoire)? })
        }
        Form::Reference(_) | Form::Fixed => None,
    }
}

/// The lengths of the common prefix, and of the common suffix of what remains.
fn common_ends(old: &str, new: &str) -> (usize, usize) {
    fn common(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(old, _)| old.len_utf8()).sum()
    }
    let before = common(old.chars().zip(new.chars()));
    (before, common(old[before..].chars().rev().zip(new[before..].chars().rev())))
}
