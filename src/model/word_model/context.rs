//! A word model as a part of a model: stored apart, and opened only when a sentence is read.

use std::path::Path;
use std::sync::{Arc as Shared, OnceLock};

use super::ngrams::WordModel;
use super::packed;
use crate::Result;
use crate::model::user_cache::CacheEntry;
use crate::storage::{Appendix, Bytes, Content, SectionReader, SectionWriter};
use crate::storage::{damaged, write_atomically};

/// The forms of the appendix, which begins with one of these.
const MACHINE: u32 = 0;
const PACKED: u32 = 1;

/// What a model knows about sentences.
#[derive(Clone)]
pub(crate) struct Context {
    stored: Appendix,
    opened: Shared<OnceLock<Result<WordModel>>>,
}

impl Context {
    pub(crate) fn new(model: &WordModel) -> Self {
        let stored = Appendix::new(|writer| {
            writer.value(MACHINE);
            model.write(writer);
        });
        Self { stored, opened: Shared::default() }
    }

    /// The model stays packed, in the compiled file too, until it is first used. Fails if `bytes`
    /// are not those of a packed model.
    pub(crate) fn packed(bytes: &[u8]) -> Result<Self> {
        packed::check(bytes)?;
        let stored = Appendix::new(|writer| {
            writer.value(PACKED);
            writer.table(bytes);
        });
        Ok(Self { stored, opened: Shared::default() })
    }

    /// Fails if the stored model is damaged.
    pub(crate) fn word_model(&self) -> Result<&WordModel> {
        self.opened.get_or_init(|| self.open()).as_ref().map_err(Clone::clone)
    }

    fn open(&self) -> Result<WordModel> {
        let mut reader = self.stored.open()?;
        match reader.value()? {
            MACHINE => WordModel::read(&mut reader),
            PACKED => unpack_once(&reader.table()?),
            _ => Err(damaged("the form of its word model is unknown")),
        }
    }

    pub(in crate::model) fn write(&self, writer: &mut SectionWriter) {
        writer.appendix(&self.stored);
    }

    pub(in crate::model) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { stored: reader.appendix()?, opened: Shared::default() })
    }
}

/// Mapping the machine from the user's cache is several times as quick as unpacking it.
fn unpack_once(bytes: &[u8]) -> Result<WordModel> {
    let read = |path: &Path| {
        WordModel::read(&mut SectionReader::new(Bytes::open(path)?, Content::Appendix)?)
    };
    let save = |model: &WordModel, path: &Path| {
        let mut writer = SectionWriter::new(Content::Appendix);
        model.write(&mut writer);
        write_atomically(path, &writer.finish())
    };
    let entry = CacheEntry::new("word-model", (bytes.len(), crc32fast::hash(bytes)));
    entry.load_or_make(read, || packed::unpack(bytes).map(WordModel::new), save)
}
