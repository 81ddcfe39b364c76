//! Reading tables from text, with the warnings that they give.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use phifst::formats::TableOptions;
use phifst::train::Pairs;
use phifst::{Model, Result};

use crate::support::Scratch;

pub type Counted = (String, String, u32);

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/files").join(name)
}

/// What `work` gives, and its warnings as one text.
pub fn warned<T>(work: impl FnOnce() -> T) -> (T, String) {
    let warnings = Rc::new(RefCell::new(String::new()));
    let kept = Rc::clone(&warnings);
    let keep = move |warning| *kept.borrow_mut() += &format!("{warning}\n");
    (phifst::with_warning_handler(keep, work), warnings.take())
}

pub fn pairs_in(path: &Path, options: &TableOptions) -> Result<Vec<Counted>> {
    let pairs = Pairs::read_with(path, options)?;
    Ok(pairs.iter().map(|(source, target, count)| (source.into(), target.into(), count)).collect())
}

pub fn pairs_of(text: &str) -> Result<Vec<Counted>> {
    pairs_in(&Scratch::new().write("pairs", text), &TableOptions::new())
}

pub fn counted(pairs: &[(&str, &str, u32)]) -> Vec<Counted> {
    pairs.iter().map(|&(source, target, count)| (source.into(), target.into(), count)).collect()
}

/// The model of the list in a file, with further `keys` for its stage.
pub fn list_in(path: &Path, keys: &str) -> Result<Model> {
    let manifest = format!("[[stage]]\ntype = 'words'\nfile = '{}'\n{keys}", path.display());
    Model::load(Scratch::new().write("model.toml", manifest))
}

pub fn list_of(text: &str, keys: &str) -> Result<Model> {
    list_in(&Scratch::new().write("list", text), keys)
}

/// Whether `model` has `words`, with costs that are in proportion to their counts, or all 0.
pub fn has_counts(model: &Model, words: &[(&str, Option<f64>)]) -> bool {
    let total: f64 = words.iter().filter_map(|(_, count)| *count).sum();
    words.iter().all(|&(word, count)| {
        let cost = count.map_or(0.0, |count| (total / count).ln());
        let results = model.lookup(word, 1).unwrap().results;
        results.first().is_some_and(|best| (best.cost - cost).abs() < 1e-4)
    })
}
