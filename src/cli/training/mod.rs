//! The commands that learn from pairs, and score against them.

mod eval;
mod examples;
mod train;

use super::Outcome;
use super::tables::TableArguments;
use crate::formats::Encoding;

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
struct PairArguments {
    /// Encoding of the files that are not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    tables: TableArguments,
}
