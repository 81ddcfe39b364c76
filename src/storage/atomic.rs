//! Writing a file so that a reader sees the old contents or the new, never a part.
//!
//! The new contents go to a draft in the same folder, which is then renamed. On Linux the draft
//! has no name until it is complete, so a process that is killed leaves nothing behind.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// Replaces the file at `path` with `contents`. On failure the old file is untouched.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    write_atomically_with(path, |file| {
        file.write_all(contents).map_err(|cause| Error::io(path, cause))
    })
}

/// Replaces the file at `path` with what `write` writes, unless that fails.
pub(crate) fn write_atomically_with<T, E: From<Error>>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut draft = TemporaryFile::create(path)?;
    let written = write(&mut draft)?;
    draft.commit()?;
    Ok(written)
}

/// The next contents of a file. Dropping it leaves the file as it was.
struct TemporaryFile {
    file: BufWriter<File>,
    kind: Kind,
    /// As the caller named it.
    path: PathBuf,
    /// A symbolic link stays one: the file that it points to is replaced.
    target: PathBuf,
}

enum Kind {
    /// A device or a pipe is written to; renaming over it would remove it.
    Direct,
    Named(TempPath),
    #[cfg(target_os = "linux")]
    Unnamed,
}

impl TemporaryFile {
    fn create(path: &Path) -> Result<Self> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let (file, kind) = open(&target).map_err(|cause| Error::io(path, cause))?;
        Ok(Self { file: BufWriter::new(file), kind, path: path.to_owned(), target })
    }

    /// Puts the draft in the file's place.
    fn commit(self) -> Result<()> {
        let Self { file, kind, path, target } = self;
        let replace = || {
            let file = file.into_inner()?;
            let name = match kind {
                Kind::Direct => return Ok(()),
                Kind::Named(name) => file.sync_all().map(|()| name)?,
                #[cfg(target_os = "linux")]
                Kind::Unnamed => file.sync_all().and_then(|()| unnamed::link(&file, &target))?,
            };
            Ok(name.persist(&target)?)
        };
        replace().map_err(|cause| Error::io(path, cause))
    }
}

impl Write for TemporaryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn open(target: &Path) -> io::Result<(File, Kind)> {
    let existing = fs::metadata(target).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::create(target)?, Kind::Direct));
    }
    let (file, kind) = open_beside(target)?;
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    Ok((file, kind))
}

fn open_beside(target: &Path) -> io::Result<(File, Kind)> {
    #[cfg(target_os = "linux")]
    if let Some(file) = unnamed::create(target) {
        return Ok((file, Kind::Unnamed));
    }
    // `tempfile` itself would make a file that only its owner can read.
    let (file, name) = with_free_name(target, |name| File::create_new(name))?;
    Ok((file, Kind::Named(name)))
}

/// Has `make` create a file beside `target`. It is removed when its name is dropped.
fn with_free_name<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let mut names = tempfile::Builder::new();
    Ok(names.prefix(".phifst-").suffix(".tmp").make_in(folder_of(target), make)?.into_parts())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, TempPath, folder_of, io, with_free_name};

    /// `None` if the file system has no such files, or if `/proc` is not there to link them by.
    pub(super) fn create(target: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder_of(target), flags, Mode::from_raw_mode(0o666)).ok()?;
        Some(File::from(file)).filter(|file| handle(file).exists())
    }

    /// A link cannot replace a file, so the draft gets a name of its own first.
    pub(super) fn link(file: &File, target: &Path) -> io::Result<TempPath> {
        let link = |name: &Path| {
            Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
        };
        Ok(with_free_name(target, link)?.1)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<std::ffi::OsString> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name()).collect()
    }

    #[test]
    fn a_file_changes_only_when_its_draft_is_committed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        write_atomically(&path, b"old").unwrap();
        let failed = write_atomically_with(&path, |file| {
            file.write_all(&[b'x'; 100_000]).unwrap();
            Err::<(), _>(Error::invalid("no more"))
        });
        assert!(failed.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        write_atomically(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(names(folder.path()), ["file"]);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_draft_that_is_never_cleaned_up_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let mut draft = TemporaryFile::create(&folder.path().join("file")).unwrap();
        draft.write_all(&[b'x'; 100_000]).unwrap();
        // As when the process is killed.
        std::mem::forget(draft);
        assert!(names(folder.path()).is_empty());
    }
}
