//! The word graph, turned round.

use crate::fst::{Cost, LabelMask};
use crate::search::graph::{Edge, Output, Rewrites, Vertex, VertexId, WordGraph};

/// The positions of the reversed graph say only on which side of the cut a vertex's edges lie.
pub(super) const NEAR: u32 = 0;
const FAR: u32 = u32::MAX;

/// Fills `reversed` with the edges of `graph`, each turned round with its slack kept, and returns
/// the vertex at which to start. An edge is near if it left a position from `cut` on. Every vertex
/// is split into one with the near edges and one with the far, and a free edge joins the two.
pub(super) fn reverse(
    graph: &WordGraph,
    rewrites: &Rewrites,
    cut: u32,
    reversed: &mut WordGraph,
) -> VertexId {
    let end = graph.vertices.len();
    let half = |vertex: usize, is_near: bool| 2 * vertex.min(end) + usize::from(is_near);
    let sources = || graph.vertices.iter().enumerate().map(|(id, v)| (id, v.position >= cut, v));

    reversed.clear();
    // Each near half keeps one place for the edge to its far half.
    let halves =
        [Vertex { edges: 0..0, ..Vertex::at(FAR) }, Vertex { edges: 0..1, ..Vertex::at(NEAR) }];
    reversed.vertices.extend(halves.into_iter().cycle().take(2 * (end + 1)));
    let start_half = half(VertexId::START.index(), cut == 0);
    reversed.vertices[start_half].edges.end += 1;
    for (_, is_near, source) in sources() {
        for edge in &graph.edges[source.edge_indices()] {
            reversed.vertices[half(edge.target.index(), is_near)].edges.end += 1;
        }
    }
    let mut size = 0;
    for vertex in &mut reversed.vertices {
        (vertex.edges, size) = (size..size, size + vertex.edges.end);
    }
    reversed.edges.resize(size as usize, Edge::end(Cost::ZERO));

    add(reversed, start_half, Edge::end(Cost::ZERO));
    for (id, is_near, source) in sources() {
        let target = VertexId::from_index(half(id, is_near));
        for edge in &graph.edges[source.edge_indices()] {
            add(reversed, half(edge.target.index(), is_near), turned(edge, target, rewrites));
        }
    }
    for (id, _, _) in sources().filter(|&(_, is_near, _)| is_near) {
        let (labels, target) = (reversed.vertices[half(id, false)].labels, half(id, false));
        if labels != LabelMask::EMPTY {
            let target = VertexId::from_index(target);
            add(
                reversed,
                half(id, true),
                Edge { labels, slack: Cost::ZERO, target, output: Output::Nothing },
            );
        }
    }
    for vertex in &reversed.vertices {
        reversed.sorter.sort_by_slack(&mut reversed.edges[vertex.edge_indices()]);
    }
    VertexId::from_index(half(end, true))
}

/// Sets what each vertex of `reversed` owes: the least slack with which the original reaches it.
/// `order` lists the original vertices; an edge that goes back in it only weakens the bound.
pub(super) fn charge(order: &[VertexId], reversed: &mut WordGraph) {
    let (halves, _) = reversed.vertices.as_chunks_mut::<2>();
    for &vertex in order {
        let is_own = |edge: &&Edge| edge.target.index() / 2 == vertex.index();
        let entering =
            halves[vertex.index()].iter().flat_map(|half| &reversed.edges[half.edge_indices()]);
        let through = |edge: &Edge| {
            edge.slack
                + halves.get(edge.target.index() / 2).map_or(Cost::ZERO, |source| source[0].owed)
        };
        let owed = entering.filter(|edge| !is_own(edge)).map(through).min().unwrap_or_default();
        halves[vertex.index()].iter_mut().for_each(|half| half.owed = owed);
    }
}

#[inline]
fn add(graph: &mut WordGraph, vertex: usize, edge: Edge) {
    let vertex = &mut graph.vertices[vertex];
    graph.edges[vertex.edges.end as usize] = edge;
    vertex.edges.end += 1;
    vertex.labels |= edge.labels;
}

#[inline]
fn turned(edge: &Edge, target: VertexId, rewrites: &Rewrites) -> Edge {
    match edge.output {
        Output::End => Edge { labels: LabelMask::ALL, output: Output::Nothing, target, ..*edge },
        Output::String(span) => {
            let labels = rewrites.labels(span).last().copied().into_iter().collect();
            Edge { labels, target, ..*edge }
        }
        _ => Edge { target, ..*edge },
    }
}
