//! What must hold for any two files: they are refused with a place, or give a model that answers.
//! The fuzzer in `tests/fuzz` and the seeded test in `damage.rs` both run this.

use std::fs;
use std::path::Path;

use phifst::{Checker, Model, Options};

/// `bytes` are the affix file, a form feed, and the word list. Returns whether they were accepted.
pub fn read_dictionary(folder: &Path, bytes: &[u8]) -> bool {
    let mut files = bytes.splitn(2, |&byte| byte == b'\x0c');
    for name in ["xx.aff", "xx.dic"] {
        fs::write(folder.join(name), files.next().unwrap_or(b"1\nfoo/A")).unwrap();
    }
    match Model::compile(&[folder.join("xx.dic")]) {
        Ok(model) => {
            let stored = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
            assert_eq!(answers(&stored), answers(&model));
            true
        }
        Err(error) => {
            assert!(error.file().is_some(), "{error}");
            false
        }
    }
}

fn answers(model: &Model) -> Vec<(bool, Vec<phifst::Candidate>)> {
    let (options, mut checker) = (Options::new().k(3).max_steps(500), Checker::new(model));
    let answer = |word| {
        (checker.is_right(word).unwrap(), model.lookup_with(word, &options).unwrap().results)
    };
    ["", "foo", "Refoos", "FOOBÄR", "foo-bar.", "bärfoobär"].map(answer).into()
}
