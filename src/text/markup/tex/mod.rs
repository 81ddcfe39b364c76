//! The prose of TeX. No macro is expanded, so commands are known by their usual meaning.

mod commands;
mod cursor;

use unicode_normalization::UnicodeNormalization;

use super::elements::Elements;
use super::escape::Escaping;
use super::html::line_of;
use super::role::{Role, Selection};
use crate::Result;
use commands::{Command, command, environment, symbol};
use cursor::Cursor;

/// The characters that are not simply text.
const SPECIAL: [char; 11] = ['\\', '{', '}', '$', '%', '~', '&', '\n', '`', '\'', '-'];
/// The ligatures that stand for punctuation, the longer first.
const LIGATURES: [(&str, &str); 5] =
    [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")];
/// What a group in braces is called among the elements.
const GROUP: &str = "{";

/// Reads `source` from `start` on. Only nesting past the limit fails.
pub(super) fn read(
    source: &str,
    start: usize,
    selection: &Selection,
    elements: &mut Elements,
) -> Result<()> {
    let mut reader = Reader { cursor: Cursor { source, position: start }, selection, elements };
    let outcome = reader.read_document();
    outcome.map_err(|error| error.at_line(line_of(source, reader.cursor.position)))
}

/// Where `command` first stands outside a comment.
fn find_command(source: &str, command: &str) -> Option<usize> {
    let is_live =
        |&start: &usize| !source[..start].rsplit('\n').take(1).any(|line| line.contains('%'));
    source.match_indices(command).map(|(start, _)| start).find(is_live)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    selection: &'a Selection,
    elements: &'a mut Elements,
}

impl Reader<'_> {
    fn read_document(&mut self) -> Result<()> {
        let source = self.cursor.source;
        let body = find_command(source, r"\begin{document}");
        let preamble = body.map(|body| &source[..body]);
        if let Some(preamble) = preamble.filter(|text| text.contains(r"\documentclass")) {
            // The title is the only prose before the document begins.
            if let Some(title) = find_command(preamble, r"\title{") {
                self.cursor = Cursor { source: preamble, position: title };
                self.step()?;
                while self.elements.names().len() > 0 && self.step()? {}
            }
            self.cursor = Cursor { source, position: preamble.len() };
        }
        while self.step()? {}
        Ok(())
    }

    /// Reads one thing. False at the end.
    fn step(&mut self) -> Result<bool> {
        let start = self.cursor.position;
        if let Some((_, text)) = LIGATURES.iter().find(|(source, _)| self.cursor.eat(source)) {
            self.reference(start, text);
            return Ok(true);
        }
        let ends_paragraph = self.cursor.is_at_blank_line();
        let Some(character) = self.cursor.next_character() else { return Ok(false) };
        match character {
            '\\' => self.command(start)?,
            '{' => self.group(start, Role::Inline)?,
            '}' => drop(self.elements.end_named(GROUP, start..start + 1)),
            '$' => {
                let end = if self.cursor.eat("$") { "$$" } else { "$" };
                self.mathematics(start, end);
            }
            '%' => {
                // A comment takes its line's end and the next line's indentation with it.
                self.cursor.position = start;
                self.cursor.skip_space();
            }
            '&' => self.empty(start, Role::Verbatim),
            '\n' if ends_paragraph => self.empty(start, Role::Verbatim),
            '~' | '\n' => self.empty(start, Role::LineBreak),
            _ => {
                self.cursor.take_while(|next| !SPECIAL.contains(&next));
                let text = &self.cursor.source[start..self.cursor.position];
                self.elements.text(start, text, Escaping::Tex);
            }
        }
        Ok(true)
    }

    fn command(&mut self, start: usize) -> Result<()> {
        let name = self.cursor.command_name();
        match name {
            "(" => self.mathematics(start, r"\)"),
            "[" => self.mathematics(start, r"\]"),
            "begin" | "end" => self.environment(start, name == "begin"),
            _ => return self.obey(start, name, self.meaning(name)),
        }
        Ok(())
    }

    fn meaning(&self, name: &str) -> Command {
        let usual = command(name);
        let role = match usual {
            Command::Text { role, .. } | Command::Code(role) => role,
            _ => return usual,
        };
        match self.selection.role(name, role) {
            chosen if chosen == role => usual,
            Role::Inline => Command::Text { skipped: 0, role: Role::Inline },
            chosen => Command::Code(chosen),
        }
    }

    fn obey(&mut self, start: usize, name: &str, command: Command) -> Result<()> {
        let is_word = name.starts_with(char::is_alphabetic);
        match command {
            Command::Bare(role) => {
                if matches!(name, "\\" | "item") {
                    self.cursor.skip_options();
                }
                self.empty(start, role);
            }
            Command::Text { skipped, role } => {
                self.cursor.skip_options();
                (0..skipped).for_each(|_| self.cursor.skip_argument(name == "href"));
                if self.cursor.enter_group() {
                    return self.group(start, role);
                }
                self.empty(start, Role::Opaque);
            }
            Command::Code(role) => {
                if is_word {
                    self.cursor.skip_arguments();
                }
                self.empty(start, role);
            }
            Command::Symbol(text) => {
                // The blanks after a command's name only end the name.
                if is_word && !self.cursor.eat("{}") {
                    self.cursor.skip_blanks();
                }
                self.reference(start, text);
            }
            Command::Accent(mark) => match self.accented_letter() {
                Some(letter) => {
                    self.reference(start, &[letter, mark].into_iter().nfc().collect::<String>());
                }
                None => self.empty(start, Role::Opaque),
            },
            Command::Verbatim => {
                self.cursor.skip_verbatim();
                self.empty(start, Role::Opaque);
            }
            Command::Definition => {
                self.cursor.skip_definition();
                self.empty(start, Role::Opaque);
            }
        }
        Ok(())
    }

    /// Moves past the one letter that an accent is put on: `e`, `{e}` or `{\i}`.
    fn accented_letter(&mut self) -> Option<char> {
        let mut ahead = self.cursor;
        ahead.skip_blanks();
        let is_in_braces = ahead.eat("{");
        let letter = match ahead.next_character()? {
            '\\' => {
                let letter = symbol(ahead.command_name())?.chars().next()?;
                ahead.skip_blanks();
                if letter == 'ı' { 'i' } else { letter }
            }
            letter => letter,
        };
        (letter.is_alphabetic() && (!is_in_braces || ahead.eat("}"))).then(|| {
            self.cursor = ahead;
            letter
        })
    }

    fn environment(&mut self, start: usize, is_beginning: bool) {
        if self.cursor.enter_group() {
            let name = self.cursor.take_while(|next| next != '}' && next != '\n');
            self.cursor.eat("}");
            let bare = name.trim_end_matches('*');
            if !is_beginning {
                if name == "document" && self.elements.names().len() == 0 {
                    self.cursor.position = self.cursor.source.len();
                }
            } else if self.selection.role(bare, environment(bare)) == Role::Verbatim {
                self.cursor.skip_past(&format!(r"\end{{{name}}}"));
            } else if self.cursor.rest().starts_with(['{', '[']) {
                self.cursor.skip_arguments();
            }
        }
        self.empty(start, Role::Verbatim);
    }

    fn mathematics(&mut self, start: usize, end: &str) {
        self.cursor.skip_balanced(end);
        self.empty(start, Role::Opaque);
    }

    /// Opens the group whose brace has just been read.
    fn group(&mut self, start: usize, role: Role) -> Result<()> {
        let is_typewriter = [r"\tt ", r"\ttfamily"].iter().any(|font| self.cursor.eat(font));
        let role = if is_typewriter { role.skipped() } else { role };
        self.elements.start(GROUP, role, start..self.cursor.position)
    }

    fn empty(&mut self, start: usize, role: Role) {
        self.elements.empty(role, start..self.cursor.position);
    }

    fn reference(&mut self, start: usize, text: &str) {
        self.elements.reference(start..self.cursor.position, text, Escaping::Tex);
    }
}
