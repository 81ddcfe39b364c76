//! What references stand for. Only the document's own declarations are read: no file or address
//! that it names is ever opened.

use hashbrown::HashMap;
use quick_xml::escape::resolve_xml_entity;
use unicode_segmentation::UnicodeSegmentation;

use super::input::reference_length;
use super::syntax::{is_allowed, is_name, is_space};
use crate::text::markup::html::decoded_reference;
use crate::text::markup::run::PLACEHOLDER;
use crate::{Error, Result};

/// How deeply entities may refer to each other. One that refers to itself ends here too.
const MAX_ENTITY_DEPTH: usize = 16;
/// The most bytes that the entities in use may expand to, each counted once.
const MAX_EXPANSION_BYTES: usize = 1 << 20;
/// Entities for ligatures and abbreviations are this short. Longer ones hold names and phrases.
const MAX_PART_GRAPHEMES: usize = 3;

#[derive(Default)]
pub(super) struct Entities {
    /// The values as they are written; `None` for an external entity.
    declared: HashMap<String, Option<String>>,
    expanded: HashMap<String, String>,
    expanded_bytes: usize,
    /// There are declarations that are not read, so an unknown name is no fault.
    has_unread_declarations: bool,
}

impl Entities {
    /// Takes the general entities of `doctype`, a whole `<!DOCTYPE …>`.
    pub(super) fn declare(&mut self, doctype: &str) {
        let mut rest = &doctype[1..];
        let mut is_in_subset = false;
        while let Some(start) = rest.find(['<', '"', '\'', '%', '[']) {
            let (mark, after) = rest[start..].split_at(1);
            let past = |end: &str| after.split_once(end).map_or("", |(_, rest)| rest);
            is_in_subset |= mark == "[";
            // A literal before the subset names an external one, and % brings in another file.
            self.has_unread_declarations |= mark == "%" || !is_in_subset;
            if let Some(declaration) = after.strip_prefix("!ENTITY").filter(|_| mark == "<") {
                self.declare_entity(declaration);
            }
            rest = match mark {
                "\"" | "'" => past(mark),
                "<" if after.starts_with("!--") => past("-->"),
                "<" if after.starts_with('?') => past("?>"),
                _ => after,
            };
        }
    }

    fn declare_entity(&mut self, declaration: &str) {
        let Some((name, definition)) = declaration.trim_start().split_once(is_space) else {
            return;
        };
        let definition = definition.trim_start();
        let value = ['"', '\''].iter().find_map(|&quote| {
            Some(definition.strip_prefix(quote)?.split_once(quote)?.0.to_owned())
        });
        // The first declaration of a name is the one that counts.
        self.declared.entry(name.to_owned()).or_insert(value);
    }

    /// The text of `reference`, from its `&` to its `;`. `None` if it is unknown, or is more than a
    /// part of a word, since nothing within a reference can be changed.
    pub(super) fn resolve(&mut self, reference: &str) -> Result<Option<String>> {
        let text = self.expand(reference, 0)?;
        let is_short = text.graphemes(true).nth(MAX_PART_GRAPHEMES).is_none();
        let is_part = is_short && (text.len() == 1 || !text.contains(['<', ' ']));
        Ok((is_part && text != PLACEHOLDER).then(|| text.to_owned()))
    }

    /// Checks the references in an attribute's value.
    pub(super) fn check_value(&mut self, value: &str) -> Result<()> {
        for (start, _) in value.match_indices('&') {
            self.expand(&value[start..start + reference_length(&value[start..])?], 0)?;
        }
        Ok(())
    }

    fn expand(&mut self, reference: &str, depth: usize) -> Result<&str> {
        if !self.expanded.contains_key(reference) {
            let text = self.expand_anew(reference, depth)?;
            self.expanded_bytes += text.len();
            self.expanded.insert(reference.to_owned(), text);
        }
        Ok(&self.expanded[reference])
    }

    fn expand_anew(&mut self, reference: &str, depth: usize) -> Result<String> {
        let name = &reference[1..reference.len() - 1];
        if let Some(number) = name.strip_prefix('#') {
            let invalid = || Error::invalid(format!("{reference} is not a character of XML"));
            return numbered_character(number).map(String::from).ok_or_else(invalid);
        }
        if let Some(text) = resolve_xml_entity(name) {
            return Ok(text.to_owned());
        }
        match self.declared.get(name).cloned() {
            Some(Some(_)) if depth == MAX_ENTITY_DEPTH => Err(Error::limit(format!(
                "entities refer to each other more than {MAX_ENTITY_DEPTH} deep, at {reference}"
            ))),
            Some(Some(value)) => self.expand_value(&value, depth + 1),
            Some(None) => Ok(PLACEHOLDER.to_owned()),
            // The usual sets of entities for DTDs have the names that HTML took over.
            None if self.has_unread_declarations && is_name(name) => {
                Ok(decoded_reference(reference).unwrap_or_else(|| PLACEHOLDER.to_owned()))
            }
            None => Err(Error::invalid(format!("the entity {reference} is not declared"))),
        }
    }

    fn expand_value(&mut self, mut value: &str, depth: usize) -> Result<String> {
        let mut text = String::new();
        while let Some(start) = value.find('&') {
            let end = start + reference_length(&value[start..])?;
            text.push_str(&value[..start]);
            text.push_str(self.expand(&value[start..end], depth)?);
            value = &value[end..];
            if self.expanded_bytes + text.len() > MAX_EXPANSION_BYTES {
                let limit = MAX_EXPANSION_BYTES >> 20;
                return Err(Error::limit(format!("entities expand to more than {limit} MiB")));
            }
        }
        Ok(text + value)
    }
}

fn numbered_character(number: &str) -> Option<char> {
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code).filter(|&character| is_allowed(character))
}
