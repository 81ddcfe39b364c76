//! How a command ends: 0 also without results, 1 for a bad file or line, 2 for bad usage,
//! and 3 if a check found something.

use std::fmt::Display;
use std::io::{self, Write};

use crate::{Error, ErrorKind, Setting};

pub(super) const SUCCESS: u8 = 0;
const BAD_INPUT: u8 = 1;
const BAD_USAGE: u8 = 2;
const FOUND: u8 = 3;

pub(super) type Outcome = Result<(), Failure>;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    /// The command line is wrong, or asks for help or the version.
    #[error(transparent)]
    Arguments(clap::Error),
    #[error(transparent)]
    Error(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("the command went on past faults, which it has reported")]
    Reported,
    #[error("a check found wrong words")]
    Found,
}

impl Failure {
    /// Says what has not been said yet, and gives the exit status.
    pub(super) fn report(self) -> u8 {
        match self {
            Self::Arguments(message) => {
                let _ = message.print();
                if message.use_stderr() { BAD_USAGE } else { SUCCESS }
            }
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => SUCCESS,
            Self::Output(_) => {
                warn(self);
                BAD_INPUT
            }
            Self::Error(error) => {
                complain(&error);
                if error.kind() == ErrorKind::Usage { BAD_USAGE } else { BAD_INPUT }
            }
            Self::Reported => BAD_INPUT,
            Self::Found => FOUND,
        }
    }
}

/// Reports an error, with the options that it recommends spelled as flags.
pub(super) fn complain(error: &Error) {
    warn(error.clone().worded(Setting::as_flag));
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed one.
pub(super) fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "phifst: {message}");
}
