//! Errors, limits and answers, between the two languages.

use std::path::Path;
use std::time::Duration;

use phifst::{Candidate, Error, ErrorKind, Lookup, Options, Setting, Status};
use pyo3::exceptions::{
    PyArithmeticError, PyFileNotFoundError, PyOSError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::{ThreadPool, ThreadPoolBuilder};

pub(crate) fn exception(error: Error) -> PyErr {
    let error = error.worded(keyword);
    let message = error.to_string();
    let is_missing = |file| matches!(Path::new(file).try_exists(), Ok(false));
    match error.kind() {
        ErrorKind::Io if error.file().is_some_and(is_missing) => {
            PyFileNotFoundError::new_err(message)
        }
        ErrorKind::Io => PyOSError::new_err(message),
        ErrorKind::Diverges => PyArithmeticError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// An option as a keyword argument.
pub(crate) fn keyword(setting: &Setting) -> String {
    let name = setting.name().replace('-', "_");
    match setting.value() {
        None => name,
        Some("true") => format!("{name}=True"),
        Some("false") => format!("{name}=False"),
        Some(value) => format!("{name}={value:?}"),
    }
}

/// Does `work` without the GIL.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce() -> phifst::Result<T>,
) -> PyResult<T> {
    py.detach(work).map_err(exception)
}

/// Threads for one call; 0 for one on each core. A pool that lasted would have no threads in a
/// process that `multiprocessing` has forked, and would hang there.
pub(crate) fn pool(threads: i64) -> PyResult<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(count("threads", threads)?).build();
    pool.map_err(|error| PyOSError::new_err(error.to_string()))
}

pub(crate) fn count<T: TryFrom<i64>>(name: &str, value: i64) -> PyResult<T> {
    let refusal = |_| PyValueError::new_err(format!("{name} is out of range: {value}"));
    value.try_into().map_err(refusal)
}

/// The options that keyword arguments ask for. `None` leaves a limit to the model.
pub(crate) fn options(k: Option<i64>, limits: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::new();
    if let Some(k) = k {
        options = options.k(count("k", k)?);
    }
    for (name, value) in limits.iter().filter(|(_, value)| !value.is_none()) {
        options = match name.extract()? {
            "max_cost" => options.max_cost(value.extract()?),
            "max_cost_per_char" => options.max_cost_per_char(value.extract()?),
            "beam" => options.beam(value.extract()?),
            "max_steps" => options.max_steps(count("max_steps", value.extract()?)?),
            "approximate" => options.approximate(value.extract()?),
            "timeout" => options.timeout(seconds(value.extract()?)?),
            name => {
                return Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")));
            }
        };
    }
    Ok(options)
}

fn seconds(value: f64) -> PyResult<Duration> {
    let refusal = |_| PyValueError::new_err(format!("timeout is out of range: {value}"));
    Duration::try_from_secs_f64(value).map_err(refusal)
}

pub(crate) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Complete => "complete",
        Status::Approximate => "approximate",
        _ => "truncated",
    }
}

/// The results as output, cost and whether it is a fallback; and the status.
pub(crate) type Answer = (Vec<(String, f64, bool)>, &'static str);

pub(crate) fn answer(lookup: Lookup) -> Answer {
    let fields = |result: Candidate| (result.output, result.cost, result.fallback);
    (lookup.results.into_iter().map(fields).collect(), status_name(lookup.status))
}
