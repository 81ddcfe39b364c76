//! Telling the program how far a dictionary has come. Any command that opens a model may have to
//! compile one, so this is a hook for the whole process and no argument of theirs.

use std::sync::OnceLock;

/// What is about to be done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Forms,
    Edits,
    Index,
    /// It is finished, or has failed.
    Done,
}

/// Gets the name of the dictionary.
type Observer = fn(&str, Step);

static OBSERVER: OnceLock<Observer> = OnceLock::new();

/// Only the first call counts.
#[cfg(feature = "cli")]
pub(crate) fn observe(observer: Observer) {
    let _ = OBSERVER.set(observer);
}

/// The compilation of one dictionary. Dropping it reports [`Step::Done`].
pub(super) struct Progress(pub(super) String);

impl Progress {
    pub(super) fn report(&self, step: Step) {
        if let Some(observer) = OBSERVER.get() {
            observer(&self.0, step);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.report(Step::Done);
    }
}
