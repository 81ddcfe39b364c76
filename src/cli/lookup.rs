//! `phifst lookup`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use serde::Serialize;

use super::Outcome;
use super::batch::{Answerer, Answers, WordArguments};
use super::limits::LimitArguments;
use super::tsv::Field;
use crate::formats::text::quoted;
use crate::model::MAX_K;
use crate::{Error, Lookup, Model, Options, Result, Searcher, Status, Strategy};

/// How many words each thread remembers the answers to.
const CACHED_WORDS: usize = 1 << 15;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    #[command(flatten)]
    words: WordArguments,

    /// How many results to find for each word [default: the model's, else 1]
    #[arg(short, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_K as u64))]
    k: Option<usize>,

    /// How to write the answers
    #[arg(long, default_value = "tsv")]
    format: Format,

    /// Add each stage's string and share of the cost
    #[arg(long)]
    explain: bool,

    /// Look a repeated word up again
    #[arg(long)]
    no_cache: bool,

    /// How to search; the answers are the same
    #[arg(long, default_value = "fastest")]
    strategy: Strategy,

    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Input, output and cost, one result a line
    Tsv,
    /// One JSON object a word, with the search's status
    Jsonl,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let options = Options { k: self.k, ..self.limits.options()? };
        let options = options.strategy(self.strategy).explain(self.explain);
        let model = Model::load(&self.model)?;
        let cached_words = if self.no_cache { 0 } else { CACHED_WORDS };
        self.words.answer_all(|| Worker {
            searcher: model.searcher().with_cache(cached_words),
            options: &options,
            format: self.format,
        })
    }
}

struct Worker<'a> {
    searcher: Searcher,
    options: &'a Options,
    format: Format,
}

/// A word with its answer, as JSON has it.
#[derive(Serialize)]
struct Record<'a, Answer> {
    input: &'a str,
    #[serde(flatten)]
    answer: Answer,
}

impl Answerer for Worker<'_> {
    fn answer(&mut self, word: &str, answers: &mut Answers) -> Result<()> {
        let lookup = self.searcher.lookup(word, self.options)?;
        if self.format == Format::Tsv && lookup.status == Status::Truncated {
            let word = quoted(word);
            answers
                .warnings
                .push(format!("the search for {word} was truncated; raise --max-steps"));
        }
        let written = match self.format {
            Format::Tsv => write_tsv(&mut answers.data, word, &lookup),
            Format::Jsonl => write_json(&mut answers.data, word, &lookup),
        };
        written.map_err(|cause| Error::io("standard output", cause))
    }

    fn refuse(&mut self, word: &str, error: &Error, answers: &mut Answers) {
        let refusal =
            serde_json::json!({ "results": [], "status": "error", "error": error.to_string() });
        // Writing to memory does not fail.
        let _ = match self.format {
            Format::Tsv => write_no_result(&mut answers.data, word),
            Format::Jsonl => write_json(&mut answers.data, word, refusal),
        };
    }
}

fn write_json(out: &mut Vec<u8>, input: &str, answer: impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Record { input, answer })?;
    writeln!(out)
}

fn write_no_result(out: &mut Vec<u8>, word: &str) -> io::Result<()> {
    writeln!(out, "{}\t\tinf", Field(word))
}

fn write_tsv(out: &mut Vec<u8>, word: &str, lookup: &Lookup) -> io::Result<()> {
    if lookup.results.is_empty() {
        return write_no_result(out, word);
    }
    for result in &lookup.results {
        write!(out, "{}\t{}\t{}", Field(word), Field(&result.output), result.cost)?;
        for share in &result.stages {
            write!(out, "\t{}\t{}\t{}", Field(&share.stage), Field(&share.output), share.cost)?;
        }
        writeln!(out)?;
    }
    Ok(())
}
