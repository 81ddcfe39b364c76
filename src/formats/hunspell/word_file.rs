//! The `.dic` file: a count, then a word to a line with its flags and fields.

use super::reader::Reader;
use super::syntax::{fields, lines, number};
use crate::grammar::affix::{Entry, MOST_KEYS, Replacement};
use crate::{Error, Result};

impl Reader<'_> {
    pub(super) fn read_word_file(&mut self, bytes: &[u8]) -> Result<()> {
        let mut lines = lines(bytes).peekable();
        let first = lines.peek().and_then(|(_, line)| fields(line).next());
        let announced = first.and_then(|field| number(field).ok()).map(|count| count as usize);
        if announced.is_some() {
            lines.next();
        } else {
            // Hunspell's personal dictionaries are like that.
            self.warn_at(1, "the number of words is missing, so the first line is read as a word");
        }
        for (number, line) in lines {
            self.line = number;
            self.entry(line).map_err(|error| error.at_line(number))?;
        }
        // The number is only a hint to Hunspell, and is often somewhat off.
        let found = self.source.entries.len();
        if found == 0 {
            return Err(Error::invalid("there are no words").at_line(self.line));
        } else if let Some(announced) = announced.filter(|announced| found < announced / 2) {
            self.warn_at(
                1,
                &format!("{announced} words are announced, but there are only {found}"),
            );
        }
        Ok(())
    }

    fn entry(&mut self, line: &[u8]) -> Result<()> {
        if line.contains(&0) {
            return Err(Error::invalid("there is a NUL byte, so this is no word list"));
        }
        let (entry, description) = line.split_at(start_of_fields(line));
        let is_slash = |&index: &usize| entry[index] == b'/' && entry[index - 1] != b'\\';
        let (word, flags) = match (1..entry.len()).find(is_slash) {
            Some(slash) => (&entry[..slash], entry[slash + 1..].trim_ascii_end()),
            None => (entry, &[][..]),
        };
        let is_comment = word.starts_with(b"# ") || word.starts_with(b"##") || word == b"#";
        if word.trim_ascii().is_empty() || is_comment {
            return Ok(());
        }
        // Half the room is left for the companions of words with inner capitals.
        if self.source.entries.len() >= MOST_KEYS / 2 {
            return Err(Error::limit(format!("there are more than {} words", MOST_KEYS / 2)));
        }
        let mut word = self.syntax.text(word)?;
        if word.contains("\\/") {
            word = word.replace("\\/", "/");
        }
        self.note_misspellings(&word, description)?;
        let flags = self.flag_set(flags)?;
        self.source.entries.push(Entry { word, flags });
        Ok(())
    }

    fn note_misspellings(&mut self, word: &str, description: &[u8]) -> Result<()> {
        let alias = (!self.field_aliases.is_empty()).then(|| number(description.trim_ascii()).ok());
        let alias = alias.flatten().and_then(|number| (number as usize).checked_sub(1));
        let description = alias.and_then(|it| self.field_aliases.get(it)).unwrap_or(&description);
        for field in fields(description).filter_map(|field| field.strip_prefix(b"ph:")) {
            let field = self.syntax.text(field)?;
            let (from, to) = match (field.split_once("->"), field.strip_suffix('*')) {
                (Some(pair), _) => pair,
                (None, Some(pattern)) => (without_last(pattern), without_last(word)),
                (None, None) => (field.as_str(), word),
            };
            if !from.is_empty() && !to.is_empty() {
                let (from, to) = (from.to_owned(), to.to_owned());
                let anywhere = Replacement { from, to, at_start: false, at_end: false };
                self.source.hints.replacements.push(anywhere);
            }
        }
        Ok(())
    }
}

/// A word may have spaces in it, so its fields begin at a tab, or at the spaces before one such as
/// `po:noun`.
fn start_of_fields(line: &[u8]) -> usize {
    let tab = line.iter().position(|&byte| byte == b'\t').unwrap_or(line.len());
    let named = line.windows(4).position(|it| it[0].is_ascii_whitespace() && it[3] == b':');
    named.map_or(tab, |space| line[..space].trim_ascii_end().len().min(tab))
}

fn without_last(text: &str) -> &str {
    let mut letters = text.chars();
    letters.next_back();
    letters.as_str()
}
