//! Long work that Ctrl-C can stop.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

use crate::convert::exception;

const BETWEEN_CHECKS: Duration = Duration::from_millis(50);

/// Does `work` without the GIL, and lets it ask whether to go on. It gets a thread of its own,
/// because only the calling thread can run Python's signal handlers.
pub(crate) fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(&(dyn Sync + Fn() -> ControlFlow<()>)) -> phifst::Result<T>,
) -> PyResult<T> {
    let raised = OnceLock::new();
    let may_go_on = || raised.get().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()));
    let outcome = py.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = scope.spawn(|| {
                let _dropped_at_the_end = running;
                work(&may_go_on)
            });
            while ended.recv_timeout(BETWEEN_CHECKS) == Err(RecvTimeoutError::Timeout) {
                if let Err(error) = Python::attach(|py| py.check_signals()) {
                    raised.get_or_init(|| error);
                }
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    });
    raised.into_inner().map_or_else(|| outcome.map_err(exception), Err)
}
