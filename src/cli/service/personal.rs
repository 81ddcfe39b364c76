//! The file of words that a user has taught `phifst pipe`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::formats::text::TextFile;
use crate::storage::write_atomically;
use crate::{Error, Result};

/// A file with one word a line, which need not exist yet, and the words that are to be added to it.
pub(super) struct PersonalWords {
    path: Option<PathBuf>,
    unsaved: BTreeSet<String>,
}

impl PersonalWords {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        Self { path, unsaved: BTreeSet::new() }
    }

    /// Has `word` written by the next [`save`](Self::save).
    pub(super) fn add(&mut self, word: &str) {
        if !word.is_empty() {
            self.unsaved.insert(word.to_owned());
        }
    }

    /// Reads the file again first, since another editor may have added to it.
    pub(super) fn save(&mut self) -> Result<()> {
        if self.unsaved.is_empty() {
            return Ok(());
        }
        let Some(path) = &self.path else {
            return Err(Error::usage(
                "there is no home folder to save words in; name a file with -p",
            ));
        };
        let mut words = self.saved()?;
        let new_words: Vec<_> =
            self.unsaved.iter().filter(|word| !words.contains(word)).cloned().collect();
        words.extend(new_words);
        write_atomically(path, (words.join("\n") + "\n").as_bytes())?;
        self.unsaved.clear();
        Ok(())
    }

    pub(super) fn saved(&self) -> Result<Vec<String>> {
        let may_exist = |path: &&PathBuf| path.try_exists().unwrap_or(true);
        let Some(path) = self.path.as_ref().filter(may_exist) else { return Ok(Vec::new()) };
        let file = TextFile::open(path, None).map_err(Error::advising_utf8)?;
        let words = file.lines().map(|(_, line)| line.trim()).filter(|word| !word.is_empty());
        Ok(words.map(str::to_owned).collect())
    }
}
