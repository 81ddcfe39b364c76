//! Stages behind the `ArcIter` trait.

use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Fst, Label, StateId, SymbolTable};
use phifst::{ErrorKind, Model};

use crate::definition::{Machine, enumerate, ranking};
use crate::generate;

#[test]
fn computed_and_stored_stages_mix() {
    let mut answered = 0;
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let lowest = if random.bool() { -5 } else { 0 };
        let stages: Vec<_> = (0..random.usize(1..4))
            .map(|_| generate::transducer(&mut random, lowest..20))
            .collect();
        let builder = stages.iter().fold(Model::builder(), |builder, stage| {
            let fst = stage.try_fst().unwrap();
            if random.bool() {
                builder.computed_stage("computed", fst)
            } else {
                builder.stage("stored", fst)
            }
        });
        // A computed first stage is taken to read all its symbols, so `ab` is kept out of the word.
        let word = generate::word(&mut random, &["a", "ç", "z"], 0..4);
        let Some(mut expected) = enumerate(&stages, &word, None) else { continue };
        expected.truncate(10);
        assert_eq!(
            ranking(&builder.build().unwrap().lookup(&word, 10).unwrap()),
            expected,
            "seed {seed}"
        );
        answered += usize::from(!expected.is_empty());
    }
    assert!(answered > 50);
}

/// Leaves `has_negative_costs` at its default.
struct Reticent(Fst);

impl ArcIter for Reticent {
    fn symbols(&self) -> &SymbolTable {
        self.0.symbols()
    }

    fn start(&self) -> StateId {
        self.0.start()
    }

    fn final_cost(&self, state: StateId) -> Cost {
        self.0.final_cost(state)
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        self.0.for_each_arc(state, input, visit);
    }
}

#[test]
fn an_undeclared_negative_cost_is_an_error_and_no_wrong_answer() {
    let stage = Reticent(Machine::parse("0 1 x a -1; 1 0").try_fst().unwrap());
    let model = Model::builder().computed_stage("mine", stage).build().unwrap();
    assert!(model.lookup("x", 1).unwrap_err().to_string().contains("\"mine\""));
    assert_eq!(model.to_bytes().unwrap_err().kind(), ErrorKind::Usage);
}
