//! The native part of the Python package. It deals in plain tuples; `python/phifst` gives them
//! names, defaults and documentation. All searching is done without the GIL.

mod checker;
mod convert;
mod documents;
mod interrupt;
mod model;
mod streams;
mod tables;
mod training;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::checker::Checker;
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::streams::{Matcher, Normalizer, Scanner};
    #[pymodule_export]
    use crate::training::{Pairs, evaluate, train};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `phifst` program, and gives its exit status.
    #[pyfunction]
    fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| phifst::cli::exit_status(arguments))
    }
}
