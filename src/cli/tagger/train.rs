//! `phifst tagger train`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Instant;

use super::{Outcome, TextArguments};
use crate::cli::outcome::warn;
use crate::cli::output_file::check_output;
use crate::formats::Encoding;
use crate::formats::text::quoted;
use crate::tagger::{Corpus, Features, Trainer};

#[derive(Clone, Copy, clap::ValueEnum)]
enum FeatureSet {
    /// Words in a window, short affixes and the word's shape
    Basic,
    /// Also longer affixes, the neighbours' endings, and the tags of similar words
    Extended,
}

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The examples: CoNLL-U, or on each line a word, a tab and a tag
    sentences: PathBuf,

    /// Tagged sentences that decide when to stop; without them, all epochs are run
    #[arg(long, value_name = "SENTENCES")]
    dev: Option<PathBuf>,

    /// The tagger file to write
    #[arg(short, long, value_name = "TAGGER")]
    output: PathBuf,

    /// The most strings of tags that get a weight [default: 256, or twice the tags if that is more]
    #[arg(long, value_name = "N")]
    budget: Option<NonZeroUsize>,

    /// The most passes over the examples [default: 30]
    #[arg(long, value_name = "N")]
    epochs: Option<NonZeroUsize>,

    /// What the tagger looks at
    #[arg(long, value_enum, value_name = "SET", default_value = "extended")]
    features: FeatureSet,

    /// The same seed and data give the same tagger
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Show no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    text: TextArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let began = Instant::now();
        check_output(&self.output, self.dev.iter().chain([&self.sentences]))?;
        let corpus = Corpus::read(&self.sentences, self.encoding())?;
        let trainer = self.trainer()?;
        if let Some((word, tag)) = corpus.tokens().next() {
            let (sentences, tokens) = (corpus.sentence_count(), corpus.tokens().count());
            self.say(format_args!(
                "read {sentences} sentences with {tokens} tokens; the first is {} with the tag {}",
                quoted(word),
                quoted(tag)
            ));
        }

        let mut kept_epoch = 0;
        let tagger = trainer.train_with_progress(&corpus, |progress| {
            if progress.is_best {
                kept_epoch = progress.epoch;
            }
            self.say(format_args!("{progress}"));
            ControlFlow::Continue(())
        })?;
        tagger.save(&self.output)?;

        let (tags, contexts) = (tagger.tags().len(), tagger.contexts().count());
        if tags > contexts + 1 {
            warn(format_args!(
                "the {} rarest tags cannot be told apart; a budget of {tags} would hold all",
                tags - contexts
            ));
        }
        self.say(format_args!(
            "wrote {} in {:.1} s: epoch {kept_epoch}, {tags} tags, {contexts} contexts",
            self.output.display(),
            began.elapsed().as_secs_f64()
        ));
        Ok(())
    }

    fn encoding(&self) -> Option<Encoding> {
        self.text.encoding.map(|encoding| encoding.for_files(1 + self.dev.iter().len()))
    }

    fn trainer(&self) -> crate::Result<Trainer> {
        let mut trainer = Trainer::new().seed(self.seed).features(match self.features {
            FeatureSet::Basic => Features::Basic,
            FeatureSet::Extended => Features::Extended,
        });
        if let Some(budget) = self.budget {
            trainer = trainer.budget(budget.get());
        }
        if let Some(epochs) = self.epochs {
            trainer = trainer.epochs(epochs.get());
        }
        if let Some(dev) = &self.dev {
            trainer = trainer.dev(Corpus::read(dev, self.encoding())?);
        }
        Ok(trainer)
    }

    fn say(&self, message: std::fmt::Arguments) {
        if !self.quiet {
            // Training goes on if nobody listens.
            let _ = writeln!(io::stderr(), "{message}");
        }
    }
}
