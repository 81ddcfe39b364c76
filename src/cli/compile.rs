//! `phifst compile`.

use std::path::PathBuf;

use super::Outcome;
use crate::formats::ReadOptions;
use crate::{Error, Model};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Stage files in cascade order, or one manifest, or a built-in's name
    #[arg(value_name = "STAGE", required = true)]
    stages: Vec<PathBuf>,

    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    #[command(flatten, next_help_heading = "Reading stage files")]
    read: ReadOptions,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        if let Ok(output) = self.output.canonicalize()
            && self
                .stages
                .iter()
                .any(|stage| stage.canonicalize().is_ok_and(|stage| stage == output))
        {
            let error = Error::usage("the model would replace a file that it is compiled from");
            return Err(error.in_file(&self.output).into());
        }
        let model = match &self.stages[..] {
            [only] if self.read == ReadOptions::default() => Model::load(only)?,
            stages => Model::from_sources(stages, &self.read)?,
        };
        Ok(model.save(&self.output)?)
    }
}
