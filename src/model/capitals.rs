//! The capitals that listed words have of their own, which a model that folds case would lose.

use std::collections::BTreeMap;

use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table};

/// For each word that is listed with a capital, all the forms in which it is listed.
#[derive(Clone, Default)]
pub(crate) struct Capitals {
    /// A row for each word, sorted: the folded word and then its forms, with tabs between them.
    rows: Table<u8>,
    /// Where each row starts and ends.
    bounds: Table<[u32; 2]>,
}

impl Capitals {
    /// From each folded word to its forms.
    pub(crate) fn new(words: &BTreeMap<String, Vec<String>>) -> Self {
        let (mut rows, mut bounds) = (String::new(), Vec::new());
        for (folded, forms) in words.iter().filter(|(folded, _)| !folded.contains('\t')) {
            let start = rows.len() as u32;
            rows.extend([folded, "\t", &forms.join("\t")]);
            bounds.push([start, rows.len() as u32]);
        }
        Self { rows: rows.into_bytes().into(), bounds: bounds.into() }
    }

    /// Whether the model knows nothing of its words' capitals.
    pub(crate) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The listed forms of a folded word; none if it is only listed in lower case.
    pub(crate) fn forms(&self, folded: &str) -> impl Iterator<Item = &str> + Clone + use<'_> {
        let row = |&[start, end]: &[u32; 2]| {
            self.rows.get(start as usize..end as usize).unwrap_or_default()
        };
        let word = |bounds: &[u32; 2]| row(bounds).split(|&byte| byte == b'\t').next();
        let found = self.bounds.binary_search_by_key(&Some(folded.as_bytes()), word).ok();
        let text = found.and_then(|index| str::from_utf8(row(&self.bounds[index])).ok());
        text.unwrap_or_default().split('\t').skip(1)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.rows);
        writer.table(&self.bounds);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { rows: reader.table()?, bounds: reader.table()? })
    }
}
