//! `phifst train`.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::{Outcome, PairArguments};
use crate::cli::output_file::check_output;
use crate::cli::tables::Precedence;
use crate::train::{Trained, Trainer};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The examples: on each line a word and what it should become
    pairs: PathBuf,

    /// Words of the target language, with or without counts; may be repeated
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,

    /// Pairs to tune on; without them, some of the examples are held out in turn
    #[arg(long, value_name = "PAIRS")]
    dev: Option<PathBuf>,

    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    /// Show no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    format: PairArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let began = Instant::now();
        check_output(&self.output, self.lexicon.iter().chain(&self.dev).chain([&self.pairs]))?;
        let PairArguments { encoding, tables } = &self.format;
        let files = 1 + self.lexicon.len() + self.dev.iter().len();
        let encoding = encoding.map(|encoding| encoding.for_files(files));
        let pairs = tables.read_pairs(&self.pairs, Precedence::Main, encoding)?;
        let mut trainer = Trainer::new();
        for list in &self.lexicon {
            trainer = tables.read(list, Precedence::Apart, encoding, |options| {
                trainer.read_words_with(list, options)
            })?;
        }
        if let Some(dev) = &self.dev {
            trainer = trainer.dev(tables.read_pairs(dev, Precedence::Alike, encoding)?);
        }
        if let Some((source, target, _)) = pairs.iter().next() {
            let count = pairs.iter().len();
            self.say(&format!("read {count} pairs; the first turns {source:?} into {target:?}"));
        }

        let spinner = if self.quiet { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        spinner.enable_steady_tick(Duration::from_millis(100));
        let trained = trainer.train_with_progress(&pairs, |progress| {
            if spinner.is_hidden() {
                self.say(&progress.to_string());
            }
            spinner.set_message(progress.to_string());
            ControlFlow::Continue(())
        });
        spinner.finish_and_clear();
        let Trained { model, tuning_pairs, tuning_pairs_right } = trained?;
        model.save(&self.output)?;
        self.say(&match tuning_pairs {
            0 => "the pairs are too few to tune on".to_owned(),
            _ => format!(
                "tuned on {tuning_pairs} unseen words, of which it gets {tuning_pairs_right} right"
            ),
        });
        self.say(&format!(
            "wrote {} in {:.1} s",
            self.output.display(),
            began.elapsed().as_secs_f64()
        ));
        Ok(())
    }

    fn say(&self, message: &str) {
        if !self.quiet {
            // Training goes on if nobody listens.
            let _ = writeln!(io::stderr(), "{message}");
        }
    }
}
