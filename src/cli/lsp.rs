//! `phifst lsp`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::limits::LimitArguments;
use super::outcome::Outcome;
use crate::formats::kept_words;
use crate::{Checker, Model};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Model files, manifests, or built-ins' names; a word is right if any of them has it
    #[arg(value_name = "MODEL", required = true)]
    models: Vec<PathBuf>,

    /// Words and names that are right in every project, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    keep: Vec<PathBuf>,

    /// The most suggestions for a word from each model
    #[arg(short, value_name = "N", default_value = "5")]
    k: NonZeroUsize,

    /// Some editors pass this, and it is the only transport
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let options = self.limits.options()?.k(self.k.get());
        let mut checkers = Vec::new();
        for model in &self.models {
            checkers.push(Checker::new(&Model::load(model)?).options(options.clone()));
        }
        for path in &self.keep {
            for word in kept_words::read(path, None)? {
                checkers.iter_mut().for_each(|checker| checker.add(&word));
            }
        }
        Ok(crate::lsp::serve(checkers)?)
    }
}
