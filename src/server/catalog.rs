//! The models that are served, by name. A request can only choose among these names.

use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use crate::formats::text::quoted;
use crate::{Error, Model, Result};

pub(super) struct Catalog(Vec<Entry>);

pub(super) struct Entry {
    pub(super) name: String,
    source: PathBuf,
    /// Never mapped, so that nothing done to the file can touch the model that is serving.
    model: RwLock<Model>,
}

impl Catalog {
    pub(super) fn load(sources: &[PathBuf]) -> Result<Self> {
        let mut catalog = Self(Vec::new());
        for source in sources {
            let name = name_of(source);
            if catalog.find(&name).is_some() {
                let name = quoted(&name);
                let cause = format!("two models would be served as {name}; rename or link one");
                return Err(Error::usage(cause).in_file(source));
            }
            let model = RwLock::new(Model::load_unmapped(source)?);
            catalog.0.push(Entry { name, source: source.clone(), model });
        }
        Ok(catalog)
    }

    /// In the order of the command line.
    pub(super) fn entries(&self) -> &[Entry] {
        &self.0
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|entry| entry.name.as_str())
    }

    pub(super) fn find(&self, name: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.name == name)
    }
}

impl Entry {
    /// The current model. A request that holds it is not affected by a reload.
    pub(super) fn model(&self) -> Model {
        self.model.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Reads the source again. On failure the old model stays.
    pub(super) async fn reload(&self) -> Result<()> {
        let source = self.source.clone();
        let loading = tokio::task::spawn_blocking(move || Model::load_unmapped(&source));
        let model = loading.await.map_err(Error::invalid)??;
        *self.model.write().unwrap_or_else(PoisonError::into_inner) = model;
        Ok(())
    }
}

fn name_of(source: &Path) -> String {
    source.file_stem().unwrap_or(source.as_os_str()).to_string_lossy().into_owned()
}
