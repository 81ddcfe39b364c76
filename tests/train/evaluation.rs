use phifst::train::{Pairs, Trainer, evaluate};
use phifst::{Model, Options};

use crate::language::{modern_words, pairs};

#[test]
fn the_figures_are_those_worked_out_by_hand() {
    let mut training = pairs(&modern_words(200));
    training.push("ye", "the", 3);
    training.push("ye", "you", 1);
    let model = Trainer::new().train(&training).unwrap().model;
    let model = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();

    let mut test = Pairs::new();
    test.push("Ye", "The", 4);
    test.push("ye", "you", 2);
    test.push("phalimo", "falimo", 1);
    test.push("balimo", "balimo", 2);
    test.push("дом", "дым", 1);
    let report = evaluate(&model, &test, &Options::new().k(2)).unwrap();
    let (all, seen, unseen) = (report.all, report.seen.unwrap(), report.unseen.unwrap());
    assert_eq!((all.pairs, all.accuracy, all.accuracy_at_k, all.identity), (10, 0.7, 0.9, 0.2));
    assert_eq!(all.character_error_rate, 7.0 / 39.0);
    assert_eq!((seen.pairs, seen.accuracy_at_k, unseen.pairs, unseen.accuracy), (6, 1.0, 4, 0.75));
    assert_eq!(report.memorization, Some(0.6));

    let words = &report.word_confusions[0];
    assert_eq!((words.source.as_deref(), &*words.found, words.count), (Some("ye"), "the", 2));
    let letters = &report.letter_confusions[1];
    assert_eq!((&*letters.expected, &*letters.found), ("ы", "о"));
}

#[test]
fn a_model_that_was_not_trained_has_no_seen_words() {
    let lexicon = phifst::grammar::Lexicon::new().words(["cat"]).build().unwrap();
    let model = Model::builder().stage("words", lexicon).build().unwrap();
    let test = [("cat", "cat"), ("sitting", "kitten")].into_iter().collect();
    let report = evaluate(&model, &test, &Options::new()).unwrap();
    assert_eq!((report.all.accuracy, report.all.character_error_rate), (0.5, 3.0 / 9.0));
    assert_eq!((report.seen, report.unseen, report.memorization), (None, None, None));
    assert!(evaluate(&model, &Pairs::new(), &Options::new()).is_err());
}

/// The first release trained this file on the pairs beside it. It is never trained again.
#[test]
fn a_trained_model_of_format_version_1_still_knows_what_it_has_seen() {
    let model = Model::load("tests/fixtures/v1/compiled/trained.phi").unwrap();
    let results = model.lookup("Vse", 2).unwrap().results;
    let found: Vec<_> = results.iter().map(|result| (&*result.output, result.cost)).collect();
    assert_eq!(found, [("Use", 7.937544), ("Vse", 11.603792)]);

    let test = [("vs", "us"), ("loue", "love"), ("vse", "use")].into_iter().collect();
    let report = evaluate(&model, &test, &Options::new()).unwrap();
    assert_eq!((report.all.accuracy, report.seen.unwrap().pairs), (1.0, 2));
}
