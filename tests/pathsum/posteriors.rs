//! Forward-backward, against enumeration and finite differences.

use phifst::fst::{Label, StateId};
use phifst::lattice::{Algorithm, ForwardBackward, Lattice, LatticeBuilder};
use phifst::semiring::{Log, Real};

use crate::graphs::{Graph, alphabet, assert_close, finite_graphs, state, sum_of};

/// The posterior of each weight of `graph`, by its number.
fn by_number(graph: &Graph, posteriors: &ForwardBackward) -> Vec<f64> {
    let (numbers, mut found) = (graph.lattice(|number| number), vec![0.0; graph.weight_count]);
    for (&number, &posterior) in numbers.weights().iter().zip(posteriors.arcs()) {
        found[number] = posterior;
    }
    for state in numbers.states() {
        if let Some((_, &number)) = numbers.fallback(state) {
            found[number] = posteriors.fallback(state);
        }
        if let Some(&number) = numbers.final_weight(state) {
            found[number] = posteriors.ending(state);
        }
    }
    found
}

#[test]
fn posteriors_are_the_shares_of_the_paths() {
    let mut posteriors = ForwardBackward::new();
    for (mut random, graph, paths) in finite_graphs(2000) {
        let spread = [3.0, 30.0, 1000.0][random.usize(..3)];
        let costs: Vec<_> =
            (0..graph.weight_count).map(|_| (random.f64() - 0.4) * spread).collect();
        let weight = |number| Log(costs[number]);
        let total = sum_of(&paths, weight).0;
        assert_close(posteriors.run(&graph.lattice(weight)).unwrap().cost(), total, &graph);
        let mut want = vec![0.0; graph.weight_count];
        for path in &paths {
            let share = (total - path.iter().map(|&number| costs[number]).sum::<f64>()).exp();
            path.iter().for_each(|&number| want[number] += share);
        }
        for (got, want) in by_number(&graph, &posteriors).into_iter().zip(want) {
            assert_close(got, want, &graph);
        }
    }
}

#[test]
fn posteriors_are_gradients() {
    const NUDGE: f64 = 1e-5;
    let mut posteriors = ForwardBackward::new();
    for (mut random, graph, _) in finite_graphs(200).filter(|(.., paths)| !paths.is_empty()) {
        let costs: Vec<_> = (0..graph.weight_count).map(|_| random.f64() * 3.0).collect();
        posteriors.run(&graph.lattice(|number| Real((-costs[number]).exp()))).unwrap();
        for (nudged, gradient) in by_number(&graph, &posteriors).into_iter().enumerate() {
            let total = |by: f64| {
                let cost = |number| Log(costs[number] + if number == nudged { by } else { 0.0 });
                graph.lattice(cost).pathsum(Algorithm::Expand).unwrap().0
            };
            let difference = (total(NUDGE) - total(-NUDGE)) / (2.0 * NUDGE);
            assert!((gradient - difference).abs() < 1e-7, "{gradient} for {difference}: {graph:?}");
        }
    }
}

/// A tagger's lattice. In each layer, the first state reads any tag by ρ but one, which leads to
/// the second state. That has an arc of its own for another tag, and falls back to the first.
fn layers(count: usize, tags: &[Label]) -> Lattice<Real> {
    let mut builder = LatticeBuilder::new();
    builder.set_alphabet(tags.iter().copied());
    for layer in 0..=count {
        let (plain, after_tag) = (builder.add_state(), builder.add_state());
        if layer == count {
            builder.set_final(plain, Real(1.0));
            builder.set_final(after_tag, Real(1.0));
            break;
        }
        builder.add_arc(plain, tags[0], Real(1.0), state(2 * layer + 3));
        builder.add_arc(plain, Label::RHO, Real(1.0), state(2 * layer + 2));
        builder.add_arc(after_tag, tags[1], Real(1.0), state(2 * layer + 2));
        builder.set_fallback(after_tag, plain, Real(1.0));
    }
    builder.build().unwrap()
}

#[test]
fn one_lattice_serves_long_inputs_of_any_length_with_new_weights() {
    let (tags, mut posteriors) = (alphabet(5), ForwardBackward::new());
    let mut lattice = layers(800, &tags);
    for (length, weight) in [(800, 1e9), (3, 2.0), (500, 1e-30)] {
        lattice.set_start(state(2 * (800 - length)));
        lattice.weights_mut().fill(Real(weight));
        let pathsum = posteriors.run(&lattice).unwrap();
        assert_close(pathsum.cost(), -(length as f64) * (5.0 * weight).ln(), length);
        for layer in 0..800 {
            let states = [0, 1].map(|offset| StateId::new(2 * layer + offset));
            for &tag in &tags {
                let leaving = states.iter().flat_map(|&state| posteriors.leaving(&lattice, state));
                let marginal =
                    leaving.filter(|(arc, _)| arc.label == tag).map(|(_, share)| share).sum();
                assert_close(
                    marginal,
                    if layer as usize + length >= 800 { 0.2 } else { 0.0 },
                    layer,
                );
            }
        }
    }
}

#[test]
fn weights_that_are_no_numbers_are_an_error() {
    for weight in [f64::NAN, f64::INFINITY] {
        let mut lattice = layers(3, &alphabet(3));
        lattice.weights_mut()[4] = Real(weight);
        assert!(ForwardBackward::new().run(&lattice).is_err());
    }
}
