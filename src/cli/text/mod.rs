//! The commands for running text.

mod check;
mod files;
mod normalize;
mod records;
mod stream;

pub(super) use stream::{Part, Stream};

use super::Outcome;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the misspelled words of texts, with suggestions
    Check(check::Arguments),
    /// Rewrite the words of texts, and leave all else as it is
    Normalize(normalize::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Check(arguments) => arguments.run(),
            Self::Normalize(arguments) => arguments.run(),
        }
    }
}
