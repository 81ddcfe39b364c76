//! The files that are built into the library.

use crate::{Error, Result};

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../grammars/", $name)))),*]
    };
}

static MANIFESTS: [(&str, &[u8]); 2] = embedded!["en.toml", "early-modern-en.toml"];
/// What any manifest can name as `builtin:NAME`.
static FILES: [(&str, &[u8]); 13] = embedded![
    "en-words.txt",
    "en-more-words.txt",
    "en-capitals.txt",
    "en-confusions.txt",
    "en.rules",
    "en-context.ngrams",
    "early-modern-en-words.txt",
    "early-modern-en-more-words.txt",
    "early-modern-en-confusions.txt",
    "early-modern-en.rules",
    "early-modern-en-more.rules",
    "early-modern-en-letters.rules",
    "historical-de.rules"
];

pub(crate) fn model_names() -> Vec<&'static str> {
    MANIFESTS.iter().map(|(file_name, _)| model_name(file_name)).collect()
}

/// The file name and the text of a built-in model's manifest.
pub(super) fn manifest(name: &str) -> Option<(&'static str, &'static [u8])> {
    MANIFESTS.iter().copied().find(|(file_name, _)| model_name(file_name) == name)
}

pub(super) fn file(name: &str) -> Result<&'static [u8]> {
    let (_, bytes) = FILES.iter().find(|&&(known, _)| known == name).ok_or_else(|| {
        let known = FILES.map(|(known, _)| known).join(", ");
        Error::invalid(format!("there is no built-in file {name:?}; there are {known}"))
    })?;
    Ok(bytes)
}

fn model_name(file_name: &str) -> &str {
    file_name.trim_end_matches(".toml")
}
