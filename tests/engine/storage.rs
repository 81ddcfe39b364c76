//! The compiled file.

use fastrand::Rng;
use phifst::{Model, Options};

use crate::definition::{model, pairs, parsed};
use crate::generate;

const LETTERS: [&str; 3] = ["a", "b", "c"];
const HEADER_BYTES: usize = 32;

fn compiled(random: &mut Rng) -> Vec<u8> {
    let last = match random.u8(..4) {
        0 => generate::lexicon(random, &LETTERS, 10),
        1 => generate::language_model(random, &LETTERS),
        _ => generate::transducer(random, 0..10),
    };
    model(&[generate::editor(random, &LETTERS, &LETTERS), last]).to_bytes().unwrap()
}

/// With the checksum put right.
fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let checksum = u64::from(crc32fast::hash(&bytes[HEADER_BYTES..]));
    bytes[HEADER_BYTES - 8..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

#[test]
fn any_changed_byte_and_any_cut_is_noticed() {
    let bytes = parsed(&["0 1 x a 1; 1 0"]).to_bytes().unwrap();
    for index in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[index] ^= 0x10;
        assert!(Model::from_bytes(&changed).is_err(), "byte {index}");
        assert!(Model::from_bytes(&bytes[..index]).is_err(), "cut at {index}");
    }
}

#[test]
fn damage_behind_a_right_checksum_never_panics() {
    let (mut opened, mut refused) = (0, 0);
    for seed in 0..20 {
        let mut random = Rng::with_seed(seed);
        let bytes = compiled(&mut random);
        for _ in 0..200 {
            let mut forged = bytes.clone();
            for _ in 0..random.usize(1..4) {
                let index = random.usize(HEADER_BYTES..bytes.len().min(12_000));
                forged[index] = [0, 1, 0x7f, 0x80, 0xff, random.u8(..)][random.usize(..6)];
            }
            match Model::from_bytes(&sealed(forged)) {
                Ok(model) => {
                    let options = Options::new().k(5).max_steps(3000);
                    let _ = model.lookup_with("abcab", &options);
                    let _ = model.lookup_with("abcab", &options.approximate(4.0));
                    opened += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(opened > 100 && refused > 100, "{opened} opened, {refused} refused");
}

/// The search's tables are worked out again when their version is another, from whatever the file
/// says of the stages.
#[test]
fn tables_of_another_version_are_worked_out_again() {
    let bytes = parsed(&["0 1 x a 1; 0 1 x b 2; 1 0"]).to_bytes().unwrap();
    let version_one = [4, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
    let place = (0..bytes.len())
        .filter(|&place| bytes[place..].starts_with(&version_one))
        .nth_back(1)
        .unwrap();
    let mut other = bytes[..place + 16].to_vec();
    other[place + 8] = 99;
    other[16..24].copy_from_slice(&(place as u64 + 16).to_le_bytes());
    let model = Model::from_bytes(&sealed(other.clone())).unwrap();
    assert_eq!(pairs(&model.lookup("x", 2).unwrap()), [("a", 1.0), ("b", 2.0)]);
    for index in HEADER_BYTES..place {
        let mut forged = other.clone();
        forged[index] ^= 1;
        let _ = Model::from_bytes(&sealed(forged)).and_then(|model| model.lookup("x", 2));
    }
}

#[test]
fn compiling_is_reproducible() {
    for seed in 0..5 {
        assert!(compiled(&mut Rng::with_seed(seed)) == compiled(&mut Rng::with_seed(seed)));
    }
}

#[test]
fn saving_over_an_open_model_leaves_it_working_and_no_draft_behind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.phi");
    parsed(&["0 1 x old 1; 1 0"]).save(&path).unwrap();
    let old = Model::load(&path).unwrap();
    parsed(&["0 1 x new 2; 1 0"]).save(&path).unwrap();
    assert_eq!(pairs(&old.lookup("x", 1).unwrap()), [("old", 1.0)]);
    assert_eq!(pairs(&Model::load(&path).unwrap().lookup("x", 1).unwrap()), [("new", 2.0)]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

/// These files were compiled from the manifests beside them by the first release. They are never
/// compiled again: every later release must open them as they are.
#[cfg(feature = "formats")]
#[test]
fn models_of_format_version_1_open_whole() {
    let open = |name| {
        Model::load(format!("{}/tests/fixtures/v1/compiled/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    let answer = |model: &Model, word| model.lookup_with(word, &Options::new()).unwrap();

    let speller = open("speller.phi");
    assert_eq!(speller.description(), "Three words");
    assert_eq!(speller.stage_names().collect::<Vec<_>>(), ["edits", "words"]);
    assert_eq!(pairs(&answer(&speller, "CAFE\u{301}S")), [("CAFÉ", 1.0), ("CAGES", 2.0)]);
    assert_eq!(pairs(&answer(&speller, "zzzzz")), [("zzzzz", 9.0)]);

    let tags = open("tags.phi");
    assert_eq!(pairs(&answer(&tags, "the cat")), [("+Det cat", 0.25)]);
    assert_eq!(pairs(&answer(&tags, "cats")), [("+Pl", 1.5)]);
    assert_eq!(pairs(&answer(&tags, "cats the")), []);
}
