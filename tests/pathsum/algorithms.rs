//! Every algorithm in every semiring, on lattices with finitely many paths.

use fastrand::Rng;
use phifst::ErrorKind;
use phifst::fst::Label;
use phifst::lattice::{Algorithm, LatticeBuilder};
use phifst::semiring::{Boolean, Count, Log, Real, Semiring, Tropical, WideReal};

use crate::graphs::{
    ACYCLIC, CYCLIC, Graph, Node, alphabet, assert_close, finite_graphs, state, sum_of,
};

/// 2×2 matrices modulo 2⁶⁴: a ring that is not commutative. Without `RING` it hides its subtraction.
#[derive(Clone, Debug, PartialEq)]
struct Matrix<const RING: bool>([u64; 4]);

impl<const RING: bool> Semiring for Matrix<RING> {
    fn zero() -> Self {
        Self([0; 4])
    }

    fn one() -> Self {
        Self([1, 0, 0, 1])
    }

    fn plus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|cell| self.0[cell].wrapping_add(other.0[cell])))
    }

    fn times(&self, other: &Self) -> Self {
        let term = |cell: usize, k: usize| {
            self.0[cell / 2 * 2 + k].wrapping_mul(other.0[2 * k + cell % 2])
        };
        Self(std::array::from_fn(|cell| term(cell, 0).wrapping_add(term(cell, 1))))
    }

    fn minus(&self, part: &Self) -> Option<Self> {
        RING.then(|| Self(std::array::from_fn(|cell| self.0[cell].wrapping_sub(part.0[cell]))))
    }
}

fn matrix<const RING: bool>(number: usize) -> Matrix<RING> {
    let mut random = Rng::with_seed(number as u64);
    Matrix([(); 4].map(|()| random.u64(..)))
}

fn agrees_with_enumeration<W: Semiring>(
    weight: impl Fn(usize, f64) -> W,
    check: impl Fn(W, W, &str),
) {
    for (index, (mut random, graph, paths)) in finite_graphs(1500).enumerate() {
        // Costs far apart make hidden arcs outweigh all others, which a subtraction must survive.
        let spread = if random.bool() { 3.0 } else { 40.0 };
        let costs: Vec<_> =
            (0..graph.weight_count).map(|_| (random.f64() - 0.4) * spread).collect();
        let weight = |number| weight(number, costs[number]);
        let lattice = graph.lattice(weight);
        for algorithm in ACYCLIC.into_iter().chain(CYCLIC) {
            let context = format!("{algorithm:?} on graph {index}");
            check(lattice.pathsum(algorithm).expect(&context), sum_of(&paths, weight), &context);
        }
    }
}

fn exactly<W: PartialEq + std::fmt::Debug>(got: W, want: W, context: &str) {
    assert_eq!(got, want, "{context}");
}

#[test]
fn tropical() {
    agrees_with_enumeration(
        |_, cost| Tropical(cost),
        |got, want, at| assert_close(got.0, want.0, at),
    );
}

#[test]
fn log() {
    agrees_with_enumeration(|_, cost| Log(cost), |got, want, at| assert_close(got.0, want.0, at));
}

#[test]
fn real() {
    let check = |got: Real, want: Real, at: &str| assert_close(got.0.ln(), want.0.ln(), at);
    agrees_with_enumeration(|_, cost| Real((-cost).exp()), check);
}

#[test]
fn wide_real() {
    let check = |got: WideReal, want: WideReal, at: &str| assert_close(got.cost(), want.cost(), at);
    agrees_with_enumeration(|_, cost| Log(cost * 30.0).into(), check);
}

#[test]
fn boolean() {
    agrees_with_enumeration(|_, cost| Boolean(cost < 1.5), exactly);
}

#[test]
fn count() {
    agrees_with_enumeration(|_, _| Count(1), exactly);
}

#[test]
fn a_ring_that_is_not_commutative() {
    agrees_with_enumeration(|number, _| matrix::<true>(number), exactly);
}

#[test]
fn a_semiring_that_is_not_commutative() {
    agrees_with_enumeration(|number, _| matrix::<false>(number), exactly);
}

