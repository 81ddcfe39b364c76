//! Doubts about a file that do not stop it from being read.
//!
//! Readers lie deep below the calls that open files, and many kinds of value come out of them. So
//! a warning is not part of a result: it goes to the handler of the thread that reads.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::{Error, Result, Setting};

/// Something that a reader left out or had to assume. See [`with_warning_handler`].
#[derive(Clone, Debug)]
pub struct Warning(Error);

impl Warning {
    /// The file that it is about, as the caller named it.
    pub fn file(&self) -> Option<&str> {
        self.0.file()
    }

    /// The line that it is about, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line()
    }

    /// The same warning with its options spelled by `spell`, as in [`Error::worded`].
    #[must_use]
    pub fn worded(self, spell: impl Fn(&Setting) -> String) -> Self {
        Self(self.0.worded(spell))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

type Handler = Rc<dyn Fn(Warning)>;

thread_local! {
    static HANDLER: RefCell<Option<Handler>> = const { RefCell::new(None) };
}

/// Does `work`, and passes `handler` each warning about the files that it reads on this thread.
/// Without a handler, warnings are dropped.
///
/// ```no_run
/// let load = || phifst::Model::load("model.toml");
/// let model = phifst::with_warning_handler(|warning| eprintln!("{warning}"), load)?;
/// # Ok::<(), phifst::Error>(())
/// ```
pub fn with_warning_handler<T>(handler: impl Fn(Warning) + 'static, work: impl FnOnce() -> T) -> T {
    /// Puts the outer handler back, also after a panic.
    struct Restore(Option<Handler>);

    impl Drop for Restore {
        fn drop(&mut self) {
            HANDLER.set(self.0.take());
        }
    }

    let _restore = Restore(HANDLER.replace(Some(Rc::new(handler))));
    work()
}

/// Reports `doubt`, and lets the work go on.
pub(crate) fn warn(doubt: Error) {
    if let Some(handler) = HANDLER.with_borrow(Clone::clone) {
        handler(Warning(doubt));
    }
}

/// Does `work`, and holds back its warnings.
pub(crate) fn withheld<T>(work: impl FnOnce() -> T) -> (T, Vec<Error>) {
    let doubts = Rc::new(RefCell::new(Vec::new()));
    let kept = Rc::clone(&doubts);
    let outcome = with_warning_handler(move |warning| kept.borrow_mut().push(warning.0), work);
    (outcome, doubts.take())
}

/// Does `work`, and passes its warnings and its error through `amend`, which may name their file
/// or word their advice.
pub(crate) fn amending<T>(
    amend: impl Fn(Error) -> Error,
    work: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let (outcome, doubts) = withheld(work);
    doubts.into_iter().map(&amend).for_each(warn);
    outcome.map_err(amend)
}
