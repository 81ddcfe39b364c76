//! The word graph, turned round.

use super::change_cost::ChangeCost;
use crate::fst::{Cost, LabelMask};
use crate::search::graph::{Edge, Output, Rewrites, Vertex, VertexId, WordGraph};

/// Whether a vertex of the reversed graph has the edges on the near side of the cut.
#[inline]
pub(in crate::search) fn is_near(vertex: VertexId) -> bool {
    vertex.index() % 2 == 1
}

/// The vertex at which paths through the reversal of `graph` start.
pub(in crate::search) fn start(graph: &WordGraph) -> VertexId {
    VertexId::from_index(2 * graph.vertices.len() + 1)
}

/// Fills `reversed` with the edges of `graph`, each turned round. An edge is near if it left a
/// position from `cut` on. Every vertex is split into one with the near edges and one with the far,
/// and a free edge joins the two.
///
/// Paths that are unchanged up to the cut are left out, since the search from the left finds them.
/// So all that remain pay the change cost, which is taken off their edges.
pub(in crate::search) fn reverse(
    (graph, rewrites): (&WordGraph, &Rewrites),
    change: &ChangeCost,
    cut: u32,
    reversed: &mut WordGraph,
) {
    let end = graph.vertices.len();
    let half = |vertex: VertexId, is_near: bool| 2 * vertex.index().min(end) + usize::from(is_near);
    let sources = || {
        let all = graph.vertices.iter().enumerate();
        all.map(|(index, vertex)| (VertexId::from_index(index), vertex.position >= cut))
            .filter(|&(vertex, is_near)| !(is_near && change.is_unchanged(vertex)))
    };

    reversed.clear();
    let positions = graph.vertices.iter().map(|vertex| vertex.position);
    for position in positions.clone().chain(positions.max()) {
        // Each near half keeps one place for the edge to its far half.
        reversed
            .vertices
            .extend([Vertex::at(position), Vertex { edges: 0..1, ..Vertex::at(position) }]);
    }
    let start_half = half(VertexId::START, cut == 0);
    reversed.vertices[start_half].edges.end += 1;
    for (source, is_near) in sources() {
        for edge in graph.edges(source) {
            reversed.vertices[half(edge.target, is_near)].edges.end += 1;
        }
    }
    let mut size = 0;
    for vertex in &mut reversed.vertices {
        (vertex.edges, size) = (size..size, size + vertex.edges.end);
    }
    reversed.edges.resize(size as usize, Edge::end(Cost::ZERO));

    add(reversed, start_half, Edge::end(Cost::ZERO));
    for (source, is_near) in sources() {
        let target = VertexId::from_index(half(source, is_near));
        for edge in graph.edges(source) {
            let slack = change.slack_without(source, edge);
            let turned = turned(Edge { target, slack, ..*edge }, rewrites);
            add(reversed, half(edge.target, is_near), turned);
        }
    }
    for (source, _) in sources().filter(|&(_, is_near)| is_near) {
        let labels = reversed.vertices[half(source, false)].labels;
        if labels != LabelMask::EMPTY {
            let target = VertexId::from_index(half(source, false));
            let joint = Edge { labels, slack: Cost::ZERO, target, output: Output::Nothing };
            add(reversed, half(source, true), joint);
        }
    }
    for vertex in &reversed.vertices {
        reversed.sorter.sort_by_slack(&mut reversed.edges[vertex.edge_indices()]);
    }
}

/// Sets what each vertex of `reversed` owes: the least slack with which the original reaches it.
/// `order` lists the original vertices; an edge that goes back in it only weakens the bound.
pub(in crate::search) fn charge(order: &[VertexId], reversed: &mut WordGraph) {
    let (halves, _) = reversed.vertices.as_chunks_mut::<2>();
    for &vertex in order {
        let mut owed = Cost::INFINITY;
        for half in &halves[vertex.index()] {
            for edge in &reversed.edges[half.edge_indices()] {
                if edge.slack >= owed {
                    break;
                } else if edge.target.index() / 2 != vertex.index() {
                    let source = halves.get(edge.target.index() / 2);
                    owed =
                        owed.min(edge.slack + source.map_or(Cost::ZERO, |source| source[0].owed));
                }
            }
        }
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
fn turned(edge: Edge, rewrites: &Rewrites) -> Edge {
    match edge.output {
        Output::End => Edge { labels: LabelMask::ALL, output: Output::Nothing, ..edge },
        Output::String(span) => {
            Edge { labels: rewrites.labels(span).last().copied().into_iter().collect(), ..edge }
        }
        _ => edge,
    }
}
