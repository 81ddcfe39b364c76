//! Times the pathsum algorithms on backoff lattices, over alphabet size and sparsity.
//!
//! Prints one row for each lattice and semiring, in microseconds; `benches/pathsum_peer/plot.py`
//! draws them. Every timing is of a fresh lattice, so it includes sorting the states and analysing
//! the failure trees. It is the least of several runs.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use phifst::fst::{Label, StateId, SymbolTable};
use phifst::lattice::{Algorithm, LatticeBuilder};
use phifst::semiring::{Log, Semiring, Tropical, WideReal};

const ALPHABETS: [usize; 3] = [10, 100, 1000];
/// The share of the alphabet for which a history has arcs of its own.
const DENSITIES: [f64; 6] = [0.002, 0.01, 0.03, 0.1, 0.3, 0.9];
const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::Expand,
    Algorithm::Memo,
    Algorithm::Ring,
    Algorithm::General,
    Algorithm::StaticSplit,
    Algorithm::Auto,
];
const RUNS: usize = 5;

/// Each position has a trigram model's states: the empty history, short ones and long ones.
const POSITIONS: u32 = 6;
const SHORT_HISTORIES: u32 = 20;
const STATES_PER_POSITION: u32 = 1 + SHORT_HISTORIES + 400;

/// With `is_skewed`, one symbol is far cheaper than the rest and every history has its own arc for
/// it, as in a language model. Under `min`, nothing can be subtracted then.
fn backoff_lattice<W>(
    alphabet: usize,
    own_arcs: usize,
    is_skewed: bool,
    weight: fn(f64) -> W,
) -> LatticeBuilder<W> {
    let (mut random, mut table) = (Rng::with_seed(1), SymbolTable::new());
    let mut symbols: Vec<Label> =
        (0..alphabet).map(|name| table.intern(&name.to_string())).collect();
    let state = |position, history| StateId::new(position * STATES_PER_POSITION + history);
    let mut builder = LatticeBuilder::new();
    for position in 0..=POSITIONS {
        for history in 0..STATES_PER_POSITION {
            let source = builder.add_state();
            if position == POSITIONS {
                builder.set_final(source, weight(0.0));
                continue;
            }
            if history > 0 {
                let shorter =
                    if history > SHORT_HISTORIES { 1 + history % SHORT_HISTORIES } else { 0 };
                builder.set_fallback(source, state(position, shorter), weight(random.f64()));
            }
            for index in 0..if history == 0 { alphabet } else { own_arcs } {
                let is_favourite = is_skewed && index == 0;
                if !is_favourite {
                    symbols.swap(index, random.usize(index..alphabet));
                }
                let cost = 5.0 * random.f64() - if is_favourite { 20.0 } else { 0.0 };
                let target = state(position + 1, random.u32(..STATES_PER_POSITION));
                builder.add_arc(source, symbols[index], weight(cost), target);
            }
        }
    }
    builder.set_start(state(0, STATES_PER_POSITION - 1));
    builder
}

/// Microseconds for each algorithm, which must all give the same `cost`.
fn measure<W: Semiring>(draft: &LatticeBuilder<W>, cost: fn(W) -> f64) -> phifst::Result<String> {
    let (mut least, mut sums) = ([f64::INFINITY; ALGORITHMS.len()], Vec::new());
    for _ in 0..RUNS {
        for (least, algorithm) in least.iter_mut().zip(ALGORITHMS) {
            let lattice = draft.clone().build()?;
            let start = Instant::now();
            let sum = black_box(&lattice).pathsum(algorithm)?;
            *least = least.min(start.elapsed().as_secs_f64() * 1e6);
            sums.push(cost(sum));
        }
    }
    assert!(
        sums.iter().all(|sum| (sum - sums[0]).abs() < 1e-9),
        "the algorithms disagree: {sums:?}"
    );
    Ok(least.map(|time| format!("{time:.0}")).join("\t"))
}

fn main() -> phifst::Result<()> {
    println!("semiring\tsymbols\tdensity\texpand\tmemo\tring\tgeneral\tstatic-split\tauto");
    for alphabet in ALPHABETS {
        for density in DENSITIES.into_iter().filter(|density| density * alphabet as f64 >= 1.0) {
            let own_arcs = (density * alphabet as f64).round() as usize;
            let log = backoff_lattice(alphabet, own_arcs, false, |cost| WideReal::from(Log(cost)));
            println!("log\t{alphabet}\t{density}\t{}", measure(&log, WideReal::cost)?);
            for (name, is_skewed) in [("tropical", false), ("skewed tropical", true)] {
                let tropical = backoff_lattice(alphabet, own_arcs, is_skewed, Tropical);
                println!("{name}\t{alphabet}\t{density}\t{}", measure(&tropical, |sum| sum.0)?);
            }
        }
    }
    Ok(())
}
