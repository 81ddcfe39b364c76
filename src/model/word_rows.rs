//! A stored map from a word to some other words, which is read in place.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table};

#[derive(Clone, Default)]
pub(crate) struct WordRows {
    /// A row for each key, sorted: the key and then its words, with tabs between them.
    rows: Table<u8>,
    /// Where each row starts and ends.
    bounds: Table<[u32; 2]>,
    /// The same by the hash of the key. It is made when a row is first asked for.
    by_key: OnceLock<HashTable<[u32; 2]>>,
    hasher: DefaultHashBuilder,
}

impl WordRows {
    pub(crate) fn new(words: &BTreeMap<String, Vec<String>>) -> Self {
        let (mut rows, mut bounds) = (String::new(), Vec::new());
        for (key, words) in words.iter().filter(|(key, _)| !key.contains('\t')) {
            let start = rows.len() as u32;
            rows.extend([key, "\t", &words.join("\t")]);
            bounds.push([start, rows.len() as u32]);
        }
        Self { rows: rows.into_bytes().into(), bounds: bounds.into(), ..Self::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The words of `key`; none if it has no row.
    pub(crate) fn get(&self, key: &str) -> impl Iterator<Item = &str> + Clone + use<'_> {
        let (key, by_key) = (key.as_bytes(), self.by_key.get_or_init(|| self.hashed_bounds()));
        let found = by_key.find(self.hasher.hash_one(key), |&bounds| self.key(bounds) == key);
        let text = found.and_then(|&bounds| str::from_utf8(self.row(bounds)).ok());
        text.unwrap_or_default().split('\t').skip(1)
    }

    fn row(&self, [start, end]: [u32; 2]) -> &[u8] {
        self.rows.get(start as usize..end as usize).unwrap_or_default()
    }

    fn key(&self, bounds: [u32; 2]) -> &[u8] {
        self.row(bounds).split(|&byte| byte == b'\t').next().unwrap_or_default()
    }

    fn hashed_bounds(&self) -> HashTable<[u32; 2]> {
        let hash = |&bounds: &[u32; 2]| self.hasher.hash_one(self.key(bounds));
        let mut table = HashTable::with_capacity(self.bounds.len());
        for bounds in self.bounds.iter() {
            table.insert_unique(hash(bounds), *bounds, hash);
        }
        table
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.rows);
        writer.table(&self.bounds);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { rows: reader.table()?, bounds: reader.table()?, ..Self::default() })
    }
}
