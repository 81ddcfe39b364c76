//! `phifst check`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Part, Stream};
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Failure, Outcome, complain};
use crate::cli::tsv::Field;
use crate::formats::{Encoding, kept_words};
use crate::prose::Report;
use crate::text::offsets::{Cursor, Position};
use crate::text::typography::Typography;
use crate::{Checker, Model, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// path:line:column: word -> suggestions
    Text,
    /// A JSON object for each wrong word
    Jsonl,
}

#[derive(clap::Args)]
#[command(after_help = "The exit status is 3 if a wrong word was found.")]
pub(in crate::cli) struct Arguments {
    /// A model file, a manifest, or a built-in's name
    model: PathBuf,

    /// The texts; without any, standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Each line is one word: judge it whole, skip nothing, and print the wrong ones alone
    #[arg(long, conflicts_with_all = ["format", "real_words"])]
    words: bool,

    /// Words and names that are right, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    keep: Vec<PathBuf>,

    /// What to write
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    /// The most suggestions for a word
    #[arg(short, value_name = "N", default_value = "3")]
    k: NonZeroUsize,

    /// Also report listed words that their neighbours speak against, such as "form" for "from"
    #[arg(long, conflicts_with = "no_context")]
    real_words: bool,

    /// Order suggestions without looking at the neighbouring words
    #[arg(long)]
    no_context: bool,

    /// Encoding of the texts and the lists if it is not Unicode
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    limits: LimitArguments,
}

/// A wrong word in a file.
#[derive(serde::Serialize)]
struct Finding<'a> {
    path: &'a str,
    /// Both are counted from 1, the column in code points.
    line: usize,
    column: usize,
    bytes: Range<usize>,
    chars: Range<usize>,
    utf16: Range<usize>,
    word: &'a str,
    suggestions: Vec<&'a str>,
}

impl Arguments {
    pub(super) fn run(mut self) -> Outcome {
        let file_count = self.paths.len().max(1) + self.keep.len();
        self.encoding = self.encoding.map(|encoding| encoding.for_files(file_count));
        let mut checker = self.checker()?.on_all_cores();
        let mut out = io::BufWriter::new(io::stdout().lock());
        let standard_input = [PathBuf::from("-")];
        let (mut has_found, mut has_failed) = (false, false);
        for path in if self.paths.is_empty() { &standard_input[..] } else { &self.paths } {
            match self.check_text(&mut checker, path, &mut has_found, &mut out) {
                Ok(()) => {}
                Err(Failure::Reported) => has_failed = true,
                Err(Failure::Error(error)) => {
                    complain(&error);
                    has_failed = true;
                }
                Err(other) => return Err(other),
            }
        }
        match (has_failed, has_found) {
            (true, _) => Err(Failure::Reported),
            (false, true) => Err(Failure::Found),
            (false, false) => Ok(()),
        }
    }

    fn checker(&self) -> Result<Checker> {
        let (options, model) = (self.limits.options()?.k(self.k.get()), Model::load(&self.model)?);
        let mut checker = Checker::new(&model)
            .options(options)
            .context(!self.no_context)
            .real_words(self.real_words);
        for path in &self.keep {
            kept_words::read(path, self.encoding)?.iter().for_each(|word| checker.add(word));
        }
        Ok(checker)
    }

    fn check_text(
        &self,
        checker: &mut Checker,
        path: &Path,
        has_found: &mut bool,
        out: &mut dyn Write,
    ) -> Outcome {
        let stream = Stream::open(Some(path), self.encoding)?;
        let stream = if self.words {
            Stream { reads_ahead: false, ..stream }
        } else {
            stream.unless_typed()
        };
        let path = path.to_string_lossy();
        checker.begin_document();
        stream.for_each_part(out, |part, out| {
            let Part::Text { passage, start } = part else { return Ok(Vec::new()) };
            if self.words {
                *has_found |= list_wrong_words(checker, passage.text, out)?;
                return Ok(Vec::new());
            }
            let (reports, mut cursor) = (checker.read(passage)?, Cursor::new(passage.text, start));
            for report in &reports {
                *has_found = true;
                Finding::new(&path, report, cursor.span(&report.word.bytes))
                    .write(self.format, out)?;
            }
            Ok(reports)
        })
    }
}

/// Tells whether there was any.
fn list_wrong_words(
    checker: &mut Checker,
    lines: &str,
    out: &mut dyn Write,
) -> Result<bool, Failure> {
    let words = lines.split(['\n', '\r']).map(|line| line.trim_start_matches('\u{feff}').trim());
    let mut has_found = false;
    for word in words.filter(|word| !word.is_empty()) {
        if !checker.has_whole(word)? {
            has_found = true;
            writeln!(out, "{word}")?;
        }
    }
    Ok(has_found)
}

impl<'a> Finding<'a> {
    fn new(
        path: &'a str,
        Report { word, .. }: &'a Report,
        Range { start, end }: Range<Position>,
    ) -> Self {
        Self {
            path,
            line: start.lines + 1,
            column: start.column + 1,
            bytes: start.bytes..end.bytes,
            chars: start.chars..end.chars,
            utf16: start.utf16..end.utf16,
            word: &word.input,
            suggestions: word.alternatives.iter().map(|one| one.output.as_str()).collect(),
        }
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        if format == Format::Jsonl {
            serde_json::to_writer(&mut *out, self)?;
            return writeln!(out);
        }
        // A word that is broken at a line's end is shown whole.
        let shown = |word: &str| Field(Typography::new(word, |_| true).letters()).to_string();
        let path = self.path.replace(char::is_control, "\u{fffd}");
        write!(out, "{path}:{}:{}: {}", self.line, self.column, shown(self.word))?;
        if !self.suggestions.is_empty() {
            let suggestions: Vec<_> = self.suggestions.iter().map(|one| shown(one)).collect();
            write!(out, " -> {}", suggestions.join(", "))?;
        }
        writeln!(out)
    }
}
