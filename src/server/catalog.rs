//! The models that are served, by name. A request can only choose among these names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use crate::formats::text::quoted;
use crate::{Checker, Error, Model, Normalizer, Result};

pub(super) struct Catalog(Vec<CatalogEntry>);

pub(super) struct CatalogEntry {
    pub(super) name: String,
    /// The name, quoted if it would otherwise pass for more than one field or line of the log.
    pub(super) logged_name: String,
    source: PathBuf,
    /// The words that are right whatever the model says.
    kept: Arc<[String]>,
    served: RwLock<Arc<Served>>,
}

/// A model, with the checker and the normalizer that each request gets a copy of.
pub(super) struct Served {
    /// Never mapped, so that nothing done to the file can touch the model that is serving.
    pub(super) model: Model,
    pub(super) checker: Checker,
    pub(super) normalizer: Normalizer,
}

impl Served {
    fn load(source: &Path, kept: &[String]) -> Result<Arc<Self>> {
        let model = Model::load_in_memory(source)?;
        // Opened now, so that the first request neither waits for it nor finds it damaged.
        model.word_model()?;
        let mut checker = Checker::new(&model);
        kept.iter().for_each(|word| checker.keep(word));
        let normalizer =
            kept.iter().fold(Normalizer::new(&model), |normalizer, word| normalizer.keep(word));
        Ok(Arc::new(Self { model, checker, normalizer }))
    }
}

impl Catalog {
    pub(super) fn load(sources: &[PathBuf], kept: &Arc<[String]>) -> Result<Self> {
        let mut catalog = Self(Vec::new());
        for source in sources {
            let name = name_of(source);
            if catalog.find(&name).is_some() {
                let name = quoted(&name);
                let cause = format!("two models would be served as {name}; rename or link one");
                return Err(Error::usage(cause).in_file(source));
            }
            let served = RwLock::new(Served::load(source, kept)?);
            let logged_name = as_one_field(&name);
            catalog.0.push(CatalogEntry {
                name,
                logged_name,
                source: source.clone(),
                kept: Arc::clone(kept),
                served,
            });
        }
        Ok(catalog)
    }

    /// In the order of the command line.
    pub(super) fn entries(&self) -> &[CatalogEntry] {
        &self.0
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|entry| entry.name.as_str())
    }

    pub(super) fn find(&self, name: &str) -> Option<&CatalogEntry> {
        self.0.iter().find(|entry| entry.name == name)
    }
}

impl CatalogEntry {
    /// The current model. A request that holds it is not affected by a reload.
    pub(super) fn served(&self) -> Arc<Served> {
        self.served.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Reads the source again. On failure the old model stays.
    pub(super) async fn reload(&self) -> Result<()> {
        let (source, kept) = (self.source.clone(), Arc::clone(&self.kept));
        let loading = tokio::task::spawn_blocking(move || Served::load(&source, &kept));
        let served = loading.await.map_err(Error::invalid)??;
        *self.served.write().unwrap_or_else(PoisonError::into_inner) = served;
        Ok(())
    }
}

fn name_of(source: &Path) -> String {
    source.file_stem().unwrap_or(source.as_os_str()).to_string_lossy().into_owned()
}

fn as_one_field(name: &str) -> String {
    let is_special = |sign: char| sign.is_whitespace() || sign.is_control() || "\"=".contains(sign);
    if name.contains(is_special) { serde_json::Value::from(name).to_string() } else { name.into() }
}
