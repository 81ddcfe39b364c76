//! Long texts that tie in cost and length, and differ early.

use phifst::fst::{Arc, Cost, FstBuilder, Label};
use phifst::{Model, Status};

/// Cuts a row of `a` into pieces of one or two letters, and writes `#` after each.
fn compounder() -> Model {
    let mut builder = FstBuilder::new();
    let [start, one, two] = [(); 3].map(|()| builder.add_state());
    let [letter, mark] = ["a", "#"].map(|name| builder.symbol(name));
    for (source, target) in [(start, one), (one, two)] {
        builder.add_arc(source, Arc::new(letter, letter, Cost::ZERO, target));
        builder.add_arc(target, Arc::new(Label::EPSILON, mark, Cost::ZERO, start));
    }
    builder.set_final(start, Cost::ZERO);
    Model::builder().stage("compounds", builder.build().unwrap()).build().unwrap()
}

/// Comparisons are charged to the budget, so slow ones would leave this truncated.
#[test]
fn the_shortest_cuts_of_a_long_word_come_in_the_order_of_their_code_points() {
    const PAIRS: usize = 4000;
    let lookup = compounder().lookup(&"a".repeat(2 * PAIRS + 1), 5).unwrap();
    assert_eq!(lookup.status, Status::Complete);
    assert_eq!(lookup.results.len(), 5);
    for (before, result) in lookup.results.iter().enumerate() {
        assert!(result.output == "aa#".repeat(before) + "a#" + &"aa#".repeat(PAIRS - before));
    }
}
