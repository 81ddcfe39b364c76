//! `phifst lookup`.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Normalization;
use clap::builder::RangedU64ValueParser;
use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use super::Outcome;
use super::batch::{Answerer, Answers, WordArguments};
use super::csv::{Columns, Row};
use super::input_lattice;
use super::limits::LimitArguments;
use super::outcome::warn;
use super::tsv::Field;
use crate::formats::record::Record;
use crate::formats::text::quoted;
use crate::model::MAX_K;
use crate::{
    Candidate, Distribution, Error, Lookup, Model, Options, Result, Searcher, StageShare, Stats,
    Status, Strategy, WeighedCandidate,
};

/// How many words each thread remembers the answers to.
const CACHED_WORDS: usize = 1 << 15;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    #[command(flatten)]
    words: WordArguments,

    /// Take all strings of this acceptor together, instead of words; `<rho>` is a wild card
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["words", "explain", "probabilities", "mass", "max_cost_per_char"])]
    input_lattice: Option<PathBuf>,

    /// How many results to find for each word [default: the model's, else 1]
    #[arg(short, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_K as u64))]
    k: Option<usize>,

    /// How to write the answers
    #[arg(long, default_value = "tsv")]
    format: Format,

    /// Add each stage's string and share of the cost
    #[arg(long)]
    explain: bool,

    /// Add each result's probability given the input
    #[arg(long)]
    probabilities: bool,

    /// Give results, with their probabilities, until these add up to P
    #[arg(long, value_name = "P", value_parser = parse_mass)]
    mass: Option<f64>,

    /// Look a repeated word up again
    #[arg(long)]
    no_cache: bool,

    /// How to search; complete answers are the same
    #[arg(long, default_value = "fastest")]
    strategy: Strategy,

    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Input, output and cost, one result a line
    Tsv,
    /// The same for a spreadsheet, with a header
    Csv,
    /// One JSON object a word, with the search's status
    Jsonl,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let options = Options { k: self.k, ..self.limits.options()? };
        let options = options.strategy(self.strategy).explain(self.explain);
        let model = Model::load(&self.model)?;
        let columns = &self.csv_columns(&model);
        if self.format == Format::Csv {
            columns.write_header(&mut io::stdout())?;
        }
        if let Some(path) = &self.input_lattice {
            return answer_lattice(&model, path, &options, self.format, columns);
        }
        let cached_words = if self.no_cache { 0 } else { CACHED_WORDS };
        self.words.answer_all(|| Worker {
            searcher: model.searcher().with_cache(cached_words),
            model: &model,
            options: &options,
            probabilities: self.probabilities,
            mass: self.mass,
            format: self.format,
            columns,
        })
    }

    fn csv_columns(&self, model: &Model) -> Columns {
        let names = ["input", "output", "cost", "probability", "lattice"];
        let fixed = if self.probabilities || self.mass.is_some() { &names } else { &names[..3] };
        let stages = if self.explain { model.stage_names().count() } else { 0 };
        Columns::new(fixed, &["stage", "output", "cost"], stages)
    }
}

/// The file's name stands for the input.
fn answer_lattice(
    model: &Model,
    path: &Path,
    options: &Options,
    format: Format,
    columns: &Columns,
) -> Outcome {
    let lookup = model.lookup_lattice(&input_lattice::read(path)?, options);
    let answer = Answer::Plain(lookup.map_err(|error| error.in_file(path))?);
    let (name, mut out) = (path.display().to_string(), Vec::new());
    match format {
        Format::Tsv => answer.write_tsv(&mut out, &name)?,
        Format::Csv => answer.write_csv(&mut out, &name, columns)?,
        Format::Jsonl => write_json(&mut out, &name, Ok(&answer))?,
    }
    if format != Format::Jsonl && answer.status() == Status::Truncated {
        warn(format_args!("the search for {name} was truncated; raise --max-steps"));
    }
    Ok(io::stdout().write_all(&out)?)
}

fn parse_mass(text: &str) -> Result<f64, &'static str> {
    let mass = text.parse().ok().filter(|&mass| mass > 0.0 && mass <= 1.0);
    mass.ok_or("it must be a number above 0 and at most 1")
}

struct Worker<'a> {
    searcher: Searcher,
    model: &'a Model,
    options: &'a Options,
    probabilities: bool,
    mass: Option<f64>,
    format: Format,
    columns: &'a Columns,
}

impl Worker<'_> {
    fn write(&self, word: &str, answer: &Answer, answers: &mut Answers) -> Result<()> {
        let written = match self.format {
            Format::Tsv => answer.write_tsv(&mut answers.data, word),
            Format::Csv => answer.write_csv(&mut answers.data, word, self.columns),
            Format::Jsonl => write_json(&mut answers.data, word, Ok(answer)),
        };
        written.map_err(|cause| Error::io("standard output", cause))
    }

    /// A model that does not normalize its input cannot see past the way accents are encoded.
    fn hint_at_normalization(&mut self, word: &str) -> Option<String> {
        if word.is_ascii() || self.model.settings().text.normalization != Normalization::None {
            return None;
        }
        let forms = [
            ("composed", "nfc", word.nfc().collect::<String>()),
            ("decomposed", "nfd", word.nfd().collect()),
        ];
        let mut has_results = |text| {
            self.searcher.lookup(text, self.options).is_ok_and(|lookup| !lookup.results.is_empty())
        };
        let (kind, form, _) =
            forms.iter().find(|(_, _, text)| text != word && has_results(text))?;
        Some(format!(
            "{} has results only with its accents {kind}; set normalization = \"{form}\" in a manifest",
            quoted(word)
        ))
    }
}

