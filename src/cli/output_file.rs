//! The file that a command is to write.

use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// Fails before the work is done if its result would be lost, or would destroy its inputs.
pub(super) fn check_output<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<()> {
    if let Some(folder) = output.parent().filter(|folder| !folder.as_os_str().is_empty()) {
        folder.metadata().map_err(|cause| Error::io(output, cause))?;
    }
    let Ok(real) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        return Err(
            Error::usage("the output would replace a file that it is made from").in_file(output)
        );
    }
    Ok(())
}
