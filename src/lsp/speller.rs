//! The models together, with a project's words.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::formats::text::TextFile;
use crate::project::Project;
use crate::prose::Passage;
use crate::storage::write_atomically;
use crate::{Checker, Error, Result};

/// A word is right if any of the models that can judge it has it.
pub(super) struct Speller {
    checkers: Vec<Checker>,
    pub(super) project: Option<Project>,
    /// The files that the project was read from, as they were then.
    stamps: Vec<(PathBuf, Option<(SystemTime, u64)>)>,
}

impl Speller {
    /// If the project at `root` cannot be read, the speller does without it, and `report` is told.
    pub(super) fn new(
        checkers: &[Checker],
        root: Option<&Path>,
        report: impl FnOnce(Error),
    ) -> Self {
        let project = root.and_then(|root| Project::open(root).map_err(report).ok());
        let files = match &project {
            Some(project) => project.files().collect(),
            None => root.map(Project::usual_files).map(Vec::from).unwrap_or_default(),
        };
        let with_words =
            |checker| project.iter().fold(checker, |checker, project| project.checker(checker));
        Self {
            checkers: checkers.iter().cloned().map(with_words).collect(),
            stamps: files.into_iter().map(|path| (path.clone(), stamp(&path))).collect(),
            project,
        }
    }

    /// Whether the project's files have changed since they were read.
    pub(super) fn is_outdated(&self) -> bool {
        self.stamps.iter().any(|(path, then)| stamp(path) != *then)
    }

    pub(super) fn wrong_words(&mut self, text: &str) -> Result<Vec<Range<usize>>> {
        let mut wrong = Vec::new();
        for checker in &mut self.checkers {
            checker.begin_document();
            let verdicts = checker.verdicts(Passage::whole(text))?.into_iter();
            wrong.extend(verdicts.filter(|verdict| !verdict.is_right).map(|verdict| verdict.bytes));
        }
        if self.checkers.len() == 1 {
            return Ok(wrong);
        }
        wrong.sort_by_key(|bytes| (bytes.start, bytes.end));
        wrong.dedup_by(|next, kept| next.start < kept.end);
        let mut unknown = Vec::new();
        for bytes in wrong {
            if !self.any_has(&text[bytes.clone()])? {
                unknown.push(bytes);
            }
        }
        Ok(unknown)
    }

    fn any_has(&mut self, word: &str) -> Result<bool> {
        self.checkers.iter_mut().try_fold(false, |has, checker| Ok(has || checker.has_whole(word)?))
    }

    /// The models' suggestions for the word at `bytes` of `text`, taken from each in turn.
    pub(super) fn suggestions(&mut self, text: &str, bytes: &Range<usize>) -> Result<Vec<String>> {
        let mut ranked = Vec::new();
        for checker in &mut self.checkers {
            let found = checker.check(text)?.into_iter().find(|found| found.bytes == *bytes);
            ranked.extend(found.into_iter().flat_map(|found| found.suggestions).enumerate());
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let mut suggestions = Vec::new();
        for (_, suggestion) in ranked {
            if !suggestions.contains(&suggestion) {
                suggestions.push(suggestion);
            }
        }
        Ok(suggestions)
    }
}

/// Adds a line with `word` to the list at `path`, which need not exist.
pub(super) fn add_word(path: &Path, word: &str) -> Result<()> {
    let mut list =
        if path.exists() { TextFile::open(path, None)?.text().to_owned() } else { String::new() };
    if !list.is_empty() && !list.ends_with('\n') {
        list.push('\n');
    }
    if !list.lines().any(|line| line == word) {
        write_atomically(path, format!("{list}{word}\n").as_bytes())?;
    }
    Ok(())
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
