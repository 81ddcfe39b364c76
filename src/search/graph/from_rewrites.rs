//! The word graph of the first stage, from its rewrites.

use std::ops::Range;

use super::rewrites::{LONGEST_REWRITE, Rewrite};
use super::{Edge, Output, Rewrites, Vertex, VertexId, WordGraph, distance_of};
use crate::fst::{self, ArcIter, Cost, Fst, Label, ShortestDistances, StateId};

/// Vertices are expanded in the order of their positions, so only this many positions are open.
const OPEN_POSITIONS: usize = LONGEST_REWRITE + 1;
/// ε edges that need more sweeps than this are left to the general algorithm.
const MOST_SWEEPS: usize = 8;
/// A state that inherits more rewrites than this gets one edge to a vertex that has them.
const MOST_COPIED_REWRITES: usize = 2;
/// A state has a slot for each open position, and one for the states that back off to it at the current position.
const SLOTS_PER_STATE: usize = OPEN_POSITIONS + 1;

/// What a vertex stands for at its position.
#[derive(Clone, Copy, PartialEq, Eq)]
struct VertexKey {
    state: StateId,
    /// It has only what φ arcs inherit: the state's ways to read the next symbol.
    is_backoff_target: bool,
}

impl VertexKey {
    #[inline]
    fn of(state: StateId) -> Self {
        Self { state, is_backoff_target: false }
    }

    #[inline]
    fn slot(self, position: usize) -> usize {
        let lane = if self.is_backoff_target { OPEN_POSITIONS } else { position % OPEN_POSITIONS };
        self.state.index() * SLOTS_PER_STATE + lane
    }
}

#[derive(Default)]
pub(in crate::search) struct RewriteGraphBuilder {
    /// The place of each vertex.
    places: Vec<VertexKey>,
    /// For each place and open position, its vertex, provided that the vertex agrees. So the table
    /// never needs clearing.
    slots: Vec<u32>,
    waiting: [Vec<VertexId>; OPEN_POSITIONS],
    /// The vertices in the order of expansion, and the part of it that each position takes.
    order: Vec<VertexId>,
    layers: Vec<Layer>,
    distances: Vec<Cost>,
    /// The edges within the layer that is being swept, with their sources.
    within_layer: Vec<(VertexId, Edge)>,
}

struct Layer {
    order: Range<usize>,
    /// Whether one backward sweep settles its distances: no ε edge leads to an earlier vertex.
    is_sorted: bool,
}

impl RewriteGraphBuilder {
    /// Builds the graph of `word`, unless it has more than `most_edges` edges.
    #[must_use]
    pub(in crate::search) fn build(
        &mut self,
        graph: &mut WordGraph,
        (fst, rewrites): (&Fst, &Rewrites),
        word: &[Label],
        most_edges: usize,
    ) -> bool {
        self.clear(graph, fst);
        self.vertex(graph, 0, VertexKey::of(fst.start()));
        for position in 0..=word.len() {
            let first = self.order.len();
            let mut is_sorted = true;
            let mut next = 0;
            while let Some(&vertex) = self.waiting[position % OPEN_POSITIONS].get(next) {
                is_sorted &= self.expand(graph, (fst, rewrites), word, vertex);
                if graph.edges.len() > most_edges {
                    return false;
                }
                next += 1;
            }
            self.order.append(&mut self.waiting[position % OPEN_POSITIONS]);
            self.layers.push(Layer { order: first..self.order.len(), is_sorted });
        }
        if !self.sweep(graph) {
            let mut edges: Vec<fst::Edge> = Vec::new();
            graph.for_distances(&mut edges, &mut self.distances);
            if ShortestDistances::default()
                .relax_by_layer(&edges, &mut self.distances, |state| graph.layer(state))
                .is_err()
            {
                return false;
            }
        }
        graph.reweigh(&self.distances);
        true
    }

    /// The vertices of the last graph, by position.
    pub(in crate::search) fn order(&self) -> &[VertexId] {
        &self.order
    }

    fn clear(&mut self, graph: &mut WordGraph, fst: &Fst) {
        graph.clear();
        self.places.clear();
        self.order.clear();
        self.layers.clear();
        self.waiting.iter_mut().for_each(Vec::clear);
        if self.slots.len() != fst.state_count() * SLOTS_PER_STATE {
            self.slots = vec![0; fst.state_count() * SLOTS_PER_STATE];
        }
    }

