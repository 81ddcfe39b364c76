//! Where the files that a manifest names are found.

use std::borrow::Cow;
use std::path::Path;

use serde::Deserialize;

use super::table::{BACKSLASHES, Table};
use crate::formats::Encoding;
use crate::formats::table::TableFile;
use crate::formats::text::TextFile;
use crate::{Error, ErrorKind, Result};

const BUILTIN_PREFIX: &str = "builtin:";

/// Where a manifest's relative paths start.
#[derive(Clone, Copy)]
pub(in crate::model) enum Folder<'a> {
    Disk(&'a Path),
    #[cfg(feature = "builtin")]
    Builtin,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a path in quotes, or a list of them")]
enum Paths {
    One(String),
    Many(Vec<String>),
}

impl<'a> Folder<'a> {
    pub(super) fn path(self) -> &'a Path {
        match self {
            Self::Disk(path) => path,
            #[cfg(feature = "builtin")]
            Self::Builtin => Path::new(""),
        }
    }

    /// The text files that `key` names: none if the key is absent.
    pub(super) fn take_files(
        self,
        table: &mut Table,
        key: &'static str,
        encoding: Option<Encoding>,
    ) -> Result<Vec<TextFile>> {
        take_each(table, key, encoding, |path, encoding| self.open(path, encoding))
    }

    /// The same for files of tables, which may also be workbooks.
    pub(super) fn take_tables(
        self,
        table: &mut Table,
        key: &'static str,
        encoding: Option<Encoding>,
    ) -> Result<Vec<TableFile>> {
        take_each(table, key, encoding, |path, encoding| match self {
            Self::Disk(folder) if !path.starts_with(BUILTIN_PREFIX) => {
                TableFile::open(folder.join(path), encoding).map_err(blame_manifest)
            }
            _ => self.open(path, encoding).map(TableFile::from),
        })
    }

    /// The contents of a file that is not text.
    pub(super) fn open_bytes(self, path: &str) -> Result<Cow<'static, [u8]>> {
        match (self, path.strip_prefix(BUILTIN_PREFIX)) {
            (Self::Disk(folder), None) => {
                let path = folder.join(path);
                let failed = |cause| blame_manifest(Error::io(&path, cause));
                std::fs::read(&path).map(Cow::Owned).map_err(failed)
            }
            (_, name) => builtin_bytes(name.unwrap_or(path)).map(Cow::Borrowed),
        }
    }

    fn open(self, path: &str, encoding: Option<Encoding>) -> Result<TextFile> {
        match (self, path.strip_prefix(BUILTIN_PREFIX)) {
            (_, Some(name)) => builtin_file(name),
            (Self::Disk(folder), None) => {
                TextFile::open(folder.join(path), encoding).map_err(blame_manifest)
            }
            #[cfg(feature = "builtin")]
            (Self::Builtin, None) => builtin_file(path),
        }
    }
}

fn take_each<File>(
    table: &mut Table,
    key: &'static str,
    encoding: Option<Encoding>,
    open: impl Fn(&str, Option<Encoding>) -> Result<File>,
) -> Result<Vec<File>> {
    let open_all = |paths| match paths {
        Paths::One(path) => Ok(vec![open(&path, encoding)?]),
        Paths::Many(paths) => {
            let encoding = encoding.map(|encoding| encoding.for_files(paths.len()));
            paths.iter().map(|path| open(path, encoding)).collect()
        }
    };
    Ok(table.take_with(key, open_all)?.unwrap_or_default())
}

/// A file that cannot be opened is the fault of the line that names it.
pub(super) fn blame_manifest(error: Error) -> Error {
    if error.kind() != ErrorKind::Io {
        return error;
    }
    // In "data\new.txt" TOML has made a line feed of \n.
    let is_mangled = |next: char| next.is_control() || next == '\\' && !cfg!(windows);
    match error.file().filter(|path| path.contains(is_mangled)) {
        Some(path) => Error::new(ErrorKind::Io, format!("cannot open {path:?}; {BACKSLASHES}")),
        None => Error::new(ErrorKind::Io, error),
    }
}

fn builtin_file(name: &str) -> Result<TextFile> {
    TextFile::from_bytes(format!("{BUILTIN_PREFIX}{name}"), builtin_bytes(name)?, None)
}

#[cfg(feature = "builtin")]
use crate::model::embedded::file as builtin_bytes;

#[cfg(not(feature = "builtin"))]
fn builtin_bytes(name: &str) -> Result<&'static [u8]> {
    Err(Error::invalid(format!("{BUILTIN_PREFIX}{name} needs the `builtin` feature of phifst")))
}
