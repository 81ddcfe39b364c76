//! Random machines of the shapes that the search tells apart.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

use crate::definition::{Machine, RHO, Tenths};

/// `ab` spells what `a` and `b` do. Words also have `z`, which no machine names.
pub const SYMBOLS: [&str; 4] = ["a", "b", "ç", "ab"];

fn pick<'a>(random: &mut Rng, names: &[&'a str]) -> &'a str {
    names[random.usize(..names.len())]
}

pub fn word(random: &mut Rng, letters: &[&str], lengths: Range<usize>) -> String {
    (0..random.usize(lengths)).map(|_| pick(random, letters)).collect()
}

/// ε, ρ and φ arcs anywhere. ε arcs lead to higher states, so a word has finitely many paths, but
/// cycles that read input may have any sign.
pub fn transducer(random: &mut Rng, costs: Range<Tenths>) -> Machine {
    let size = random.usize(1..5);
    let mut machine = Machine { size, inherits_finals: random.bool(), ..Machine::default() };
    let is_acceptor = random.u8(..4) == 0;
    let is_deterministic = random.u8(..3) == 0;
    for source in 0..size {
        for _ in 0..random.usize(1..6) {
            let input = pick(random, &[&SYMBOLS[..], &["", RHO, RHO]].concat());
            let copies = is_acceptor || (input == RHO && random.bool());
            let output = if copies { input } else { pick(random, &[&SYMBOLS[..], &[""]].concat()) };
            let is_twin = machine.arcs.iter().any(|arc| arc.source == source && arc.input == input);
            let lowest = if input.is_empty() { source + 1 } else { 0 };
            if lowest < size && !(is_deterministic && (is_twin || input.is_empty())) {
                machine.arc(
                    source,
                    random.usize(lowest..size),
                    input,
                    output,
                    random.i64(costs.clone()),
                );
            }
        }
        if source > 0 && random.u8(..4) > 0 {
            machine.fall_back(source, random.usize(..source), random.i64(costs.clone()));
        } else if random.u8(..8) > 0
            && machine.arcs.iter().all(|arc| arc.source != source || arc.input != RHO)
        {
            // Without this, hardly a word would get through five stages.
            machine.arc(source, random.usize(..size), RHO, RHO, random.i64(costs.clone()));
        }
        if random.u8(..8) > 0 {
            machine.end(source, random.i64(costs.clone()));
        }
    }
    machine
}

/// Edits of `letters` into `targets`, also of several symbols. It counts its edits and stops at a
/// bound, or goes on for ever at a price.
pub fn editor(random: &mut Rng, letters: &[&str], targets: &[&str]) -> Machine {
    let (levels, is_bounded) = (random.usize(1..4), random.bool());
    let grain = [1, 5, 10][random.usize(..3)];
    let price = |random: &mut Rng, least: Tenths| least + random.i64(0..20) / grain * grain;
    let mut machine = Machine { size: levels + 1, ..Machine::default() };
    for level in 0..=levels {
        machine.end(level, if random.bool() { 0 } else { price(random, 0) });
        machine.arc(level, level, RHO, RHO, 0);
        for letter in letters {
            machine.arc(level, level, letter, letter, if random.u8(..4) > 0 { 0 } else { grain });
        }
        if is_bounded && level == levels {
            break;
        }
        let next = levels.min(level + 1);
        for input in [letters, &["", RHO]].concat() {
            for output in [targets, &[""]].concat() {
                if input != output && random.u8(..4) > 0 {
                    machine.arc(level, next, input, output, price(random, 20));
                }
            }
        }
        for _ in 0..4 {
            let (mut state, mut cost) = (level, price(random, 20));
            for remaining in (0..random.usize(2..6)).rev() {
                let input = if random.bool() { pick(random, letters) } else { "" };
                let output = if random.u8(..4) > 0 { pick(random, targets) } else { "" };
                let target = if remaining == 0 { next } else { machine.size };
                machine.arc(state, target, input, output, std::mem::take(&mut cost));
                state = target;
            }
        }
    }
    machine
}

/// An editor with states of context, which fall back to its start and so inherit many edits.
pub fn editor_with_backoff(random: &mut Rng, letters: &[&str]) -> Machine {
    let mut machine =
        Machine { inherits_finals: random.bool(), ..editor(random, letters, letters) };
    let mut contexts = vec![0];
    for context in machine.size..machine.size + 4 {
        let any_context = |random: &mut Rng| contexts[random.usize(..contexts.len())];
        let (entry, own) = (pick(random, letters), pick(random, letters));
        machine.arc(any_context(random), context, entry, entry, random.i64(-3..5));
        machine.fall_back(context, any_context(random), random.i64(-2..8));
        for output in letters {
            machine.arc(context, any_context(random), own, output, random.i64(0..25));
        }
        if random.bool() {
            machine.arc(context, any_context(random), "", "", random.i64(5..25));
        }
        contexts.push(context);
    }
    machine
}

/// The trie of some random words.
pub fn lexicon(random: &mut Rng, letters: &[&str], words: usize) -> Machine {
    let mut machine = Machine { size: 1, ..Machine::default() };
    let mut children = BTreeMap::new();
    let costs = 0..[1, 4, 30][random.usize(..3)];
    for _ in 0..words {
        let mut state = 0;
        for _ in 0..random.usize(..7) {
            let letter = pick(random, letters);
            state = *children.entry((state, letter)).or_insert_with(|| {
                machine.arc(state, machine.size, letter, letter, random.i64(costs.clone()) / 4);
                machine.size - 1
            });
        }
        machine.end(state, random.i64(costs.clone()));
    }
    machine
}

/// A cyclic, deterministic acceptor that backs off to a state which reads everything.
pub fn language_model(random: &mut Rng, letters: &[&str]) -> Machine {
    let size = random.usize(2..12);
    let mut machine = Machine { size, inherits_finals: true, ..Machine::default() };
    machine.arc(0, 0, RHO, RHO, random.i64(0..20));
    for state in 0..size {
        for letter in letters {
            if random.bool() {
                machine.arc(state, random.usize(..size), letter, letter, random.i64(0..15));
            }
        }
        if state == 0 || random.bool() {
            machine.end(state, random.i64(0..15));
        }
        if state > 0 {
            machine.fall_back(state, random.usize(..state), random.i64(0..5));
        }
    }
    machine
}
