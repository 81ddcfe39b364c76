//! Seeded, quick versions of the fuzzer's runs.

use std::fs;

use phifst::Model;

use crate::fuzz_checks::{load_compiled, read_stage, read_text};
use crate::support::*;

const BINARIES: [&str; 11] = [
    "cafe.fst",
    "cafe-aligned.fst",
    "cafe-const-log64.fst",
    "compact-acceptor.fst",
    "compact-string.fst",
    "flags.hfstol",
    "any-weighted.hfstol",
    "flags.hfst",
    "any-foma.hfst",
    "flags.foma",
    "speller.zhfst",
];
const TEXTS: [&str; 5] = [
    "cafe-openfst.att",
    "cafe-numbers.att",
    "flags-hfst.att",
    "nouns-lttoolbox.att",
    "sources/words.arpa",
];

fn mutated(bytes: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..3) {
        let start = random.usize(..bytes.len());
        let end = bytes.len().min(start + random.usize(1..9));
        match random.usize(..5) {
            0 => bytes[start] ^= 1 << random.usize(..8),
            1 => bytes[start] = random.choice(*b"\0\x01\x7f\x80\xff09 \t\n-@").unwrap(),
            2 => bytes[start..end].fill(0xff),
            3 => drop(bytes.drain(start..end)),
            _ => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        }
    }
    bytes
}

#[test]
fn a_damaged_stage_file_is_refused_or_answers() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(1));
    let mut accepted = 0;
    for file in BINARIES.into_iter().chain(TEXTS) {
        let bytes = fs::read(fixture(file)).unwrap();
        for _ in 0..150 {
            accepted += usize::from(read_stage(&scratch.path(""), &mutated(&bytes, &mut random)));
        }
    }
    assert!(accepted > 100, "only {accepted} damaged files got as far as a lookup");
}

#[test]
fn a_damaged_text_is_refused_or_read() {
    let (scratch, mut random) = (Scratch::new(), fastrand::Rng::with_seed(3));
    for file in ["words.csv", "spelling.rules", "tagger.tsv"] {
        let bytes = fs::read(fixture(&format!("../v1/{file}"))).unwrap();
        let read = |_| read_text(&scratch.path(""), &mutated(&bytes, &mut random));
        assert!((0..60).map(read).sum::<usize>() > 60, "{file}");
    }
}

#[test]
fn a_binary_file_cut_anywhere_is_refused() {
    let scratch = Scratch::new();
    for file in BINARIES {
        let bytes = fs::read(fixture(file)).unwrap();
        // foma's last byte is a line feed that it does not need.
        for length in (0..bytes.len() - 1).step_by(3) {
            let model = Model::load(scratch.write("cut", &bytes[..length]));
            assert!(model.is_err(), "{file} is accepted with only {length} bytes");
        }
    }
}

#[test]
fn a_damaged_compiled_model_with_a_right_checksum_is_refused_or_answers() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for file in ["cafe.fst", "flags.hfstol", "speller.zhfst", "sources/words.arpa"] {
        let bytes = Model::load(fixture(file)).unwrap().to_bytes().unwrap();
        assert!(load_compiled(&bytes));
        accepted += (0..1000).filter(|_| load_compiled(&mutated(&bytes, &mut random))).count();
    }
    assert!(accepted > 100, "only {accepted} damaged models got as far as a lookup");
}
