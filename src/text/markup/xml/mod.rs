//! The prose of XML, read as a stream and checked for being well-formed.

mod entities;
mod input;
mod syntax;

use std::ops::Range;

use super::elements::Elements;
use super::escape::Escaping;
use super::role::{Role, Selection, local_name};
use super::run::Section;
use super::vocabulary::{html_role, tei_role};
use crate::{Error, Result};
use entities::Entities;
pub(crate) use input::Source;
use input::{Input, MAX_MARKUP_BYTES, Token};
use syntax::{StartTag, find_forbidden, is_name, is_space};

/// A section ends with the run that brings its prose to this length. Markup is not counted, so a
/// document to which some has been added is cut at the same places, and read as before.
const SECTION_PROSE_BYTES: usize = 128 << 10;

pub(super) struct XmlReader<'a> {
    input: Input<'a>,
    document: Document,
}

/// What is known of the document so far.
#[derive(Default)]
struct Document {
    entities: Entities,
    has_tokens: bool,
    has_doctype: bool,
    has_root: bool,
    is_xhtml: bool,
}

impl<'a> XmlReader<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self { input: Input::new(source), document: Document::default() }
    }

    pub(super) fn next_section(
        &mut self,
        selection: &Selection,
        elements: &mut Elements,
    ) -> Result<Option<Section>> {
        while let Some((token, range)) = self.input.next_token()? {
            self.read(token, &range, selection, elements)?;
            let held = self.input.held();
            let is_too_long = held.len() > MAX_MARKUP_BYTES;
            if is_too_long {
                elements.runs.end_all_runs();
            }
            if is_too_long || elements.runs.ready_bytes() >= SECTION_PROSE_BYTES {
                let end = elements.runs.unfinished_start().unwrap_or(held.end);
                return Ok(Some(self.section(end, elements)));
            }
        }
        let held = self.input.held();
        let at_end = |cause: String| Error::invalid(cause).at_line(self.input.line_of(held.end));
        if let Some(name) = elements.names().next() {
            return Err(at_end(format!("the document ends before <{name}> is closed")));
        }
        if !self.document.has_root {
            return Err(at_end("the document has no element".to_owned()));
        }
        elements.runs.end_all_runs();
        Ok((!held.is_empty()).then(|| self.section(held.end, elements)))
    }

    fn section(&mut self, end: usize, elements: &mut Elements) -> Section {
        let start = self.input.held().start;
        Section { start, source: self.input.take(end), runs: elements.runs.take_runs_before(end) }
    }

    fn read(
        &mut self,
        token: Token,
        range: &Range<usize>,
        selection: &Selection,
        elements: &mut Elements,
    ) -> Result<()> {
        let source = self.input.source(range);
        let placed = |error: Error, offset| error.at_line(self.input.line_of(range.start + offset));
        if let Some((offset, found)) = find_forbidden(source) {
            let cause = format!("U+{:04X} is not a character of XML", u32::from(found));
            return Err(placed(Error::invalid(cause), offset));
        }
        if let Some(offset) = source.find("]]>").filter(|_| token == Token::Text) {
            return Err(placed(Error::invalid("text has ]]>; write it as ]]&gt;"), offset));
        }
        let indentation = source.len() - source.trim_start().len();
        let outcome = self.document.read(token, source, range.clone(), selection, elements);
        outcome.map_err(|error| placed(error, indentation))
    }
}

impl Document {
    fn read(
        &mut self,
        token: Token,
        source: &str,
        range: Range<usize>,
        selection: &Selection,
        elements: &mut Elements,
    ) -> Result<()> {
        self.check_place(token, source, elements.names().len() > 0)?;
        match token {
            Token::Text => elements.text(range.start, source, Escaping::Text),
            Token::Reference => match self.entities.resolve(source)? {
                Some(text) => elements.reference(range, &text, Escaping::Text),
                None => elements.empty(Role::Opaque, range),
            },
            Token::Cdata => {
                let (start, end) = ("<![CDATA[".len(), source.len() - "]]>".len());
                elements.text(range.start + start, &source[start..end], Escaping::Cdata);
            }
            Token::StartTag | Token::EmptyTag => {
                let tag = StartTag::parse(source)?;
                self.start(&tag, token == Token::EmptyTag, range, selection, elements)?;
            }
            Token::EndTag => {
                check_end(source["</".len()..source.len() - 1].trim_end(), elements)?;
                elements.end(range);
            }
            Token::Doctype => self.entities.declare(source),
            Token::Instruction => check_target(&source["<?".len()..source.len() - "?>".len()])?,
            Token::Comment | Token::Declaration => {}
        }
        Ok(())
    }

    fn check_place(&mut self, token: Token, source: &str, is_in_root: bool) -> Result<()> {
        let fault = match token {
            Token::Declaration if self.has_tokens => {
                Some("the XML declaration is not at the very start")
            }
            Token::Doctype if self.has_doctype || self.has_root => {
                Some("a document type may only stand once, before the root element")
            }
            _ if is_in_root => None,
            Token::Text if source.chars().all(is_space) => None,
            Token::Text | Token::Reference | Token::Cdata => {
                Some("there is text outside the root element")
            }
            Token::StartTag | Token::EmptyTag if self.has_root => {
                Some("there is a second root element")
            }
            _ => None,
        };
        self.has_tokens = true;
        self.has_doctype |= token == Token::Doctype;
        fault.map_or(Ok(()), |cause| Err(Error::invalid(cause)))
    }

    fn start(
        &mut self,
        tag: &StartTag,
        is_empty: bool,
        range: Range<usize>,
        selection: &Selection,
        elements: &mut Elements,
    ) -> Result<()> {
        tag.attributes.iter().try_for_each(|(_, value)| self.entities.check_value(value))?;
        let (name, attribute) = (local_name(tag.name), |name: &str| tag.attribute(name));
        self.is_xhtml |= !self.has_root && name == "html";
        self.has_root = true;
        let usual = match if self.is_xhtml { html_role } else { tei_role }(name, &attribute) {
            // A glyph without text is a letter that is not known here.
            Role::Inline if is_empty && name == "g" => Role::Opaque,
            Role::Unknown if is_empty => Role::LineBreak,
            role => role,
        };
        elements.start(tag.name, selection.role(name, usual), range.clone())?;
        if let Some(language) = attribute("xml:lang").or(attribute("lang")) {
            elements.mark_language(language);
        }
        if is_empty {
            elements.end(range.end..range.end);
        }
        Ok(())
    }
}

fn check_end(name: &str, elements: &Elements) -> Result<()> {
    match elements.names().next() {
        Some(open) if open == name => Ok(()),
        Some(open) => Err(Error::invalid(format!("</{name}> stands where </{open}> is due"))),
        None => Err(Error::invalid(format!("</{name}> closes no element"))),
    }
}

fn check_target(instruction: &str) -> Result<()> {
    let target = instruction.split(is_space).next().unwrap_or_default();
    if is_name(target) && !target.eq_ignore_ascii_case("xml") {
        return Ok(());
    }
    Err(Error::invalid("a processing instruction has a bad name"))
}
