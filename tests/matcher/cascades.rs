//! Small cascades for the tests.

use fastrand::Rng;
use phifst::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use phifst::{Lookup, Model, ModelBuilder};

pub fn cost(value: f64) -> Cost {
    Cost::new(value).unwrap()
}

/// Arcs are `(source, input, output, cost, target)`; the empty name is ε and `?` is ρ.
pub fn machine(arcs: &[(u32, &str, &str, f64, u32)], finals: &[u32]) -> Fst {
    let mut builder = FstBuilder::new();
    for _ in 0..=arcs.iter().map(|arc| arc.0.max(arc.4)).max().unwrap() {
        builder.add_state();
    }
    for &(source, input, output, value, target) in arcs {
        let [input, output] =
            [input, output].map(|name| if name == "?" { Label::RHO } else { builder.symbol(name) });
        builder.add_arc(
            StateId::new(source),
            Arc::new(input, output, cost(value), StateId::new(target)),
        );
    }
    for &state in finals {
        builder.set_final(StateId::new(state), Cost::ZERO);
    }
    builder.build().unwrap()
}

pub fn model_of(stages: impl IntoIterator<Item = Fst>) -> ModelBuilder {
    let numbered = stages.into_iter().enumerate();
    numbered.fold(Model::builder(), |model, (number, stage)| model.stage(number.to_string(), stage))
}

/// One to three stages with ε, ρ and φ arcs and many ties. A third of the cascades has bonuses.
pub fn random_stages(rng: &mut Rng, names: &[&str]) -> Vec<Fst> {
    let least_cost = if rng.u8(..3) == 0 { -2 } else { 0 };
    let count = rng.usize(1..=3);
    std::iter::repeat_with(|| random_stage(rng, names, least_cost)).flatten().take(count).collect()
}

fn random_stage(rng: &mut Rng, names: &[&str], least_cost: i32) -> Option<Fst> {
    let mut builder = FstBuilder::new();
    let states: Vec<_> = (0..rng.usize(1..=4)).map(|_| builder.add_state()).collect();
    let mut labels: Vec<_> = names.iter().map(|name| builder.symbol(name)).collect();
    labels.extend([Label::EPSILON, Label::RHO]);
    let random_cost = |rng: &mut Rng| cost(f64::from(rng.i32(least_cost..=4)) / 2.0);
    for (index, &state) in states.iter().enumerate() {
        for _ in 0..rng.usize(2..=6) {
            let [input, output] = [(); 2].map(|()| *rng.choice(&labels).unwrap());
            let output = if output == Label::RHO { input } else { output };
            let arc = Arc::new(input, output, random_cost(rng), *rng.choice(&states).unwrap());
            builder.add_arc(state, arc);
        }
        if rng.u8(..3) > 0 {
            builder.set_final(state, random_cost(rng));
        }
        if index > 0 && rng.bool() {
            builder.set_fallback(state, states[rng.usize(..index)], random_cost(rng)).unwrap();
        }
    }
    builder.build().ok()
}

pub fn random_text(rng: &mut Rng, characters: &str, length: usize) -> String {
    let characters: Vec<char> = characters.chars().collect();
    (0..length).map(|_| *rng.choice(&characters).unwrap()).collect()
}

pub fn outputs(lookup: &Lookup) -> Vec<(&str, f64)> {
    lookup.results.iter().map(|result| (result.output.as_str(), result.cost)).collect()
}
