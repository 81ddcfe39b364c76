//! Compact models: the decoder against the exact search, and the file against the model.

use fastrand::Rng;

use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use crate::{Model, Options, Status};

const LETTERS: [&str; 3] = ["a", "b", "c"];

fn cost(random: &mut Rng, tenths: std::ops::Range<i32>) -> Cost {
    Cost::new(f64::from(random.i32(tenths)) / 10.0).unwrap()
}

/// Adds states that back off to the first, which copies anything. `outputs` is how many arcs a state
/// may have for a letter; with more than one it is a transducer, with ε arcs.
fn add_backoff_model(builder: &mut FstBuilder, random: &mut Rng, outputs: usize) -> StateId {
    let states: Vec<_> = (0..6).map(|_| builder.add_state()).collect();
    let letters = LETTERS.map(|name| builder.symbol(name));
    let written = [&letters[..], &[Label::EPSILON]].concat();
    builder.add_arc(states[0], Arc::new(Label::RHO, Label::RHO, cost(random, 5..20), states[0]));
    for (index, &state) in states.iter().enumerate() {
        builder.set_final(state, cost(random, 0..9));
        if index > 0 {
            builder.set_fallback(state, states[random.usize(..index)], cost(random, 0..9)).unwrap();
        }
        for input in written.iter().copied().filter(|&input| outputs > 1 || input != Label::EPSILON)
        {
            for _ in 0..random.usize(..=outputs) {
                let output = if outputs > 1 { written[random.usize(..4)] } else { input };
                let least = if input == Label::EPSILON { 30 } else { 0 };
                let target = states[random.usize(..6)];
                builder.add_arc(state, Arc::new(input, output, cost(random, least..40), target));
            }
        }
    }
    states[0]
}

/// A channel beside a memory of `ab` and `ac`, whose bonus comes before the two part.
fn first_stage(random: &mut Rng) -> Fst {
    let mut builder = FstBuilder::new();
    let [start, memory, middle, end] = [(); 4].map(|()| builder.add_state());
    let [a, b, c] = LETTERS.map(|name| builder.symbol(name));
    for branch in [memory, add_backoff_model(&mut builder, random, 2)] {
        builder.add_arc(start, Arc::new(Label::EPSILON, Label::EPSILON, Cost::ZERO, branch));
    }
    builder.add_arc(memory, Arc::new(a, c, cost(random, -900..-899), middle));
    builder.add_arc(middle, Arc::new(b, c, Cost::ZERO, end));
    builder.add_arc(middle, Arc::new(c, a, cost(random, 700..701), end));
    builder.set_final(end, Cost::ZERO);
    builder.build().unwrap()
}

/// The model as built, and the same with compact stages, read back from its bytes.
fn models(random: &mut Rng) -> [Model; 2] {
    let mut letters = FstBuilder::new();
    add_backoff_model(&mut letters, random, 1);
    let (first, second) = (first_stage(random), letters.build().unwrap());
    let model =
        |first, second| Model::builder().stage("1", first).stage("2", second).build().unwrap();
    let bytes = model(first.clone().compact(), second.clone().compact()).to_bytes().unwrap();
    [model(first, second), Model::from_bytes(&bytes).unwrap()]
}

#[test]
fn a_wide_beam_finds_the_exact_results_and_a_narrow_one_what_is_remembered() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let [plain, compact] = models(&mut random);
        for word in ["", "ab", "ac", "aaz", "cbac"] {
            let exact = plain.lookup(word, 4).unwrap();
            assert_eq!(compact.lookup(word, 4).unwrap().results, exact.results, "seed {seed}");
            let within =
                |width| compact.lookup_with(word, &Options::new().k(4).approximate(width)).unwrap();
            assert_eq!(within(40.0).results, exact.results, "seed {seed}, {word:?}");
            assert_eq!(within(40.0).status, Status::Approximate);
            assert!(within(0.0).results[0].cost >= exact.results[0].cost);
            if ["ab", "ac"].contains(&word) {
                assert_eq!(within(0.0).results[0], exact.results[0]);
            }
        }
    }
}

#[test]
fn a_forged_compact_file_is_refused_or_answers() {
    const CHECKSUM: std::ops::Range<usize> = 24..28;
    const HEADER_BYTES: usize = 32;
    let [_, model] = models(&mut Rng::with_seed(1));
    let (bytes, mut refused) = (model.to_bytes().unwrap(), 0);
    for (index, flip) in (HEADER_BYTES..bytes.len()).flat_map(|index| [(index, 1), (index, 0xa0)]) {
        let mut forged = bytes.clone();
        forged[index] ^= flip;
        let checksum = crc32fast::hash(&forged[HEADER_BYTES..]);
        forged[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
        let options = Options::new().approximate(4.0).max_steps(200);
        let answer = Model::from_bytes(&forged).and_then(|model| model.lookup_with("ab", &options));
        refused += usize::from(answer.is_err());
    }
    assert!((100..2 * bytes.len() - 100).contains(&refused), "{refused} of {}", 2 * bytes.len());
}
