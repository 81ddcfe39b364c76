//! The models that these tests use.

use std::fs;
use std::sync::LazyLock;

use phifst::{Checker, Model, Normalizer};
use tempfile::TempDir;

pub static ENGLISH: LazyLock<Model> = LazyLock::new(|| Model::load("en").unwrap());
pub static EARLY_MODERN: LazyLock<Model> =
    LazyLock::new(|| Model::load("early-modern-en").unwrap());

pub const EDITOR: &str = "[[stage]]\ntype = 'editor'\nmax-edits = 2\n";
pub const WORDS: &str = "[[stage]]\ntype = 'words'\nfile = 'words.txt'\n";

/// A folder with `model.toml`, and with `words.txt` from words that spaces separate.
pub fn folder(manifest: &str, words: &str, files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let words = words.replace(' ', "\n") + "\n";
    for (name, text) in [("model.toml", manifest), ("words.txt", &words)].iter().chain(files) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The model as a compiled file gives it back.
pub fn load(manifest: &str, words: &str, files: &[(&str, &str)]) -> phifst::Result<Model> {
    let model = Model::load(folder(manifest, words, files).path().join("model.toml"))?;
    Model::from_bytes(&model.to_bytes()?)
}

pub fn speller_manifest(keys: &str) -> String {
    format!("fold-case = true\n{keys}\n{EDITOR}{WORDS}")
}

pub fn speller(keys: &str, words: &str) -> Model {
    load(&speller_manifest(keys), words, &[]).unwrap()
}

pub fn rewritten(model: &Model, text: &str) -> String {
    Normalizer::new(model).rewrite(text).unwrap()
}

/// The wrong words of `text`, with spaces between them.
pub fn wrong(model: &Model, text: &str) -> String {
    let found = Checker::new(model).context(false).check(text).unwrap();
    found.into_iter().map(|found| found.word).collect::<Vec<_>>().join(" ")
}
