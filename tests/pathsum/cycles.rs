//! Lattices with infinitely many paths.

use fastrand::Rng;
use phifst::ErrorKind;
use phifst::fst::Label;
use phifst::lattice::{Algorithm, Lattice, LatticeBuilder};
use phifst::semiring::{Boolean, Count, Log, Real, Semiring, Tropical, WideReal};

use crate::graphs::{ACYCLIC, CYCLIC, Graph, alphabet, assert_close, sum_of};

fn infinite_graphs() -> impl Iterator<Item = (Rng, Graph)> {
    let graphs = (0..400).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::random(&mut random, 2 + seed as usize % 6, 0.5, seed % 2 == 0);
        (random, graph)
    });
    graphs.filter(|(_, graph)| graph.paths().is_none())
}

/// The sum over the paths of at most 150 moves.
fn bounded_sum<W: Semiring>(graph: &Graph, weight: impl Fn(usize) -> W + Copy) -> W {
    let weighed = |source| -> Vec<_> {
        graph
            .moves(source)
            .into_iter()
            .map(|(path, target)| (sum_of(&[path], weight), target))
            .collect()
    };
    let moves: Vec<_> = (0..graph.nodes.len()).map(weighed).collect();
    let mut values = vec![W::zero(); graph.nodes.len()];
    for _ in 0..150 {
        let next = graph.nodes.iter().zip(&moves).map(|(node, moves)| {
            let end = node.end.map_or(W::zero(), weight);
            moves
                .iter()
                .fold(end, |sum, (weight, target)| sum.plus(&weight.times(&values[*target])))
        });
        values = next.collect();
    }
    values.swap_remove(0)
}

fn cycle<W: Semiring>(weights: &[W]) -> Lattice<W> {
    let mut builder = LatticeBuilder::new();
    let states: Vec<_> = weights.iter().map(|_| builder.add_state()).collect();
    for (index, weight) in weights.iter().enumerate() {
        builder.add_arc(
            states[index],
            Label::EPSILON,
            weight.clone(),
            states[(index + 1) % states.len()],
        );
    }
    builder.set_final(states[0], W::one());
    builder.build().unwrap()
}

#[test]
fn convergent_sums_agree_with_their_series() {
    for (mut random, graph) in infinite_graphs() {
        let costs: Vec<_> = (0..graph.weight_count).map(|_| 2.5 + 2.0 * random.f64()).collect();
        let (log, tropical) = (|number| Log(costs[number]), |number| Tropical(costs[number]));
        let (total, least) = (bounded_sum(&graph, log).0, bounded_sum(&graph, tropical).0);
        for algorithm in CYCLIC {
            let (lattice, context) = (graph.lattice(log), (algorithm, &graph));
            assert_close(lattice.pathsum(algorithm).unwrap().0, total, context);
            let wide = lattice.map(|&cost| WideReal::from(cost));
            assert_close(wide.pathsum(algorithm).unwrap().cost(), total, context);
            let real = wide.map(|weight| Real(weight.to_f64()));
            assert_close(-real.pathsum(algorithm).unwrap().0.ln(), total, context);
            assert_close(graph.lattice(tropical).pathsum(algorithm).unwrap().0, least, context);
            assert_eq!(graph.lattice(|_| Boolean(true)).pathsum(algorithm).unwrap(), Boolean(true));
        }
    }
}

#[test]
fn acyclic_algorithms_report_a_cycle_and_name_the_remedy() {
    for (_, graph) in infinite_graphs() {
        for algorithm in ACYCLIC {
            let error = graph.lattice(|_| Real(0.01)).pathsum(algorithm).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Usage);
            assert!(error.to_string().contains("shortest-distance"));
        }
    }
}

#[test]
fn divergent_sums_are_errors() {
    for (_, graph) in infinite_graphs().take(40) {
        for algorithm in CYCLIC {
            let errors = [
                graph.lattice(|_| Count(1)).pathsum(algorithm).unwrap_err(),
                graph.lattice(|_| Log(-0.1)).pathsum(algorithm).unwrap_err(),
                graph.lattice(|_| Tropical(-1.0)).pathsum(algorithm).unwrap_err(),
            ];
            assert!(errors.iter().all(|error| error.kind() == ErrorKind::Diverges), "{graph:?}");
        }
    }
}

#[test]
fn the_tolerance_bounds_the_error_also_when_convergence_is_slow() {
    for tolerance in [0.1, 1e-3, 1e-8] {
        let sum =
            cycle(&[Real(0.5), Real(1.9998)]).pathsum(Algorithm::ShortestDistance { tolerance });
        assert!((sum.unwrap().0 / 1e4 - 1.0).abs() <= tolerance);
    }
    for tolerance in [0.0, 1.0, f64::NAN] {
        let sum = cycle(&[Real(0.5)]).pathsum(Algorithm::ShortestDistance { tolerance });
        assert_eq!(sum.unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn a_cycle_of_no_cost_has_a_minimum_but_no_sum() {
    let costs = [0.3, -0.1, -0.2];
    for algorithm in CYCLIC {
        assert_close(cycle(&costs.map(Tropical)).pathsum(algorithm).unwrap().0, 0.0, algorithm);
        let error = cycle(&[Real(0.5), Real(2.0)]).pathsum(algorithm).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Diverges);
    }
}

#[test]
fn the_closure_refuses_a_large_component() {
    let error = cycle(&[Real(0.5); 501]).pathsum(Algorithm::Closure).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

/// The fallback's arc for `a` leads back to the state that hides it.
#[test]
fn a_cycle_through_a_failure_arc_alone_is_no_cycle() {
    let (labels, mut builder) = (alphabet(2), LatticeBuilder::new());
    let [low, high, end] = [(); 3].map(|()| builder.add_state());
    builder.add_arc(low, labels[0], Real(7.0), high);
    builder.add_arc(low, labels[1], Real(2.0), end);
    builder.add_arc(high, labels[0], Real(3.0), end);
    builder.set_fallback(high, low, Real(5.0));
    builder.set_final(end, Real(1.0));
    let lattice = builder.build().unwrap();
    for algorithm in ACYCLIC.into_iter().chain(CYCLIC) {
        assert_close(
            lattice.pathsum(algorithm).unwrap().0,
            2.0 + 7.0 * (3.0 + 5.0 * 2.0),
            algorithm,
        );
    }
}
