//! Writing text so that it stays text.

use std::fmt::Write;

/// Tells whether a document's encoding has a character.
pub(crate) type Repertoire<'a> = &'a (dyn Fn(char) -> bool + Sync);

/// The syntax in which a piece of text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escaping {
    Plain,
    /// The text of an element of XML or HTML.
    Text,
    /// A value in double quotes.
    Attribute,
    Cdata,
    Markdown,
    Tex,
}

/// `text` as it has to be written, or `None` if there is no way to.
pub(super) fn escaped(text: &str, escaping: Escaping, repertoire: Repertoire) -> Option<String> {
    use Escaping::{Attribute, Cdata, Markdown, Plain, Tex, Text};
    let mut written = String::with_capacity(text.len());
    for (offset, character) in text.char_indices() {
        let code = u32::from(character);
        let is_missing = !repertoire(character);
        match (escaping, character) {
            (Plain | Tex, _) if is_missing => return None,
            (Plain, _) => written.push(character),
            (_, '\0'..' ' | '\u{fffe}' | '\u{ffff}') => return None,
            (Text | Attribute, '&') => written.push_str("&amp;"),
            (Text | Attribute, '<') => written.push_str("&lt;"),
            (Text | Attribute, '>') => written.push_str("&gt;"),
            (Attribute, '"') => written.push_str("&quot;"),
            // With the source after it, a last bracket could make the forbidden `]]>`.
            (Text, ']') if offset + 1 == text.len() => written.push_str("&#x5D;"),
            (Cdata, _) if is_missing || matches!(character, ']' | '>') => {
                write!(written, "]]>&#x{code:X};<![CDATA[").ok()?;
            }
            (Markdown, _) if r"\`*_[]<>&|$~#".contains(character) => {
                written.extend(['\\', character]);
            }
            (Tex, '#' | '$' | '%' | '&' | '_' | '{' | '}') => written.extend(['\\', character]),
            (Tex, '\\') => written.push_str(r"\textbackslash{}"),
            (Tex, '~') => written.push_str(r"\textasciitilde{}"),
            (Tex, '^') => written.push_str(r"\textasciicircum{}"),
            _ if is_missing => write!(written, "&#x{code:X};").ok()?,
            _ => written.push(character),
        }
    }
    Some(written)
}
