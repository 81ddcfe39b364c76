//! The one error type of the crate.

mod advice;

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

pub use advice::Setting;
pub(crate) use advice::{Advice, shell_word};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// A file, a machine or an input is malformed.
    Invalid,
    /// An input is past one of the documented limits.
    Limit,
    /// An option has a value that makes no sense, or does not fit the model.
    Usage,
    /// The answer does not exist: a cycle makes the best cost or the sum unbounded.
    Diverges,
    /// The caller asked for the work to stop.
    Stopped,
}

/// A failure, with the file (or stage) and line that caused it where those are known.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
#[error("{location}{cause}{}", advice_after_cause(.advice))]
struct Details {
    kind: ErrorKind,
    location: Location,
    cause: String,
    /// The options that would help. Only the caller knows where they can be given.
    advice: Option<Advice>,
}

fn advice_after_cause(advice: &Option<Advice>) -> String {
    advice.iter().map(|advice| format!("; {}", advice.worded(Setting::to_string))).collect()
}

/// Where a fault lies, as it is written before the cause.
#[derive(Clone, Debug, thiserror::Error)]
enum Location {
    #[error("")]
    Unknown,
    #[error("line {line}: ")]
    Line { line: usize },
    #[error("{file}: ")]
    File { file: String },
    #[error("{file}:{line}: ")]
    LineOfFile { file: String, line: usize },
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, as the caller named it.
    pub fn file(&self) -> Option<&str> {
        match &self.0.location {
            Location::File { file } | Location::LineOfFile { file, .. } => Some(file),
            Location::Unknown | Location::Line { .. } => None,
        }
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        match self.0.location {
            Location::Line { line } | Location::LineOfFile { line, .. } => Some(line),
            Location::Unknown | Location::File { .. } => None,
        }
    }

    /// The options that the message recommends.
    pub fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.0.advice.iter().flat_map(Advice::settings)
    }

    /// The same error with each of its [`settings`](Self::settings) spelled by `spell`, in the way
    /// in which your users give that option. The new words are final.
    #[must_use]
    pub fn worded(self, spell: impl Fn(&Setting) -> String) -> Self {
        self.with_final_advice(|advice| advice.worded(spell))
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details { kind, location: Location::Unknown, cause, advice: None }))
    }

    pub(crate) fn io(path: impl AsRef<Path>, cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, cause).in_file(path)
    }

    pub(crate) fn invalid(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    pub(crate) fn limit(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }

    pub(crate) fn usage(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    pub(crate) fn diverges(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Diverges, cause)
    }

    /// Fails if a caller's progress report has asked for the work to stop.
    pub(crate) fn unless_continued(answer: ControlFlow<()>) -> Result<()> {
        answer.continue_value().ok_or_else(|| Self::new(ErrorKind::Stopped, "training was stopped"))
    }

    pub(crate) fn advising(mut self, advice: impl Into<Advice>) -> Self {
        self.0.advice = Some(advice.into());
        self
    }

    /// For a caller that lacks the options, and sends its user to `phifst compile`, which has them:
    /// `reword` gets the advice with that command's flags. The new words are final.
    pub(crate) fn readvising(self, reword: impl FnOnce(&str) -> String) -> Self {
        self.with_final_advice(|advice| reword(&advice.worded(Setting::as_flag)))
    }

    fn with_final_advice(mut self, word: impl FnOnce(&Advice) -> String) -> Self {
        if let Some(advice) = self.0.advice.take() {
            self.0.cause = format!("{}; {}", self.0.cause, word(&advice));
        }
        self
    }

    /// Says in which part of a file, such as a member of an archive, the fault lies.
    pub(crate) fn in_part(mut self, part: impl fmt::Display) -> Self {
        self.0.cause = format!("{part}: {}", self.0.cause);
        self
    }

    /// For a text that is read without any options.
    pub(crate) fn advising_utf8(self) -> Self {
        self.readvising(|_| "save it as UTF-8".to_owned())
    }

    /// Names the file, unless a reader closer to the fault already has.
    pub(crate) fn in_file(mut self, path: impl AsRef<Path>) -> Self {
        let file = path.as_ref().display().to_string();
        match self.0.location {
            Location::Unknown => self.0.location = Location::File { file },
            Location::Line { line } => self.0.location = Location::LineOfFile { file, line },
            Location::File { .. } | Location::LineOfFile { .. } => {}
        }
        self
    }

    /// Names the line, unless the error already has a line or belongs to a file of its own.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if let Location::Unknown = self.0.location {
            self.0.location = Location::Line { line };
        }
        self
    }
}
