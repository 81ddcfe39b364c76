//! The word graph: one word composed with the head of the cascade, which is normally its first
//! stage. The search walks this graph and feeds what it writes to the remaining stages, the tail.
//!
//! Edges carry slack in place of cost: what taking the edge adds to the cheapest way of finishing.
//! Slack is never negative, and a path that has paid its slack has paid the A* bound too.
//!
//! Say that `u` may be copied for 0 or written as `v` for 3, and that the end costs 1. The graph of
//! `u` has the base cost 1, an edge `u` with slack 0 and an edge `v` with slack 3. Every path costs
//! the base plus its slack, and each vertex on a path has an edge with slack 0.

mod from_product;
mod from_rewrites;
mod rewrites;
mod sort;

use std::ops::Range;

pub(super) use from_product::ProductGraphBuilder;
pub(super) use from_rewrites::RewriteGraphBuilder;
pub(super) use rewrites::{Rewrites, Span};

use crate::fst::{self, Cost, Label, LabelMask, StateId};
use sort::EdgeSorter;

/// A place in the input together with a state of the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct VertexId(u32);

impl VertexId {
    pub(super) const START: Self = Self(0);
    /// The target of the edges that end a path. It is not a vertex.
    pub(super) const END: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// What an edge writes.
#[derive(Clone, Copy, Debug)]
pub(super) enum Output {
    /// The path ends.
    End,
    Nothing,
    One(Label),
    /// Any one of the edge's labels, each with a surcharge: see [`Rewrites::surcharge`].
    Fan(u32),
    /// Several labels in a row: see [`Rewrites::labels`].
    String(Span),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// The edge is of use only if the tail can go on with one of these.
    pub(super) labels: LabelMask,
    /// The plain cost until the graph is reweighed.
    pub(super) slack: Cost,
    pub(super) target: VertexId,
    pub(super) output: Output,
}

impl Edge {
    pub(super) fn end(cost: Cost) -> Self {
        Self { labels: LabelMask::END, slack: cost, target: VertexId::END, output: Output::End }
    }

    /// An edge that writes `label`, which may be ε.
    pub(super) fn writing(label: Label, cost: Cost, target: VertexId) -> Self {
        let (labels, output) = match label {
            Label::EPSILON => (LabelMask::ALL, Output::Nothing),
            _ => (LabelMask::of(label), Output::One(label)),
        };
        Self { labels, slack: cost, target, output }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Vertex {
    /// How many input symbols have been read.
    pub(super) position: u32,
    /// The labels of all its edges.
    pub(super) labels: LabelMask,
    pub(super) edges: Range<u32>,
    /// The least slack on any way from here to the end. Zero unless the graph is reversed.
    pub(super) owed: Cost,
}

impl Vertex {
    pub(super) fn at(position: u32) -> Self {
        Self { position, labels: LabelMask::EMPTY, edges: 0..0, owed: Cost::ZERO }
    }

    #[inline]
    pub(super) fn edge_indices(&self) -> Range<usize> {
        self.edges.start as usize..self.edges.end as usize
    }
}

#[derive(Default)]
pub(super) struct WordGraph {
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Vec<Edge>,
    /// The cost of the cheapest path; infinite if there is none.
    pub(super) base: Cost,
    pub(super) largest_slack: Cost,
    pub(super) sorter: EdgeSorter,
}

impl WordGraph {
    /// The vertex's edges that lead to an end, by increasing slack.
    #[inline]
    pub(super) fn edges(&self, vertex: VertexId) -> &[Edge] {
        &self.edges[self.vertices[vertex.index()].edge_indices()]
    }

    /// Makes this the graph of a head without stages: the word itself.
    pub(super) fn spell(&mut self, word: &[Label]) {
        self.clear();
        let steps = word.iter().enumerate().map(|(position, &label)| {
            Edge::writing(label, Cost::ZERO, VertexId::from_index(position + 1))
        });
        self.edges.extend(steps.chain([Edge::end(Cost::ZERO)]));
        self.vertices.extend((0..).zip(&self.edges).map(|(position, edge)| Vertex {
            labels: edge.labels,
            edges: position..position + 1,
            ..Vertex::at(position)
        }));
    }

    /// Replaces each edge that writes several symbols with a chain of edges that write one each.
    pub(super) fn split_strings(&mut self, rewrites: &Rewrites) {
        for vertex in 0..self.vertices.len() {
            for index in self.vertices[vertex].edge_indices() {
                let Edge { output: Output::String(span), slack, mut target, .. } =
                    self.edges[index]
                else {
                    continue;
                };
                let Some((&first, rest)) = rewrites.labels(span).split_first() else { continue };
                for &label in rest.iter().rev() {
                    let (edge, first_edge) =
                        (Edge::writing(label, Cost::ZERO, target), self.edges.len() as u32);
                    let place = Vertex::at(self.vertices[target.index()].position);
                    target = VertexId::from_index(self.vertices.len());
                    self.vertices.push(Vertex {
                        labels: edge.labels,
                        edges: first_edge..first_edge + 1,
                        ..place
                    });
                    self.edges.push(edge);
                }
                self.edges[index] = Edge::writing(first, slack, target);
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.edges.clear();
        (self.base, self.largest_slack) = (Cost::ZERO, Cost::ZERO);
    }

    /// The graph with its plain costs as `ShortestDistances` takes it, with the edges in the same order. The
    /// state after the last vertex is the end, and the only one whose distance is finite.
    fn for_distances(&self, edges: &mut Vec<fst::Edge>, distances: &mut Vec<Cost>) {
        let end = StateId::from_index(self.vertices.len());
        edges.clear();
        edges.resize(self.edges.len(), fst::Edge { source: end, target: end, cost: Cost::ZERO });
        for (source, vertex) in self.vertices.iter().enumerate() {
            for index in vertex.edge_indices() {
                let Edge { target, slack, .. } = self.edges[index];
                let target = StateId::from_index(target.index().min(end.index()));
                edges[index] =
                    fst::Edge { source: StateId::from_index(source), target, cost: slack };
            }
        }
        distances.clear();
        distances.resize(self.vertices.len(), Cost::INFINITY);
        distances.push(Cost::ZERO);
    }

    /// The position of a state of [`for_distances`](Self::for_distances).
    fn layer(&self, state: StateId) -> u32 {
        self.vertices.get(state.index()).map_or(u32::MAX, |vertex| vertex.position)
    }

    /// Makes the edges into each vertex pay its distance in advance, and drops the dead edges. With
    /// the distances to the end, that turns costs into slack.
    pub(super) fn reweigh(&mut self, distances: &[Cost]) {
        self.base += distances[VertexId::START.index()];
        for (vertex, &own_distance) in self.vertices.iter_mut().zip(distances) {
            let edges = &mut self.edges[vertex.edge_indices()];
            let mut live = 0;
            for index in 0..edges.len() {
                let edge = edges[index];
                let through = edge.slack + distance_of(edge.target, distances);
                if through.is_finite() {
                    edges[live] = Edge { slack: through.minus(own_distance), ..edge };
                    vertex.labels |= edge.labels;
                    live += 1;
                }
            }
            self.sorter.sort_by_slack(&mut edges[..live]);
            vertex.edges.end = vertex.edges.start + live as u32;
            if let Some(dearest) = edges[..live].last() {
                self.largest_slack = self.largest_slack.max(dearest.slack);
            }
        }
    }
}

#[inline]
fn distance_of(target: VertexId, distances: &[Cost]) -> Cost {
    distances.get(target.index()).copied().unwrap_or(Cost::ZERO)
}
