//! Random graphs with φ arcs, and their paths by the definition.

use fastrand::Rng;
use phifst::fst::{Label, StateId, SymbolTable};
use phifst::lattice::{Algorithm, Lattice, LatticeBuilder};
use phifst::semiring::Semiring;

pub const ACYCLIC: [Algorithm; 5] =
    [Algorithm::Auto, Algorithm::Expand, Algorithm::Memo, Algorithm::Ring, Algorithm::General];
pub const CYCLIC: [Algorithm; 2] =
    [Algorithm::ShortestDistance { tolerance: 1e-11 }, Algorithm::Closure];

pub fn alphabet(size: usize) -> Vec<Label> {
    let mut symbols = SymbolTable::new();
    (0..size).map(|number| symbols.intern(&number.to_string())).collect()
}

pub fn state(number: usize) -> StateId {
    StateId::new(number as u32)
}

pub fn assert_close(got: f64, want: f64, context: impl std::fmt::Debug) {
    let is_close = got == want || (got - want).abs() <= 1e-9 * (1.0 + want.abs().min(1e300));
    assert!(is_close, "{got} for {want}: {context:?}");
}

/// Every weight is a number below `weight_count`, which a test gives a meaning.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub alphabet: Vec<Label>,
    pub weight_count: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// Label, weight and target.
    pub arcs: Vec<(Label, usize, usize)>,
    pub blocked: Vec<Label>,
    /// Weight and target.
    pub fallback: Option<(usize, usize)>,
    pub end: Option<usize>,
}

impl Graph {
    /// Arcs lead to higher states, except that a share `backward` of them leads anywhere. φ arcs
    /// lead to higher states, or with `tangled` to lower ones.
    pub fn random(random: &mut Rng, size: usize, backward: f64, tangled: bool) -> Self {
        let mut graph = Self { alphabet: alphabet(random.usize(1..6)), ..Self::default() };
        let labels = [&graph.alphabet[..], &graph.alphabet, &[Label::EPSILON, Label::RHO]].concat();
        for source in 0..size {
            let mut node = Node::default();
            for _ in 0..random.usize(..5) {
                let lowest = if random.f64() < backward { 0 } else { source + 1 };
                if lowest < size {
                    let label = labels[random.usize(..labels.len())];
                    node.arcs.push((label, graph.new_weight(), random.usize(lowest..size)));
                }
            }
            node.blocked
                .extend(random.choice(graph.alphabet.clone()).filter(|_| random.f64() < 0.2));
            let fallbacks = if tangled { 0..source } else { source + 1..size.min(source + 4) };
            if let Some(target) = random.choice(fallbacks).filter(|_| random.f64() < 0.75) {
                node.fallback = Some((graph.new_weight(), target));
            }
            node.end = (source + 1 == size || random.f64() < 0.3).then(|| graph.new_weight());
            graph.nodes.push(node);
        }
        graph
    }

    pub fn new_weight(&mut self) -> usize {
        self.weight_count += 1;
        self.weight_count - 1
    }

    pub fn lattice<W>(&self, weight: impl Fn(usize) -> W) -> Lattice<W> {
        let mut builder = LatticeBuilder::new();
        builder.set_alphabet(self.alphabet.clone());
        for node in &self.nodes {
            let source = builder.add_state();
            for &(label, number, target) in &node.arcs {
                builder.add_arc(source, label, weight(number), state(target));
            }
            node.blocked.iter().for_each(|&label| builder.block(source, label));
            if let Some((number, target)) = node.fallback {
                builder.set_fallback(source, state(target), weight(number));
            }
            if let Some(number) = node.end {
                builder.set_final(source, weight(number));
            }
        }
        builder.build().unwrap()
    }

    /// The ways to leave `source`: the weights on the way, and the target.
    pub fn moves(&self, source: usize) -> Vec<(Vec<usize>, usize)> {
        let mut moves = Vec::new();
        for &symbol in [Label::EPSILON].iter().chain(&self.alphabet) {
            let (mut node, mut detour) = (&self.nodes[source], Vec::new());
            let has = |node: &Node, label| node.arcs.iter().any(|arc| arc.0 == label);
            let label = loop {
                match node.fallback {
                    _ if symbol == Label::EPSILON
                        || has(node, symbol)
                        || node.blocked.contains(&symbol) =>
                    {
                        break symbol;
                    }
                    Some((weight, fallback)) if !has(node, Label::RHO) => {
                        detour.push(weight);
                        node = &self.nodes[fallback];
                    }
                    _ => break Label::RHO,
                }
            };
            let arcs = node.arcs.iter().filter(|arc| arc.0 == label);
            moves.extend(
                arcs.map(|&(_, weight, target)| ([&detour[..], &[weight]].concat(), target)),
            );
        }
        moves
    }

    /// Every path as its weights; `None` if there is no end of them.
    pub fn paths(&self) -> Option<Vec<Vec<usize>>> {
        let size = self.nodes.len();
        let moves: Vec<_> = (0..size).map(|source| self.moves(source)).collect();
        let mut can_end: Vec<_> = self.nodes.iter().map(|node| node.end.is_some()).collect();
        for source in (0..size).cycle().take(size * size) {
            can_end[source] |= moves[source].iter().any(|(_, target)| can_end[*target]);
        }
        let (mut paths, mut agenda) = (Vec::new(), vec![(0, 0, Vec::new())]);
        while let Some((at, length, path)) = agenda.pop() {
            if length >= size {
                return None;
            }
            paths.extend(self.nodes[at].end.map(|end| [&path[..], &[end]].concat()));
            for (weights, target) in moves[at].iter().filter(|(_, target)| can_end[*target]) {
                agenda.push((*target, length + 1, [&path[..], weights].concat()));
            }
        }
        Some(paths)
    }
}

pub fn sum_of<W: Semiring>(paths: &[Vec<usize>], weight: impl Fn(usize) -> W) -> W {
    let product =
        |path: &Vec<usize>| path.iter().fold(W::one(), |all, &next| all.times(&weight(next)));
    paths.iter().fold(W::zero(), |sum, path| sum.plus(&product(path)))
}

/// Graphs with finitely many paths: plainly acyclic ones, and ones with cycles that no path follows.
pub fn finite_graphs(count: u64) -> impl Iterator<Item = (Rng, Graph, Vec<Vec<usize>>)> {
    (0..count).filter_map(|seed| {
        let mut random = Rng::with_seed(seed);
        let backward = if seed % 4 == 1 { 0.15 } else { 0.0 };
        let graph = Graph::random(&mut random, 2 + seed as usize % 7, backward, seed % 3 == 0);
        let paths = graph.paths()?;
        Some((random, graph, paths))
    })
}
