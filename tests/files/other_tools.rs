//! Machines and models from other tools, and manifests from Windows.

use std::collections::HashSet;
use std::io::Read;

use phifst::Model;

use crate::reading::{fixture, warned};
use crate::support::{Scratch, answers, answers_of, assert_close, assert_refused, cascade, read};

fn open(name: &str, keys: &str) -> phifst::Result<Model> {
    cascade(&[(&fixture(name), keys)])
}

#[test]
fn irstlm_s_intermediate_format_gives_the_costs_of_its_own_conversion() {
    let [ours, theirs] = ["trigrams.ilm.gz", "trigrams.arpa"].map(|name| open(name, "").unwrap());
    for text in ["the cat sat", "the cat sat down", "a cat ran down", "dog the", "the zebra sat"] {
        assert_close(&answers(&ours, text), &answers(&theirs, text), text);
    }
    let tiny = answers(&open("tiny.ilm.gz", "").unwrap(), "the cat sat");
    assert!((tiny["the cat sat"] - 3.3774).abs() < 1e-3, "{tiny:?}");
}

#[test]
fn a_word_of_a_model_may_hold_a_no_break_space() {
    let model = open("nbsp.arpa", "").unwrap();
    let whole = "10\u{a0}000 euros";
    assert_close(&answers(&model, whole), &answers_of(&[(whole, 1.5 * 10_f64.ln())]), whole);
    assert_eq!(answers(&model, "euros\u{a0}euros"), answers(&model, "euros euros"));
}

#[test]
fn thrax_s_symbol_tables_spell_bytes_and_code_points() {
    for name in ["thrax-byte.fst", "thrax-utf8.fst"] {
        let model = open(name, "").unwrap();
        for (input, output) in [("21", "twenty one"), ("a b", "x"), ("e", "é")] {
            assert_eq!(answers(&model, input), answers_of(&[(output, 0.0)]), "{name}");
        }
    }
}

#[test]
fn flags_in_foma_s_files_pass_where_they_do_in_flookup() {
    assert_eq!(answers(&open("flag-E.foma", "").unwrap(), "a").len(), 1);
    assert_eq!(answers(&open("flag-N-D.foma", "").unwrap(), "a").len(), 0);
    let (file, mut passed) = (std::fs::File::open(fixture("four-flags.passed.gz")), String::new());
    flate2::read::GzDecoder::new(file.unwrap()).read_to_string(&mut passed).unwrap();
    let passed = HashSet::<_>::from_iter(passed.lines());
    let compiled = open("four-flags.foma", "").unwrap().to_bytes().unwrap();
    let model = Model::from_bytes(&compiled).unwrap();
    let letters = Vec::from_iter(('a'..='o').map(String::from));
    let starts = crate::support::strings(&Vec::from_iter(letters.iter().map(String::as_str)), 3);
    for start in starts.iter().filter(|start| start.len() == 3) {
        for word in ["i", "m"].map(|last| format!("{start}{last}")) {
            let has_passed = !model.lookup(&word, 1).unwrap().results.is_empty();
            assert_eq!(has_passed, passed.contains(&*word), "{word}");
        }
    }
}

#[test]
fn a_speller_may_be_a_tar_archive_in_xz() {
    let best = open("tarxz.zhfst", "").unwrap().lookup("caq", 1).unwrap().results.remove(0);
    assert_eq!((best.output.as_str(), best.cost), ("cat", 3.5));
}

