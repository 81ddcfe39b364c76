//! `phifst tagger`.

mod eval;
mod tag;
mod train;

use super::Outcome;
use crate::formats::Encoding;
use crate::tagger::Decoding;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Train, run and score a part-of-speech tagger
    #[command(subcommand)]
    Tagger(Action),
}

#[derive(clap::Subcommand)]
pub(super) enum Action {
    /// Train a tagger on tagged sentences
    Train(train::Arguments),
    /// Fill in the tags of sentences, and change nothing else
    Tag(tag::Arguments),
    /// Score a tagger against tagged sentences
    Eval(eval::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Tagger(Action::Train(arguments)) => arguments.run(),
            Self::Tagger(Action::Tag(arguments)) => arguments.run(),
            Self::Tagger(Action::Eval(arguments)) => arguments.run(),
        }
    }
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
struct TextArguments {
    /// Encoding of the sentences if it is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
struct DecodingArguments {
    /// Choose the likeliest string of tags, instead of each token's likeliest tag
    #[arg(long)]
    viterbi: bool,
}

impl DecodingArguments {
    fn decoding(&self) -> Decoding {
        if self.viterbi { Decoding::Viterbi } else { Decoding::MinimumRisk }
    }
}
