//! The options of every command that reads tables.

use std::path::Path;

use super::outcome::warn;
use crate::error::shell_word;
use crate::formats::pairs::Pairs;
use crate::formats::{Encoding, TableOptions};
use crate::warning::amending;
use crate::{Error, Result, Setting};

#[derive(clap::Args, Clone, Default)]
#[command(about = None, long_about = None, next_help_heading = "Reading tables, if they leave a doubt")]
pub(super) struct TableArguments {
    /// SOURCE,TARGET[,COUNT] for pairs or WORD[,COUNT] for a word list: numbers from 1, or names
    /// in the header. With FILE= in front, this and the next options are for that file alone
    #[arg(long, value_name = "[FILE=]COLUMNS")]
    columns: Vec<String>,

    /// Whether the first row names the columns: true or false
    #[arg(long, value_name = "[FILE=]BOOL")]
    header: Vec<String>,

    /// What stands between cells: tab, space, none, or the characters themselves
    #[arg(long, value_name = "[FILE=]MARK", allow_hyphen_values = true)]
    separator: Vec<String>,

    /// The sheet of a workbook, by its name or its number from 1
    #[arg(long, value_name = "[FILE=]SHEET")]
    sheet: Vec<String>,
}

/// What the options that name no file mean for a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precedence {
    /// They are meant for it: it is the command's main table.
    Main,
    /// They hold unless its own say otherwise: it is of the same kind as the main one.
    Alike,
    /// They do not hold: it is a word list beside pairs.
    Apart,
}

impl TableArguments {
    /// Has `read` read the table at `path`. Its advice is worded for that file.
    pub(super) fn read<T>(
        &self,
        path: &Path,
        precedence: Precedence,
        encoding: Option<Encoding>,
        read: impl FnOnce(&TableOptions) -> Result<T>,
    ) -> Result<T> {
        let value = |values: &[String]| value_for(values, path, precedence).map(str::to_owned);
        let options = TableOptions {
            encoding,
            columns: value(&self.columns),
            header: value(&self.header).map(|text| parse_header(&text)).transpose()?,
            separator: value(&self.separator),
            sheet: value(&self.sheet),
        };
        let spell = |setting: &Setting| match setting.value() {
            Some(value) if precedence != Precedence::Main && setting.name() != "encoding" => {
                let value = shell_word(&format!("{}={value}", path.display()));
                format!("--{} {value}", setting.name())
            }
            None if precedence != Precedence::Main => {
                format!("--{} {}=…", setting.name(), path.display())
            }
            _ => setting.as_flag(),
        };
        amending(|error| error.worded(spell), || read(&options))
    }

    /// Reads a file of pairs, and says which of its lines gave none.
    pub(super) fn read_pairs(
        &self,
        path: &Path,
        precedence: Precedence,
        encoding: Option<Encoding>,
    ) -> Result<Pairs> {
        let pairs =
            self.read(path, precedence, encoding, |options| Pairs::read_with(path, options))?;
        if let [first, others @ ..] = pairs.skipped_lines() {
            let more = match others.len() {
                0 => String::new(),
                count => format!(", and {count} more"),
            };
            warn(format_args!(
                "{}:{first}: skipped a line that lacks a source or a target{more}",
                path.display()
            ));
        }
        Ok(pairs)
    }
}

/// The same options for `compile`, whose `--columns` is about stage files.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
#[command(next_help_heading = "Reading the frequencies, if they leave a doubt")]
pub(super) struct FrequencyArguments {
    /// The columns, by their numbers from 1 or their names in the header
    #[arg(long, value_name = "WORD,COUNT", requires = "frequencies")]
    frequency_columns: Option<String>,

    /// Whether the first row names the columns
    #[arg(long, value_name = "BOOL", requires = "frequencies")]
    frequency_header: Option<bool>,

    /// What stands between cells: tab, space, none, or the characters themselves
    #[arg(long, value_name = "MARK", requires = "frequencies", allow_hyphen_values = true)]
    frequency_separator: Option<String>,

    /// The sheet of a workbook, by its name or its number from 1
    #[arg(long, value_name = "SHEET", requires = "frequencies")]
    frequency_sheet: Option<String>,
}

impl FrequencyArguments {
    pub(super) fn options(&self, encoding: Option<Encoding>) -> TableOptions {
        TableOptions {
            encoding,
            columns: self.frequency_columns.clone(),
            header: self.frequency_header,
            separator: self.frequency_separator.clone(),
            sheet: self.frequency_sheet.clone(),
        }
    }

    pub(super) fn advising(error: Error) -> Error {
        error.worded(|setting| match setting.name() {
            "encoding" => setting.as_flag(),
            _ => setting.as_flag().replacen("--", "--frequency-", 1),
        })
    }
}

fn value_for<'a>(values: &'a [String], path: &Path, precedence: Precedence) -> Option<&'a str> {
    let is_the_table = |file: &Path| {
        file == path || file.canonicalize().is_ok_and(|file| path.canonicalize().ok() == Some(file))
    };
    let mut latest_first = values.iter().rev();
    let own = latest_first.clone().filter_map(|value| for_a_file(value));
    let own = own.filter(|(file, _)| is_the_table(file)).map(|(_, value)| value).next();
    let general = latest_first.find(|value| for_a_file(value).is_none()).map(String::as_str);
    match precedence {
        Precedence::Main => general.or(own),
        Precedence::Alike => own.or(general),
        Precedence::Apart => own,
    }
}

/// The parts of `FILE=VALUE`. Either may hold `=` too, so the file must exist.
fn for_a_file(argument: &str) -> Option<(&Path, &str)> {
    let cuts = argument.match_indices('=').map(|(at, _)| at);
    let mut parts = cuts.map(|at| (Path::new(&argument[..at]), &argument[at + 1..]));
    parts.find(|(file, _)| file.exists())
}

fn parse_header(text: &str) -> Result<bool> {
    match text {
        "true" | "yes" => Ok(true),
        "false" | "no" => Ok(false),
        _ => Err(Error::usage(format!("--header takes true or false, not {text:?}"))),
    }
}
