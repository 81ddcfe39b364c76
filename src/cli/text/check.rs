//! `phifst check`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::files::{FileArguments, Input, Opened, Printer};
use super::stream::{Part, Stream};
use crate::cli::csv::{Columns, Row};
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::tsv::Field;
use crate::formats::{Encoding, kept_words};
use crate::project::Project;
use crate::text::offsets::{Cursor, Position};
use crate::text::typography::Typography;
use crate::{Checker, Markup, Model, NormalizedWord, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// path:line:column: word -> suggestions
    Text,
    /// The same for a spreadsheet, with a header
    Csv,
    /// A JSON object for each wrong word
    Jsonl,
}

#[derive(clap::Args)]
#[command(after_help = "The exit status is 3 if a wrong word was found.")]
pub(in crate::cli) struct Arguments {
    /// A model file, a manifest, or a built-in's name
    model: PathBuf,

    #[command(flatten)]
    files: FileArguments,

    /// Each line is one word: judge it whole, skip nothing, and print the wrong ones alone
    #[arg(long, conflicts_with_all = ["format", "real_words", "markup"])]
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

/// What one thread checks with.
#[derive(Clone)]
struct Checkers {
    bare: Checker,
    /// With the words of the latest file's project.
    latest: Option<(Arc<Project>, Checker)>,
}

impl Checkers {
    fn of(&mut self, project: Option<&Arc<Project>>) -> &mut Checker {
        let Some(project) = project else { return &mut self.bare };
        self.latest.take_if(|(latest, _)| !Arc::ptr_eq(latest, project));
        let with_words = || (Arc::clone(project), project.checker(self.bare.clone()));
        &mut self.latest.get_or_insert_with(with_words).1
    }
}

impl Arguments {
    pub(super) fn run(mut self) -> Outcome {
        self.encoding = self.files.shared(self.encoding, self.keep.len());
        let checkers = Checkers { bare: self.checker()?.on_all_cores(), latest: None };
        let (inputs, has_found) = (self.files.inputs_in_projects()?, AtomicBool::new(false));
        if self.format == Format::Csv {
            self.csv_columns().write_header(&mut io::stdout())?;
        }
        self.files.for_each(&inputs, checkers, |checkers, input, opened, printer| {
            self.check(checkers.of(input.project.as_ref()), input, opened, &has_found, printer)
        })?;
        if has_found.into_inner() { Err(Failure::Found) } else { Ok(()) }
    }

    fn csv_columns(&self) -> Columns {
        Columns::new(&["path", "line", "column", "word"], &["suggestion"], self.k.get())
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

    fn check(
        &self,
        checker: &mut Checker,
        input: &Input,
        opened: Opened,
        has_found: &AtomicBool,
        printer: &Printer,
    ) -> Outcome {
        let (markup, options) = input.options(&opened, &self.files.document_options(self.encoding));
        let (path, mut out) = (input.path.to_string_lossy(), printer.output());
        let columns = self.csv_columns();
        let write = |place, word: &NormalizedWord, out: &mut dyn Write| -> Outcome {
            has_found.store(true, Ordering::Relaxed);
            Ok(Finding::new(&path, word, place).write(self.format, &columns, out)?)
        };
        if markup != Markup::Plain && !self.words {
            let document = opened.into_document(&options, false)?;
            let warning =
                checker.check_sections(document, |place, word| write(place, &word, &mut out))?;
            warning.iter().for_each(|warning| printer.warn(format!("{}:{warning}", input.name)));
            return Ok(out.flush()?);
        }
        let report = |error| printer.fail(error);
        let stream = opened.into_stream(&options, &report);
        let stream = if self.words {
            Stream { reads_ahead: false, ..stream }
        } else {
            stream.unless_typed()
        };
        checker.begin_document();
        stream.for_each_part(&mut out, |part, out| {
            let Part::Text { passage, start } = part else { return Ok(Vec::new()) };
            if self.words {
                has_found
                    .fetch_or(list_wrong_words(checker, passage.text, out)?, Ordering::Relaxed);
                return Ok(Vec::new());
            }
            let (reports, mut cursor) = (checker.read(passage)?, Cursor::new(passage.text, start));
            for report in &reports {
                write(cursor.span(&report.word.bytes), &report.word, out)?;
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
    fn new(path: &'a str, word: &'a NormalizedWord, Range { start, end }: Range<Position>) -> Self {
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

    fn write(&self, format: Format, columns: &Columns, out: &mut dyn Write) -> io::Result<()> {
        if format == Format::Jsonl {
            serde_json::to_writer(&mut *out, self)?;
            return writeln!(out);
        }
        if format == Format::Csv {
            let place = Row::default().text(self.path).number(self.line).number(self.column);
            let words = [&self.word].into_iter().chain(&self.suggestions).copied();
            return columns.write(words.fold(place, Row::text), out);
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
