//! Finding dictionaries by name, in the folders where Hunspell looks.

use std::env;
use std::path::{Path, PathBuf};

use crate::formats::hunspell::DictionaryFiles;

/// Folders that are searched first, separated as in `PATH`.
const FOLDERS_VARIABLE: &str = "DICPATH";
const HOME_FOLDERS: [&str; 2] = [".local/share/hunspell", "Library/Spelling"];
const SYSTEM_FOLDERS: [&str; 6] = [
    "/usr/local/share/hunspell",
    "/usr/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/opt/homebrew/share/hunspell",
    "/Library/Spelling",
];

/// The dictionary that `path` stands for where a model or a stage is expected: it is one of the two
/// files, or else there is no such file or built-in model and it is a name.
pub(crate) fn named_by(path: &Path) -> Option<DictionaryFiles> {
    #[cfg(feature = "builtin")]
    if crate::model::embedded::model_names().into_iter().any(|name| path == Path::new(name)) {
        return None;
    }
    // Other word lists are called `.dic` too.
    match DictionaryFiles::of(path) {
        Some(files) if files.affixes.is_file() => Some(files),
        _ if path.exists() && !path.is_dir() => None,
        Some(files) => find(&files.words.with_extension("")),
        None => find(path),
    }
}

/// The dictionary called `name`, such as `de_DE` or `de-DE`, or the one whose files are `name` with
/// their endings. The current folder comes first.
pub(crate) fn find(name: &Path) -> Option<DictionaryFiles> {
    let is_bare = name.file_name() == Some(name.as_os_str());
    let others = if is_bare { folders() } else { Vec::new() };
    let underscored = name.to_str().filter(|_| is_bare).map(|name| name.replace('-', "_"));
    let names = || [name].into_iter().chain(underscored.as_deref().map(Path::new));
    let folders = [PathBuf::new()].into_iter().chain(others);
    folders.flat_map(|folder| names().map(move |name| folder.join(name))).find_map(|stem| {
        let mut words = stem.into_os_string();
        words.push(".dic");
        DictionaryFiles::of(Path::new(&words)).filter(DictionaryFiles::exist)
    })
}

/// The dictionaries in those folders, by name. Of two with one name, the one that would be used.
#[cfg(feature = "cli")]
pub(crate) fn all() -> std::collections::BTreeMap<String, DictionaryFiles> {
    let mut found = std::collections::BTreeMap::new();
    for file in folders().into_iter().flat_map(std::fs::read_dir).flatten().flatten() {
        if let Some(files) = DictionaryFiles::of(&file.path()).filter(DictionaryFiles::exist) {
            found.entry(files.name()).or_insert(files);
        }
    }
    found
}

fn folders() -> Vec<PathBuf> {
    let chosen = env::var_os(FOLDERS_VARIABLE).unwrap_or_default();
    let chosen = env::split_paths(&chosen).filter(|folder| !folder.as_os_str().is_empty());
    let own = env::home_dir().into_iter().flat_map(|home| HOME_FOLDERS.map(|it| home.join(it)));
    chosen.chain(own).chain(SYSTEM_FOLDERS.map(PathBuf::from)).collect()
}
