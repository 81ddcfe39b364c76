//! OpenFst's binary files.

mod archive;
mod body;
mod header;
mod read;
#[cfg(feature = "cli")]
mod write;

pub(super) use archive::{is_archive, read_archive};
pub(super) use header::MAGIC;
pub(super) use read::{Tables, read};
#[cfg(feature = "cli")]
pub(crate) use write::write;
