//! Gathering text into runs, with white space collapsed as a browser shows it.

use std::mem;
use std::ops::Range;

use super::escape::Escaping;
use super::run::{Access, Form, PLACEHOLDER, Piece, Run, Tag, Token};

/// A longer run ends at its next space, so that memory does not grow with a paragraph.
const LONG_RUN_BYTES: usize = 64 << 10;
/// At a line's end these may or may not belong to the word, which is for the model to say.
const HYPHENS: [char; 2] = ['-', '\u{2010}'];
/// At a line's end these only say that the word goes on.
const CONTINUATION_MARKS: [char; 3] = ['¬', '⸗', '='];

#[derive(Default)]
struct OpenRun {
    run: Run,
    tokens: Vec<Token>,
    /// The last word goes on with the next text, whatever white space comes first.
    is_joining: bool,
    /// The last word ends here, even if a letter follows.
    is_at_word_edge: bool,
}

#[derive(Default)]
pub(super) struct RunBuilder {
    current: OpenRun,
    /// The runs that wait for the end of a note, the outermost first.
    interrupted: Vec<OpenRun>,
    finished: Vec<Run>,
    finished_bytes: usize,
    /// As many as were finished when the latest run ended that interrupts no other.
    ready_bytes: usize,
    /// For the text that is added next.
    pub(super) access: Access,
}

impl RunBuilder {
    /// Adds `text`, which stands in the source from `start` on.
    pub(super) fn text(&mut self, mut start: usize, mut text: &str, escaping: Escaping) {
        while let Some(first) = text.bytes().next() {
            let is_space = first.is_ascii_whitespace();
            let length = if is_space {
                text.len() - text.trim_ascii_start().len()
            } else {
                words_length(text.as_bytes(), LONG_RUN_BYTES.saturating_sub(self.length() + 1))
            };
            let (part, rest) = text.split_at(length);
            let source = start..start + part.len();
            if !is_space {
                self.push_visible(part, source, Form::Literal(escaping));
            } else if part == " " {
                self.push_space(" ", source, Form::Literal(escaping));
            } else if part.contains(['\n', '\r']) {
                self.line_break(source);
            } else {
                self.space(source);
            }
            (start, text) = (start + part.len(), rest);
        }
    }

    /// Adds the `text` that `source` stands for.
    pub(super) fn reference(&mut self, source: Range<usize>, text: &str, escaping: Escaping) {
        if !text.trim_ascii().is_empty() {
            self.push_visible(text, source, Form::Reference(escaping));
        } else if !text.is_empty() {
            self.space(source);
        }
    }

    pub(super) fn placeholder(&mut self, source: Range<usize>) {
        self.current.is_joining = false;
        if !self.current.run.text.ends_with(PLACEHOLDER) {
            self.push(PLACEHOLDER, source, Form::Fixed);
        }
    }

    /// Adds a space for `source`, which stays even if the words around it are joined.
    pub(super) fn space(&mut self, source: Range<usize>) {
        self.push_space(" ", source, Form::Fixed);
    }

    /// Adds the end of a line. Only after a hyphen does it differ from a space.
    pub(super) fn line_break(&mut self, source: Range<usize>) {
        let text = if self.current.run.text.ends_with(HYPHENS) { "\n" } else { " " };
        self.push_space(text, source, Form::Fixed);
    }

    /// Adds the end of a line within a word. The white space around it is only layout.
    pub(super) fn join(&mut self, source: Range<usize>) {
        if self.current.is_joining {
            return;
        }
        self.pop_if(&[' ', '\n']);
        self.pop_if(&CONTINUATION_MARKS);
        if self.is_blank() {
            // The word began in another run.
            self.placeholder(source);
        } else if self.current.run.text.ends_with(HYPHENS) {
            self.line_break(source);
        }
        self.current.is_joining = true;
    }

    pub(super) fn tag(&mut self, source: Range<usize>, is_start: bool) {
        self.current.run.tags.push(Tag { source, is_start });
    }

    pub(super) fn word_edge(&mut self) {
        self.current.is_at_word_edge = true;
    }

    /// Begins `token` here, whatever its range says.
    pub(super) fn start_token(&mut self, token: Token) {
        let here = self.length();
        self.current.tokens.push(Token { text: here..here, ..token });
    }

    pub(super) fn end_token(&mut self) {
        if let Some(token) = self.current.tokens.pop() {
            let text = token.text.start.min(self.length())..self.length();
            self.current.run.tokens.push(Token { text, ..token });
        }
    }

    pub(super) fn set_prefix(&mut self, prefix: &str) {
        prefix.clone_into(&mut self.current.run.prefix);
    }

