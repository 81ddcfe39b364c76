//! The commands that learn from pairs, score against them, and apply a model to running text.

mod eval;
mod normalize;
mod train;

use std::path::Path;

use super::Outcome;
use super::outcome::warn;
use crate::Result;
use crate::formats::Encoding;
use crate::formats::pairs::{self, Columns, Pairs};
use crate::formats::text::TextFile;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Train a normalizer or a speller from pairs of words
    Train(train::Arguments),
    /// Score a model against pairs of words
    Eval(eval::Arguments),
    /// Rewrite the words of a text, and nothing else in it
    Normalize(normalize::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Train(arguments) => arguments.run(),
            Self::Eval(arguments) => arguments.run(),
            Self::Normalize(arguments) => arguments.run(),
        }
    }
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
struct PairArguments {
    /// The columns of the pairs, counted from 1, if the file does not make them clear
    #[arg(long, value_name = "SOURCE,TARGET[,COUNT]")]
    columns: Option<Columns>,

    /// Encoding of the files if it is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl PairArguments {
    /// Reads a file of pairs, and says which of its lines gave none.
    fn read(&self, path: &Path) -> Result<Pairs> {
        let pairs = pairs::read(TextFile::open(path, self.encoding)?, self.columns)?;
        if let [first, others @ ..] = pairs.skipped_lines() {
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(", and {} more", others.len())
            };
            warn(format_args!(
                "{}:{first}: skipped a line that lacks a source or a target{more}",
                path.display()
            ));
        }
        Ok(pairs)
    }
}
