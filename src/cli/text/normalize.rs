//! `phifst normalize`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{Part, Stream};
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Outcome, warn};
use crate::cli::tables::{Precedence, TableArguments};
use crate::cli::tsv::Field;
use crate::formats::text::TextFile;
use crate::formats::{Encoding, kept_words};
use crate::prose::{Detail, Layout, Report, spliced};
use crate::text::offsets::{Cursor, Position};
use crate::{Model, NormalizedWord, Normalizer, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The text, with its words rewritten
    Text,
    /// A line for each word: line, start, end, input, output, confidence, decision, alternatives
    Tsv,
    /// A JSON object for each word
    Jsonl,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A model file, a manifest, or a built-in's name
    model: PathBuf,

    /// The text; without it, standard input
    file: Option<PathBuf>,

    /// Each line holds one token, before any tab
    #[arg(long)]
    token_per_line: bool,

    /// What to write
    #[arg(long, value_enum, default_value = "text")]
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

    /// Encoding of the text and the exceptions if it is not Unicode; the output is UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten)]
    tables: TableArguments,
}

#[derive(serde::Serialize)]
struct Record<'a> {
    line: usize,
    #[serde(flatten)]
    word: &'a NormalizedWord,
}

impl Arguments {
    pub(super) fn run(mut self) -> Outcome {
        let file_count = 1 + self.keep.len() + self.exceptions.len();
        self.encoding = self.encoding.map(|encoding| encoding.for_files(file_count));
        let mut normalizer = self.normalizer()?.on_all_cores();
        let stream = Stream::open(self.file.as_deref(), self.encoding)?;
        self.normalize_text(&mut normalizer, stream, &mut io::BufWriter::new(io::stdout().lock()))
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

    fn normalize_text(
        &self,
        normalizer: &mut Normalizer,
        mut stream: Stream<'_>,
        out: &mut dyn Write,
    ) -> Outcome {
        stream.reads_ahead |= self.read_ahead;
        if self.token_per_line {
            stream.layout = Layout::TokenPerLine;
        }
        let detail = if self.format == Format::Text { Detail::Outputs } else { Detail::Everything };
        normalizer.begin_document();
        stream.for_each_part(out, |part, out| match part {
            Part::Text { passage, start } => {
                let reports = normalizer.read(passage, detail)?;
                self.write(passage.text, start, &reports, out)?;
                Ok(reports)
            }
            Part::Unreadable(bytes) => {
                if self.format == Format::Text {
                    out.write_all(bytes)?;
                }
                Ok(Vec::new())
            }
        })
    }

    fn write(
        &self,
        text: &str,
        start: Position,
        reports: &[Report],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let words = reports.iter().map(|report| &report.word);
        if self.format == Format::Text {
            return out.write_all(spliced(text, words).as_bytes());
        }
        let mut cursor = Cursor::new(text, start);
        for word in words {
            let Range { start, end } = cursor.span(&word.bytes);
            let (bytes, chars) = (start.bytes..end.bytes, start.chars..end.chars);
            let record = Record {
                line: start.lines + 1,
                word: &NormalizedWord { bytes, chars, ..word.clone() },
            };
            if self.format == Format::Tsv {
                record.write_tsv(out)?;
            } else {
                serde_json::to_writer(&mut *out, &record)?;
                writeln!(out)?;
            }
        }
        Ok(())
    }
}

impl Record<'_> {
    fn write_tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        let NormalizedWord { chars, input, output, confidence, decision, .. } = self.word;
        write!(
            out,
            "{}\t{}\t{}\t{}\t{}",
            self.line,
            chars.start,
            chars.end,
            Field(input),
            Field(output)
        )?;
        write!(out, "\t{confidence:.3}\t{decision}")?;
        for alternative in &self.word.alternatives {
            write!(out, "\t{}\t{:.3}", Field(&alternative.output), alternative.confidence)?;
        }
        writeln!(out)
    }
}
