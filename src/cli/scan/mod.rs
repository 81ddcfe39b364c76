//! `phifst scan`.

mod characters;
mod lines;

use std::fs::File;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::outcome::{Failure, Outcome, complain, warn};
use super::tsv::Field;
use crate::formats::Encoding;
use crate::formats::text::is_utf8_file;
use crate::{Error, Match, Model, Options, ScanOptions, Scanner, Status};
use characters::CharacterReader;
use lines::{Event, LineScanner};

const STANDARD_INPUT: &str = "(standard input)";

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Find the spans of texts that a model accepts
    #[command(
        after_help = "Each match is printed as [FILE:]LINE:BYTE:SPAN, as by grep -nbo, then a \
                            tab, the output, a tab and the cost."
    )]
    Scan(Arguments),
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    /// The texts; without any, or for -, standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Only spans with no letter, digit or underscore next to them
    #[arg(short, long, alias = "word-regexp")]
    whole_words: bool,

    /// Every span, not only the best of those that overlap
    #[arg(long)]
    overlapping: bool,

    /// Only spans that cost this much or less [default: the model's]
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    max_cost: Option<f64>,

    /// Only spans that cost at most this much for each character [default: the model's]
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    max_cost_per_char: Option<f64>,

    /// Only spans of at most this many symbols [default: 256; none for a pattern set alone]
    #[arg(long, value_name = "N")]
    max_length: Option<NonZeroUsize>,

    /// Give up on a file if one symbol takes more steps; 0 for no cap [default: the model's]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Print only the number of matches in each file
    #[arg(short, long, conflicts_with_all = ["files_with_matches", "format"])]
    count: bool,

    /// Print only the names of the files that have a match
    #[arg(short = 'l', long, conflicts_with = "format")]
    files_with_matches: bool,

    /// Print the file's name even if there is only one
    #[arg(short = 'H', long)]
    with_filename: bool,

    /// How to write the matches
    #[arg(long, default_value = "grep")]
    format: Format,

    /// Encoding of the texts if it is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One match a line
    Grep,
    /// One JSON object a match
    Jsonl,
}

/// A match as JSON has it.
#[derive(Serialize)]
struct Record<'a> {
    file: &'a str,
    line: usize,
    bytes: Range<u64>,
    input: String,
    output: String,
    cost: f64,
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        let Self::Scan(arguments) = self;
        let options = arguments.options();
        let scanner = Model::load(&arguments.model)?.scanner(&options)?;
        let out = BufWriter::new(io::stdout().lock());
        Scan { arguments: &arguments, scanner, out, has_failed: false }.run()
    }
}

impl Arguments {
    fn options(&self) -> ScanOptions {
        let Self { max_cost, max_cost_per_char, max_steps, .. } = *self;
        let limits = Options { max_cost, max_cost_per_char, max_steps, ..Options::new() };
        let options = ScanOptions::new().limits(limits);
        let options = options.whole_words(self.whole_words).overlapping(self.overlapping);
        self.max_length.into_iter().fold(options, |options, most| options.max_length(most.get()))
    }

    fn write_prefix(&self, out: &mut impl Write, file: &str) -> io::Result<()> {
        let names_files = self.with_filename || self.files.len() > 1;
        if names_files { write!(out, "{}:", Field(file)) } else { Ok(()) }
    }

    fn write_match(&self, out: &mut impl Write, record: &Record<'_>) -> io::Result<()> {
        if self.format == Format::Jsonl {
            serde_json::to_writer(&mut *out, record)?;
            return writeln!(out);
        }
        let Record { file, line, bytes, input, output, cost } = record;
        self.write_prefix(out, file)?;
        writeln!(out, "{line}:{}:{}\t{}\t{cost}", bytes.start, Field(input), Field(output))
    }
}

struct Scan<'a> {
    arguments: &'a Arguments,
    scanner: Scanner,
    out: BufWriter<StdoutLock<'static>>,
    has_failed: bool,
}

impl Scan<'_> {
    /// A file that fails is reported, and the others are still scanned.
    fn run(mut self) -> Outcome {
        let (files, standard_input) = (&self.arguments.files, [PathBuf::from("-")]);
        for path in if files.is_empty() { &standard_input } else { &files[..] } {
            let outcome = self.scan_path(path);
            self.out.flush()?;
            if let Err(Failure::Error(error)) = outcome {
                complain(&error);
                self.has_failed = true;
            } else {
                outcome?;
            }
        }
        if self.scanner.status() == Status::Truncated && self.arguments.max_length.is_none() {
            warn("some spans were given up for their length; raise --max-length");
        }
        if self.has_failed { Err(Failure::Reported) } else { Ok(()) }
    }

    fn scan_path(&mut self, path: &Path) -> Outcome {
        if path == Path::new("-") {
            return self.scan(io::stdin().lock(), STANDARD_INPUT, self.arguments.encoding);
        }
        let file = File::open(path).map_err(|cause| Error::io(path, cause))?;
        // Offsets need the encoding from the first byte on, so it is settled before the scan.
        let is_spared = || self.arguments.files.len() > 1 && is_utf8_file(path);
        let encoding = self.arguments.encoding.filter(|_| !is_spared());
        self.scan(file, &path.to_string_lossy(), encoding)
    }

    fn scan(&mut self, source: impl Read, file: &str, encoding: Option<Encoding>) -> Outcome {
        let Self { arguments, scanner, out, has_failed } = self;
        let mut lines = LineScanner::new(CharacterReader::new(source, encoding), scanner);
        let mut count = 0_u64;
        while let Some(events) = lines.next_events() {
            for event in events {
                match event {
                    Event::Match { .. } if arguments.files_with_matches => {
                        return Ok(writeln!(out, "{}", Field(file))?);
                    }
                    Event::Match { .. } if arguments.count => count += 1,
                    Event::Match { line, found: Match { bytes, input, output, cost, .. } } => {
                        let record = Record { file, line, bytes, input, output, cost };
                        arguments.write_match(out, &record)?;
                    }
                    Event::BadText(error) => {
                        complain(&error.in_file(file));
                        *has_failed = true;
                    }
                    Event::Failure(error) => return Err(error.in_file(file).into()),
                }
            }
            // The next read may have to wait.
            out.flush()?;
        }
        if arguments.count {
            arguments.write_prefix(out, file)?;
            writeln!(out, "{count}")?;
        }
        Ok(())
    }
}
