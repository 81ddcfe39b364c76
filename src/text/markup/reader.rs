//! A document as a series of sections, whatever its markup.

use std::borrow::Cow;

use super::elements::Elements;
use super::escape::Escaping;
use super::kind::Markup;
use super::role::Selection;
use super::run::{Access, Form, Piece, Run, Section};
use super::xml::{Source, XmlReader};
use super::{html, markdown, tex};
use crate::{Error, Result};

/// HTML, Markdown and TeX are read whole, since a later part can change what an earlier one means.
const MAX_WHOLE_BYTES: usize = 256 << 20;

/// Gives sections that together are the whole source.
pub(crate) struct Reader<'a> {
    state: State<'a>,
    selection: &'a Selection,
    elements: Elements,
}

enum State<'a> {
    Xml(XmlReader<'a>),
    Unread(Markup, Source<'a>),
    Finished,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(markup: Markup, source: Source<'a>, selection: &'a Selection) -> Self {
        let state = match markup {
            Markup::Xml => State::Xml(XmlReader::new(source)),
            _ => State::Unread(markup, source),
        };
        Self { state, selection, elements: Elements::new(selection) }
    }

    /// The next section. Fails if the source does, if XML is ill-formed, or past a limit.
    pub(crate) fn next_section(&mut self) -> Result<Option<Section>> {
        if let State::Xml(reader) = &mut self.state {
            return reader.next_section(self.selection, &mut self.elements);
        }
        match std::mem::replace(&mut self.state, State::Finished) {
            State::Unread(markup, source) => self.read_whole(markup, source).map(Some),
            _ => Ok(None),
        }
    }

    /// After a failure, the runs that were read before it and are in no section.
    #[cfg(feature = "lsp")]
    pub(crate) fn remaining_runs(mut self) -> Vec<Run> {
        self.elements.runs.end_all_runs();
        self.elements.runs.take_runs_before(usize::MAX)
    }

    /// The language for whose sake all of the text was passed over, if it was.
    pub(crate) fn language_of_all(&self) -> Option<&str> {
        self.elements.language_of_all()
    }

    fn read_whole(&mut self, markup: Markup, mut read_more: Source) -> Result<Section> {
        let mut source = String::new();
        while read_more(&mut source)? {
            if source.len() > MAX_WHOLE_BYTES {
                let limit = MAX_WHOLE_BYTES >> 20;
                return Err(Error::limit(format!("the document is larger than {limit} MiB")));
            }
        }
        let start = source.len() - source.trim_start_matches('\u{feff}').len();
        let (selection, elements) = (self.selection, &mut self.elements);
        let text = &*with_line_feeds(&source);
        match markup {
            Markup::Html => html::read(text, start..source.len(), selection, elements)?,
            Markup::Markdown => markdown::read(text, start, selection, elements)?,
            Markup::Tex => tex::read(text, start, selection, elements)?,
            Markup::Plain | Markup::Xml => {
                return Ok(Section { start: 0, runs: vec![plain_run(&source)], source });
            }
        }
        elements.runs.end_all_runs();
        Ok(Section { start: 0, runs: elements.runs.take_runs_before(source.len()), source })
    }
}

/// `source` with LF for each CR that ends a line by itself. All offsets stay the same.
fn with_line_feeds(source: &str) -> Cow<'_, str> {
    if source.split('\r').skip(1).all(|rest| rest.starts_with('\n')) {
        return source.into();
    }
    let lines: Vec<_> = source.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    lines.join("\r\n").into()
}

fn plain_run(text: &str) -> Run {
    let (form, access) = (Form::Literal(Escaping::Plain), Access::Writable);
    let piece = Piece { text: 0..text.len(), source: 0..text.len(), form, access };
    Run { text: text.to_owned(), pieces: vec![piece], ..Run::default() }
}
