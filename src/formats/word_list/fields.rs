//! Cutting a line of a word list into fields.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// A tab, comma or semicolon. Fields may be quoted.
    Mark(char),
    /// Any run of white space.
    Space,
}

impl Separator {
    /// Replaces `fields` with those of `line`, trimmed, without the empty ones at the end.
    pub(super) fn split<'a>(self, line: &'a str, fields: &mut Vec<Cow<'a, str>>) {
        fields.clear();
        let Self::Mark(mark) = self else {
            return fields.extend(line.split_whitespace().map(Cow::Borrowed));
        };
        let mut rest = Some(line);
        while let Some(text) = rest {
            let (field, after) = quoted_field(text, mark).unwrap_or_else(|| {
                let (field, after) = text.split_once(mark).unzip();
                (Cow::Borrowed(field.unwrap_or(text).trim()), after)
            });
            fields.push(field);
            rest = after;
        }
        while fields.pop_if(|field| field.is_empty()).is_some() {}
    }

    pub(super) fn fields(self, line: &str) -> Vec<Cow<'_, str>> {
        let mut fields = Vec::new();
        self.split(line, &mut fields);
        fields
    }
}

/// The properly quoted field at the start of `text`, and what follows its separator. Any other
/// quotation mark is a character of the word: corpus lists count `"` too, which a CSV reader would
/// take for the start of a field of many lines.
fn quoted_field(text: &str, mark: char) -> Option<(Cow<'_, str>, Option<&str>)> {
    let inside = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end..].starts_with("\"\"") {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let after = inside[end + 1..].trim_start_matches(' ');
    let rest = if after.is_empty() { None } else { Some(after.strip_prefix(mark)?) };
    Some((Cow::Owned(inside[..end].trim().replace("\"\"", "\"")), rest))
}

/// Whether a field looks like a number. `inf` and `nan` are words.
pub(super) fn is_number(field: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    is_whole(field) || field.ends_with(is_digit) && field.replace(',', ".").parse::<f64>().is_ok()
}

/// Whether a field is digits, perhaps grouped in threes.
pub(super) fn is_whole(field: &str) -> bool {
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let is_grouped_by = |mark: char| {
        field.split_once(mark).is_some_and(|(head, tail)| {
            let is_head = are_digits(head) && head.len() <= 3 && !head.starts_with('0');
            is_head && tail.split(mark).all(|group| are_digits(group) && group.len() == 3)
        })
    };
    let marks = [',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}'];
    are_digits(field) || marks.into_iter().any(is_grouped_by)
}
