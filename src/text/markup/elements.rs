//! What nested elements do to the prose in and around them. Every reader reports to this.

use std::ops::Range;

use super::builder::RunBuilder;
use super::escape::Escaping;
use super::language::{is_same_language, names_a_language};
use super::role::{Role, Selection, local_name};
use super::run::{Access, Token};
use crate::{Error, Result};

/// Far deeper than any edition goes; libxml2 stops at 256.
const MAX_DEPTH: usize = 1000;
/// The elements whose language is that of the whole document.
const DOCUMENT_ELEMENTS: [&str; 6] = ["teiCorpus", "TEI", "text", "html", "body", "book"];

fn prefix(name: &str) -> &str {
    &name[..name.len() - local_name(name).len()]
}

struct Element {
    name: String,
    role: Role,
    access: Access,
    is_foreign: bool,
    has_children: bool,
    /// How long the run was at its start.
    length_before: usize,
}

impl Element {
    fn hides_its_text(&self) -> bool {
        use Role::{Choice, Ignored, LineBreak, Opaque, Verbatim, WordBreak};
        matches!(self.role, Opaque | Verbatim | Ignored | LineBreak | WordBreak | Choice)
    }
}

pub(super) struct Elements {
    pub(super) runs: RunBuilder,
    open: Vec<Element>,
    languages: Vec<String>,
    /// No language was asked for, so the document's own is taken.
    adopts_language: bool,
    /// An unknown element has ended that looked like a block. Text after it would show otherwise.
    may_end_run: bool,
    has_own_text: bool,
    first_other_language: Option<String>,
}

impl Elements {
    pub(super) fn new(selection: &Selection) -> Self {
        Self {
            runs: RunBuilder::default(),
            open: Vec::new(),
            languages: selection.languages.clone(),
            adopts_language: selection.languages.is_empty(),
            may_end_run: false,
            has_own_text: false,
            first_other_language: None,
        }
    }