    pub(super) fn length(&self) -> usize {
        self.current.run.text.len()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.length() == 0
    }

    pub(super) fn end_run(&mut self) {
        if self.current.is_joining {
            // The word goes on in another run.
            let end = self.current.run.pieces.last().map_or(0, |piece| piece.source.end);
            self.placeholder(end..end);
        }
        let run = mem::take(&mut self.current).run;
        self.set_prefix(&run.prefix);
        if run.text.contains(char::is_alphabetic) {
            self.finished_bytes += run.text.len();
            self.finished.push(run);
        }
        if self.interrupted.is_empty() {
            self.ready_bytes = self.finished_bytes;
        }
    }

    /// Begins a run of its own, after which the current one goes on.
    pub(super) fn start_aside(&mut self) {
        self.interrupted.push(mem::take(&mut self.current));
    }

    pub(super) fn end_aside(&mut self) {
        self.end_run();
        self.current = self.interrupted.pop().unwrap_or_default();
    }

    /// Ends the current run and those that it interrupts.
    pub(super) fn end_all_runs(&mut self) {
        self.end_run();
        for level in (0..self.interrupted.len()).rev() {
            mem::swap(&mut self.current, &mut self.interrupted[level]);
            self.end_run();
            mem::swap(&mut self.current, &mut self.interrupted[level]);
        }
    }

    /// Where the earliest unfinished run begins in the source.
    pub(super) fn unfinished_start(&self) -> Option<usize> {
        self.interrupted.iter().chain([&self.current]).find_map(|open| open.run.source_start())
    }

    /// How much prose is finished and lies before all that is not.
    pub(super) fn ready_bytes(&self) -> usize {
        self.ready_bytes
    }

    /// Takes the finished runs that begin before `end` in the source.
    pub(super) fn take_runs_before(&mut self, end: usize) -> Vec<Run> {
        let runs = self.finished.extract_if(.., |run| run.source_start() < Some(end)).collect();
        self.finished_bytes = self.finished.iter().map(|run| run.text.len()).sum();
        self.ready_bytes = 0;
        runs
    }

    fn push_visible(&mut self, text: &str, source: Range<usize>, form: Form) {
        if self.current.is_at_word_edge
            && self.current.run.text.ends_with(char::is_alphanumeric)
            && text.starts_with(char::is_alphanumeric)
        {
            self.space(source.start..source.start);
        }
        (self.current.is_joining, self.current.is_at_word_edge) = (false, false);
        self.push(text, source, form);
    }

    fn push_space(&mut self, text: &str, source: Range<usize>, form: Form) {
        let OpenRun { run, is_joining, .. } = &self.current;
        if *is_joining || self.is_blank() || run.text.ends_with([' ', '\n']) {
            return;
        }
        if self.length() > LONG_RUN_BYTES { self.end_run() } else { self.push(text, source, form) }
    }

    fn push(&mut self, text: &str, source: Range<usize>, form: Form) {
        let (run, access) = (&mut self.current.run, self.access);
        let start = run.text.len();
        run.text.push_str(text);
        let is_literal = matches!(form, Form::Literal(_));
        match run.pieces.last_mut() {
            Some(last)
                if is_literal
                    && (last.form, last.access, last.source.end)
                        == (form, access, source.start) =>
            {
                (last.text.end, last.source.end) = (run.text.len(), source.end);
            }
            _ => run.pieces.push(Piece { text: start..run.text.len(), source, form, access }),
        }
    }

    /// Drops the run's last character if it is one of `characters`. Its source stays.
    fn pop_if(&mut self, characters: &[char]) {
        let run = &mut self.current.run;
        let Some(length) = run.text.strip_suffix(characters).map(str::len) else { return };
        let Some(last) = run.pieces.last_mut() else { return };
        if last.text.start == length {
            run.pieces.pop();
        } else if matches!(last.form, Form::Literal(_)) {
            last.source.end -= last.text.end - length;
            last.text.end = length;
        } else {
            return;
        }
        run.text.truncate(length);
    }
}

/// The length of the words that `text` begins with, and of the single spaces between them. No space
/// at or after `limit` is taken.
fn words_length(text: &[u8], limit: usize) -> usize {
    let ends_words = |&(offset, &byte): &(usize, &u8)| {
        let next = text.get(offset + 1).unwrap_or(&b' ');
        // Without short circuits, the spaces between words cost no mispredicted branch.
        byte.is_ascii_whitespace()
            & ((byte != b' ') | next.is_ascii_whitespace() | (offset >= limit))
    };
    text.iter().enumerate().find(ends_words).map_or(text.len(), |(offset, _)| offset)
}
