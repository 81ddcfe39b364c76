//! The compiled file of a model.

use std::path::Path;

use super::roles::Roles;
use super::{Model, Settings};
use crate::Result;
use crate::search::Engine;
use crate::storage::{self, Bytes, Content, SectionReader, SectionWriter};

impl Model {
    /// Opens a compiled model from a copy of its bytes.
    ///
    /// # Errors
    ///
    /// If they are no compiled model, are damaged, or are of a later format version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::read(Bytes::copied(bytes))
    }

    /// The bytes of the compiled model.
    ///
    /// # Errors
    ///
    /// If a stage is computed, and so cannot be stored.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = SectionWriter::new(Content::Cascade);
        self.settings().write(&mut writer);
        self.engine().write(&mut writer)?;
        Ok(writer.finish())
    }

    /// Writes the compiled model. The file is replaced whole or not at all.
    ///
    /// # Errors
    ///
    /// If a stage is computed, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        storage::write_atomically(path.as_ref(), &self.to_bytes()?)
    }

    pub(super) fn read(bytes: Bytes) -> Result<Self> {
        let mut reader = SectionReader::new(bytes, Content::Cascade)?;
        let mut settings = Settings::read(&mut reader)?;
        let lacks_roles = reader.format_version() == 1;
        let engine = Engine::read(reader)?;
        if lacks_roles {
            settings.roles = Roles::of_format_version_1(engine.cascade(), settings.text.fold_case);
        }
        settings
            .roles
            .check(engine.cascade())
            .map_err(|_| storage::damaged("a role has no stage"))?;
        Ok(Self::new(engine, settings))
    }
}