    /// The names of the open elements, the innermost first.
    pub(super) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.open.iter().rev().map(|element| element.name.as_str())
    }

    /// The language for whose sake all of the text was passed over, if it was.
    pub(super) fn language_of_all(&self) -> Option<&str> {
        self.first_other_language.as_deref().filter(|_| !self.has_own_text)
    }

    /// Opens an element. Fails if that nests too deeply.
    pub(super) fn start(&mut self, name: &str, role: Role, tag: Range<usize>) -> Result<()> {
        if self.open.len() >= MAX_DEPTH {
            return Err(Error::limit(format!("the markup is nested more than {MAX_DEPTH} deep")));
        }
        let role = self.role_here(role);
        let own_access = match role {
            Role::Protected(access) => access,
            Role::Choice | Role::Token { is_settled: true, .. } => Access::Settled,
            _ => Access::Writable,
        };
        self.runs.access = self.runs.access.max(own_access);
        self.begin(name, role, tag);
        self.open.push(Element {
            name: name.to_owned(),
            role,
            access: self.runs.access,
            is_foreign: self.open.last().is_some_and(|parent| parent.is_foreign),
            has_children: false,
            length_before: self.runs.length(),
        });
        Ok(())
    }

    /// Takes note that the element just opened is marked as being in the language `tag`.
    pub(super) fn mark_language(&mut self, tag: &str) {
        let Some(element) = self.open.last_mut() else { return };
        if element.hides_its_text() || !names_a_language(tag) {
            return;
        }
        let holds_all = DOCUMENT_ELEMENTS.contains(&local_name(&element.name));
        if holds_all && self.adopts_language {
            self.languages = vec![tag.to_owned()];
        }
        element.is_foreign = !self.languages.iter().any(|own| is_same_language(own, tag));
        if element.is_foreign {
            self.first_other_language.get_or_insert_with(|| tag.to_owned());
        }
    }

    /// Closes the innermost element.
    pub(super) fn end(&mut self, tag: Range<usize>) {
        let Some(element) = self.open.pop() else { return };
        match element.role {
            Role::Block => self.end_run(),
            Role::Aside => {
                self.may_end_run = false;
                self.runs.end_aside();
            }
            Role::Choice if self.runs.length() == element.length_before => {
                self.runs.placeholder(tag);
            }
            Role::Inline | Role::Protected(_) | Role::Choice => self.runs.tag(tag, false),
            Role::Unknown => {
                self.may_end_run = true;
                self.runs.tag(tag, false);
            }
            Role::Token { .. } => {
                self.runs.end_token();
                self.runs.word_edge();
                self.runs.tag(tag, false);
            }
            Role::Opaque | Role::Verbatim | Role::Ignored | Role::LineBreak | Role::WordBreak => {}
        }
        self.runs.access = self.open.last().map_or(Access::Writable, |parent| parent.access);
        if let (Role::Block, Some(parent)) = (element.role, self.open.last()) {
            self.runs.set_prefix(prefix(&parent.name));
        }
    }

    /// Closes the innermost element called `name` and those within it. False if there is none.
    pub(super) fn end_named(&mut self, name: &str, tag: Range<usize>) -> bool {
        let Some(within) = self.names().position(|open| open == name) else { return false };
        (0..=within).for_each(|_| self.end(tag.clone()));
        true
    }

    /// Adds `text`, which stands in the source from `start` on.
    pub(super) fn text(&mut self, start: usize, text: &str, escaping: Escaping) {
        if self.takes(text, start..start + text.len()) {
            self.runs.text(start, text, escaping);
        }
    }

    /// Adds the `text` that `source` stands for.
    pub(super) fn reference(&mut self, source: Range<usize>, text: &str, escaping: Escaping) {
        if self.takes(text, source.clone()) {
            self.runs.reference(source, text, escaping);
        }
    }

    /// Adds something without content, such as a line break or a formula.
    pub(super) fn empty(&mut self, role: Role, source: Range<usize>) {
        if !self.is_hidden() {
            self.begin("", role, source);
        }
    }

    fn is_hidden(&self) -> bool {
        self.open.last().is_some_and(Element::hides_its_text)
    }

    /// Whether `text` is prose. Foreign text leaves a placeholder, and its outer spaces.
    fn takes(&mut self, text: &str, source: Range<usize>) -> bool {
        if self.is_hidden() || text.trim_ascii().is_empty() {
            return !self.is_hidden();
        }
        self.may_end_run = false;
        if !self.open.last().is_some_and(|element| element.is_foreign) {
            self.has_own_text = true;
            return true;
        }
        if text.starts_with(char::is_whitespace) {
            self.runs.space(source.start..source.start);
        }
        self.runs.placeholder(source.clone());
        if text.ends_with(char::is_whitespace) {
            self.runs.space(source.end..source.end);
        }
        false
    }

    fn role_here(&mut self, role: Role) -> Role {
        let Some(parent) = self.open.last_mut() else { return role };
        let is_first = !std::mem::replace(&mut parent.has_children, true);
        if parent.role == Role::Choice && is_first {
            Role::Inline
        } else if parent.hides_its_text() {
            Role::Ignored
        } else if role == Role::Unknown && !self.may_end_run && !self.runs.is_blank() {
            Role::Inline
        } else {
            role
        }
    }

    fn begin(&mut self, name: &str, role: Role, tag: Range<usize>) {
        match role {
            Role::Block | Role::Unknown => {
                self.end_run();
                self.runs.set_prefix(prefix(name));
                if role == Role::Unknown {
                    self.runs.tag(tag, true);
                }
            }
            Role::Verbatim => self.end_run(),
            Role::Aside => {
                self.may_end_run = false;
                self.runs.start_aside();
                self.runs.set_prefix(prefix(name));
            }
            Role::Inline | Role::Protected(_) | Role::Choice => self.runs.tag(tag, true),
            Role::Token { has_cert, has_resp, .. } => {
                let end_of_attributes = tag.end - 1;
                self.runs.word_edge();
                self.runs.start_token(Token { text: 0..0, end_of_attributes, has_cert, has_resp });
                self.runs.tag(tag, true);
            }
            Role::Opaque => self.runs.placeholder(tag),
            Role::LineBreak => self.runs.line_break(tag),
            Role::WordBreak => self.runs.join(tag),
            Role::Ignored => {}
        }
    }

    fn end_run(&mut self) {
        self.may_end_run = false;
        self.runs.end_run();
    }
}
