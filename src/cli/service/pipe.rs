//! `phifst pipe`: the protocol of `ispell -a`.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;
use std::path::PathBuf;

use clap::ArgAction;

use super::personal::PersonalWords;
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Failure, Outcome, complain};
use crate::formats::text::MAX_LINE_BYTES;
use crate::model::spelling::{Speller, Verdict};
use crate::{Error, Model, Result, word_spans};

/// Clients read the protocol's version from this, so it begins as ispell's does.
const BANNER: &str = concat!(
    "@(#) International Ispell Version 3.1.20 (but really phifst ",
    env!("CARGO_PKG_VERSION"),
    ")"
);

#[derive(clap::Args)]
#[command(args_override_self = true)]
pub(in crate::cli) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    /// The most suggestions for a word
    #[arg(short, value_name = "N", default_value = "10", value_parser = clap::value_parser!(u16).range(1..))]
    k: u16,

    /// The personal word list, one word a line [default: ~/.phifst_MODEL]
    #[arg(short = 'p', value_name = "FILE")]
    personal: Option<PathBuf>,

    /// Only list the misspelled words of the input
    #[arg(short = 'l')]
    lists: bool,

    /// Skip the names of TeX commands
    #[arg(short = 't')]
    is_tex: bool,

    /// Print the version line and stop
    #[arg(short = 'v', action = ArgAction::Count)]
    version: u8,

    /// Ignored, as are -B, -C, -m, -S and -d NAME: editors pass them to ispell
    #[arg(short = 'a', short_aliases = ['B', 'C', 'm', 'S'])]
    _switches: bool,

    #[arg(short = 'd', hide = true)]
    _dictionary: Option<String>,

    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.version > 0 {
            writeln!(out, "{BANNER}")?;
            return Ok(out.flush()?);
        }
        let options = self.limits.options()?.k(self.k.into());
        let mut session = Session {
            speller: Speller::new(&Model::load(&self.model)?, options),
            personal: PersonalWords::open(self.personal_path())?,
            style: if self.lists { Style::List } else { Style::Verbose },
            is_tex: self.is_tex,
            has_failed: false,
        };
        if !self.lists {
            writeln!(out, "{BANNER}")?;
        }
        session.converse(&mut io::stdin().lock(), &mut out)
    }

    fn personal_path(&self) -> Option<PathBuf> {
        self.personal.clone().or_else(|| {
            let name = self.model.file_stem()?.to_string_lossy();
            Some(std::env::home_dir()?.join(format!(".phifst_{name}")))
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// A line for every word.
    Verbose,
    /// A line for every misspelled word.
    Terse,
    /// No protocol: the misspelled words alone.
    List,
}

struct Session {
    speller: Speller,
    personal: PersonalWords,
    style: Style,
    is_tex: bool,
    has_failed: bool,
}

impl Session {
    fn converse(&mut self, input: &mut impl BufRead, out: &mut impl Write) -> Outcome {
        for number in 1.. {
            out.flush()?;
            let bytes = read_line(input).map_err(|cause| Error::io("standard input", cause))?;
            if bytes.is_empty() {
                break;
            }
            let is_command = self.style != Style::List && is_command(&bytes);
            let answer = decode(&bytes).and_then(|line| {
                if is_command { self.obey(line).map(|()| String::new()) } else { self.check(line) }
            });
            match answer {
                Ok(answer) => out.write_all(answer.as_bytes())?,
                Err(error) => {
                    complain(&error.at_line(number).in_file("standard input"));
                    self.has_failed = true;
                }
            }
            // The client waits for this even after a line that could not be checked.
            if !is_command && self.style != Style::List {
                writeln!(out)?;
            }
        }
        if self.has_failed { Err(Failure::Reported) } else { Ok(()) }
    }

    fn obey(&mut self, command: &str) -> Result<()> {
        let (sign, word) = command.split_at(1);
        match sign {
            "*" => self.personal.add(word.trim()),
            "&" => self.personal.add(&word.trim().to_lowercase()),
            "@" => self.personal.accept(word.trim()),
            "#" => self.personal.save()?,
            "!" => self.style = Style::Terse,
            "%" => self.style = Style::Verbose,
            "+" => self.is_tex = matches!(word.trim(), "" | "tex"),
            "-" => self.is_tex = false,
            _ => {}
        }
        Ok(())
    }

    /// The answers for the words of `line`. A leading `^` is no letter, and counts in the offsets.
    fn check(&mut self, line: &str) -> Result<String> {
        let (mut answers, mut bytes_done, mut chars_done) = (String::new(), 0, 0);
        for Range { start, end } in word_spans(line) {
            chars_done += line[bytes_done..start].chars().count();
            bytes_done = start;
            if self.is_tex && names_tex_command(&line[..start]) {
                continue;
            }
            let is_personal = self.personal.contains(&line[start..end]);
            if is_personal {
                answers += self.approval();
                continue;
            }
            for verdict in self.speller.check(&line[start..end])? {
                answers += &self.answer(&verdict, chars_done);
            }
        }
        Ok(answers)
    }

    fn approval(&self) -> &'static str {
        if self.style == Style::Verbose { "*\n" } else { "" }
    }

    fn answer(&self, Verdict { word, is_right }: &Verdict, chars_before: usize) -> String {
        let (input, offset) = (&word.input, chars_before + word.chars.start);
        if *is_right || self.personal.contains(input) {
            return self.approval().to_owned();
        }
        if self.style == Style::List {
            return format!("{input}\n");
        }
        let outputs = word.alternatives.iter().map(|alternative| alternative.output.as_str());
        let suggestions: Vec<&str> =
            outputs.filter(|output| output != input && fits_protocol(output)).collect();
        match suggestions.len() {
            0 => format!("# {input} {offset}\n"),
            count => format!("& {input} {count} {offset}: {}\n", suggestions.join(", ")),
        }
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

fn decode(line: &[u8]) -> Result<&str> {
    if line.len() > MAX_LINE_BYTES {
        return Err(Error::limit(format!("the line has more than {MAX_LINE_BYTES} bytes")));
    }
    let text = std::str::from_utf8(line).ok().filter(|text| !text.contains('\0'));
    text.ok_or_else(|| Error::invalid("the line is not UTF-8; have the editor send UTF-8"))
}

/// Commands get no answer. `$$ra` is Aspell's, by which clients report a chosen replacement.
fn is_command(line: &[u8]) -> bool {
    line.first().is_some_and(|sign| b"*&@#!%+-~".contains(sign)) || line.starts_with(b"$$ra")
}

/// Whether a word after `before` is the name of a command; `\\` is a command of its own.
fn names_tex_command(before: &str) -> bool {
    before.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// The protocol has no escapes, so some outputs would be read as several, or as another answer.
fn fits_protocol(suggestion: &str) -> bool {
    !suggestion.is_empty() && !suggestion.contains(|sign: char| sign == ',' || sign.is_control())
}
