//! The options and warnings of marked-up documents.

use phifst::{DocumentOptions, DocumentWarning};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::exception;

pub(crate) type WarningFields = (usize, usize, String);

pub(crate) fn warning_fields(warnings: Vec<DocumentWarning>) -> Vec<WarningFields> {
    warnings.into_iter().map(|warning| (warning.line, warning.column, warning.message)).collect()
}

/// The options that keyword arguments ask for. `None` leaves one at its default.
pub(crate) fn document_options(given: &Bound<'_, PyDict>) -> PyResult<DocumentOptions> {
    let mut options = DocumentOptions::new();
    for (name, value) in given.iter().filter(|(_, value)| !value.is_none()) {
        let names = || value.extract::<Vec<String>>().map(Vec::into_iter);
        options = match name.extract()? {
            "markup" => options.markup(parsed(&value)?),
            "skip" => names()?.fold(options, DocumentOptions::skip),
            "inline" => names()?.fold(options, DocumentOptions::inline),
            "languages" => names()?.fold(options, DocumentOptions::language),
            "tei" => options.tei(parsed(&value)?),
            "cert" => options.cert(value.extract()?),
            "resp" => options.resp(value.extract::<String>()?),
            "encoding" => options.encoding(parsed(&value)?),
            name => {
                return Err(PyTypeError::new_err(format!("unexpected keyword argument '{name}'")));
            }
        };
    }
    Ok(options)
}

fn parsed<T: std::str::FromStr<Err = phifst::Error>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.extract::<&str>()?.parse().map_err(exception)
}
