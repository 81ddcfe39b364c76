//! What is right stays, and so does what a model cannot judge.

use phifst::{Decision, Normalizer};

use crate::models::{EARLY_MODERN, ENGLISH, rewritten, speller, wrong};

#[test]
fn english_that_is_right_or_no_prose_stays_and_is_not_flagged() {
    for text in [
        "我用email和 Windowsの test가 привет שלום",
        "ﬁnd the oﬃce and ﬁx the ﬂower",
        "a won\u{ad}der\u{ad}ful day, some\u{2060}thing",
        "an impor-\ntant exam-\r\n  ple of a well-\nknown pre-\nand post-war thing",
        "NASA sent the BBC two DVDs, a PDF and the Wi-Fi code for Achebe’s iPhone",
        "See README.md, /usr/bin/env, C:\\Usrs\\me, &nbsp; par_iter and getElemById.",
        "Ask @jsmth about #savethewhls, --no-verfy and :thumbsp: 👩‍🚀 ℹ️",
        "w[i]th th[e] [k]ing in MDCXII, chapter xxiiij",
        "a naïve résumé, a cafe\u{301} façade",
        "it's it’s itʼs",
        "In Jericho’s time they met",
    ] {
        assert_eq!(rewritten(&ENGLISH, text), text);
        assert_eq!(wrong(&ENGLISH, text), "", "{text}");
    }
}

#[test]
fn unknown_names_and_acronyms_stay_but_are_flagged() {
    let text = "Dr. Okonkwo of the NRDC met Dvořák and Gaddis. I recieved them.";
    assert_eq!(rewritten(&ENGLISH, text), text.replace("recieved", "received"));
    assert!(wrong(&ENGLISH, text).starts_with("Okonkwo NRDC Dvořák"));

    let model = speller("", "the nasal met london in bell");
    assert_eq!(rewritten(&model, "the NASA met Bel in Lodnon"), "the NASA met Bel in London");
}

#[test]
fn a_change_keeps_what_is_around_the_word_and_inside_it() {
    for (text, expected) in [
        ("我用recieve和", "我用receive和"),
        ("I re\u{ad}cieve it", "I re\u{ad}ceive it"),
        ("I re-\ncieve it", "I re-\nceive it"),
        ("I coudln’t go", "I couldn’t go"),
        ("Thier house, THier HOUSE", "Their house, Their HOUSE"),
        ("we went to Lodnon, then lodnon", "we went to London, then London"),
        ("5 μm of p\u{430}ypal", "5 μm of p\u{430}ypal"),
    ] {
        assert_eq!(rewritten(&ENGLISH, text), expected);
    }
}

#[test]
fn old_texts_keep_their_numerals_names_and_brackets() {
    for (text, expected) in [
        ("in the xxiiij yeare, xviij pence", "in the xxiiij year, xviij pence"),
        ("Then came Polonius and Philocles vnto him", "Then came Polonius and Philocles unto him"),
        ("w[i]th a naïve man", "w[i]th a naïve man"),
        ("Vnto the Myrmidons, vnto thee", "Unto the Myrmidons, unto thee"),
        ("good Lodouico and Theodoſimus", "good Lodovico and Theodosimus"),
        ("thy commande-\nment", "thy command-\nment"),
        ("’Tis ’neath th' ende", "’Tis ’neath th' end"),
    ] {
        assert_eq!(rewritten(&EARLY_MODERN, text), expected);
    }
}

#[test]
fn capitals_are_read_and_written_by_the_language() {
    for (keys, words, right, typo, corrected) in [
        (
            "language = 'tr'",
            "iyi bilgi ılık İzmir",
            "İyi BİLGİ ILIK İzmir",
            "İyii BİLGİİ",
            "İyi BİLGİ",
        ),
        ("", "iyi bilgi ılık İzmir", "İyi BİLGİ ILIK İZMİR", "iyii", "iyi"),
        ("", "δρόμος τσάι", "ΔΡΟΜΟΣ ΤΣΑΪ Δρόμος", "ΔΡΟΜΟΣΣ", "ΔΡΟΜΟΣ"),
        ("language = 'nl'", "ijsbeer", "IJsbeer IJSBEER Ĳsbeer", "IJsbeerr", "IJsbeer"),
        ("", "straße", "STRASSE STRAßE STRAẞE", "Strase", "Straße"),
        ("", "džep", "ǅep ǄEP Džep", "džepp", "džep"),
    ] {
        let model = speller(keys, words);
        assert_eq!((rewritten(&model, right), wrong(&model, right)), (right.into(), String::new()));
        assert_eq!(rewritten(&model, typo), corrected);
    }
}

#[test]
fn marks_belong_to_words_where_the_model_has_them() {
    for (words, text) in [
        ("col·legi llei", "col·legi"),
        ("അവന്\u{200d}", "അവന്\u{200d}"),
        ("می\u{200c}روم", "می\u{200c}روم"),
        ("צה״ל ג׳ירפה מס׳", "צה״ל ג׳ירפה מס׳"),
        ("м’яч", "м'яч м’яч мʼяч"),
        ("l' homme", "l’homme L'homme"),
        ("фæндаг дон", "фæндаг"),
    ] {
        let model = speller("", words);
        assert_eq!((rewritten(&model, text), wrong(&model, text)), (text.into(), String::new()));
    }
    assert_eq!(wrong(&speller("", "col·legi llei"), "col·legii"), "col·legii");
    assert_eq!(wrong(&speller("", "one two"), "one·twoo"), "twoo");
}

#[test]
fn a_rare_word_stays_beside_a_common_neighbour() {
    let model = speller("", "cat\t1000000 cut\t1");
    assert_eq!(model.lookup("cut", 1).unwrap().results[0].output, "cat");
    assert_eq!((rewritten(&model, "cut"), wrong(&model, "cut")), ("cut".into(), String::new()));
}

#[test]
fn kept_words_stay_in_the_case_that_they_stand_for() {
    let mut normalizer = Normalizer::new(&EARLY_MODERN).keep("Iohn Smyth").keep("loue");
    let done = normalizer.analyze("Iohn SMYTH sayd Loue, LOUE and smyth").unwrap();
    assert_eq!(done.output, "Iohn SMYTH said Loue, LOUE and smith");
    assert_eq!(done.words[0].decision, Decision::Exception);
}