/// Deep failure trees with arcs inside them force the aggregator back and forth, and so to split.
#[test]
fn large_trees_without_a_good_order() {
    for seed in 0..20 {
        let (mut random, size) = (Rng::with_seed(seed), 300);
        let mut graph = Graph { alphabet: alphabet(3 + 4 * seed as usize), ..Graph::default() };
        for source in 0..size - 1 {
            let fallback = Some((graph.new_weight(), random.usize(source + 1..size)));
            let mut node = Node { fallback, ..Node::default() };
            for target in [source + 1, random.usize(source + 1..size), size - 1] {
                let label = graph.alphabet[random.usize(..graph.alphabet.len())];
                node.arcs.push((label, graph.new_weight(), target));
            }
            graph.nodes.push(node);
        }
        let end = graph.new_weight();
        graph.nodes.push(Node { end: Some(end), ..Node::default() });

        let mut values = vec![matrix::<true>(end); size];
        for source in (0..size - 1).rev() {
            values[source] =
                graph.moves(source).into_iter().fold(Matrix::zero(), |sum, (path, target)| {
                    sum.plus(&sum_of(&[path], matrix).times(&values[target]))
                });
        }
        for algorithm in ACYCLIC {
            assert_eq!(
                graph.lattice(matrix).pathsum(algorithm).unwrap(),
                values[0],
                "{algorithm:?}"
            );
        }
    }
}

/// No single subtraction loses more than three digits, but together they lose all.
#[test]
fn cancellation_in_small_steps_is_caught() {
    let (labels, mut builder) = (alphabet(8), LatticeBuilder::new());
    let states: Vec<_> = (0..9).map(|_| builder.add_state()).collect();
    for (index, &label) in labels.iter().enumerate() {
        builder.add_arc(states[7], label, Real(0.3 * 1e3f64.powi(index as i32)), states[8]);
        if index > 0 {
            builder.block(states[index - 1], label);
            builder.set_fallback(states[index - 1], states[index], Real(1.0));
        }
    }
    builder.set_final(states[8], Real(1.0));
    assert_close(builder.build().unwrap().pathsum(Algorithm::Ring).unwrap().0, 0.3, "ring");
}

#[test]
fn long_paths_and_long_chains_need_no_stack_and_do_not_underflow() {
    const LENGTH: usize = 30_000;
    let (labels, mut builder) = (alphabet(2), LatticeBuilder::new());
    for source in (0..2 * LENGTH).map(|_| builder.add_state()).collect::<Vec<_>>() {
        let next = state(source.number() as usize + 1);
        if (source.number() as usize) < LENGTH {
            builder.set_fallback(source, next, Log(1.0));
        } else {
            labels.iter().for_each(|&label| _ = builder.add_arc(source, label, Log(50.0), next));
        }
    }
    let end = builder.add_state();
    builder.set_final(end, Log(0.0));
    let lattice = builder.build().unwrap();
    let want = LENGTH as f64 * (51.0 - 2f64.ln());
    for algorithm in ACYCLIC.into_iter().chain([CYCLIC[0]]) {
        assert_close(lattice.pathsum(algorithm).unwrap().0, want, algorithm);
        let wide = lattice.map(|&cost| WideReal::from(cost));
        assert_close(wide.pathsum(algorithm).unwrap().cost(), want, algorithm);
        assert_eq!(lattice.map(|_| Count(1)).pathsum(algorithm).unwrap(), Count::TOO_MANY);
    }
}

#[test]
fn the_best_path_has_the_least_cost() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::random(&mut random, 7, 0.0, false);
        let costs: Vec<_> = (0..graph.weight_count).map(|_| random.f64() - 0.3).collect();
        let cost = |path: &Vec<usize>| path.iter().map(|&number| costs[number]).sum::<f64>();
        let best = graph.paths().unwrap().into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let numbers = graph.lattice(|number| number).weights().to_vec();
        let want =
            best.map(|path| path.into_iter().filter(|number| numbers.contains(number)).collect());
        let got = graph.lattice(|number| Tropical(costs[number])).best_path().unwrap();
        let got =
            got.map(|path| path.iter().map(|arc| numbers[arc.id.index()]).collect::<Vec<_>>());
        assert_eq!(got, want);
    }
}

#[test]
fn malformed_lattices_are_refused() {
    let faults: [fn(&mut LatticeBuilder<Real>); 4] = [
        |builder| _ = builder.add_arc(state(0), Label::EPSILON, Real(1.0), state(2)),
        |builder| _ = builder.add_arc(state(0), Label::RHO, Real(1.0), state(1)),
        |builder| builder.set_fallback(state(0), state(1), Real(1.0)),
        |builder| builder.set_fallback(state(1), state(0), Real(1.0)),
    ];
    for fault in faults {
        let mut builder = LatticeBuilder::new();
        let (first, second) = (builder.add_state(), builder.add_state());
        builder.set_fallback(first, second, Real(1.0));
        fault(&mut builder);
        assert_eq!(builder.build().unwrap_err().kind(), ErrorKind::Invalid);
    }
}
