//! A stored map from a word to some other words, which is read in place.

use std::collections::BTreeMap;

use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table};

#[derive(Clone, Default)]
pub(crate) struct WordRows {
    /// A row for each key, sorted: the key and then its words, with tabs between them.
    rows: Table<u8>,
    /// Where each row starts and ends.
    bounds: Table<[u32; 2]>,
}

impl WordRows {
    pub(crate) fn new(words: &BTreeMap<String, Vec<String>>) -> Self {
        let (mut rows, mut bounds) = (String::new(), Vec::new());
        for (key, words) in words.iter().filter(|(key, _)| !key.contains('\t')) {
            let start = rows.len() as u32;
            rows.extend([key, "\t", &words.join("\t")]);
            bounds.push([start, rows.len() as u32]);
        }
        Self { rows: rows.into_bytes().into(), bounds: bounds.into() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The words of `key`; none if it has no row.
    pub(crate) fn get(&self, key: &str) -> impl Iterator<Item = &str> + Clone + use<'_> {
        let row = |&[start, end]: &[u32; 2]| {
            self.rows.get(start as usize..end as usize).unwrap_or_default()
        };
        let key_of = |bounds: &[u32; 2]| row(bounds).split(|&byte| byte == b'\t').next();
        let found = self.bounds.binary_search_by_key(&Some(key.as_bytes()), key_of).ok();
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
