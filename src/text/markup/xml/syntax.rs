//! The rules of well-formedness that quick-xml leaves to its caller.

use quick_xml::events::attributes::Attributes;

use crate::{Error, Result};

/// A start tag. Its attributes' values are as they are written.
pub(super) struct StartTag<'a> {
    pub(super) name: &'a str,
    pub(super) attributes: Vec<(&'a str, String)>,
}

impl<'a> StartTag<'a> {
    /// Parses `tag`, from its `<` to its `>`.
    pub(super) fn parse(tag: &'a str) -> Result<Self> {
        let content = &tag[1..tag.len() - 1];
        let content = content.strip_suffix('/').unwrap_or(content);
        let name = content.split(is_space).next().unwrap_or_default();
        if !is_name(name) {
            return Err(Error::invalid("a < begins no tag; write it as &lt;"));
        }
        let malformed = |what: &str| Error::invalid(format!("in <{name}>, {what}"));
        let mut attributes = Vec::new();
        for attribute in Attributes::new(content, name.len()) {
            let attribute = attribute.map_err(|_| {
                malformed("an attribute is given twice, or lacks its value or its quotes")
            })?;
            if !is_name(attribute.key.0) || attribute.value.contains('<') {
                return Err(malformed("an attribute has a bad name, or a < in its value"));
            }
            attributes.push((attribute.key.0, attribute.value.into_owned()));
        }
        if !are_spaced(content) {
            return Err(malformed("two attributes have no space between them"));
        }
        Ok(Self { name, attributes })
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value.as_str())
    }
}

/// Whether white space or the end follows each quoted value.
fn are_spaced(mut content: &str) -> bool {
    while let Some(opening) = content.find(['"', '\'']) {
        let (quote, value) = content[opening..].split_at(1);
        content = value.split_once(quote).map_or("", |(_, rest)| rest);
        if content.starts_with(|next| !is_space(next)) {
            return false;
        }
    }
    true
}

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// The production `Char` of XML 1.0.
pub(super) fn is_allowed(character: char) -> bool {
    is_space(character) || !matches!(character, '\0'..' ' | '\u{fffe}' | '\u{ffff}')
}

/// The first character of `source` that XML does not allow, and its offset.
pub(super) fn find_forbidden(source: &str) -> Option<(usize, char)> {
    // Few texts have a byte with which such a character begins, and bytes are tested in parallel.
    let is_suspect = |byte: u8| (byte < b' ' && byte != b'\n') || byte == 0xef;
    let has_suspect = source.bytes().fold(false, |found, byte| found | is_suspect(byte));
    has_suspect.then(|| source.char_indices().find(|&(_, next)| !is_allowed(next)))?
}

/// The production `Name` of XML 1.0.
pub(super) fn is_name(name: &str) -> bool {
    let may_start = |character| {
        matches!(character, ':' | '_' | 'A'..='Z' | 'a'..='z' | 'À'..='Ö' | 'Ø'..='ö'
            | 'ø'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
            | '\u{200c}' | '\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
            | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
            | '\u{10000}'..='\u{effff}')
    };
    let may_follow = |character| matches!(character, '-' | '.' | '0'..='9' | '·' | '\u{300}'..='\u{36f}' | '‿' | '⁀');
    name.starts_with(may_start) && name.chars().all(|next| may_start(next) || may_follow(next))
}
