//! The `phifst` program. Data goes to standard output and all else to standard error.

mod batch;
mod compile;
mod convert;
mod csv;
mod dictionaries;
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

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Setting, Warning, with_warning_handler};
use outcome::{Failure, Outcome};

/// Exact k-best lookup in lazy cascades of weighted finite-state transducers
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
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    crate::model::dictionary::progress::observe(dictionaries::show_progress);
    let show = |warning: Warning| outcome::warn(warning.worded(Setting::as_flag));
    let outcome = with_warning_handler(show, || run(Program::parse().command));
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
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
    }
}