impl Answerer for Worker<'_> {
    fn answer(&mut self, word: &str, answers: &mut Answers) -> Result<()> {
        let answer = match self.mass {
            Some(mass) => Answer::Weighed(self.model.covering(word, mass, self.options)?),
            None if self.probabilities => {
                Answer::Weighed(self.model.probabilities(word, self.options)?)
            }
            None => Answer::Plain(self.searcher.lookup(word, self.options)?),
        };
        if self.format != Format::Jsonl && answer.status() == Status::Truncated {
            let word = quoted(word);
            answers
                .warnings
                .push(format!("the search for {word} was truncated; raise --max-steps"));
        }
        if matches!(&answer, Answer::Plain(lookup) if lookup.results.is_empty()) {
            answers.warnings.extend(self.hint_at_normalization(word));
        }
        self.write(word, &answer, answers)
    }

    fn refuse(&mut self, word: &str, error: &Error, answers: &mut Answers) {
        // Writing to memory does not fail.
        let _ = match self.format {
            Format::Tsv => write_no_result(&mut answers.data, word),
            Format::Csv => self.columns.write(Row::default().text(word), &mut answers.data),
            Format::Jsonl => write_json(&mut answers.data, word, Err(error)),
        };
    }

    /// As the empty word it would have a speller make up a word where the file has none.
    fn answer_blank_line(&mut self, answers: &mut Answers) -> Result<()> {
        let (status, stats) = (Status::Complete, Stats::default());
        self.write("", &Answer::Plain(Lookup { results: Vec::new(), status, stats }), answers)
    }
}

fn write_json(out: &mut Vec<u8>, word: &str, answer: Result<&Answer, &Error>) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Record::new(word, answer))?;
    writeln!(out)
}

fn write_no_result(out: &mut Vec<u8>, word: &str) -> io::Result<()> {
    writeln!(out, "{}\t\tinf", Field(word))
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer {
    Plain(Lookup),
    Weighed(Distribution),
}

impl Answer {
    fn status(&self) -> Status {
        match self {
            Self::Plain(lookup) => lookup.status,
            Self::Weighed(distribution) => distribution.status,
        }
    }

    /// A word without results gets a row with nothing else in it.
    fn write_csv(&self, out: &mut Vec<u8>, word: &str, columns: &Columns) -> io::Result<()> {
        let input = || Row::default().text(word);
        let start = |result: &Candidate| input().text(&result.output).number(result.cost);
        let with_stages = |row: Row, result: &Candidate| {
            let add =
                |row: Row, it: &StageShare| row.text(&it.stage).text(&it.output).number(it.cost);
            result.stages.iter().fold(row, add)
        };
        let mut rows: Vec<Row> = match self {
            Self::Plain(lookup) => {
                lookup.results.iter().map(|it| with_stages(start(it), it)).collect()
            }
            Self::Weighed(Distribution { results, pruned, .. }) => {
                let lattice = if *pruned { "pruned" } else { "whole" };
                let row = |WeighedCandidate { candidate, probability }: &_| {
                    with_stages(start(candidate).number(probability).text(lattice), candidate)
                };
                results.iter().map(row).collect()
            }
        };
        rows.extend(rows.is_empty().then(input));
        rows.into_iter().try_for_each(|row| columns.write(row, out))
    }

    fn write_tsv(&self, out: &mut Vec<u8>, word: &str) -> io::Result<()> {
        match self {
            Self::Plain(Lookup { results, .. }) if !results.is_empty() => {
                results.iter().try_for_each(|result| write_row(out, word, result, ""))
            }
            Self::Weighed(Distribution { results, pruned, .. }) if !results.is_empty() => {
                let lattice = if *pruned { "pruned" } else { "whole" };
                results.iter().try_for_each(|result| {
                    let WeighedCandidate { candidate, probability } = result;
                    write_row(out, word, candidate, format_args!("\t{probability}\t{lattice}"))
                })
            }
            _ => write_no_result(out, word),
        }
    }
}

fn write_row(
    out: &mut Vec<u8>,
    word: &str,
    result: &Candidate,
    more: impl Display,
) -> io::Result<()> {
    write!(out, "{}\t{}\t{}{more}", Field(word), Field(&result.output), result.cost)?;
    for share in &result.stages {
        write!(out, "\t{}\t{}\t{}", Field(&share.stage), Field(&share.output), share.cost)?;
    }
    writeln!(out)
}