    #[inline]
    fn vertex(&mut self, graph: &mut WordGraph, position: usize, place: VertexKey) -> VertexId {
        let slot = &mut self.slots[place.slot(position)];
        let known = *slot as usize;
        if self.places.get(known) != Some(&place)
            || graph.vertices[known].position != position as u32
        {
            *slot = self.places.len() as u32;
            self.places.push(place);
            graph.vertices.push(Vertex::at(position as u32));
            self.waiting[position % OPEN_POSITIONS].push(VertexId(*slot));
        }
        VertexId(*slot)
    }

    /// Adds the vertex's edges, and says whether none leads to an earlier vertex of its position.
    #[inline]
    fn expand(
        &mut self,
        graph: &mut WordGraph,
        (fst, rewrites): (&Fst, &Rewrites),
        word: &[Label],
        vertex: VertexId,
    ) -> bool {
        let VertexKey { state, is_backoff_target } = self.places[vertex.index()];
        let position = graph.vertices[vertex.index()].position as usize;
        let first_edge = graph.edges.len() as u32;
        let mut is_sorted = true;
        let own = |state, input| Some((state, rewrites.own(fst, state, input)?));
        let mut reading = word
            .get(position)
            .and_then(|&symbol| Some((symbol, fst.resolve_by(state, symbol, own)?)));
        let shared = reading
            .take_if(|(_, (_, (owner, run)))| *owner != state && run.len() > MOST_COPIED_REWRITES);
        if let Some((_, (detour, (owner, _)))) = shared {
            let target =
                self.vertex(graph, position, VertexKey { state: owner, is_backoff_target: true });
            is_sorted = target.0 > vertex.0;
            graph.edges.push(Edge::writing(Label::EPSILON, detour, target));
        }
        let mut add = |run: &[Rewrite], read: Label, detour: Cost| {
            let after = position + usize::from(read != Label::EPSILON);
            let next = word.get(after).copied().unwrap_or(Label::EPSILON);
            for rewrite in run {
                let mut end = after;
                if rewrite.next_input != Label::EPSILON {
                    if rewrite.next_input != next {
                        continue;
                    }
                    let more = rewrites.labels(rewrite.more_input);
                    if !word[after..].starts_with(more) {
                        continue;
                    }
                    end += more.len();
                }
                let target = self.vertex(graph, end, VertexKey::of(rewrite.target));
                is_sorted &= end > position || target.0 >= vertex.0;
                let cost = detour + rewrite.cost.get();
                graph.edges.push(match rewrite.output() {
                    Output::One(Label::RHO) => Edge::writing(read, cost, target),
                    output => Edge { labels: rewrite.labels, slack: cost, target, output },
                });
            }
        };
        if let Some((symbol, (detour, (_, run)))) = reading {
            add(run, symbol, detour);
        }
        if !is_backoff_target && let Some((_, run)) = own(state, Label::EPSILON) {
            add(run, Label::EPSILON, Cost::ZERO);
        }
        if position == word.len() {
            graph.edges.push(Edge::end(fst.final_cost(state)));
        }
        graph.vertices[vertex.index()].edges = first_edge..graph.edges.len() as u32;
        is_sorted
    }

    /// Finds the distances to the end from the last position back, if a few sweeps suffice.
    fn sweep(&mut self, graph: &WordGraph) -> bool {
        self.distances.clear();
        self.distances.resize(graph.vertices.len(), Cost::INFINITY);
        let Self { layers, order, distances, within_layer, .. } = self;
        layers.iter().rev().all(|layer| {
            let vertices = order[layer.order.clone()].iter().rev().copied();
            for vertex in vertices.clone() {
                let through = |edge: &Edge| edge.slack + distance_of(edge.target, distances);
                distances[vertex.index()] =
                    graph.edges(vertex).iter().map(through).fold(Cost::INFINITY, Cost::min);
            }
            layer.is_sorted || {
                within_layer.clear();
                vertices.for_each(|vertex| within_layer.extend(staying_edges(graph, vertex)));
                (1..MOST_SWEEPS).any(|_| !relax(within_layer, distances))
            }
        })
    }
}

/// The vertex's edges that read nothing.
fn staying_edges(graph: &WordGraph, source: VertexId) -> impl Iterator<Item = (VertexId, Edge)> {
    let position = |vertex: VertexId| graph.vertices.get(vertex.index()).map(|at| at.position);
    let edges = graph.edges(source).iter();
    edges
        .filter(move |edge| position(edge.target) == position(source))
        .map(move |&edge| (source, edge))
}

/// Whether any distance was lowered.
fn relax(edges: &[(VertexId, Edge)], distances: &mut [Cost]) -> bool {
    let mut has_lowered = false;
    for (source, edge) in edges {
        let through = edge.slack + distances[edge.target.index()];
        if through < distances[source.index()] {
            (distances[source.index()], has_lowered) = (through, true);
        }
    }
    has_lowered
}
