//! Random transducers with ε, ρ and φ arcs, and their paths by the definition.

use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, StateId};

/// The symbols that machines name. Inputs also have `z`, which none does.
pub const SYMBOLS: [&str; 4] = ["a", "b", "c", "d"];

/// An output and the cost of one path that writes it, in sixteenths.
pub type Path = (String, i64);

/// Its ε arcs lead to higher states, so a word has finitely many paths.
pub fn random_machine(random: &mut Rng, is_acceptor: bool) -> Fst {
    let (mut builder, size) = (FstBuilder::new(), random.u32(1..5));
    let mut names = SYMBOLS;
    random.shuffle(&mut names);
    let symbols: Vec<_> =
        names[..random.usize(3..=4)].iter().map(|name| builder.symbol(name)).collect();
    let inputs = [&symbols[..], &symbols, &symbols, &[Label::EPSILON, Label::RHO]].concat();
    let outputs = [&symbols[..], &[Label::EPSILON]].concat();
    let cost = |random: &mut Rng| Cost::new(f64::from(random.i32(-4..40)) / 16.0).unwrap();
    builder.inherit_final_costs(random.bool());
    for number in 0..size {
        let source = builder.add_state();
        for _ in 0..random.usize(..if number == 0 { 9 } else { 4 }) {
            let input = inputs[random.usize(..inputs.len())];
            let copies = is_acceptor || (input == Label::RHO && random.bool());
            let output = if copies { input } else { outputs[random.usize(..outputs.len())] };
            let lowest = if input == Label::EPSILON { number + 1 } else { 0 };
            let cost = if random.u8(..20) == 0 { Cost::INFINITY } else { cost(random) };
            if let Some(target) = random.choice(lowest..size) {
                builder.add_arc(source, Arc::new(input, output, cost, StateId::new(target)));
            }
        }
        if number > 0 && random.u8(..4) > 0 {
            builder.set_fallback(source, StateId::new(random.u32(..number)), cost(random)).unwrap();
        }
        if random.u8(..3) > 0 {
            builder.set_final(source, cost(random));
        }
    }
    builder.set_start(StateId::new(random.u32(..size)));
    builder.build().unwrap()
}

/// All words of at most `longest` symbols.
pub fn words(longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut next = 0;
    while words[next].len() < longest {
        let longer = SYMBOLS.iter().chain(&["z"]).map(|symbol| format!("{}{symbol}", words[next]));
        words.extend(longer.collect::<Vec<_>>());
        next += 1;
    }
    words
}

pub fn sixteenths(cost: Cost) -> i64 {
    (cost.to_f64() * 16.0).round() as i64
}

/// The arcs that read `symbol` in `state`, and the cost of the φ arcs on the way.
pub fn arcs_reading(fst: &Fst, mut state: StateId, symbol: Label) -> (Cost, Vec<Arc>) {
    let mut detour = Cost::ZERO;
    loop {
        for label in [symbol, Label::RHO] {
            let arcs: Vec<_> = fst.arcs(state).filter(|arc| arc.input == label).collect();
            if !arcs.is_empty() || symbol == Label::EPSILON {
                return (detour, arcs.into_iter().filter(|arc| arc.cost.is_finite()).collect());
            }
        }
        let Some((fallback, cost)) = fst.fallback(state) else { return (detour, Vec::new()) };
        (state, detour) = (fallback, detour + cost);
    }
}

/// Every choice of one path per stage for `word`, sorted.
pub fn paths(stages: &[&Fst], word: &str) -> Vec<Path> {
    let Some((fst, later)) = stages.split_first() else { return vec![(word.to_owned(), 0)] };
    let (mut found, mut agenda) =
        (Vec::new(), vec![(fst.start(), word, String::new(), Cost::ZERO)]);
    while let Some((state, rest, written, cost)) = agenda.pop() {
        let end = cost + fst.final_cost(state);
        if rest.is_empty() && end.is_finite() {
            let onward = paths(later, &written).into_iter();
            found.extend(onward.map(|(output, cost)| (output, cost + sixteenths(end))));
        }
        let next = rest.chars().next().map(|symbol| (fst.symbols().char_label(symbol), 1));
        for (input, length) in next.into_iter().chain([(Label::EPSILON, 0)]) {
            let (detour, arcs) = arcs_reading(fst, state, input);
            for arc in arcs {
                let name = fst.symbols().name(arc.output).unwrap_or_default();
                let name = if arc.output == Label::RHO { &rest[..1] } else { name };
                agenda.push((
                    arc.target,
                    &rest[length..],
                    written.clone() + name,
                    cost + detour + arc.cost,
                ));
            }
        }
    }
    found.sort();
    found
}
