//! `phifst eval`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::examples::read_examples;
use super::{Outcome, PairArguments};
use crate::Model;
use crate::cli::limits::LimitArguments;
use crate::cli::tables::Precedence;
use crate::train::{Confusion, Evaluation, evaluate, evaluate_without_context};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Tables to read
    Text,
    /// One object, with fractions in place of percentages
    Json,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A model file, a manifest, or a built-in's name
    model: PathBuf,

    /// On each line a word and what it should become
    pairs: PathBuf,

    /// Also report how often the target is among this many results
    #[arg(short, value_name = "N", default_value = "5")]
    k: NonZeroUsize,

    /// How many of the commonest confusions to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    confusions: usize,

    /// The file has whole lines: the original, a tab, and its modernization
    #[arg(long)]
    parallel: bool,

    /// Take the words one by one, even if the model has context
    #[arg(long)]
    no_context: bool,

    /// Show how often the changes of each confidence are right
    #[arg(long)]
    calibration: bool,

    /// How to write the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten, next_help_heading = None)]
    pair_format: PairArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let options = self.limits.options()?.k(self.k.get());
        let (model, PairArguments { encoding, tables }) =
            (Model::load(&self.model)?, &self.pair_format);
        let pairs = read_examples(tables, &self.pairs, Precedence::Main, *encoding, self.parallel)?;
        let evaluate = if self.no_context { evaluate_without_context } else { evaluate };
        let mut evaluation = evaluate(&model, &pairs, &options)?;
        evaluation.word_confusions.truncate(self.confusions);
        evaluation.letter_confusions.truncate(self.confusions);
        let mut out = io::BufWriter::new(io::stdout().lock());
        match self.format {
            Format::Text => {
                write_tables(&evaluation, &mut out)?;
                if self.calibration {
                    write_calibration(&evaluation, &mut out)?;
                }
            }
            Format::Json => {
                serde_json::to_writer_pretty(&mut out, &evaluation).map_err(io::Error::from)?;
                writeln!(out)?;
            }
        }
        Ok(out.flush()?)
    }
}

fn write_tables(evaluation: &Evaluation, out: &mut impl Write) -> io::Result<()> {
    let percent = |share: f64| format!("{:.2}%", 100.0 * share);
    let top = format!("top {}", evaluation.k);
    writeln!(
        out,
        "{:6}{:>10}{:>10}{top:>10}{:>10}{:>10}",
        "", "pairs", "accuracy", "CER", "identity"
    )?;
    for (name, scores) in
        [("all", Some(evaluation.all)), ("seen", evaluation.seen), ("unseen", evaluation.unseen)]
    {
        let Some(scores) = scores else { continue };
        write!(out, "{name:6}{:>10}", scores.pairs)?;
        for share in
            [scores.accuracy, scores.accuracy_at_k, scores.character_error_rate, scores.identity]
        {
            write!(out, "{:>10}", percent(share))?;
        }
        writeln!(out)?;
    }
    if evaluation.in_context {
        writeln!(out, "\nThe pairs were read as a text, in context.")?;
    }
    if let Some(memorization) = evaluation.memorization {
        writeln!(out, "\nRemembering the training pairs alone gives {}.", percent(memorization))?;
    }
    if evaluation.truncated > 0 {
        writeln!(out, "\nThe search was truncated for {} of the pairs.", evaluation.truncated)?;
    }
    write_confusions("Commonest wrong words", &evaluation.word_confusions, out)?;
    write_confusions("Commonest wrong letters", &evaluation.letter_confusions, out)
}

fn write_calibration(evaluation: &Evaluation, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{:>10}{:>10}{:>10}", "confidence", "changes", "right")?;
    evaluation.calibration.iter().try_for_each(|band| {
        writeln!(out, "{:>10.2}{:>10}{:>10.2}", band.confidence, band.changes, band.accuracy)
    })
}

fn write_confusions(title: &str, confusions: &[Confusion], out: &mut impl Write) -> io::Result<()> {
    if !confusions.is_empty() {
        writeln!(out, "\n{title}")?;
    }
    for Confusion { source, expected, found, count } in confusions {
        let source =
            source.as_ref().map_or(String::new(), |source| format!("{} gave ", shown(source)));
        writeln!(out, "{count:>6}  {source}{} for {}", shown(found), shown(expected))?;
    }
    Ok(())
}

/// In quotes, with control characters escaped but combining marks left on their letters.
fn shown(text: &str) -> String {
    let escaped = |letter: char| {
        if letter.is_control() { letter.escape_default().to_string() } else { letter.to_string() }
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
