//! What must hold for any bytes: they are refused, or they give a model that answers. The fuzzer
//! in `tests/fuzz` and the seeded tests in `damage.rs` both run these checks.

use std::fs;
use std::path::Path;

use phifst::{Model, Options};

/// Lines of a manifest's stage. Each input is read with one of them.
const SETTINGS: [&str; 8] = [
    "",
    "labels = 'bytes'",
    "labels = 'unicode'\nphi = 0",
    "labels = 'names'\nrho = 1\ninherit-final = false",
    "invert = true",
    "project = 'output'\ntokens = 'words'",
    "encoding = 'shift_jis'\ncolumns = 'acceptor'",
    "symbols = 'stage'",
];

/// Stages that read a text.
const TEXT_STAGES: [&str; 5] = [
    "type = 'words'\nfile = 'stage'",
    "type = 'words'\nfile = 'stage'\nencoding = 'gbk'\nheader = true",
    "type = 'rules'\nfile = 'stage'",
    "type = 'patterns'\nfile = 'stage'",
    "type = 'ngram'\norder = 3\ntext = 'stage'",
];

/// Reads `bytes` as a stage file in `folder`. Returns whether they were accepted.
pub fn read_stage(folder: &Path, bytes: &[u8]) -> bool {
    let settings = SETTINGS[crc32fast::hash(bytes) as usize % SETTINGS.len()];
    fs::write(folder.join("stage"), bytes).unwrap();
    load_manifest(folder, format!("[[stage]]\ntype = 'machine'\nfile = 'stage'\n{settings}"))
}

/// Gives `bytes` to every other reader of text. Returns how many accepted them.
pub fn read_text(folder: &Path, bytes: &[u8]) -> usize {
    let file = folder.join("stage");
    fs::write(&file, bytes).unwrap();
    let as_stages = TEXT_STAGES.map(|stage| load_manifest(folder, format!("[[stage]]\n{stage}")));
    let as_others = [
        load_manifest(folder, bytes),
        #[cfg(feature = "train")]
        phifst::train::Pairs::read(&file, None).is_ok(),
        #[cfg(feature = "tagger")]
        phifst::tagger::Corpus::read(&file, None).is_ok(),
    ];
    as_stages.into_iter().chain(as_others).filter(|&accepted| accepted).count()
}

fn load_manifest(folder: &Path, text: impl AsRef<[u8]>) -> bool {
    let manifest = folder.join("model.toml");
    fs::write(&manifest, text).unwrap();
    let Ok(model) = Model::load(manifest) else { return false };
    let compiled = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
    assert_eq!(look_up(&compiled), look_up(&model));
    true
}

/// Loads `bytes` as a compiled model, with the length and the checksum made right, so that the
/// checks behind those are reached. Returns whether they were accepted.
pub fn load_compiled(bytes: &[u8]) -> bool {
    let mut bytes = bytes.to_vec();
    let length = bytes.len() as u64;
    if let Some((header, body)) = bytes.split_at_mut_checked(32) {
        header[16..24].copy_from_slice(&length.to_le_bytes());
        header[24..].copy_from_slice(&u64::from(crc32fast::hash(body)).to_le_bytes());
    }
    Model::from_bytes(&bytes).map(|model| look_up(&model)).is_ok()
}

fn look_up(model: &Model) -> Vec<Option<Vec<phifst::Candidate>>> {
    let options = Options::new().k(3).max_steps(200);
    let both = [options.clone(), options.approximate(4.0)];
    let results =
        |word| both.iter().map(move |how| Some(model.lookup_with(word, how).ok()?.results));
    ["", "a", "café", "caq", "pur", "the cat"].into_iter().flat_map(results).collect()
}
