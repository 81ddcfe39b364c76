//! Writing a file so that a reader sees the old contents or the new, never a part.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use crate::{Error, Result};

/// Replaces the file at `path` with `contents`. On failure the old file is untouched.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    replace(path, contents).map_err(|cause| Error::io(path, cause))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe is written to; renaming over it would remove it.
        return fs::write(path, contents);
    }
    // A symbolic link stays one: the file that it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = draft_beside(&target);
    let mut file = File::options().write(true).create_new(true).open(&draft)?;
    let mut finish = || {
        if let Some(metadata) = &existing {
            file.set_permissions(metadata.permissions())?;
        }
        file.write_all(contents)?;
        file.sync_all()?;
        fs::rename(&draft, &target)
    };
    finish().inspect_err(|_| {
        // The error that matters is the one being returned.
        let _ = fs::remove_file(&draft);
    })
}

fn draft_beside(target: &Path) -> PathBuf {
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    let serial = DRAFTS.fetch_add(1, Ordering::Relaxed);
    target.with_file_name(format!(".phifst-{}-{serial}.tmp", std::process::id()))
}
