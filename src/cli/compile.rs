//! `phifst compile`.

use std::path::PathBuf;

use super::Outcome;
use super::output_file::check_output;
use super::tables::FrequencyArguments;
use crate::formats::hunspell::DictionaryFiles;
use crate::formats::table::TableFile;
use crate::formats::{ReadOptions, word_list};
use crate::model::dictionary;
use crate::warning::amending;
use crate::{Error, Model, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Stage files in cascade order, or one manifest, Hunspell dictionary or built-in's name
    #[arg(value_name = "STAGE", required = true)]
    stages: Vec<PathBuf>,

    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    /// Words with their counts, by which a Hunspell dictionary ranks its suggestions
    #[arg(long, value_name = "FILE")]
    frequencies: Option<PathBuf>,

    #[command(flatten)]
    frequency_table: FrequencyArguments,

    #[command(flatten, next_help_heading = "Reading stage files")]
    read: ReadOptions,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        check_output(&self.output, self.stages.iter().chain(&self.frequencies))?;
        let dictionary = match &self.stages[..] {
            [only] => dictionary::installed::named_by(only),
            _ => None,
        };
        let model = match dictionary {
            Some(files) => self.speller(&files)?,
            None if self.frequencies.is_some() => {
                let cause =
                    "--frequencies is for one Hunspell dictionary: a .dic file with its .aff";
                return Err(Error::usage(cause).into());
            }
            None => Model::load_or_compile(&self.stages, &self.read)?,
        };
        Ok(model.save(&self.output)?)
    }

    fn speller(&self, files: &DictionaryFiles) -> Result<Model> {
        check_output(&self.output, [&files.affixes, &files.words])?;
        let encoding = self.read.encoding.filter(|_| self.frequencies.is_some());
        if self.read != (ReadOptions { encoding, ..ReadOptions::default() }) {
            return Err(Error::usage("a Hunspell dictionary says itself how it is to be read"));
        }
        let options = self.frequency_table.options(encoding);
        let counts = self.frequencies.as_ref().map(|path| {
            let file = TableFile::open(path, encoding)?;
            amending(FrequencyArguments::advising, || word_list::read(&file, &options))
        });
        dictionary::speller(files, counts.transpose()?.unwrap_or_default())
    }
}
