//! Damaged and odd files.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use tempfile::TempDir;

use crate::fuzz_checks::read_dictionary;
use crate::support::Folder;

#[test]
fn an_error_names_the_file_the_line_and_the_cause() {
    for (affixes, words, file, line, cause) in [
        ("SET EBCDIC", "a", "aff", 1, "encoding"),
        ("TRY a;FLAG short", "a", "aff", 2, "FLAG must be"),
        ("TRY a;SFX A Y 2;SFX A 0 s .", "a", "aff", 2, "announces 2 lines"),
        ("SFX A Y 2;SFX A 0 s .;SFX B Y 1", "a", "aff", 3, "announces 2 lines"),
        ("SFX A Y 1;SFX A 0 s .;SFX A 0 x .", "a", "aff", 3, "must begin with"),
        ("SFX A Y 1;SFX A 0", "a", "aff", 2, "what to add"),
        ("SFX A Y 1;SFX A 0 s [ab", "a", "aff", 2, "lacks a ]"),
        ("REP 1;REP a", "a", "aff", 2, "lacks a value"),
        ("COMPOUNDMIN few", "a", "aff", 1, "not a number"),
        ("KEEPCASE", "a", "aff", 1, "lacks its value"),
        ("AF 1;AF A", "a/1;b/2", "dic", 3, "aliases"),
        ("", "a;b\0", "dic", 3, "NUL"),
    ] {
        let error = Folder::with(affixes, words).model().unwrap_err();
        assert!(error.file().unwrap().ends_with(file) && error.line() == Some(line), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_word_in_another_encoding_than_the_declared_one_is_an_error() {
    let folder = Folder::with("SET UTF-8", "");
    folder.write("xx_XX.dic", b"2\ntea\ncaf\xe9\n");
    assert_eq!(folder.model().unwrap_err().line(), Some(3));
}

#[test]
fn what_is_not_honoured_is_named() {
    let folder = Folder::with("PHONE 1;PHONE PH F;COLOUR red;REP 2;REP a b;FLAG long", "a/A");
    let warnings = Rc::new(RefCell::new(Vec::new()));
    let kept = Rc::clone(&warnings);
    let keep = move |warning: phifst::Warning| kept.borrow_mut().push(warning.to_string());
    phifst::with_warning_handler(keep, || folder.model()).unwrap();
    let expected =
        ["aff:1: PHONE", "aff:3: the directive \"COLOUR\"", "aff:4: REP", "dic:2: a flag"];
    let warnings = warnings.take();
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    assert!(warnings.iter().zip(expected).all(|(text, part)| text.contains(part)), "{warnings:?}");
}

#[test]
fn mutated_dictionaries_are_refused_or_answer() {
    const SEED: &[u8] = include_bytes!("../fixtures/hunspell/seed");
    const ROUNDS: usize = 100;

    let (folder, mut rng) = (TempDir::new().unwrap(), Rng::with_seed(1));
    let is_accepted = |_: &usize| {
        let mut bytes = SEED.to_vec();
        for _ in 0..rng.usize(1..4) {
            let (place, other) = (rng.usize(..bytes.len()), SEED[rng.usize(..SEED.len())]);
            match rng.u8(..4) {
                0 => _ = bytes.remove(place),
                1 => bytes.insert(place, other),
                2 => bytes[place] = other,
                _ => bytes[place] = rng.u8(..),
            }
        }
        read_dictionary(folder.path(), &bytes)
    };
    let accepted = (0..ROUNDS).filter(is_accepted).count();
    assert!(0 < accepted && accepted < ROUNDS, "{accepted}");
}
