//! Verdicts and suggestions.

use phifst::{Checker, Options};

use crate::models::{EDITOR, ENGLISH, WORDS, load, speller, wrong};

#[test]
fn capitals_are_judged_and_suggested() {
    let text =
        "THe hELLO tHe london Nasa iPhone IPHONE McDonald PhD thee NASA's O'Brien Anglo-Saxon";
    assert_eq!(wrong(&ENGLISH, text), "THe hELLO tHe london Nasa");
    let mut checker = Checker::new(&ENGLISH);
    for pair in
        "THe>The hELLO>Hello london>London Nasa>NASA iphnoe>iPhone McDonlad>McDonald".split(' ')
    {
        let (word, first) = pair.split_once('>').unwrap();
        assert_eq!(checker.suggestions(word).unwrap()[0], first);
    }
    let suggestions = checker.suggestions("NASAA's").unwrap();
    assert!(suggestions.contains(&"NASAL's".to_owned()), "{suggestions:?}");
}

#[test]
fn a_lexicon_with_its_own_capitals_takes_capitalized_and_upper_case_forms() {
    let model = load(&format!("{EDITOR}{WORDS}"), "house Paris iPhone straße", &[]).unwrap();
    let text = "house House HOUSE Paris PARIS IPHONE STRASSE paris hOUSE Huose";
    assert_eq!(wrong(&model, text), "paris hOUSE Huose");
    let mut checker = Checker::new(&model);
    for (word, first) in
        [("paris", "Paris"), ("Huose", "House"), ("HUOSE", "HOUSE"), ("PARSI", "PARIS")]
    {
        assert_eq!(checker.suggestions(word).unwrap()[0], first);
    }
}

#[test]
fn a_verdict_takes_no_search() {
    let mut checker = Checker::new(&speller("", "cat car")).options(Options::new().max_cost(-1.0));
    assert!(checker.is_right("cat").unwrap() && checker.is_right("Cat-car").unwrap());
    assert!(
        !checker.is_right("cat-caz").unwrap() && checker.suggestions("caz").unwrap().is_empty()
    );
}

#[test]
fn kept_words_are_right_and_added_ones_are_suggested_too() {
    let mut checker = Checker::new(&ENGLISH);
    assert!(!checker.is_right("Zorblax").unwrap());
    checker.keep("Zorblax");
    checker.keep("NRDC");
    checker.add("phifst");
    for word in ["Zorblax", "ZORBLAX", "Zorblax's", "NRDCs", "Phifst", "phifst-based"] {
        assert!(checker.is_right(word).unwrap(), "{word}");
    }
    assert!(!checker.is_right("zorblax").unwrap());
    assert!(!checker.suggestions("Zorblx").unwrap().contains(&"Zorblax".to_owned()));
    assert_eq!(checker.suggestions("Phisft").unwrap()[0], "Phifst");
    assert_eq!(checker.check("run phisft").unwrap()[0].suggestions[0], "phifst");
}

#[test]
fn offsets_slice_the_text_in_each_unit() {
    let text = "😀 cat é\u{301}\r\ncaz 𝔞 ca\u{ad}z";
    let found = Checker::new(&speller("", "cat")).check(text).unwrap();
    let (chars, utf16): (Vec<_>, Vec<_>) = (text.chars().collect(), text.encode_utf16().collect());
    assert_eq!(found.len(), 2);
    for found in found {
        assert_eq!(found.word, text[found.bytes]);
        assert_eq!(found.word, String::from_iter(&chars[found.chars]));
        assert_eq!(found.word, String::from_utf16(&utf16[found.utf16]).unwrap());
    }
}

#[test]
fn a_speller_archive_is_judged_by_its_lexicon_alone() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/text/rare.zhfst");
    assert_eq!(wrong(&phifst::Model::load(path).unwrap(), "aat Aat AAT aAT aatt"), "aAT aatt");
}
