//! What a model's stages are for.

use phifst::grammar::{Editor, Lexicon};
use phifst::{ErrorKind, Model};

use crate::models::{EDITOR, WORDS, load, rewritten, speller, speller_manifest, wrong};

const TEXT: &str = "cut Caz par_caz xij catt";

#[test]
fn a_further_stage_does_not_change_how_text_is_treated() {
    let (words, copy) = ("cat\t1000 cut\t1", ("copy.att", "0\t0\t<rho>\t<rho>\n0\n"));
    let copying = "[[stage]]\ntype = 'machine'\nfile = 'copy.att'\n";
    let letters = "[[stage]]\ntype = 'ngram'\nwords = 'words.txt'\n";
    for stages in [
        format!("{EDITOR}{WORDS}"),
        format!("{EDITOR}{WORDS}{copying}"),
        format!("{copying}{EDITOR}{WORDS}{letters}"),
        format!("{EDITOR}{copying}{WORDS}"),
    ] {
        let model = load(&format!("fold-case = true\n{stages}"), words, &[copy]).unwrap();
        assert_eq!(rewritten(&model, TEXT), "cut Caz par_caz xij cat", "{stages}");
        assert_eq!(wrong(&model, TEXT), "Caz catt", "{stages}");
    }
}

#[test]
fn a_manifest_can_set_each_role() {
    let with = |keys| rewritten(&speller(keys, "cat\t1000 cut\t1"), "cut caz_caz ca t x");
    assert_eq!(with(""), "cut caz_caz cat t x");
    assert_eq!(with("change-listed-words = true"), "cat caz_caz cat t x");
    assert_eq!(with("prose = false"), "cut cat_cat cat cat x");
    assert_eq!(with("remembered = ['t']"), "cut caz_caz cat cat x");

    let unmarked = load(&(speller_manifest("") + "lexicon = false\n"), "cat\t1000 cut\t1", &[]);
    assert_eq!(wrong(&unmarked.unwrap(), "cat cut"), "cut");
    assert_eq!(speller("language = 'de-AT'", "a").language(), Some("de-AT"));
}

#[test]
fn roles_that_make_no_sense_are_refused_with_their_line() {
    for (keys, cause) in [
        ("language = 'Turkish'", "no language tag"),
        ("suggestion-beam = -1", "zero or more"),
        ("[unlisted]", "needs `words`"),
        ("unlisted = { words = 'words.txt', cots = 1 }", "cots"),
    ] {
        let error = load(&speller_manifest(keys), "a", &[]).unwrap_err();
        assert!(error.to_string().contains(cause) && error.line() == Some(2), "{error}");
    }
    let words = Lexicon::new().words(["a"]).build().unwrap();
    let builder = Model::builder().stage("words", words).lexicon(0..2);
    assert_eq!(builder.build().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_builder_finds_the_lexicon_or_is_told() {
    let words =
        Lexicon::new().counted_word("cat", 1000.0).counted_word("cut", 1.0).build().unwrap();
    let edits = Editor::new().max_edits(1).alphabet_of(&words).build().unwrap();
    let builder = Model::builder().stage("edits", edits).stage("words", words);
    let (bare, told) = (builder.clone().build().unwrap(), builder.lexicon(1..2).build().unwrap());
    assert_eq!((wrong(&bare, "cut caz"), rewritten(&bare, "cut")), ("caz".into(), "cat".into()));
    assert_eq!((wrong(&told, "cut caz"), rewritten(&told, "cut")), ("caz".into(), "cut".into()));
}

#[test]
fn a_file_of_format_version_1_gets_its_roles_and_keeps_them() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1/compiled/speller.phi");
    let old = Model::load(path).unwrap();
    for model in [&old, &Model::from_bytes(&old.to_bytes().unwrap()).unwrap()] {
        assert_eq!(wrong(model, "Café cages cagse cag_se"), "cagse");
    }
}
