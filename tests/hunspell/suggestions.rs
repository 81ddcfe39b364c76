//! What the editor undoes, and how results are ranked and written.

use phifst::{Checker, Model, Options};

use crate::support::{Folder, outputs};

fn best(affixes: &str, words: &str, typo: &str) -> String {
    outputs(&Folder::with(affixes, words).model().unwrap(), typo, &Options::new()).concat()
}

#[test]
fn hints_decide_between_equally_distant_words() {
    for (affixes, words, typo, meant) in [
        ("KEY xw", "cat;caw", "cax", "caw"),
        ("MAP 1;MAP x(ks)", "tax;tak", "taks", "tax"),
        ("REP 1;REP shun$ tion", "nation;nashu", "nashun", "nation"),
        ("REP 1;REP ^alot$ a_lot", "a;lot;slot", "alot", "a lot"),
        ("", "Wednesday ph:wensday;wendy", "wensday", "Wednesday"),
        ("SET UTF-8", "café;cafa", "cafe", "café"),
        ("", "latter;lather", "later", "latter"),
    ] {
        assert_eq!(best(affixes, words, typo), meant, "{affixes}");
    }
}

#[test]
fn results_have_the_right_capitals() {
    let words = "house;Paris;NASA;kHz/K;metre/K";
    for (typo, meant) in [
        ("Hosue", "House"),
        ("HOSUE", "HOUSE"),
        ("hOuse", "house"),
        ("pariss", "Paris"),
        ("NAAS", "NASA"),
        ("KHZ", "kHz"),
        ("Metrr", "metre"),
    ] {
        assert_eq!(best("KEEPCASE K", words, typo), meant);
    }
}

#[test]
fn words_are_split_unless_the_dictionary_forbids_it() {
    assert_eq!(best("", "green;house", "greenhouse"), "green house");
    assert_eq!(best("NOSPLITSUGS", "green;house", "greenhouse"), "");
}

#[test]
fn conversions_apply_to_the_input_and_to_results() {
    let affixes = "SET UTF-8;ICONV 1;ICONV ij ĳ;OCONV 1;OCONV ĳ ij";
    assert_eq!(best(affixes, "ĳzer", "ijzr"), "ijzer");
}

#[test]
fn words_marked_nosuggest_are_right_but_never_suggested() {
    let model = Folder::with("NOSUGGEST N", "darn/N;barn").model().unwrap();
    assert!(Checker::new(&model).is_right("darn").unwrap());
    assert_eq!(outputs(&model, "darnn", &Options::new().k(5)), ["barn"]);
}

#[test]
fn a_compound_costs_more_than_a_plain_word() {
    let affixes = "COMPOUNDFLAG C;SFX S Y 1;SFX S 0 s .";
    let model = Folder::with(affixes, "sun/C;day/C;monday/S").model().unwrap();
    let cost = |word| model.lookup(word, 1).unwrap().results[0].cost;
    assert!(cost("monday") < cost("mondays") && cost("mondays") < cost("sunday"));
    assert!(cost("sunday") < cost("sundaysun"));
}

#[test]
fn a_saved_model_keeps_its_verdicts_and_its_filter() {
    let affixes = "FORBIDDENWORD F;SFX S Y 1;SFX S 0 s .";
    let bytes = Folder::with(affixes, "ox/S;oxs/F").model().unwrap().to_bytes().unwrap();
    let model = Model::from_bytes(&bytes).unwrap();
    assert_eq!(outputs(&model, "oxs", &Options::new()), ["ox"]);
    assert!(!Checker::new(&model).is_right("oxs").unwrap());
}

#[test]
fn signs_belong_to_a_word_where_the_dictionary_has_the_whole() {
    let model = Folder::with("WORDCHARS .:", "usw.;USA:s;und;oder").model().unwrap();
    let found = Checker::new(&model).check("USA:s und usw. oder usw und:oder ode.").unwrap();
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.bytes.clone())), [20..23, 33..36]);
}
