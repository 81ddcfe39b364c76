//! Sums that store no lattice, and sums with static splits, against enumeration.

use fastrand::Rng;
use phifst::Model;
use phifst::fst::Cost;
use phifst::grammar::{Editor, Lexicon};
use phifst::lattice::{Algorithm, LatticeOptions};
use phifst::semiring::{Count, FromCost, Log, Semiring};

use crate::graphs::{assert_close, finite_graphs, sum_of};
use crate::machines::{paths, random_machine, words};

/// The sequences of costs along all paths, sorted: its product does not commute.
#[derive(Clone, Debug, PartialEq)]
struct Sequences(Vec<Vec<Cost>>);

impl Semiring for Sequences {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self(vec![Vec::new()])
    }

    fn plus(&self, other: &Self) -> Self {
        let mut all = [&self.0[..], &other.0].concat();
        all.sort();
        Self(all)
    }

    fn times(&self, other: &Self) -> Self {
        let joined =
            self.0.iter().flat_map(|left| other.0.iter().map(|right| [&left[..], right].concat()));
        Self(joined.collect()).plus(&Self::zero())
    }
}

impl FromCost for Sequences {
    fn from_cost(cost: Cost) -> Self {
        Self(vec![Vec::from_iter((cost != Cost::ZERO).then_some(cost))])
    }
}

#[test]
fn a_cascade_that_ends_in_a_lexicon_counts_each_path_once() {
    let mut with_paths = 0;
    for seed in 0..600 {
        let mut random = Rng::with_seed(seed);
        let mut stages: Vec<_> =
            (0..=seed % 3).map(|_| random_machine(&mut random, false)).collect();
        stages.push(
            Lexicon::new().words(words(3).into_iter().filter(|_| random.bool())).build().unwrap(),
        );
        let builder =
            stages.iter().fold(Model::builder(), |builder, fst| builder.stage("", fst.clone()));
        let model = builder.build().unwrap();
        for word in ["", "a", "ca", "dz", "abc"] {
            let want = paths(&stages.iter().collect::<Vec<_>>(), word);
            let total =
                want.iter().fold(Log::zero(), |sum, (_, cost)| sum.plus(&Log(*cost as f64 / 16.0)));
            assert_eq!(model.pathsum::<Count>(word).unwrap().0, want.len() as u128, "seed {seed}");
            assert_close(model.pathsum::<Log>(word).unwrap().0, total.0, seed);
            with_paths += usize::from(want.len() > 1);
        }
    }
    assert!(with_paths > 100, "only {with_paths} words had several paths");
}

#[test]
fn weights_are_multiplied_in_the_order_of_the_path() {
    let lexicon = Lexicon::new().words(["ab", "cb", "abc", "b"]).build().unwrap();
    let editor = Editor::new().alphabet_of(&lexicon).insert(2.0).delete(3.0).build().unwrap();
    let model = Model::builder().stage("edits", editor).stage("words", lexicon).build().unwrap();
    let lattice = model.lattice("bac", &LatticeOptions::new()).unwrap();
    let want: Sequences = lattice.pathsum(Algorithm::Expand).unwrap();
    assert!(want.0.len() > 50);
    assert_eq!(model.pathsum::<Sequences>("bac").unwrap(), want);
}

#[test]
fn static_splits_change_no_sum() {
    for (index, (_, graph, paths)) in finite_graphs(1500).enumerate() {
        let weight = |number: usize| Sequences::from_cost(Cost::new(1.0 + number as f64).unwrap());
        let sum = graph.lattice(weight).pathsum(Algorithm::StaticSplit).unwrap();
        assert_eq!(sum, sum_of(&paths, weight), "graph {index}");
    }
}
