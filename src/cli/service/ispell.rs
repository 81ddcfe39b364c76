//! The protocol of `ispell -a`.

use std::io::{self, BufRead, BufReader, Read, Write};

use super::personal::PersonalWords;
use crate::cli::outcome::{Failure, Outcome, complain};
use crate::formats::Encoding;
use crate::formats::text::MAX_LINE_BYTES;
use crate::formats::text::passages::pieces;
use crate::prose::{Coverage, Lookahead, Passage, Verdict};
use crate::text::signs::letter_count;
use crate::{Checker, Error, Result};

pub(super) struct Session {
    pub(super) checker: Checker,
    pub(super) personal: PersonalWords,
    /// That of the client, if it is not UTF-8.
    pub(super) encoding: Option<Encoding>,
    /// Words of up to this many letters are right.
    pub(super) ignored_length: usize,
    /// Whether right words get no line.
    pub(super) is_terse: bool,
    pub(super) is_tex: bool,
}

impl Session {
    pub(super) fn converse(&mut self, input: impl Read, out: &mut impl Write) -> Outcome {
        let (mut input, mut outcome) = (BufReader::new(input), Ok(()));
        for number in 1.. {
            // A client that has sent the next line already is not waiting for this answer alone.
            if !input.buffer().contains(&b'\n') {
                out.flush()?;
            }
            let bytes =
                read_line(&mut input).map_err(|cause| Error::io("standard input", cause))?;
            if bytes.is_empty() {
                break;
            }
            let is_command = is_command(&bytes);
            let done = self.decode(&bytes).map_err(Failure::from).and_then(|line| {
                if is_command { Ok(self.obey(&line)?) } else { self.check(line, out) }
            });
            match done {
                Err(Failure::Error(error)) => {
                    complain(&error.at_line(number).in_file("standard input"));
                    outcome = Err(Failure::Reported);
                }
                other => other?,
            }
            // The client waits for this even after a line that could not be checked.
            if !is_command {
                writeln!(out)?;
            }
        }
        outcome
    }

    /// Writes the wrong words of `passage` alone, one a line.
    pub(super) fn list(&mut self, passage: Passage<'_>, out: &mut dyn Write) -> Outcome {
        let masked = self.is_tex.then(|| without_tex_commands(passage.text));
        let text = masked.as_deref().unwrap_or(passage.text);
        let passage = Passage { text, coverage: Coverage::Suspects, ..passage };
        for Verdict { bytes, is_right } in self.checker.verdicts(passage)? {
            if !is_right && !self.ignores(&text[bytes.clone()]) {
                self.write_line(&text[bytes], out)?;
            }
        }
        Ok(())
    }

    fn obey(&mut self, command: &str) -> Result<()> {
        let (sign, word) = command.split_at(1);
        match sign {
            "*" => self.add(word.trim()),
            "&" => self.add(&word.trim().to_lowercase()),
            "@" => self.checker.keep(word),
            "#" => self.personal.save()?,
            "!" => self.is_terse = true,
            "%" => self.is_terse = false,
            "+" => self.is_tex = matches!(word.trim(), "" | "tex"),
            "-" => self.is_tex = false,
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, word: &str) {
        self.checker.keep(word);
        self.personal.add(word);
    }

    /// Answers for each word of `line`. A leading `^` is no text, but counts in the offsets.
    fn check(&mut self, line: String, out: &mut impl Write) -> Outcome {
        let line = if self.is_tex { without_tex_commands(&line) } else { line };
        let (line, mut chars_done) = line.strip_prefix('^').map_or((&*line, 0), |rest| (rest, 1));
        for text in pieces(line) {
            let passage = Passage { lookahead: Lookahead::Passage, ..Passage::whole(text) };
            let mut bytes_done = 0;
            for Verdict { bytes, is_right } in self.checker.verdicts(passage)? {
                chars_done += text[bytes_done..bytes.start].chars().count();
                bytes_done = bytes.start;
                if !is_right && !self.ignores(&text[bytes.clone()]) {
                    let answer = self.refusal(&text[bytes], chars_done)?;
                    self.write_line(&answer, out)?;
                } else if !self.is_terse {
                    writeln!(out, "*")?;
                }
            }
            chars_done += text[bytes_done..].chars().count();
        }
        Ok(())
    }

    fn ignores(&self, word: &str) -> bool {
        letter_count(word) <= self.ignored_length
    }

    fn refusal(&mut self, word: &str, offset: usize) -> Result<String> {
        let mut suggestions = self.checker.suggestions(word)?;
        let can_be_sent =
            |text: &str| self.encoding.is_none_or(|encoding| encoding.encode(text).is_some());
        suggestions.retain(|suggestion| fits_protocol(suggestion) && can_be_sent(suggestion));
        Ok(match suggestions.len() {
            0 => format!("# {word} {offset}"),
            count => format!("& {word} {count} {offset}: {}", suggestions.join(", ")),
        })
    }

    fn write_line(&self, line: &str, out: &mut dyn Write) -> io::Result<()> {
        let encoded = self.encoding.and_then(|encoding| encoding.encode(line));
        out.write_all(encoded.as_deref().unwrap_or(line.as_bytes()))?;
        writeln!(out)
    }

    fn decode(&self, line: &[u8]) -> Result<String> {
        if line.len() > MAX_LINE_BYTES {
            return Err(Error::limit(format!("the line has more than {MAX_LINE_BYTES} bytes")));
        }
        let text = match self.encoding {
            Some(encoding) => encoding.decode_name(line).map(String::from),
            None => String::from_utf8(line.to_vec()).ok(),
        };
        text.filter(|text| !text.contains('\0')).ok_or_else(|| {
            let name = self.encoding.map_or("UTF-8".to_owned(), |encoding| encoding.to_string());
            Error::invalid(format!(
                "the line is not {name}; have the editor send that, or pass --encoding"
            ))
        })
    }
}

/// Reads up to a line feed, which alone ends a line: a client counts on one answer for each.
fn read_line(input: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    input.take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    if line.len() > MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok(match line.strip_prefix("\u{feff}".as_bytes()) {
        Some(rest) => rest.to_vec(),
        None => line,
    })
}

/// Commands get no answer. `$$ra` is Aspell's, by which clients report a chosen replacement.
fn is_command(line: &[u8]) -> bool {
    line.first().is_some_and(|sign| b"*&@#!%+-~".contains(sign)) || line.starts_with(b"$$ra")
}

/// `text` with a space for each character of a command's name, and for TeX's braces and ties.
fn without_tex_commands(text: &str) -> String {
    let (mut is_in_name, mut follows_backslash) = (false, false);
    let mask = |character: char| {
        is_in_name = (is_in_name || follows_backslash) && character.is_alphabetic();
        // `\\` is a command of its own.
        follows_backslash = character == '\\' && !follows_backslash;
        if is_in_name || matches!(character, '\\' | '{' | '}' | '~') { ' ' } else { character }
    };
    text.chars().map(mask).collect()
}

/// The protocol has no escapes, so some outputs would be read as several, or as another answer.
fn fits_protocol(suggestion: &str) -> bool {
    !suggestion.is_empty() && !suggestion.contains(|sign: char| sign == ',' || sign.is_control())
}
