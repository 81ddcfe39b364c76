//! The lattices of models, against every choice of one path per stage.

use std::collections::BTreeMap;

use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, StateId};
use phifst::lattice::{Algorithm, ComposedLattice, LatticeOptions};
use phifst::semiring::{Count, Log, Semiring, Tropical};
use phifst::{ErrorKind, Model, Options, Tokens};

use crate::graphs::{ACYCLIC, CYCLIC, assert_close};
use crate::machines::{Path, arcs_reading, paths, random_machine, sixteenths, words};

/// One to three stages. Every fifth model has a computed one.
fn random_model(seed: u64) -> (Vec<Fst>, Model) {
    let mut random = Rng::with_seed(seed);
    let stages: Vec<_> = (0..=seed % 3).map(|_| random_machine(&mut random, false)).collect();
    let computed = seed.is_multiple_of(5).then(|| random.usize(..stages.len()));
    let builder = stages.iter().enumerate().fold(Model::builder(), |builder, (index, fst)| {
        if computed == Some(index) {
            builder.computed_stage(index.to_string(), fst.clone())
        } else {
            builder.stage(index.to_string(), fst.clone())
        }
    });
    (stages, builder.build().unwrap())
}

/// The outputs and costs of all paths of an acyclic machine, whatever they read; sorted.
fn all_paths(fst: &Fst) -> Vec<Path> {
    let (mut found, mut agenda) = (Vec::new(), vec![(fst.start(), String::new(), Cost::ZERO)]);
    while let Some((state, written, cost)) = agenda.pop() {
        if fst.final_cost(state).is_finite() {
            found.push((written.clone(), sixteenths(cost + fst.final_cost(state))));
        }
        for input in fst.symbols().iter().map(|(label, _)| label).chain([Label::EPSILON]) {
            let (detour, arcs) = arcs_reading(fst, state, input);
            for arc in arcs {
                let output = if arc.output == Label::RHO { input } else { arc.output };
                let name = fst.symbols().name(output).unwrap_or_default();
                agenda.push((arc.target, written.clone() + name, cost + detour + arc.cost));
            }
        }
    }
    found.sort();
    found
}

fn total<'a>(paths: impl IntoIterator<Item = &'a Path>) -> f64 {
    paths.into_iter().fold(Log::zero(), |sum, (_, cost)| sum.plus(&Log(*cost as f64 / 16.0))).0
}

fn fallback_count(lattice: &ComposedLattice) -> usize {
    let lattice = lattice.weighted::<Count>();
    lattice.states().filter(|&state| lattice.fallback(state).is_some()).count()
}

/// Checks the whole lattice and pruned ones, and counts the φ arcs of the first.
fn check(
    build: impl Fn(&LatticeOptions) -> phifst::Result<ComposedLattice>,
    want: &[Path],
    seed: u64,
) -> usize {
    let whole = build(&LatticeOptions::new()).unwrap();
    assert_eq!(all_paths(&whole.to_fst().unwrap()), want, "seed {seed}");
    assert!(!whole.is_pruned());
    for algorithm in ACYCLIC {
        assert_eq!(whole.pathsum::<Count>(algorithm).unwrap().0, want.len() as u128);
        assert_close(whole.pathsum::<Log>(algorithm).unwrap().0, total(want), seed);
    }
    let Some(best) = want.iter().map(|(_, cost)| *cost).min() else { return 0 };
    let cutoff = best + 24;
    let by_cost = LatticeOptions::new().max_cost(cutoff as f64 / 16.0);
    // The least limit that suffices is often one that only a lattice with φ arcs stays within.
    let tightest = (1..40).find_map(|arcs| build(&by_cost.clone().max_arcs(arcs)).ok());
    let others = [by_cost, LatticeOptions::new().beam(1.5)].map(|options| build(&options).unwrap());
    for pruned in others.into_iter().chain(tightest) {
        let mut kept = all_paths(&pruned.to_fst().unwrap()).into_iter().peekable();
        for path in want {
            let is_kept = kept.next_if_eq(path).is_some();
            assert!(
                is_kept || (path.1 > cutoff && pruned.is_pruned()),
                "seed {seed}: {path:?} is lost"
            );
        }
        assert_eq!(kept.next(), None, "seed {seed}: no such path");
    }
    let too_tight = LatticeOptions::new().max_cost(best as f64 / 16.0 - 0.01);
    assert_eq!(build(&too_tight).unwrap().pathsum::<Count>(Algorithm::Auto).unwrap().0, 0);
    fallback_count(&whole)
}

