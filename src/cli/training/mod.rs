//! The commands that learn from pairs, and score against them.

mod eval;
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
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Train(arguments) => arguments.run(),
            Self::Eval(arguments) => arguments.run(),
        }
    }
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct PairArguments {
    /// The columns of the pairs, counted from 1, if the file does not make them clear
    #[arg(long, value_name = "SOURCE,TARGET[,COUNT]")]
    pub(super) columns: Option<Columns>,

    /// Encoding of the files if it is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<Encoding>,
}

impl PairArguments {
    /// Reads a file of pairs, and says which of its lines gave none.
    pub(super) fn read(&self, path: &Path) -> Result<Pairs> {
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
