//! The prose of Markdown.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::elements::Elements;
use super::escape::Escaping;
use super::html;
use super::role::{Role, Selection};
use super::run::Access;
use crate::Result;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_HEADING_ATTRIBUTES)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_GFM)
    .union(Options::ENABLE_WIKILINKS);

/// What Markdown's own elements are called among those of HTML, whose names begin with a letter.
const OWN_ELEMENT: &str = "#";

/// Reads `source` from `start` on. Only nesting past the limit fails.
pub(super) fn read(
    source: &str,
    start: usize,
    selection: &Selection,
    elements: &mut Elements,
) -> Result<()> {
    let start = start + front_matter_length(&source[start..]);
    for (event, range) in Parser::new_ext(&source[start..], EXTENSIONS).into_offset_iter() {
        let range = start + range.start..start + range.end;
        match event {
            // An element of HTML may begin in one such block and end in another.
            Event::Start(Tag::HtmlBlock) => html::read(source, range, selection, elements)?,
            Event::End(TagEnd::HtmlBlock) | Event::Rule => elements.empty(Role::Verbatim, range),
            Event::InlineHtml(_) => html::read(source, range, selection, elements)?,
            Event::Start(tag) => elements
                .start(OWN_ELEMENT, role(&tag, &source[range.clone()]), range.start..range.start)
                .map_err(|error| error.at_line(html::line_of(source, range.start)))?,
            Event::End(tag) => {
                if !elements.end_named(OWN_ELEMENT, range.end..range.end) || is_block(tag) {
                    elements.empty(Role::Verbatim, range);
                }
            }
            Event::Text(text) => add_text(&text, range, source, elements),
            Event::Code(_) | Event::InlineMath(_) | Event::DisplayMath(_) => {
                elements.empty(Role::Opaque, range);
            }
            Event::SoftBreak | Event::HardBreak => elements.empty(Role::LineBreak, range),
            Event::Html(_) | Event::FootnoteReference(_) | Event::TaskListMarker(_) => {}
        }
    }
    Ok(())
}

/// The length of the YAML or TOML at the start. The parser's own option would also take any later
/// text between two rules for it.
fn front_matter_length(source: &str) -> usize {
    let mut lines = source.split_inclusive('\n');
    let Some(first) = lines.next().filter(|line| matches!(line.trim_end(), "---" | "+++")) else {
        return 0;
    };
    let mut length = first.len();
    for line in lines {
        length += line.len();
        if line.trim_end() == first.trim_end() || line.trim_end() == "..." {
            return length;
        }
    }
    0
}

fn role(tag: &Tag, source: &str) -> Role {
    match tag {
        Tag::CodeBlock(_) | Tag::MetadataBlock(_) => Role::Verbatim,
        Tag::Emphasis | Tag::Strong | Tag::Strikethrough => Role::Inline,
        Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. } => {
            let text = source.strip_prefix('[').and_then(|rest| rest.split(']').next());
            match link_type {
                _ if text == Some(dest_url) => Role::Opaque,
                LinkType::Autolink | LinkType::Email => Role::Opaque,
                LinkType::WikiLink { has_pothole: false } => Role::Opaque,
                LinkType::Shortcut | LinkType::Collapsed => Role::Protected(Access::ReadOnly),
                _ if matches!(tag, Tag::Image { .. }) => Role::Aside,
                _ => Role::Inline,
            }
        }
        _ => Role::Block,
    }
}

fn is_block(tag: TagEnd) -> bool {
    matches!(tag, TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell)
}

fn add_text(text: &str, range: Range<usize>, source: &str, elements: &mut Elements) {
    if source[range.clone()] != *text {
        return elements.reference(range, text, Escaping::Markdown);
    }
    let (mut start, mut text) = (range.start, text);
    while let Some(template) = template_tag(text) {
        elements.text(start, &text[..template.start], Escaping::Markdown);
        elements.empty(Role::Opaque, start + template.start..start + template.end);
        (start, text) = (start + template.end, &text[template.end..]);
    }
    elements.text(start, text, Escaping::Markdown);
}

/// The first `{{ … }}` or `{% … %}`, which site generators replace.
fn template_tag(text: &str) -> Option<Range<usize>> {
    let mut braces = text.match_indices('{').map(|(start, _)| start);
    let start = braces.find(|&start| text[start + 1..].starts_with(['{', '%']))?;
    let closing = if text[start..].starts_with("{{") { "}}" } else { "%}" };
    Some(start..text[start..].find(closing).map_or(text.len(), |end| start + end + closing.len()))
}
