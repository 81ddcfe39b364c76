//! The `phifst` program. Data goes to standard output and all else to standard error.

mod batch;
mod compile;
mod convert;
mod csv;
mod dictionaries;
mod help;
mod info;
mod input_lattice;
mod limits;
mod lookup;
#[cfg(feature = "lsp")]
mod lsp;
mod outcome;
mod output_file;
mod scan;
mod service;
mod strategy;
mod sums;
mod tables;
#[cfg(feature = "tagger")]
mod tagger;
mod text;
mod training;
mod tsv;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{Setting, Warning, with_warning_handler};
use outcome::{Failure, Outcome};

/// Check, correct and modernize spelling with cascades of weighted finite-state transducers
#[derive(Parser)]
#[command(name = "phifst", version, after_help = EXAMPLES)]
struct Program {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  phifst check en letter.txt
  phifst normalize early-modern-en play.txt
  phifst lookup en recieve -k 3
  phifst lookup early-modern-en vnto loue heauen";

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Text(text::Command),
    /// Find the best outputs for words
    Lookup(lookup::Arguments),
    /// Compile stage files, or a manifest, into one model file
    Compile(compile::Arguments),
    /// Describe a model
    Info(info::Arguments),
    /// List the built-in models and the installed Hunspell dictionaries
    Models,
    #[command(flatten)]
    Convert(convert::Command),
    #[command(flatten)]
    Sums(sums::Command),
    #[command(flatten)]
    Training(training::Command),
    #[command(flatten)]
    Scan(scan::Command),
    #[command(flatten)]
    Service(service::Command),
    /// Check spelling in an editor, by the Language Server Protocol
    #[cfg(feature = "lsp")]
    Lsp(lsp::Arguments),
    #[cfg(feature = "tagger")]
    #[command(flatten)]
    Tagger(tagger::Command),
    #[command(flatten)]
    Help(help::Command),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    exit_status(std::env::args_os()).into()
}

/// Runs the program on `arguments`, of which the first is its name. The Python package calls this.
pub fn exit_status(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    crate::model::dictionary::progress::observe(dictionaries::show_progress);
    let show = |warning: Warning| outcome::warn(warning.worded(Setting::as_flag));
    let outcome = match Program::try_parse_from(arguments) {
        Ok(Program { command }) => with_warning_handler(show, || run(command)),
        Err(refusal) => Err(Failure::Arguments(refusal)),
    };
    let status = outcome.map_or_else(Failure::report, |()| outcome::SUCCESS);
    // Rust's runtime would do this, but another's does not. Commands report their own failed writes.
    let _ = io::stdout().flush();
    status
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Text(command) => command.run(),
        Command::Lookup(arguments) => arguments.run(),
        Command::Compile(arguments) => arguments.run(),
        Command::Info(arguments) => arguments.run(),
        Command::Models => dictionaries::list_models(),
        Command::Convert(command) => command.run(),
        Command::Sums(command) => command.run(),
        Command::Training(command) => command.run(),
        Command::Scan(command) => command.run(),
        Command::Service(command) => command.run(),
        #[cfg(feature = "lsp")]
        Command::Lsp(arguments) => arguments.run(),
        #[cfg(feature = "tagger")]
        Command::Tagger(command) => command.run(),
        Command::Help(command) => command.run(Program::command()),
    }
}
