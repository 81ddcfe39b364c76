//! The reader of Hunspell's dictionaries, and all that is built from one.

#![no_main]

use std::sync::LazyLock;

use tempfile::TempDir;

#[path = "../../hunspell/fuzz_checks.rs"]
mod checks;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    checks::read_dictionary(FOLDER.path(), bytes);
});