#[test]
fn the_lattice_of_a_word_has_each_path_once() {
    let mut fallbacks = 0;
    for seed in 0..900 {
        let (stages, model) = random_model(seed);
        for word in words(1).iter().map(String::as_str).chain(["ca", "dz", "abc", "bbda"]) {
            let want = paths(&stages.iter().collect::<Vec<_>>(), word);
            if want.len() < 500 {
                fallbacks += check(|options| model.lattice(word, options), &want, seed);
            }
        }
    }
    assert!(fallbacks > 100, "only {fallbacks} φ arcs were kept");
}

/// Two positions, each with a letter, a text of two letters, a gap and a wild card.
fn alternatives() -> Fst {
    let mut builder = FstBuilder::new();
    let states = [(); 3].map(|()| builder.add_state());
    for (position, names) in [["a", "bc"], ["d", "aa"]].into_iter().enumerate() {
        let labels =
            [builder.symbol(names[0]), builder.symbol(names[1]), Label::EPSILON, Label::RHO];
        for (label, cost) in labels.into_iter().zip([0.25, -0.5, 1.0, 2.0]) {
            builder.add_arc(
                states[position],
                Arc::new(label, label, Cost::new(cost).unwrap(), states[position + 1]),
            );
        }
    }
    builder.symbol("b");
    builder.symbol("c");
    builder.set_final(states[2], Cost::ZERO);
    builder.build().unwrap()
}

#[test]
fn an_input_lattice_is_the_sum_of_its_strings() {
    let (input, mut fallbacks) = (alternatives(), 0);
    for seed in 0..400 {
        let (stages, model) = random_model(seed);
        let is_named = |name| stages.iter().any(|fst| fst.symbols().label(name).is_some());
        if !is_named("b") || !is_named("c") {
            continue;
        }
        let mut want = Vec::new();
        for (word, cost) in all_paths(&input) {
            let onward = paths(&stages.iter().collect::<Vec<_>>(), &word).into_iter();
            want.extend(onward.map(|(output, onward)| (output, cost + onward)));
        }
        want.sort();
        if want.len() < 2000 {
            fallbacks += check(|options| model.lattice_of(&input, options), &want, seed);
        }
    }
    assert!(fallbacks > 100, "only {fallbacks} φ arcs were kept");
}

#[test]
fn probabilities_are_the_shares_of_the_outputs() {
    for seed in 0..200 {
        let (stages, model) = random_model(seed);
        for word in ["", "a", "bc", "dab", "zc"] {
            let all = paths(&stages.iter().collect::<Vec<_>>(), word);
            let share = |output: &str| {
                (total(&all) - total(all.iter().filter(|path| path.0 == output))).exp()
            };
            let found = model.probabilities(word, &Options::new().k(5)).unwrap();
            assert!(!found.pruned);
            assert_eq!(found.results.is_empty(), all.is_empty());
            for result in &found.results {
                assert_close(result.probability, share(&result.candidate.output), (seed, word));
            }
            let covering = model.covering(word, 0.8, &Options::new()).unwrap().results;
            if let Some((last, earlier)) = covering.split_last() {
                let before: f64 =
                    earlier.iter().map(|result| share(&result.candidate.output)).sum();
                assert!(before < 0.8 && before + last.probability > 0.8 - 1e-8, "seed {seed}");
            }
        }
    }
}

