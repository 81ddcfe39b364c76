//! The file of `--input-lattice`.

use std::path::Path;

use crate::formats::{ReadOptions, read_stages};
use crate::fst::Fst;
use crate::{Error, Result};

pub(super) fn read(path: &Path) -> Result<Fst> {
    let to_export =
        |advice: &str| format!("{advice} (to `phifst export`, and then use its output)");
    let file = read_stages(path, &ReadOptions::default());
    match &file.map_err(|error| error.readvising(to_export))?.stages[..] {
        [(_, input)] => Ok(input.clone()),
        _ => Err(Error::invalid("an input lattice must be one machine").in_file(path)),
    }
}
