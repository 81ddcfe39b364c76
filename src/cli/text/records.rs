//! What `normalize` says about each word.

use std::io::{self, Write};

use crate::NormalizedWord;
use crate::cli::csv::{Columns, Row};
use crate::cli::tsv::Field;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    /// The text, with its words rewritten
    Text,
    /// A line for each word: line, start, end, input, output, confidence, decision, alternatives
    Tsv,
    /// The same for a spreadsheet, with a header
    Csv,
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

/// The columns of [`Format::Csv`], for words with up to `k` alternatives.
pub(super) fn csv_columns(has_paths: bool, k: usize) -> Columns {
    let names = ["path", "line", "start", "end", "input", "output", "confidence", "decision"];
    Columns::new(&names[usize::from(!has_paths)..], &["alternative", "confidence"], k)
}

impl Record<'_> {
    pub(super) fn write(
        &self,
        format: Format,
        columns: &Columns,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match format {
            Format::Tsv => self.write_tsv(out),
            Format::Csv => columns.write(self.row(), out),
            Format::Text | Format::Jsonl => {
                serde_json::to_writer(&mut *out, self)?;
                writeln!(out)
            }
        }
    }

    fn row(&self) -> Row {
        let NormalizedWord { chars, input, output, confidence, decision, .. } = self.word;
        let row = self.path.into_iter().fold(Row::default(), Row::text);
        let row = row.number(self.line).number(chars.start).number(chars.end);
        let row = row.text(input).text(output).number(format_args!("{confidence:.3}"));
        self.word.alternatives.iter().fold(row.text(&decision.to_string()), |row, alternative| {
            row.text(&alternative.output).number(format_args!("{:.3}", alternative.confidence))
        })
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