#[test]
fn a_rule_of_an_archive_is_chosen_by_name() {
    assert_eq!(answers(&open("one-rule.far", "").unwrap(), "a"), answers_of(&[("b", 0.0)]));
    for name in ["rules.far", "rules-list.far"] {
        assert_refused(open(name, ""), r#"choose among "A_TO_B", "B_TO_C", as in --rule A_TO_B"#);
        assert_refused(open(name, "rule = 'C'"), r#"there is no rule "C""#);
        let [one, both] =
            ["rule = 'B_TO_C'", "rule = 'A_TO_B,B_TO_C'"].map(|key| open(name, key).unwrap());
        assert_eq!(answers(&one, "b"), answers_of(&[("c", 0.5)]));
        assert_eq!(answers(&both, "a"), answers_of(&[("c", 0.5)]));
    }
}

#[test]
fn a_damaged_archive_is_an_error_or_a_model() {
    let tar = {
        let (file, mut bytes) = (std::fs::File::open(fixture("tarxz.zhfst")).unwrap(), Vec::new());
        lzma_rust2::XzReader::new(file, true).read_to_end(&mut bytes).unwrap();
        bytes
    };
    assert!(read(&tar, "").is_ok());
    let files = ["rules.far", "rules-list.far", "tarxz.zhfst"]
        .map(|name| std::fs::read(fixture(name)).unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for whole in files.iter().chain([&tar]) {
        for _ in 0..150 {
            let mut bytes = whole.clone();
            bytes[random.usize(4..whole.len().min(2000))] = random.u8(..);
            bytes.truncate(random.usize(..3 * whole.len()));
            if let Err(error) = read(bytes, "rule = 'B_TO_C'") {
                assert!(error.file().is_some(), "{error}");
            }
        }
    }
}

#[test]
fn a_number_after_one_label_among_arcs_with_two_is_not_misread_in_silence() {
    let weighted = "0\t1\ta\t0.5\n1\t2\tb\tc\t1.0\n2\t0.0\n";
    let (model, warnings) = warned(|| read(weighted, "").unwrap());
    assert_eq!(answers(&model, "ab"), answers_of(&[("ac", 1.5)]));
    assert!(warnings.contains("stage:1: took 0.5 for the cost"), "{warnings}");
    let model = read(weighted, "columns = 'transducer'").unwrap();
    assert_eq!(answers(&model, "ab"), answers_of(&[("0.5c", 1.0)]));

    let whole = "0 1 a 2\n1 2 b c 1\n2\n";
    let (model, warnings) = warned(|| read(whole, "").unwrap());
    assert_eq!(answers(&model, "ab"), answers_of(&[("2c", 1.0)]));
    assert!(warnings.contains("--columns mixed"), "{warnings}");
    let model = read(format!("{whole}0 2 d\n"), "columns = 'mixed'").unwrap();
    assert_eq!(answers(&model, "ab"), answers_of(&[("ac", 3.0)]));
    assert_eq!(answers(&model, "d"), answers_of(&[("d", 0.0)]));
}

#[test]
fn the_start_is_the_first_line_s_or_state_zero() {
    let text = "1 2 b b\n0 1 a a\n2\n";
    let accepted = |keys| {
        let (model, warnings) = warned(|| read(text, keys).unwrap());
        (["b", "ab"].map(|word| answers(&model, word).len()), warnings.contains("--start zero"))
    };
    assert_eq!(accepted(""), ([1, 0], true));
    assert_eq!(accepted("start = 'first-line'"), ([1, 0], false));
    assert_eq!(accepted("start = 'zero'"), ([0, 1], false));
    assert_refused(read("1 2 b b\n2", "start = 'zero'"), "no state 0");
}

#[test]
fn kaldi_s_backoff_symbol_is_pointed_out() {
    let scratch = Scratch::new();
    scratch.write("lm", "0 1 #0 <eps> 0.5\n1 1 a a\n1\n");
    assert!(scratch.run("compile lm -o out", b"").errors.ends_with("give --phi '#0'\n"));
    assert!(scratch.run("lookup lm a", b"").errors.contains("(to `phifst compile`"));
    assert_eq!(scratch.run("compile lm --phi #0 -o out", b"").errors, "");
}

#[test]
fn what_is_known_but_not_read_is_refused_by_name() {
    assert_refused(open("letter.pmhfst", ""), "pmatch");
    assert_refused(open("trigrams.blm", ""), "IRSTLM");
    for (start, name) in [
        (&b"qARPA 1 256\n\\data\\\n"[..], "qARPA"),
        (b"Trie Language Model\x03\0", "Sphinx"),
        (b"\x11\0\0\0Darpa Trigram LM\0", "Sphinx"),
        (b"mmap lm http://kheafield.com/code format version 5\n\0", "KenLM"),
        (b"\xffBOX\0\0\0\0", "bhfst"),
        (b"BOX\0\0\0\0\0", "bhfst"),
    ] {
        assert_refused(read(start, ""), name);
    }
}

#[test]
fn a_windows_path_in_a_manifest_is_explained() {
    for path in [r#""C:\Users\me\words.txt""#, r#""lists\new.txt""#, r"'lists\words.txt'"] {
        let scratch = Scratch::new();
        let manifest = scratch.write("m.toml", format!("[[stage]]\ntype = 'words'\nfile = {path}"));
        let error = Model::load(manifest).unwrap_err();
        assert!(
            error.line() == Some(3) && error.to_string().contains("forward slashes"),
            "{error}"
        );
    }
}

#[test]
fn the_library_names_options_without_flags() {
    let scratch = Scratch::new();
    let error =
        phifst::train::Pairs::read(scratch.write("pairs", b"caf\xe9\tcafe"), None).unwrap_err();
    let settings =
        Vec::from_iter(error.settings().map(|setting| (setting.name(), setting.value())));
    assert_eq!(settings, [("encoding", Some("windows-1252"))]);
    assert!(error.to_string().ends_with(r#"`encoding = "windows-1252"`"#), "{error}");
    assert!(
        error.worded(|setting| setting.name().to_uppercase()).to_string().ends_with("ENCODING")
    );
}
