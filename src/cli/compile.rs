//! `phifst compile`.

use std::path::PathBuf;

use super::Outcome;
use super::output_file::check_output;
use crate::Model;
use crate::formats::ReadOptions;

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
        check_output(&self.output, &self.stages)?;
        let model = Model::load_or_compile(&self.stages, &self.read)?;
        Ok(model.save(&self.output)?)
    }
}
