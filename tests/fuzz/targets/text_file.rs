//! The readers of word lists, rules, patterns, running text, manifests, pairs and CoNLL-U.

#![no_main]

use std::sync::LazyLock;

use tempfile::TempDir;

#[expect(dead_code, reason = "each target uses one of the checks")]
#[path = "../../formats/fuzz_checks.rs"]
mod checks;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    checks::read_text(FOLDER.path(), bytes);
});
