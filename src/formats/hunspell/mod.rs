//! Hunspell's dictionaries: an affix file and a word list, as hunspell(5) describes them.

mod affix_file;
mod directives;
mod reader;
mod syntax;
mod word_file;

use std::path::{Path, PathBuf};

use super::bytes::read_file;
use crate::Result;
use crate::grammar::affix::Source;
use reader::Reader;

/// The two files of a dictionary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DictionaryFiles {
    pub(crate) affixes: PathBuf,
    pub(crate) words: PathBuf,
}

/// A dictionary that has been read.
pub(crate) struct ParsedDictionary {
    pub(crate) source: Source,
    /// `LANG`.
    pub(crate) language: Option<String>,
    /// `NAME` and `VERSION`; may be empty.
    pub(crate) title: String,
}

impl DictionaryFiles {
    /// The pair that `path` is one of, if it ends in `.dic` or `.aff`. Neither need exist.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let (affixes, words) = match path.extension()?.to_str()? {
            "dic" | "aff" => ("aff", "dic"),
            "DIC" | "AFF" => ("AFF", "DIC"),
            _ => return None,
        };
        Some(Self { affixes: path.with_extension(affixes), words: path.with_extension(words) })
    }

    pub(crate) fn exist(&self) -> bool {
        self.affixes.is_file() && self.words.is_file()
    }

    /// Such as `de_DE`.
    pub(crate) fn name(&self) -> String {
        self.words.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Fails, with the file and line, where words or affixes would be lost or misread. What Hunspell
    /// passes over without harm gives a warning.
    pub(crate) fn read(&self) -> Result<ParsedDictionary> {
        let (affixes, words) = (read_file(&self.affixes)?, read_file(&self.words)?);
        let mut reader = Reader::default();
        reader.read_affix_file(&affixes).map_err(|error| error.in_file(&self.affixes))?;
        reader.finish_file(&self.affixes);
        reader.read_word_file(&words).map_err(|error| error.in_file(&self.words))?;
        reader.finish_file(&self.words);
        let Reader { source, language, title, .. } = reader;
        Ok(ParsedDictionary { source, language, title: title.join(", ") })
    }
}
