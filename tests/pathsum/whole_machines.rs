//! φ-intersection, φ-removal and φ-trimming keep every path, with its output and cost.

use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Fst, FstBuilder};

use crate::machines::{paths, random_machine, words};

fn assert_same_paths(result: &Fst, stages: &[&Fst], seed: u64) {
    for word in words(3) {
        assert_eq!(paths(&[result], &word), paths(stages, &word), "seed {seed}, word {word:?}");
    }
}

fn fallback_count(fst: &Fst) -> usize {
    fst.states().filter(|&state| fst.fallback(state).is_some()).count()
}

#[test]
fn removal_leaves_no_failure_arc() {
    for seed in 0..200 {
        let fst = random_machine(&mut Rng::with_seed(seed), false);
        let result = fst.without_fallbacks().unwrap();
        assert_eq!(fallback_count(&result), 0);
        assert_same_paths(&result, &[&fst], seed);
    }
}

#[test]
fn composition_and_trimming_keep_failure_arcs() {
    let (mut kept, mut dropped) = (0, 0);
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        let [first, second] = [(); 2].map(|()| random_machine(&mut random, seed % 4 == 0));
        let product = first.composed(&second).unwrap();
        assert_same_paths(&product, &[&first, &second], seed);
        let trimmed = product.trimmed().unwrap();
        assert_same_paths(&trimmed, &[&product], seed);
        kept += fallback_count(&trimmed);
        dropped += product.state_count() - trimmed.state_count();
    }
    assert!(kept > 100 && dropped > 100, "{kept} φ arcs kept, {dropped} states dropped");
}

#[test]
fn trimming_drops_what_only_a_hidden_arc_reaches_and_keeps_what_hides() {
    let mut builder = FstBuilder::new();
    let [start, other, fallback, hidden, dead, end] = [(); 6].map(|()| builder.add_state());
    let [a, b, c] = ["a", "b", "c"].map(|name| builder.symbol(name));
    let arcs = [
        (start, a, other),
        (start, b, dead),
        (other, a, end),
        (other, c, dead),
        (fallback, a, hidden),
        (fallback, b, end),
        (hidden, a, end),
    ];
    for (source, label, target) in arcs {
        builder.add_arc(source, Arc::new(label, label, Cost::ZERO, target));
    }
    builder.set_fallback(start, fallback, Cost::ZERO).unwrap();
    builder.set_fallback(other, fallback, Cost::ZERO).unwrap();
    builder.set_final(end, Cost::ZERO);
    let fst = builder.build().unwrap();
    let trimmed = fst.trimmed().unwrap();
    assert_eq!((trimmed.state_count(), trimmed.arc_count()), (4, 4));
    assert!(trimmed.arcs(trimmed.start()).any(|arc| arc.input == b && !arc.cost.is_finite()));
    assert_same_paths(&trimmed, &[&fst], 0);
}
