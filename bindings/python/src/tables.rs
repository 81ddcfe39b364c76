//! Reading files, with their warnings and their options as Python has them.

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use phifst::Setting;
use phifst::formats::{Encoding, TableOptions};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

use crate::convert::{exception, keyword};

/// The attributes of `_tables.TableFile`.
#[derive(FromPyObject)]
pub(crate) struct TableFile {
    path: PathBuf,
    encoding: Option<String>,
    /// Whether the encoding was named for other files too.
    shares_encoding: bool,
    columns: Option<String>,
    header: Option<bool>,
    separator: Option<String>,
    sheet: Option<String>,
}

impl TableFile {
    pub(crate) fn read<T: Send>(
        self,
        py: Python<'_>,
        read: impl Send + FnOnce(&Path, &TableOptions) -> phifst::Result<T>,
    ) -> PyResult<T> {
        let encoding: Option<Encoding> =
            self.encoding.as_deref().map(str::parse).transpose().map_err(exception)?;
        let shared = |encoding: Encoding| encoding.unless_utf8();
        let encoding = if self.shares_encoding { encoding.map(shared) } else { encoding };
        let options = TableOptions::new().encoding(encoding);
        let options = self.columns.into_iter().fold(options, TableOptions::columns);
        let options = self.header.into_iter().fold(options, TableOptions::header);
        let options = self.separator.into_iter().fold(options, TableOptions::separator);
        let options = self.sheet.into_iter().fold(options, TableOptions::sheet);
        reading(py, || read(&self.path, &options))
    }
}

/// Does `work` without the GIL, and issues its warnings as Python's.
pub(crate) fn reading<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce() -> phifst::Result<T>,
) -> PyResult<T> {
    /// Past the function of this package that has called, to its caller.
    const STACK_LEVEL: i32 = 2;

    let (sender, warnings) = mpsc::channel();
    // The receiver outlives the work, so sending cannot fail.
    let keep = move |warning: phifst::Warning| drop(sender.send(warning));
    let outcome = py.detach(|| phifst::with_warning_handler(keep, work));
    for warning in warnings {
        let message = CString::new(warning.worded(in_a_table).to_string().replace('\0', ""))?;
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, STACK_LEVEL)?;
    }
    outcome.map_err(|error| exception(error.worded(in_a_table)))
}

/// Manifests word their own advice, so what is left is about a table.
fn in_a_table(setting: &Setting) -> String {
    let value = if setting.value().is_none() { "=..." } else { "" };
    format!("phifst.Table(path, {}{value})", keyword(setting))
}