/// One final state with these arcs, each of which costs −ln of its probability.
fn loops(arcs: &[(&str, &str, f64)]) -> Fst {
    let mut builder = FstBuilder::new();
    let state = builder.add_state();
    for &(input, output, probability) in arcs {
        let [input, output] =
            [input, output].map(|name| if name == "?" { Label::RHO } else { builder.symbol(name) });
        builder
            .add_arc(state, Arc::new(input, output, Cost::new(-probability.ln()).unwrap(), state));
    }
    builder.set_final(state, Cost::ZERO);
    builder.build().unwrap()
}

/// In thousandths.
fn distribution(model: &Model, word: &str, k: usize) -> BTreeMap<String, u32> {
    let results = model.probabilities(word, &Options::new().k(k)).unwrap().results.into_iter();
    results
        .map(|result| (result.candidate.output, (result.probability * 1e3).round() as u32))
        .collect()
}

fn shares<const N: usize>(shares: [(&str, u32); N]) -> BTreeMap<String, u32> {
    shares.map(|(output, share)| (output.to_owned(), share)).into()
}

#[test]
fn outputs_that_are_one_text_share_one_probability() {
    let cut_two_ways = loops(&[("x", "ab", 0.5), ("x", "a", 0.5), ("y", "b", 0.5), ("y", "", 0.5)]);
    let model = Model::builder().stage("cuts", cut_two_ways).build().unwrap();
    assert_eq!(distribution(&model, "xy", 9), shares([("a", 250), ("ab", 500), ("abb", 250)]));

    let cases = loops(&[("u", "u", 0.5), ("u", "U", 0.3), ("u", "ß", 0.2), ("s", "s", 1.0)]);
    let model = Model::builder().stage("cases", cases).fold_case(true).build().unwrap();
    assert_eq!(distribution(&model, "us", 9), shares([("us", 500), ("Us", 300), ("ßs", 200)]));
    assert_eq!(distribution(&model, "US", 9), shares([("US", 800), ("SSS", 200)]));

    let optional = loops(&[("?", "?", 1.0), ("um", "", 0.75), ("um", "um", 0.25)]);
    let model = Model::builder().stage("words", optional).tokens(Tokens::Words).build().unwrap();
    assert_eq!(
        distribution(&model, "um hello you", 9),
        shares([("hello you", 750), ("um hello you", 250)])
    );
}

#[test]
fn a_cyclic_lattice_is_reported_summed_or_found_to_diverge() {
    let inserting = |probability| {
        Model::builder()
            .stage("editor", loops(&[("a", "a", 1.0), ("", "b", probability)]))
            .build()
            .unwrap()
    };
    let model = inserting(0.5);
    assert_eq!(model.pathsum::<Log>("a").unwrap_err().kind(), ErrorKind::Usage);
    let sum =
        model.lattice("a", &LatticeOptions::new()).unwrap().pathsum::<Log>(Algorithm::Closure);
    assert!((sum.unwrap().0 + 4f64.ln()).abs() < 1e-5);
    assert_eq!(distribution(&model, "a", 3), shares([("a", 250), ("ab", 125), ("ba", 125)]));
    let pruned = model.probabilities("a", &Options::new().beam(0.1)).unwrap();
    assert!(pruned.pruned && pruned.results[0].probability == 1.0);
    assert_eq!(
        inserting(1.0).probabilities("a", &Options::new()).unwrap_err().kind(),
        ErrorKind::Diverges
    );
}

