//! The words that a user has taught `phifst pipe`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use hashbrown::HashMap;

use crate::formats::text::TextFile;
use crate::model::running_text::plain;
use crate::storage::write_atomically;
use crate::{Error, Result};

/// A file with one word a line, and the words that were accepted since it was read.
pub(super) struct PersonalWords {
    path: Option<PathBuf>,
    /// The accepted spellings, by their lower case.
    accepted: HashMap<String, Vec<String>>,
    unsaved: BTreeSet<String>,
}

impl PersonalWords {
    /// The file need not exist yet.
    pub(super) fn open(path: Option<PathBuf>) -> Result<Self> {
        let mut words = Self { path, accepted: HashMap::new(), unsaved: BTreeSet::new() };
        words.saved()?.iter().for_each(|word| words.accept(word));
        Ok(words)
    }

    /// Accepts `word` until the program ends.
    pub(super) fn accept(&mut self, word: &str) {
        let word = plain(word);
        self.accepted.entry(word.to_lowercase()).or_default().push(word);
    }

    /// Accepts `word`, and has it written by the next [`save`](Self::save).
    pub(super) fn add(&mut self, word: &str) {
        if !word.is_empty() {
            self.accept(word);
            self.unsaved.insert(word.to_owned());
        }
    }

    /// As in ispell, an entry in lower case stands for any case, and any entry for its capitals.
    pub(super) fn contains(&self, word: &str) -> bool {
        let word = plain(word);
        let lower = word.to_lowercase();
        let matches =
            |entry: &String| [&word, &lower].contains(&entry) || entry.to_uppercase() == word;
        self.accepted.get(&lower).is_some_and(|entries| entries.iter().any(matches))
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

    fn saved(&self) -> Result<Vec<String>> {
        let may_exist = |path: &&PathBuf| path.try_exists().unwrap_or(true);
        let Some(path) = self.path.as_ref().filter(may_exist) else { return Ok(Vec::new()) };
        let file = TextFile::open(path, None).map_err(Error::advising_utf8)?;
        let words = file.lines().map(|(_, line)| line.trim()).filter(|word| !word.is_empty());
        Ok(words.map(str::to_owned).collect())
    }
}
