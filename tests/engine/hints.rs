//! Computed stages that give the search what `ArcIter`'s provided methods ask for.

use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Fst, Label, LabelSet, StateId, SymbolTable};
use phifst::{Model, Options};

use crate::definition::{Machine, enumerate, ranking};
use crate::generate;

/// A stored machine without ε arcs, seen only through the trait. It leaves its φ arcs to the search.
struct Hinting {
    fst: Fst,
    is_deterministic: bool,
    has_bounds: bool,
}

impl Hinting {
    fn chain(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(state), |&state| Some(self.fst.fallback(state)?.0))
    }
}

impl ArcIter for Hinting {
    fn symbols(&self) -> &SymbolTable {
        self.fst.symbols()
    }

    fn start(&self) -> StateId {
        self.fst.start()
    }

    fn final_cost(&self, state: StateId) -> Cost {
        self.fst.final_cost(state)
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        let own = |input| self.fst.arcs(state).find(|arc| arc.input == input);
        let other = || own(Label::RHO).filter(|_| input != Label::EPSILON);
        own(input).or_else(other).into_iter().for_each(visit);
    }

    fn backoff(&self, state: StateId) -> Option<(StateId, Cost)> {
        self.fst.fallback(state)
    }

    /// The cheapest first step, which is a bound but not a consistent one.
    fn lower_bound(&self, state: StateId) -> Cost {
        let steps = self.chain(state).flat_map(|state| self.fst.arcs(state)).map(|arc| arc.cost);
        if self.has_bounds { steps.fold(self.final_cost(state), Cost::min) } else { Cost::ZERO }
    }

    fn next_labels(&self, state: StateId) -> LabelSet {
        let arcs = self.chain(state).flat_map(|state| self.fst.arcs(state));
        let labels: LabelSet = arcs.map(|arc| arc.input).collect();
        match (self.has_bounds, self.final_cost(state).is_finite()) {
            (false, _) => LabelSet::ALL,
            (true, true) => labels.with_end(),
            (true, false) => labels,
        }
    }

    fn is_deterministic(&self) -> bool {
        self.is_deterministic
    }
}

#[test]
fn hints_change_no_result_and_save_steps() {
    let (letters, mut steps) = (["a", "b", "ç"], [0, 0]);
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let mut stages = vec![generate::editor(&mut random, &letters, &letters)];
        stages.extend((0..random.usize(1..4)).map(|_| match random.bool() {
            true => generate::lexicon(&mut random, &letters, 100),
            false => generate::language_model(&mut random, &letters),
        }));
        let word = generate::word(&mut random, &["a", "b", "ç", "z"], 0..5);
        let Some(mut expected) = enumerate(&stages, &word, Some(70)) else { continue };
        expected.truncate(5);
        for (is_deterministic, has_bounds) in
            [(false, false), (false, true), (true, false), (true, true)]
        {
            let mut builder = Model::builder().stage("edits", stages[0].try_fst().unwrap());
            for (index, stage) in stages.iter().enumerate().skip(1) {
                let fst = stage.try_fst().unwrap();
                builder = match index {
                    2 => builder.stage("stored", fst),
                    _ => builder
                        .computed_stage("computed", Hinting { fst, is_deterministic, has_bounds }),
                };
            }
            let lookup = builder
                .build()
                .unwrap()
                .lookup_with(&word, &Options::new().k(5).max_cost(7.0))
                .unwrap();
            assert_eq!(ranking(&lookup), expected, "seed {seed}, {is_deterministic}, {has_bounds}");
            steps[usize::from(has_bounds)] += lookup.stats.steps;
        }
    }
    assert!(steps[1] < steps[0], "{steps:?}");
}

#[test]
fn a_deterministic_stage_with_an_undeclared_negative_cost_is_an_error() {
    let [copy, fst] =
        ["0 1 x x 0; 1 0", "0 1 x a -1; 1 0"].map(|text| Machine::parse(text).try_fst().unwrap());
    let stage = Hinting { fst, is_deterministic: true, has_bounds: false };
    let model = Model::builder().stage("copy", copy).computed_stage("mine", stage).build().unwrap();
    assert!(model.lookup("x", 1).unwrap_err().to_string().contains("\"mine\""));
}

/// It has no arcs, and its φ arcs lead into a cycle.
struct Circle(SymbolTable);

impl ArcIter for Circle {
    fn symbols(&self) -> &SymbolTable {
        &self.0
    }

    fn start(&self) -> StateId {
        StateId::new(0)
    }

    fn final_cost(&self, _: StateId) -> Cost {
        Cost::ZERO
    }

    fn for_each_arc(&self, _: StateId, _: Label, _: &mut dyn FnMut(Arc)) {}

    fn backoff(&self, state: StateId) -> Option<(StateId, Cost)> {
        Some((StateId::new(state.number() % 7 + 1), Cost::ZERO))
    }
}

#[test]
fn a_cycle_of_backoffs_reads_nothing() {
    let model =
        Model::builder().computed_stage("circle", Circle(SymbolTable::new())).build().unwrap();
    assert_eq!(model.lookup("x", 1).unwrap().results, []);
}
