//! The models that are built into the library, and their files.

use std::path::Path;

use super::Model;
use super::manifest::{self, Folder};
use super::user_cache::CacheEntry;
use crate::formats::text::TextFile;
use crate::storage::Bytes;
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

pub(crate) fn names() -> Vec<&'static str> {
    MANIFESTS.iter().map(|(file_name, _)| model_name(file_name)).collect()
}

/// `None` if no built-in has this name. `open` reads its compiled form from the user's cache.
pub(crate) fn load(name: &str, open: fn(&Path) -> Result<Bytes>) -> Option<Result<Model>> {
    let &(file_name, bytes) =
        MANIFESTS.iter().find(|(file_name, _)| model_name(file_name) == name)?;
    let compile =
        || manifest::read(&TextFile::from_bytes(file_name, bytes, None)?, Folder::Builtin);
    Some(CacheEntry::new(name, ()).load_or_compile(open, compile))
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
