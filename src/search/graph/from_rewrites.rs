//! The word graph of the first stage, from its rewrites.

use std::ops::Range;

use super::rewrites::{LONGEST_REWRITE, Rewrite};
use super::{Edge, Output, Rewrites, Vertex, VertexId, WordGraph, distance_of};
use crate::fst::{self, ArcIter, Cost, Fst, Label, ShortestDistances, StateId};

/// Vertices are expanded in the order of their positions, so only this many positions are open.
const OPEN_POSITIONS: usize = LONGEST_REWRITE + 1;
/// ε edges that need more sweeps than this are left to the general algorithm.
const MOST_SWEEPS: usize = 8;

#[derive(Default)]
pub(in crate::search) struct RewriteGraphBuilder {
    /// The state of each vertex.
    states: Vec<StateId>,
    /// For each state and open position, its vertex, provided that the vertex agrees. So the table
    /// never needs clearing.
    slots: Vec<u32>,
    waiting: [Vec<VertexId>; OPEN_POSITIONS],
    /// The vertices in the order of expansion, and the part of it that each position takes.
    order: Vec<VertexId>,
    layers: Vec<Layer>,
    distances: Vec<Cost>,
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
        self.vertex(graph, 0, fst.start());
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
        self.states.clear();
        self.order.clear();
        self.layers.clear();
        self.waiting.iter_mut().for_each(Vec::clear);
        if self.slots.len() != fst.state_count() * OPEN_POSITIONS {
            self.slots = vec![0; fst.state_count() * OPEN_POSITIONS];
        }
    }

    #[inline]
    fn vertex(&mut self, graph: &mut WordGraph, position: usize, state: StateId) -> VertexId {
        let slot = &mut self.slots[state.index() * OPEN_POSITIONS + position % OPEN_POSITIONS];
        let known = *slot as usize;
        if self.states.get(known) != Some(&state)
            || graph.vertices[known].position != position as u32
        {
            *slot = self.states.len() as u32;
            self.states.push(state);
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
        let state = self.states[vertex.index()];
        let position = graph.vertices[vertex.index()].position as usize;
        let first_edge = graph.edges.len() as u32;
        let mut is_sorted = true;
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
                let target = self.vertex(graph, end, rewrite.target);
                is_sorted &= end > position || target.0 >= vertex.0;
                let cost = detour + rewrite.cost.get();
                graph.edges.push(match rewrite.output() {
                    Output::One(Label::RHO) => Edge::writing(read, cost, target),
                    output => Edge { labels: rewrite.labels, slack: cost, target, output },
                });
            }
        };
        let own = |state, input| rewrites.own(fst, state, input);
        if let Some(&symbol) = word.get(position)
            && let Some((detour, run)) = fst.resolve_by(state, symbol, own)
        {
            add(run, symbol, detour);
        }
        if let Some(run) = own(state, Label::EPSILON) {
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
        self.layers.iter().rev().all(|layer| {
            (0..MOST_SWEEPS).any(|_| {
                let mut changed = false;
                for &vertex in self.order[layer.order.clone()].iter().rev() {
                    let through =
                        |edge: &Edge| edge.slack + distance_of(edge.target, &self.distances);
                    let best =
                        graph.edges(vertex).iter().map(through).fold(Cost::INFINITY, Cost::min);
                    changed |= std::mem::replace(&mut self.distances[vertex.index()], best) != best;
                }
                layer.is_sorted || !changed
            })
        })
    }
}
