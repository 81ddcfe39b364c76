//! The answer to a lookup or to a matcher's question.

use std::ffi::{CString, c_char};

use phifst::{Candidate, Lookup};

use crate::boundary::Outcome;
use crate::strings::terminated;

/// Outputs with their costs, the best first.
pub struct Results {
    results: Vec<(CString, Candidate)>,
    is_complete: bool,
}

impl Results {
    pub(crate) fn new(lookup: Lookup) -> Outcome<Self> {
        let with_text =
            |mut result: Candidate| Ok((terminated(std::mem::take(&mut result.output))?, result));
        let results = lookup.results.into_iter().map(with_text).collect::<Outcome<_>>()?;
        Ok(Self { results, is_complete: lookup.status == phifst::Status::Complete })
    }
}

fn get(results: Option<&Results>, index: usize) -> Option<&(CString, Candidate)> {
    results?.results.get(index)
}

/// How many results there are; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_count(results: Option<&Results>) -> usize {
    results.map_or(0, |results| results.results.len())
}

/// A result's output, valid until the results are freed; NULL if there is no such result.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_output(results: Option<&Results>, index: usize) -> *const c_char {
    get(results, index).map_or(std::ptr::null(), |(output, _)| output.as_ptr())
}

/// A result's cost; infinity if there is no such result.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_cost(results: Option<&Results>, index: usize) -> f64 {
    get(results, index).map_or(f64::INFINITY, |(_, result)| result.cost)
}

/// Whether the only result is the input itself, which some models fall back to.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_is_fallback(results: Option<&Results>) -> bool {
    get(results, 0).is_some_and(|(_, result)| result.fallback)
}

/// False if a limit truncated the search, or if the model searches approximately.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_is_complete(results: Option<&Results>) -> bool {
    results.is_some_and(|results| results.is_complete)
}

/// Frees results. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_results_free(results: Option<Box<Results>>) {
    drop(results);
}
