//! What a path pays once for leaving the cheapest way through the word graph.
//!
//! An editor with a change cost adds it to the first edit, wherever that is. Taken as the slack of
//! the left half, it would leave nearly all the work to the search from the right, which would also
//! meet it last. So it is split off, and that search pays it at its start.

use crate::fst::Cost;
use crate::search::graph::{Edge, VertexId, WordGraph};

#[derive(Default)]
pub(in crate::search) struct ChangeCost {
    /// For each vertex, whether all paths to it are free of slack. A path that leaves those
    /// vertices never returns to them, and pays `cost` or more on the edge by which it leaves.
    is_unchanged: Vec<bool>,
    /// Zero if no vertex is unchanged.
    pub(in crate::search) cost: Cost,
}

impl ChangeCost {
    /// `order` lists the graph's vertices by position.
    pub(in crate::search) fn find(&mut self, graph: &WordGraph, order: &[VertexId]) {
        self.is_unchanged.clear();
        self.is_unchanged.resize(graph.vertices.len(), false);
        self.is_unchanged[VertexId::START.index()] = true;
        for &vertex in order {
            let free = graph.edges(vertex).iter().take_while(|edge| edge.slack == Cost::ZERO);
            for edge in free.filter(|edge| edge.target != VertexId::END) {
                self.is_unchanged[edge.target.index()] |= self.is_unchanged[vertex.index()];
            }
        }
        self.cost = self.surcharge_of_first_edit(graph, order).unwrap_or_else(|| {
            self.is_unchanged.fill(false);
            Cost::ZERO
        });
    }

    /// `None` if a path with slack can reach a vertex that is marked as unchanged.
    fn surcharge_of_first_edit(&self, graph: &WordGraph, order: &[VertexId]) -> Option<Cost> {
        let (mut first_edit, mut later_edit) = (Cost::INFINITY, Cost::INFINITY);
        for &vertex in order {
            let is_unchanged = self.is_unchanged(vertex);
            for edge in graph.edges(vertex).iter().filter(|edge| edge.target != VertexId::END) {
                match (is_unchanged, self.is_unchanged(edge.target), edge.slack == Cost::ZERO) {
                    (true, true, true) | (false, false, true) => {}
                    (_, true, _) => return None,
                    (true, false, _) => first_edit = first_edit.min(edge.slack),
                    (false, false, false) => later_edit = later_edit.min(edge.slack),
                }
            }
        }
        let is_dearer = first_edit.is_finite() && first_edit > later_edit;
        Some(if is_dearer { first_edit.minus(later_edit) } else { Cost::ZERO })
    }

    #[inline]
    pub(super) fn is_unchanged(&self, vertex: VertexId) -> bool {
        self.is_unchanged.get(vertex.index()) == Some(&true)
    }

    /// The slack of an edge from `source` to a vertex, less the change cost if it pays that.
    #[inline]
    pub(super) fn slack_without(&self, source: VertexId, edge: &Edge) -> Cost {
        let is_first_edit = self.is_unchanged(source) && !self.is_unchanged(edge.target);
        if is_first_edit { edge.slack.minus(self.cost) } else { edge.slack }
    }
}
