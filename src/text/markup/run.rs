//! Runs of prose, with their map back to the source. Offsets into the source count bytes of UTF-8
//! from the start of the document.

use std::ops::Range;

use super::escape::Escaping;

/// Stands for what cannot be judged. A word that touches it is left alone.
pub(super) const PLACEHOLDER: &str = "\u{fffc}";
const RUN_END: &str = "\n\n";

/// A stretch of the source, and the runs that lie wholly within it.
pub(crate) struct Section {
    /// Where it begins in the document.
    pub(crate) start: usize,
    pub(crate) source: String,
    /// A note comes before the run that it interrupts.
    pub(crate) runs: Vec<Run>,
}

/// Prose that is read as a whole, such as a paragraph, a heading or a note.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) text: String,
    /// They cover `text` in order, and none is empty there.
    pub(super) pieces: Vec<Piece>,
    /// The tags that words run through, in order.
    pub(super) tags: Vec<Tag>,
    /// TEI's `<w>` elements, in the order of their ends.
    pub(super) tokens: Vec<Token>,
    /// The namespace prefix of the elements around the text, with its colon.
    pub(super) prefix: String,
}

/// A part of a run that comes from one place in the source.
pub(super) struct Piece {
    pub(super) text: Range<usize>,
    pub(super) source: Range<usize>,
    pub(super) form: Form,
    pub(super) access: Access,
}

/// How a piece's text relates to its source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// They are the same bytes.
    Literal(Escaping),
    /// The source stands for the text as a whole, as `&eacute;` does for é.
    Reference(Escaping),
    /// The text stands for source that never changes: a line's end, or what cannot be judged.
    Fixed,
}

/// What may be done with a word, from the most to the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    #[default]
    Writable,
    /// It is checked, but something refers to it by its spelling, as to a link's label.
    ReadOnly,
    /// An editor has dealt with it, or a part of it is unknown. It is only context for its neighbours.
    Settled,
}

pub(super) struct Tag {
    pub(super) source: Range<usize>,
    pub(super) is_start: bool,
}

/// A `<w>` element.
pub(super) struct Token {
    pub(super) text: Range<usize>,
    /// Where the `>` of its start tag stands in the source.
    pub(super) end_of_attributes: usize,
    pub(super) has_cert: bool,
    pub(super) has_resp: bool,
}

impl Section {
    /// The text of all runs, with a blank line after each.
    pub(crate) fn prose(&self) -> String {
        self.runs.iter().flat_map(|run| [&run.text, RUN_END]).collect()
    }

    /// The stretches of the [`prose`](Self::prose) that make a word [`Access::Settled`] if it overlaps
    /// one. They are in order and apart.
    #[cfg(feature = "server")]
    pub(crate) fn settled(&self) -> Vec<Range<usize>> {
        let (mut stretches, mut start) = (Vec::new(), 0);
        for Run { text, pieces, .. } in &self.runs {
            let pieces = pieces.iter().filter(|piece| piece.access == Access::Settled);
            let around_placeholders = text.match_indices(PLACEHOLDER).map(|(at, _)| {
                let end = at + PLACEHOLDER.len();
                let before = text[..at].chars().next_back().map_or(0, char::len_utf8);
                at - before..end + text[end..].chars().next().map_or(0, char::len_utf8)
            });
            let own = pieces.map(|piece| piece.text.clone()).chain(around_placeholders);
            stretches.extend(own.map(|bytes| start + bytes.start..start + bytes.end));
            start += text.len() + RUN_END.len();
        }
        stretches.sort_by_key(|bytes| bytes.start);
        stretches.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        stretches
    }

    /// Deals out `words`, which are in their order in the [`prose`](Self::prose), to their runs. The
    /// `bytes` of each then count from its run's start.
    pub(crate) fn words_by_run<T>(
        &self,
        words: Vec<T>,
        bytes: impl Fn(&mut T) -> &mut Range<usize>,
    ) -> impl Iterator<Item = (&Run, Vec<T>)> {
        let (mut words, mut end) = (words.into_iter().peekable(), 0);
        self.runs.iter().map(move |run| {
            let (start, mut own) = (end, Vec::new());
            end += run.text.len() + RUN_END.len();
            while let Some(place) = words.peek_mut().map(&bytes).filter(|place| place.start < end) {
                *place = place.start - start..place.end - start;
                own.extend(words.next());
            }
            (run, own)
        })
    }
}

impl Piece {
    /// The source of the part of `text` that lies in this piece.
    pub(super) fn source_of(&self, text: &Range<usize>) -> Range<usize> {
        let Form::Literal(_) = self.form else { return self.source.clone() };
        let moved = |offset: usize| {
            self.source.start + offset.clamp(self.text.start, self.text.end) - self.text.start
        };
        moved(text.start)..moved(text.end)
    }
}

impl Run {
    /// The source from the first to the last character of `text`, with the markup between them.
    pub(crate) fn source_of(&self, text: &Range<usize>) -> Range<usize> {
        let pieces = self.pieces_of(text);
        let start = pieces.first().map_or(0, |piece| piece.source_of(text).start);
        start..pieces.last().map_or(start, |piece| piece.source_of(text).end)
    }

    /// What may be done with all of `text`.
    pub(crate) fn access(&self, text: &Range<usize>) -> Access {
        let (before, after) = (&self.text[..text.start], &self.text[text.end..]);
        if before.ends_with(PLACEHOLDER) || after.starts_with(PLACEHOLDER) {
            return Access::Settled;
        }
        self.pieces_of(text).iter().map(|piece| piece.access).max().unwrap_or_default()
    }

    pub(super) fn pieces_of(&self, text: &Range<usize>) -> &[Piece] {
        let first = self.pieces.partition_point(|piece| piece.text.end <= text.start);
        let rest = &self.pieces[first..];
        &rest[..rest.partition_point(|piece| piece.text.start < text.end)]
    }

    /// The first byte of the source that an edit of this run could touch.
    pub(super) fn source_start(&self) -> Option<usize> {
        let piece = self.pieces.first().map(|piece| piece.source.start);
        piece.into_iter().chain(self.tags.first().map(|tag| tag.source.start)).min()
    }
}
