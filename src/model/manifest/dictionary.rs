//! A `[[stage]]` of type `hunspell`.

use std::path::Path;

use super::files::Folder;
use super::table::Table;
use crate::formats::hunspell::DictionaryFiles;
use crate::formats::word_list::Entry;
use crate::model::dictionary::{Part, Stages, installed};
use crate::{Error, ErrorKind, Result, Tokens};

pub(super) struct DictionarySource {
    files: DictionaryFiles,
    has_editor: bool,
}

impl DictionarySource {
    pub(super) fn parse(table: &mut Table, folder: Folder) -> Result<Self> {
        let find = |name: String| {
            let beside = installed::named_by(&folder.path().join(&name));
            beside.or_else(|| installed::named_by(Path::new(&name))).ok_or_else(|| {
                let cause =
                    format!("there is no Hunspell dictionary {name:?}, with its .aff and .dic");
                Error::new(ErrorKind::Io, cause)
            })
        };
        let files = table.take_with("file", find)?;
        Ok(Self {
            files: files.ok_or_else(|| Error::invalid("a stage of this type needs `file`"))?,
            has_editor: table.take("editor")?.unwrap_or(false),
        })
    }

    pub(super) fn build(
        self,
        counts: Vec<Entry>,
        folds_case: bool,
        tokens: Tokens,
    ) -> Result<Stages> {
        let part = match (self.has_editor, folds_case) {
            _ if tokens == Tokens::Words => {
                return Err(Error::invalid("a dictionary has characters for tokens, not words"));
            }
            (true, true) => {
                let cause =
                    "a dictionary's editor sees to capitals itself, so `fold-case` must be off";
                return Err(Error::invalid(cause));
            }
            (true, false) => Part::Speller,
            (false, true) => Part::FoldedLexicon,
            (false, false) => Part::Lexicon,
        };
        Stages::new(&self.files, counts, part)
    }
}
