use std::fs;

use phifst::Model;

use crate::support::*;

#[test]
fn every_layout_and_arc_type_gives_openfst_s_answers() {
    for kind in ["", "-const", "-aligned", "-const8", "-log", "-log64", "-const-log64"] {
        assert_answers_as_recorded(&open(&format!("cafe{kind}.fst"), ""), "cafe");
    }
}

#[test]
fn compact_layouts_are_read() {
    for (kind, cost) in [
        ("string", 0.0),
        ("unweighted-acceptor", 0.0),
        ("weighted-string", 0.75),
        ("acceptor", 0.75),
    ] {
        let model = open(&format!("compact-{kind}.fst"), "");
        assert_eq!(answers(&model, "λx"), answers_of(&[("λx", cost)]));
        assert_eq!(answers(&model, "λ"), answers_of(&[]));
    }
    let unweighted = recorded("cafe")["café"].keys().map(|output| (output.clone(), 0.0)).collect();
    assert_eq!(answers(&open("compact-unweighted.fst", ""), "café"), unweighted);
}

#[test]
fn symbol_tables_may_be_files_of_their_own() {
    assert_refused(Model::load(fixture("cafe-bare.fst")), "--isymbols");
    let table = fixture("sources/cafe.syms");
    let keys = format!("isymbols = '{0}'\nosymbols = '{0}'", table.display());
    assert_answers_as_recorded(&open("cafe-bare.fst", &keys), "cafe");
}

#[test]
fn a_named_phi_label_gives_exact_backoff() {
    // The bigram "the cat" costs 4, and backing off to the unigram would cost only 1.875.
    let exact = answers_of(&[("the cat", 0.25 + 4.0 + 1.0 + 1.5)]);
    for (file, phi) in [("kaldi", "'#0'"), ("kaldi", "5"), ("opengrm", "0"), ("opengrm", "'<eps>'")]
    {
        let model =
            open(&format!("backoff-{file}.fst"), &format!("phi = {phi}\nunknown = '<unk>'"));
        assert_eq!(answers(&model, "the cat"), exact);
        assert_eq!(answers(&model, "0 dog"), answers_of(&[("0 dog", 0.5 + 3.0 + 8.0 + 1.5)]));
    }
    let with_epsilon = open("backoff-opengrm.fst", "tokens = 'words'");
    assert_eq!(answers(&with_epsilon, "the cat")["the cat"], 0.25 + 1.875 + 1.0 + 1.5);
}

#[test]
fn flags_identity_and_unknown_give_the_answers_of_hfst_and_foma() {
    for name in ["flags", "any"] {
        for ending in [".hfstol", "-weighted.hfstol", ".hfst", "-foma.hfst", ".foma"] {
            let model = Model::load(fixture(&format!("{name}{ending}"))).unwrap();
            assert_answers_as_recorded(&model, name);
            assert_answers_as_recorded(
                &Model::from_bytes(&model.to_bytes().unwrap()).unwrap(),
                name,
            );
        }
    }
}

#[test]
fn optimized_lookup_needs_no_hfst_3_header() {
    let bytes = fs::read(fixture("flags.hfstol")).unwrap();
    let header_length = 8 + usize::from(u16::from_le_bytes([bytes[5], bytes[6]]));
    assert_answers_as_recorded(&read(&bytes[header_length..], "").unwrap(), "flags");
}

#[test]
fn a_foma_stack_is_applied_as_by_flookup() {
    assert_eq!(answers(&open("stack.foma", ""), "c"), recorded("stack")["c"]);
}

#[test]
fn an_unknown_output_matches_the_letters_of_the_next_stage() {
    let scratch = Scratch::new();
    let lexicon = scratch.write("lexicon", "0 1 a\n1 2 b\n2");
    let model = cascade(&[(&fixture("edit.foma"), ""), (&lexicon, "")]).unwrap();
    for one_edit_away in ["b", "a", "xb", "aa"] {
        assert_eq!(answers(&model, one_edit_away), answers_of(&[("ab", 0.0)]));
    }
    assert_eq!(answers(&model, "xy"), answers_of(&[]));
}

#[test]
fn a_speller_suggests_what_hfst_ospell_does_and_accepts_its_own_words() {
    let model = Model::load(fixture("speller.zhfst")).unwrap();
    let mut expected = recorded("speller");
    expected.get_mut("cañ").unwrap().insert("cañ".to_owned(), 2.0);
    for word in fixture_text("sources/speller.words").lines() {
        assert_eq!(answers(&model, word), expected.remove(word).unwrap_or_default(), "{word}");
    }
}

#[test]
fn content_decides_the_format_under_any_name_and_under_gzip() {
    for (file, name) in [("cafe.fst", "cafe"), ("flags.hfstol", "flags"), ("any-hfst.att", "any")] {
        let compressed = gzip(&fs::read(fixture(file)).unwrap());
        assert_answers_as_recorded(&read(compressed, "").unwrap(), name);
    }
}

#[test]
fn what_cannot_be_read_says_what_to_do() {
    let machine = fs::read(fixture("flags.hfstol")).unwrap();
    assert_refused(read(machine.repeat(2), ""), "hfst-split");
    assert_refused(read(2_125_656_924_i32.to_le_bytes(), ""), "farextract");
    assert_refused(read(b"\xfd7zXZ\0\0", ""), "compressed with xz");
}
