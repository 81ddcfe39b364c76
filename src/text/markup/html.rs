//! The prose of HTML, as a page or within Markdown.

use std::ops::Range;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::elements::Elements;
use super::escape::Escaping;
use super::role::{Role, Selection};
use super::vocabulary::{html_role, implies_end, is_void};
use crate::Result;

/// Reads the part `range` of `source`. Only nesting past the limit fails.
pub(super) fn read(
    source: &str,
    range: Range<usize>,
    selection: &Selection,
    elements: &mut Elements,
) -> Result<()> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    // The tokenizer decodes text, so that is taken from the source between the tags.
    let mut done = range.start;
    for Ok(token) in Tokenizer::new_with_emitter(&source[range.clone()], emitter) {
        let span = match &token {
            Token::StartTag(tag) => tag.span,
            Token::EndTag(tag) => tag.span,
            Token::Comment(comment) => comment.span,
            Token::Doctype(doctype) => doctype.span,
            Token::String(_) | Token::Error(_) => continue,
        };
        let tag = (range.start + span.start).max(done)..(range.start + span.end).min(range.end);
        add_text(done, source.get(done..tag.start).unwrap_or_default(), elements);
        done = tag.end.max(done);
        match token {
            Token::StartTag(start) => start_element(&start, tag, selection, elements)
                .map_err(|error| error.at_line(line_of(source, done)))?,
            Token::EndTag(end) => {
                let name = String::from_utf8_lossy(&end.name);
                if !elements.end_named(&name, tag.clone()) && matches!(&*name, "p" | "br") {
                    elements.empty(Role::LineBreak, tag);
                }
            }
            _ => {}
        }
    }
    // A tag that the end cuts off is not text.
    let rest = source.get(done..range.end).unwrap_or_default();
    let opens_tag = |&(at, _): &(usize, &str)| rest[at + 1..].starts_with(char::is_alphabetic);
    let end = rest.match_indices('<').find(opens_tag).map_or(rest.len(), |(at, _)| at);
    add_text(done, &rest[..end], elements);
    Ok(())
}

/// The line in which `offset` lies, counted from 1.
pub(super) fn line_of(source: &str, offset: usize) -> usize {
    1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// What a character reference such as `&eacute;` stands for, if HTML knows it.
pub(super) fn decoded_reference(reference: &str) -> Option<String> {
    let text = Tokenizer::new(reference).find_map(|Ok(token)| match token {
        Token::String(text) => Some(String::from_utf8_lossy(&text).into_owned()),
        _ => None,
    })?;
    // No name stands for more. A longer text is a known name with more letters after it.
    (text != reference && text.chars().count() <= 2).then_some(text)
}

fn start_element(
    start: &StartTag<usize>,
    tag: Range<usize>,
    selection: &Selection,
    elements: &mut Elements,
) -> Result<()> {
    let name = String::from_utf8_lossy(&start.name);
    let attribute = |name: &str| str::from_utf8(start.attributes.get(name.as_bytes())?).ok();
    while elements.names().next().is_some_and(|open| implies_end(&name, open)) {
        elements.end(tag.start..tag.start);
    }
    elements.start(&name, selection.role(&name, html_role(&name, &attribute)), tag.clone())?;
    if let Some(language) = attribute("lang").or(attribute("xml:lang")) {
        elements.mark_language(language);
    }
    if start.self_closing || is_void(&name) {
        elements.end(tag.end..tag.end);
    }
    Ok(())
}

fn add_text(mut start: usize, mut text: &str, elements: &mut Elements) {
    while let Some(ampersand) = text.find('&') {
        elements.text(start, &text[..ampersand], Escaping::Text);
        let rest = &text[ampersand + 1..];
        let rest =
            rest.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '#');
        let end = text.len() - rest.strip_prefix(';').unwrap_or(rest).len();
        let (reference, source) = (&text[ampersand..end], start + ampersand..start + end);
        match decoded_reference(reference) {
            Some(decoded) => elements.reference(source, &decoded, Escaping::Text),
            None if reference == "&" => elements.text(source.start, reference, Escaping::Text),
            None => elements.empty(Role::Opaque, source),
        }
        (start, text) = (start + end, &text[end..]);
    }
    elements.text(start, text, Escaping::Text);
}
