//! Choosing by the neighbouring words.

use phifst::{Checker, Model, Normalizer};

use crate::models::{EARLY_MODERN, ENGLISH, load, rewritten, speller_manifest};

/// `caz` is one edit from both `cat` and `car`, of which `cat` is the commoner.
fn model() -> Model {
    let sentences = "Drive the car.\nFeed the cat.\nWe drive to the station.\n".repeat(5);
    let words = "cat\t12 car\t10 drive\t10 feed\t10 the\t10 we\t10 to\t10 station\t10 at\t10 ion\t10 st\t10";
    let manifest =
        speller_manifest("context = { text = 'text.txt', join-cost = 3, split-cost = 3 }");
    load(&manifest, words, &[("text.txt", &sentences)]).unwrap()
}

#[test]
fn context_crosses_a_line_break_and_stops_at_the_end_of_a_sentence() {
    let model = model();
    for (text, last) in [
        ("drive the caz", "car"),
        ("feed the caz", "cat"),
        ("drive\r\nthe\ncaz", "car"),
        ("drive the. Caz", "Cat"),
        ("drive the\n \ncaz", "cat"),
    ] {
        assert!(rewritten(&model, text).ends_with(last), "{text:?}");
    }
    assert_eq!(
        Normalizer::new(&model).context(false).rewrite("drive the caz").unwrap(),
        "drive the cat"
    );
}

#[test]
fn a_join_and_a_split_are_reported_as_one_word_each() {
    let done = Normalizer::new(&model()).analyze("We drivethe stat ion, the stat\nion").unwrap();
    let pairs = done.words.iter().map(|word| (&*word.input, &*word.output));
    let pairs: Vec<_> = pairs.collect();
    assert!(
        pairs.contains(&("stat ion", "station")) && pairs.contains(&("drivethe", "drive the")),
        "{pairs:?}"
    );
    assert!(done.output.ends_with("\nion"), "{}", done.output);
}

#[test]
fn the_best_readings_of_a_sentence_come_with_their_probabilities() {
    let mut normalizer = Normalizer::new(&model());
    let readings = normalizer.readings("Drive the caz!", 50).unwrap();
    assert_eq!((&*readings[0].output, &*readings[1].output), ("Drive the car!", "Drive the cat!"));
    assert!(readings.is_sorted_by(|left, right| left.confidence >= right.confidence));
    let with_car = readings.iter().filter(|reading| reading.output.ends_with("car!"));
    let of_word = normalizer.analyze("Drive the caz!").unwrap().words[2].confidence;
    assert!((with_car.map(|reading| reading.confidence).sum::<f64>() - of_word).abs() < 1e-3);
}

#[test]
fn suggestions_are_ordered_by_context_and_real_words_are_found_on_request() {
    let first = |checker: Checker, text| {
        let found = checker.clone().check(text).unwrap();
        found.first().map(|found| format!("{}>{}", found.word, found.suggestions[0]))
    };
    let (small, english) = (Checker::new(&model()), Checker::new(&ENGLISH));
    assert_eq!(first(small.clone(), "drive the caz").unwrap(), "caz>car");
    assert_eq!(first(small.context(false), "drive the caz").unwrap(), "caz>cat");
    let text = "It is much more then that";
    assert_eq!(first(english.clone(), text), None);
    assert_eq!(first(english.real_words(true), text).unwrap(), "then>than");
}

#[test]
fn the_built_in_models_read_sentences() {
    for (model, text, expected) in [
        (&ENGLISH, "I tought about a peice of cake", "I thought about a piece of cake"),
        (&ENGLISH, "They want world peice", "They want world peace"),
        (&ENGLISH, "Please fill in this form for me", "Please fill in this form for me"),
        (&EARLY_MODERN, "the heyre to the throne", "the heir to the throne"),
        (&EARLY_MODERN, "her long blacke heyre", "her long black hair"),
        (&EARLY_MODERN, "I did it my selfe", "I did it myself"),
    ] {
        assert_eq!(rewritten(model, text), expected);
    }
}
