//! `phifst normalize`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::files::{Destination, FileArguments, Input, Opened, Printer};
use super::records::{Format, Record, csv_columns};
use super::stream::{Part, Stream};
use crate::cli::csv::Columns;
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Outcome, warn};
use crate::cli::tables::{Precedence, TableArguments};
use crate::formats::text::TextFile;
use crate::formats::{Encoding, kept_words};
use crate::prose::document::Document;
use crate::prose::{Detail, Layout, Report, spliced};
use crate::text::offsets::{Cursor, Position};
use crate::{DocumentOptions, Markup, Model, NormalizedWord, Normalizer, Result, TeiOutput};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A model file, a manifest, or a built-in's name
    model: PathBuf,

    #[command(flatten)]
    files: FileArguments,

    #[command(flatten)]
    destination: Destination,

    /// Each line holds one token, before any tab
    #[arg(long, conflicts_with_all = ["markup", "tei"])]
    token_per_line: bool,

    /// What to write
    #[arg(long, value_enum, default_value = "text", conflicts_with_all = ["in_place", "diff"])]
    format: Format,

    /// The most alternatives to list for a word
    #[arg(short, value_name = "N", default_value = "5")]
    k: NonZeroUsize,

    /// Leave a word alone unless the best result has this confidence, from 0 to 1
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    threshold: f64,

    /// Pairs that override the model; may be repeated, and the last pair for a word counts
    #[arg(long, value_name = "PAIRS")]
    exceptions: Vec<PathBuf>,

    /// Words and names to leave alone, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    keep: Vec<PathBuf>,

    /// Decide each word by itself, without the model's word model
    #[arg(long)]
    no_context: bool,

    /// From a pipe or a terminal, wait for the lines after a word, as in a file
    #[arg(long)]
    read_ahead: bool,

    /// Encoding of the text and the exceptions if it is not Unicode; plain text is printed as UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// How to write changes into XML: replace, choice or norm
    #[arg(long, value_name = "HOW", default_value = "replace", help_heading = "Markup")]
    tei: TeiOutput,

    /// With choice or norm, give each change's confidence as @cert
    #[arg(long, help_heading = "Markup")]
    cert: bool,

    /// With choice or norm, give each change this @resp
    #[arg(long, value_name = "POINTER", help_heading = "Markup")]
    resp: Option<String>,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten)]
    tables: TableArguments,
}

impl Arguments {
    pub(super) fn run(mut self) -> Outcome {
        self.encoding = self.files.shared(self.encoding, self.keep.len() + self.exceptions.len());
        let options = self.document_options();
        options.check(Markup::Xml)?;
        let normalizer = self.normalizer()?.on_all_cores();
        let inputs = self.files.inputs_for(&self.destination)?;
        let columns = &csv_columns(inputs.are_many, self.k.get());
        if self.format == Format::Csv && self.destination.is_standard_output() {
            columns.write_header(&mut io::stdout())?;
        }
        self.files.for_each(&inputs, normalizer, |normalizer, input, opened, printer| {
            let path = inputs.are_many.then_some(input.name.as_str());
            Job { arguments: &self, normalizer, input, path, columns, printer }
                .run(opened, &options)
        })
    }

    fn document_options(&self) -> DocumentOptions {
        let options = self.files.document_options(self.encoding).tei(self.tei).cert(self.cert);
        let options = self.resp.iter().fold(options, DocumentOptions::resp);
        if self.token_per_line { options.markup(Markup::Plain) } else { options }
    }

    fn normalizer(&self) -> Result<Normalizer> {
        let (options, model) = (self.limits.options()?.k(self.k.get()), Model::load(&self.model)?);
        let mut normalizer = Normalizer::new(&model)
            .options(options)
            .threshold(self.threshold)
            .context(!self.no_context);
        normalizer.check()?;
        for path in &self.keep {
            let words = kept_words::read(path, self.encoding)?;
            normalizer = words.iter().fold(normalizer, |normalizer, word| normalizer.keep(word));
        }
        self.exceptions
            .iter()
            .try_fold(normalizer, |normalizer, path| self.add_exceptions(normalizer, path))
    }

