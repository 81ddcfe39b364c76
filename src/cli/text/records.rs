//! What `normalize` says about each word.

use std::io::{self, Write};

use crate::NormalizedWord;
use crate::cli::tsv::Field;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// The text, with its words rewritten
    Text,
    /// A line for each word: line, start, end, input, output, confidence, decision, alternatives
    Tsv,
    /// A JSON object for each word
    Jsonl,
}

#[derive(serde::Serialize)]
pub(super) struct Record<'a> {
    /// Only where there may be several files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) path: Option<&'a str>,
    pub(super) line: usize,
    #[serde(flatten)]
    pub(super) word: &'a NormalizedWord,
}

impl Record<'_> {
    pub(super) fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        if format == Format::Tsv {
            return self.write_tsv(out);
        }
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }

    fn write_tsv(&self, out: &mut dyn Write) -> io::Result<()> {
        let NormalizedWord { chars, input, output, confidence, decision, .. } = self.word;
        self.path.iter().try_for_each(|path| write!(out, "{}\t", Field(path)))?;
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
