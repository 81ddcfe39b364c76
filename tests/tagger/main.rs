//! The tagger, as a library and as commands.

#![cfg(feature = "tagger")]

#[cfg(feature = "cli")]
mod commands;
mod stored;
mod training;

use std::path::{Path, PathBuf};

/// `tagger.tsv` has twelve made-up sentences, on which the stored taggers were trained.
fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1").join(name)
}