    fn add_exceptions(&self, mut normalizer: Normalizer, path: &Path) -> Result<Normalizer> {
        let name = path.display();
        // A pipe can be read only once.
        if path.is_file()
            && TextFile::open(path, self.encoding)
                .is_ok_and(|file| kept_words::looks_like_names(&file))
        {
            warn(format_args!(
                "{name}: this looks like a list of names, but each line is read as a word and its \
                 replacement; to leave names alone, use --keep"
            ));
        }
        let pairs = self.tables.read_pairs(path, Precedence::Alike, self.encoding)?;
        for (word, replacement, _) in pairs.iter() {
            if !self.token_per_line && crate::word_spans(word).next() != Some(0..word.len()) {
                warn(format_args!(
                    "{name}: {word:?} is not one word, so it can only match with --token-per-line"
                ));
            }
            normalizer = normalizer.exception(word, replacement);
        }
        Ok(normalizer)
    }
}

/// The rewriting of one input.
struct Job<'a> {
    arguments: &'a Arguments,
    normalizer: &'a mut Normalizer,
    input: &'a Input,
    /// What its records begin with.
    path: Option<&'a str>,
    columns: &'a Columns,
    printer: &'a Printer,
}

impl Job<'_> {
    fn run(mut self, opened: Opened, options: &DocumentOptions) -> Outcome {
        let Self {
            arguments: Arguments { destination, token_per_line, .. }, input, printer, ..
        } = self;
        let (markup, options) = input.options(&opened, options);
        options.check(markup)?;
        let is_printed = destination.is_standard_output();
        // Only a document keeps an encoding other than UTF-8.
        if markup != Markup::Plain || !(is_printed || *token_per_line || opened.is_utf8(&options)) {
            let document = opened.into_document(&options, true)?;
            return destination.deliver(input, printer, |out| self.write_document(document, out));
        }
        let report = |error| printer.fail(error);
        let stream = opened.into_stream(&options, &report);
        if is_printed {
            return self.write_stream(stream, &mut printer.output());
        }
        destination.deliver(input, printer, |out| self.write_stream(stream, out))
    }

    /// On standard output, all inputs share one header.
    fn begin_own_report(&self, out: &mut dyn Write) -> io::Result<()> {
        let Arguments { format, destination, .. } = self.arguments;
        let is_own = *format == Format::Csv && !destination.is_standard_output();
        if is_own { self.columns.write_header(out) } else { Ok(()) }
    }

    fn detail(&self) -> Detail {
        if self.arguments.format == Format::Text { Detail::Outputs } else { Detail::Everything }
    }

    fn write_document(&mut self, document: Document, out: &mut dyn Write) -> Outcome {
        self.begin_own_report(out)?;
        let (codec, format, detail) = (document.codec, self.arguments.format, self.detail());
        self.normalizer.rewrite_sections(document, detail, |section| {
            for warning in &section.warnings {
                self.printer.warn(format!("{}:{warning}", self.input.name));
            }
            for (Range { start, .. }, Report { word, .. }) in &section.words {
                Record { path: self.path, line: start.lines + 1, word }.write(
                    format,
                    self.columns,
                    out,
                )?;
            }
            if format == Format::Text {
                out.write_all(&codec.encode(&section.output))?;
            }
            Ok(())
        })
    }

    fn write_stream(&mut self, mut stream: Stream<'_>, out: &mut dyn Write) -> Outcome {
        self.begin_own_report(out)?;
        stream.reads_ahead |= self.arguments.read_ahead;
        if self.arguments.token_per_line {
            stream.layout = Layout::TokenPerLine;
        }
        self.normalizer.begin_document();
        stream.for_each_part(out, |part, out| match part {
            Part::Text { passage, start } => {
                let reports = self.normalizer.read(passage, self.detail())?;
                self.write_passage(passage.text, start, &reports, out)?;
                Ok(reports)
            }
            Part::Unreadable(bytes) => {
                if self.arguments.format == Format::Text {
                    out.write_all(bytes)?;
                }
                Ok(Vec::new())
            }
        })
    }

    fn write_passage(
        &self,
        text: &str,
        start: Position,
        reports: &[Report],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (words, format) = (reports.iter().map(|report| &report.word), self.arguments.format);
        if format == Format::Text {
            return out.write_all(spliced(text, words).as_bytes());
        }
        let mut cursor = Cursor::new(text, start);
        for word in words {
            let Range { start, end } = cursor.span(&word.bytes);
            let (bytes, chars) = (start.bytes..end.bytes, start.chars..end.chars);
            let word = &NormalizedWord { bytes, chars, ..word.clone() };
            Record { path: self.path, line: start.lines + 1, word }.write(
                format,
                self.columns,
                out,
            )?;
        }
        Ok(())
    }
}
