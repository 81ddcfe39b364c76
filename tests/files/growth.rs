//! Inputs that once took too long or too much memory, and files that change while they are open.

use phifst::Model;
use phifst::fst::ArcIter;
use phifst::grammar::Rules;
use phifst::train::{Pairs, evaluate};

use crate::support::{Scratch, answers, answers_of, read};

#[test]
fn thousands_of_rules_each_apply_in_their_own_context() {
    let letters = Vec::from_iter('a'..='z');
    let context = |number: usize| [number / 26 % 26, number % 26].map(|index| letters[index]);
    let rule = |number: usize| {
        let ([first, second], right) = (context(number), letters[number / 676]);
        format!("x -> \"{number}\" / {first}{second} _ {right} : 1\n")
    };
    let machine = String::from_iter((0..5000).map(rule)).parse::<Rules>().unwrap().build().unwrap();
    assert!(machine.arcs(machine.start()).count() <= letters.len() + 1);
    let model = Model::builder().stage("rules", machine).build().unwrap();
    assert_eq!(answers(&model, "cdxb"), answers_of(&[("cdxb", 0.0), ("cd731b", 1.0)]));
}

#[test]
fn the_errors_of_a_long_pair_are_counted_exactly() {
    let source = "the quick brown fox ".repeat(2500);
    let target = source.replacen("quick", "quack", 7).replacen("fox ", "fx ", 3) + "!";
    let copier = read("0 0 <rho> <rho> 0\n0", "").unwrap();
    let pairs = Pairs::from_iter([(&*source, &*target)]);
    let scores = evaluate(&copier, &pairs, &phifst::Options::new()).unwrap().all;
    assert_eq!(scores.character_error_rate, 11.0 / target.len() as f64);
}

#[test]
fn a_model_in_memory_survives_its_file_being_overwritten() {
    let scratch = Scratch::new();
    read("0 1 a b\n1", "").unwrap().save(scratch.path("model.phi")).unwrap();
    let model = Model::load_in_memory(scratch.path("model.phi")).unwrap();
    scratch.write("model.phi", "");
    assert_eq!(answers(&model, "a"), answers_of(&[("b", 0.0)]));
}
