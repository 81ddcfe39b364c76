//! `phifst normalize`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::{Outcome, PairArguments};
use crate::cli::limits::LimitArguments;
use crate::cli::outcome::{Failure, complain, warn};
use crate::cli::tsv::Field;
use crate::formats::Encoding;
use crate::formats::text::{Line, LineReader};
use crate::{Error, ErrorKind, Model, NormalizedText, NormalizedWord, Normalizer, Result};

const BYTE_ORDER_MARK: &str = "\u{feff}";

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

    /// Encoding of the text and the exceptions if it is not Unicode; the output is UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    limits: LimitArguments,
}

/// How much of the text came before the current line.
#[derive(Clone, Copy, Default)]
struct Offset {
    bytes: usize,
    chars: usize,
}

impl Offset {
    fn after(self, text: &[u8]) -> Self {
        let chars = String::from_utf8_lossy(text).chars().count();
        Self { bytes: self.bytes + text.len(), chars: self.chars + chars }
    }

    fn shift(self, word: &mut NormalizedWord) {
        word.bytes = self.bytes + word.bytes.start..self.bytes + word.bytes.end;
        word.chars = self.chars + word.chars.start..self.chars + word.chars.end;
    }
}

#[derive(serde::Serialize)]
struct Record<'a> {
    line: usize,
    #[serde(flatten)]
    word: &'a NormalizedWord,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let mut normalizer = self.normalizer()?;
        let (name, source) = self.open()?;
        let mut source = BufReader::new(source);
        let start = source.fill_buf().map_err(|cause| Error::io(&name, cause))?;
        let mark = if start.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };

        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.format == Format::Text {
            write!(out, "{mark}")?;
        }
        let mut lines = LineReader::new(source, &name, self.encoding);
        let mut offset = Offset::default().after(mark.as_bytes());
        let mut outcome = Ok(());
        while let Some(line) = lines.next_line() {
            let done = line.and_then(|line| {
                let text = self.normalize(&mut normalizer, &line.text);
                Ok((text.map_err(|error| error.at_line(line.number).in_file(&name))?, line))
            });
            match done {
                Ok((text, line)) => {
                    self.write(text, &line, offset, &mut out)?;
                    offset = offset.after(line.text.as_bytes()).after(line.ending.as_bytes());
                }
                Err(error) if error.kind() == ErrorKind::Io || error.line().is_none() => {
                    return Err(error.into());
                }
                Err(error) => {
                    complain(&error);
                    outcome = Err(Failure::Reported);
                    if self.format == Format::Text {
                        out.write_all(lines.latest_bytes())?;
                    }
                    offset = offset.after(lines.latest_bytes());
                }
            }
            if !lines.has_buffered_line() {
                out.flush()?;
            }
        }
        out.flush()?;
        outcome
    }

    fn normalizer(&self) -> Result<Normalizer> {
        let options = self.limits.options()?.k(self.k.get());
        let mut normalizer =
            Normalizer::new(&Model::load(&self.model)?).options(options).threshold(self.threshold);
        normalizer.check()?;
        for path in &self.exceptions {
            let pairs = PairArguments { columns: None, encoding: self.encoding }.read(path)?;
            for (word, replacement, _) in pairs.iter() {
                if !self.token_per_line && crate::word_spans(word).next() != Some(0..word.len()) {
                    warn(format_args!(
                        "{}: {word:?} is not one word, so it can only match with --token-per-line",
                        path.display()
                    ));
                }
                normalizer = normalizer.exception(word, replacement);
            }
        }
        Ok(normalizer)
    }

    fn open(&self) -> Result<(String, Box<dyn Read>)> {
        let Some(path) = self.file.as_ref().filter(|path| path.as_os_str() != "-") else {
            return Ok(("standard input".to_owned(), Box::new(io::stdin().lock())));
        };
        let file = File::open(path).map_err(|cause| Error::io(path, cause))?;
        Ok((path.display().to_string(), Box::new(file)))
    }

    fn normalize(&self, normalizer: &mut Normalizer, line: &str) -> Result<NormalizedText> {
        let first_column = line.split('\t').next().unwrap_or_default();
        let end = first_column.trim_end().len();
        let token = end - first_column.trim().len()..end;
        let needs_alternatives = self.format != Format::Text;
        if self.token_per_line {
            let place = (!token.is_empty()).then(|| token.into());
            normalizer.rewrite_at(line, place, needs_alternatives)
        } else {
            normalizer.rewrite_at(line, normalizer.places(line), needs_alternatives)
        }
    }

    fn write(
        &self,
        mut text: NormalizedText,
        line: &Line,
        offset: Offset,
        out: &mut impl Write,
    ) -> io::Result<()> {
        text.words.iter_mut().for_each(|word| offset.shift(word));
        let mut records = text.words.iter().map(|word| Record { line: line.number, word });
        match self.format {
            Format::Text => write!(out, "{}{}", text.output, line.ending),
            Format::Tsv => records.try_for_each(|record| record.write_tsv(out)),
            Format::Jsonl => records.try_for_each(|record| {
                serde_json::to_writer(&mut *out, &record)?;
                writeln!(out)
            }),
        }
    }
}

impl Record<'_> {
    fn write_tsv(&self, out: &mut impl Write) -> io::Result<()> {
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