/// An editor that may write any of 20 letters, and a model that falls back after each.
fn editor_and_backoff(backoff: f64) -> Model {
    let letters: Vec<String> = ('a'..='t').map(String::from).collect();
    let mut edits: Vec<_> = letters.iter().map(|letter| ("x", letter.as_str(), 0.05)).collect();
    edits.extend(
        letters
            .iter()
            .take(if backoff < 0.0 { 3 } else { 0 })
            .map(|letter| ("", letter.as_str(), 1.0)),
    );
    let mut builder = FstBuilder::new();
    let root = builder.add_state();
    builder.set_final(root, Cost::ZERO);
    for (index, letter) in letters.iter().enumerate() {
        let (history, label) = (builder.add_state(), builder.symbol(letter));
        let is_cheap = index == 0 || backoff >= 0.0;
        builder.add_arc(
            root,
            Arc::new(label, label, Cost::new(if is_cheap { 1.0 } else { 5.0 }).unwrap(), history),
        );
        builder.add_arc(history, Arc::new(label, label, Cost::new(3.0).unwrap(), StateId::new(0)));
        builder
            .set_fallback(history, root, Cost::new(if is_cheap { backoff } else { 0.0 }).unwrap())
            .unwrap();
    }
    Model::builder()
        .stage("editor", loops(&edits))
        .stage("model", builder.build().unwrap())
        .build()
        .unwrap()
}

#[test]
fn failure_arcs_keep_the_lattice_small() {
    let (model, word) = (editor_and_backoff(0.5), "x".repeat(10));
    let limited = LatticeOptions::new().max_arcs(1000);
    let kept = model.lattice(&word, &limited).unwrap();
    assert_eq!(model.lattice(&word, &limited.expand(true)).unwrap_err().kind(), ErrorKind::Limit);
    let expanded = model.lattice(&word, &LatticeOptions::new().expand(true)).unwrap();
    assert!(kept.weighted::<Log>().arc_count() * 9 < expanded.weighted::<Log>().arc_count());
    let sums = [kept, expanded].map(|lattice| lattice.pathsum::<Log>(Algorithm::Auto).unwrap().0);
    assert_close(sums[0], sums[1], "sums");
}

#[test]
fn a_pruned_lattice_keeps_failure_arcs_when_it_needs_them() {
    let (model, word) = (editor_and_backoff(0.5), "x".repeat(10));
    let sum = |lattice: &ComposedLattice| lattice.pathsum::<Log>(Algorithm::Auto).unwrap().0;
    let whole = model.lattice(&word, &LatticeOptions::new().max_cost(1000.0)).unwrap();
    assert!(!whole.is_pruned() && fallback_count(&whole) > 0);
    let options = LatticeOptions::new().beam(0.5);
    let expanded = model.lattice(&word, &options).unwrap();
    let kept = model.lattice(&word, &options.max_arcs(1000)).unwrap();
    assert!(kept.is_pruned() && fallback_count(&kept) > 0 && fallback_count(&expanded) == 0);
    assert!(sum(&whole) < sum(&kept) && sum(&kept) <= sum(&expanded) + 1e-9);
}

/// Backing off from `a` to read `a` again would gain 1, but the state's own arc forbids it.
#[test]
fn a_negative_cycle_that_no_path_can_take_is_not_reported() {
    let (model, options) = (editor_and_backoff(-2.0), LatticeOptions::new().beam(9.0));
    let best = model.lookup("x", 1).unwrap().results[0].cost;
    for options in [&LatticeOptions::new(), &options] {
        let least = model.lattice("x", options).unwrap().pathsum::<Tropical>(CYCLIC[0]);
        assert_close(least.unwrap().0, best, options);
    }
    assert_eq!(model.lattice("x", &options.max_arcs(50)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_timeout_ends_the_building() {
    let options = LatticeOptions::new().timeout(std::time::Duration::ZERO);
    assert_eq!(
        editor_and_backoff(0.5).lattice("x", &options).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_long_word_does_not_underflow() {
    let model = Model::builder()
        .stage("two", loops(&[("a", "b", 0.25), ("a", "c", 0.25)]))
        .build()
        .unwrap();
    let Log(sum) = model.pathsum(&"a".repeat(50_000)).unwrap();
    assert!((sum / 50_000.0 - 2f64.ln()).abs() < 1e-6);
}
