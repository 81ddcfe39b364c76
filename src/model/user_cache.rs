//! Compiled models in the user's cache folder, so that only the first start pays for compiling.
//!
//! An entry is the file `NAME-KEY.phi`. The key is a hash of what the model is made from and of this
//! library's sources. The cache is only ever a shortcut: whatever goes wrong with it, the model is
//! compiled in memory and nothing is reported.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::Model;
use crate::Result;
use crate::storage::Bytes;

/// Names another folder for the cache. Set to the empty string, it turns the cache off.
const FOLDER_VARIABLE: &str = "PHIFST_CACHE";
/// Set by the build script.
const FINGERPRINT: &str = env!("PHIFST_FINGERPRINT");
/// More than one, so that two installations, such as the program and the Python package, do not
/// remove each other's entries at every start.
const ENTRIES_PER_NAME: usize = 3;
const KEY_DIGITS: usize = 16;

/// The place of one model in the cache.
pub(crate) struct CacheEntry {
    /// `None` if there is no cache.
    folder: Option<PathBuf>,
    name: String,
    key: u64,
}

impl CacheEntry {
    /// `sources` must cover all that the model is made from, except this library and its built-in
    /// files. Entries with the same `name` replace each other.
    pub(crate) fn new(name: &str, sources: impl Hash) -> Self {
        Self::in_folder(folder(), name, sources)
    }

    fn in_folder(folder: Option<PathBuf>, name: &str, sources: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (FINGERPRINT, name, sources).hash(&mut hasher);
        let name = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
        Self { folder, name, key: hasher.finish() }
    }

    /// The cached model, or else the one from `compile`, which is then stored. `open` is
    /// [`Bytes::open`] to map the file, or [`Bytes::read`]. It fails only if `compile` does.
    pub(crate) fn load_or_compile(
        &self,
        open: fn(&Path) -> Result<Bytes>,
        compile: impl FnOnce() -> Result<Model>,
    ) -> Result<Model> {
        let read = |path: &Path| Model::read(open(path)?);
        self.load_or_make(read, compile, |model, path| model.save(path))
    }

    /// The same for anything that has a file. `read` must refuse a damaged file, and `save` must
    /// write atomically.
    pub(crate) fn load_or_make<T>(
        &self,
        read: impl FnOnce(&Path) -> Result<T>,
        make: impl FnOnce() -> Result<T>,
        save: impl FnOnce(&T, &Path) -> Result<()>,
    ) -> Result<T> {
        let Some(folder) = &self.folder else { return make() };
        let path = folder.join(format!("{}-{:0KEY_DIGITS$x}.phi", self.name, self.key));
        if path.is_file()
            && let Ok(cached) = read(&path)
        {
            return Ok(cached);
        }
        let made = make()?;
        if fs::create_dir_all(folder).is_ok() && save(&made, &path).is_ok() {
            self.remove_stale_entries(folder, &path);
        }
        Ok(made)
    }

    /// Keeps `current`, and the newest of the other entries of this name.
    fn remove_stale_entries(&self, folder: &Path, current: &Path) {
        let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
        let mut others: Vec<_> =
            files.filter(|path| path != current && self.has_same_name(path)).collect();
        others.sort_by_cached_key(|path| Reverse(path.metadata().and_then(|m| m.modified()).ok()));
        for stale in others.iter().skip(ENTRIES_PER_NAME - 1) {
            // Another process may have removed it already.
            let _ = fs::remove_file(stale);
        }
    }

    fn has_same_name(&self, path: &Path) -> bool {
        let stem = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".phi"));
        stem.and_then(|stem| stem.rsplit_once('-')).is_some_and(|(name, key)| {
            name == self.name && key.len() == KEY_DIGITS && u64::from_str_radix(key, 16).is_ok()
        })
    }
}

fn folder() -> Option<PathBuf> {
    if let Some(chosen) = env::var_os(FOLDER_VARIABLE) {
        return (!chosen.is_empty()).then(|| chosen.into());
    }
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    let caches = absolute(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" })
        .or_else(|| Some(absolute("HOME")?.join(in_home)))?;
    Some(caches.join("phifst"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Lexicon;

    /// The description of the model that the entry gives, if compiling would describe it as `fresh`.
    fn load(folder: &Path, name: &str, sources: u32, fresh: &str) -> String {
        let compile = || {
            let words = Lexicon::new().words(["word"]).build()?;
            Model::builder().stage("words", words).description(fresh).build()
        };
        let entry = CacheEntry::in_folder(Some(folder.to_owned()), name, sources);
        entry.load_or_compile(Bytes::read, compile).unwrap().description().to_owned()
    }

    fn files(folder: &Path) -> Vec<PathBuf> {
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect()
    }

    #[test]
    fn a_model_is_compiled_once_for_the_same_sources() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(load(folder.path(), "a/b", 1, "first"), "first");
        assert_eq!(load(folder.path(), "a/b", 1, "second"), "first");
        assert_eq!(load(folder.path(), "a/b", 2, "third"), "third");
    }

    #[test]
    fn a_damaged_entry_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        load(folder.path(), "en", 1, "first");
        let path = files(folder.path()).remove(0);
        fs::write(&path, &fs::read(&path).unwrap()[..100]).unwrap();
        assert_eq!(load(folder.path(), "en", 1, "second"), "second");
        assert_eq!(load(folder.path(), "en", 1, "third"), "second");
    }

    #[test]
    fn a_folder_that_cannot_be_made_is_done_without() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert_eq!(load(&file.path().join("cache"), "en", 1, "first"), "first");
    }

    #[test]
    fn only_stale_entries_of_the_same_name_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("en-mine.phi"), "").unwrap();
        load(folder.path(), "en-GB", 0, "other");
        (0..10).for_each(|sources| _ = load(folder.path(), "en", sources, "kept"));
        assert_eq!(files(folder.path()).len(), ENTRIES_PER_NAME + 2);
        assert_eq!(load(folder.path(), "en", 9, "new"), "kept");
        assert_eq!(load(folder.path(), "en-GB", 0, "new"), "other");
    }
}
