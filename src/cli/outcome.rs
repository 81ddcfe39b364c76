//! How a command ends: 0 also without results, 1 for a bad file or line, 2 for bad usage,
//! and 3 if a check found something.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::{Error, ErrorKind, Setting};

pub(super) type Outcome = Result<(), Failure>;

pub(super) enum Failure {
    Error(Error),
    /// Standard output could not be written.
    Output(io::Error),
    /// The command went on past faults, which it has reported.
    Reported,
    /// A check found wrong words.
    Found,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    pub(super) fn report(self) -> ExitCode {
        match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
            Self::Output(error) => {
                warn(format_args!("cannot write the output: {error}"));
                ExitCode::FAILURE
            }
            Self::Error(error) => {
                complain(&error);
                ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
            }
            Self::Reported => ExitCode::FAILURE,
            Self::Found => ExitCode::from(3),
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
