//! `phifst train`.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::examples::read_examples;
use super::{Outcome, PairArguments};
use crate::Result;
use crate::cli::output_file::check_output;
use crate::cli::tables::Precedence;
use crate::formats::Encoding;
use crate::train::{Pairs, Trained, Trainer};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The examples: on each line a word and what it should become
    pairs: PathBuf,

    /// The examples are whole lines: the original, a tab, and its modernization
    #[arg(long)]
    parallel: bool,

    /// Running text in the target language, to learn context and words from; may be repeated
    #[arg(long, value_name = "FILE")]
    text: Vec<PathBuf>,

    /// The language of the targets, such as tr or de-AT, for its capitals and for xml:lang
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    /// Words of the target language, with or without counts, or a Hunspell dictionary; may be repeated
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
        check_output(&self.output, self.inputs())?;
        let pairs = self.examples(&self.pairs, Precedence::Main)?;
        let trainer = self.trainer()?;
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
        let trained = trained?;
        trained.model.save(&self.output)?;
        self.summarize(&trained);
        self.say(&format!(
            "wrote {} in {:.1} s",
            self.output.display(),
            began.elapsed().as_secs_f64()
        ));
        Ok(())
    }

    fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.lexicon.iter().chain(&self.text).chain(&self.dev).chain([&self.pairs])
    }

    fn encoding(&self) -> Option<Encoding> {
        self.format.encoding.map(|encoding| encoding.for_files(self.inputs().count()))
    }

    fn examples(&self, path: &Path, precedence: Precedence) -> Result<Pairs> {
        read_examples(&self.format.tables, path, precedence, self.encoding(), self.parallel)
    }

    fn trainer(&self) -> Result<Trainer> {
        let mut trainer = self.language.iter().fold(Trainer::new(), Trainer::language);
        for list in &self.lexicon {
            trainer =
                self.format.tables.read(list, Precedence::Apart, self.encoding(), |options| {
                    trainer.read_words_with(list, options)
                })?;
        }
        for text in &self.text {
            trainer = trainer.read_text(text, self.encoding())?;
        }
        if let Some(dev) = &self.dev {
            trainer = trainer.dev(self.examples(dev, Precedence::Alike)?);
        }
        Ok(trainer)
    }

    fn summarize(&self, trained: &Trained) {
        self.say(&match (trained.tuning_pairs, trained.tuning_pairs_right) {
            (0, _) => "the pairs are too few to tune on".to_owned(),
            (all, right) => format!("tuned on {all} unseen words, of which it gets {right} right"),
        });
        if !trained.pairs_are_text {
            self.say(match trained.model.has_context() {
                true => {
                    "the pairs are a list or a very short text, so context comes from --text alone"
                }
                false => "the pairs are a list or a very short text, so context needs --text",
            });
        }
        if let all @ 1.. = trained.running_words {
            let (right, alone) = (trained.running_words_right, trained.running_words_right_alone);
            self.say(&format!(
                "tuned context on {all} running words, of which it gets {right} right ({alone} without)"
            ));
        }
    }

    fn say(&self, message: &str) {
        if !self.quiet {
            // Training goes on if nobody listens.
            let _ = writeln!(io::stderr(), "{message}");
        }
    }
}
