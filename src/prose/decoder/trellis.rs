//! A word lattice composed with the word model, as far as the lattice reaches into it.

use std::ops::Range;

use super::lattice::{CandidateId, WordLattice};
use crate::model::word_model::{ContextScales, History, WordId, WordModel};

/// The place of a node in [`Trellis::nodes`].
pub(super) type NodeIndex = usize;

/// A position of the lattice, with one history that some path has there.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) history: History,
    /// The edges that lead here.
    pub(super) edges: Range<usize>,
    /// The cost of the cheapest path from the start.
    pub(super) best: f64,
    /// The negative logarithm of the sum of exp(−cost) over all paths from the start.
    pub(super) forward: f64,
}

/// A candidate, after one history.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) source: NodeIndex,
    /// `None` on the edges into the last node, which end the sentence.
    pub(super) candidate: Option<CandidateId>,
    pub(super) cost: f64,
    /// That of the node that it leads to.
    history: History,
}

/// Nodes are in the order of their positions, so every edge leads from an earlier to a later one.
/// The first is the start. The last is the end of all paths, and has no edges if there is no path.
#[derive(Debug, Default)]
pub(super) struct Trellis {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// Where the nodes of each position begin.
    first_nodes: Vec<NodeIndex>,
    /// The usable candidates, by the position at which they end.
    order: Vec<CandidateId>,
}

impl Trellis {
    pub(super) fn build(
        &mut self,
        lattice: &WordLattice,
        model: Option<&WordModel>,
        scales: &ContextScales,
    ) {
        let history = model.map(|model| lattice.history.unwrap_or(model.start()));
        self.restart(lattice, history.unwrap_or(History::NONE));
        let order = std::mem::take(&mut self.order);
        let mut waiting = order.iter().copied().peekable();
        for position in 1..=lattice.last_position() {
            let first_edge = self.edges.len();
            while let Some(id) = waiting.next_if(|&id| lattice.candidate(id).span.end == position) {
                self.add_edges(lattice, id, model, scales);
            }
            self.add_nodes(first_edge);
            self.first_nodes.push(self.nodes.len());
        }
        self.order = order;

        let first_edge = self.edges.len();
        for source in self.nodes_at(lattice.last_position()) {
            let ending = model.filter(|_| !lattice.is_unfinished);
            let cost = ending.map_or(0.0, |model| model.end_cost(self.nodes[source].history));
            let (cost, history) = (scales.scale * cost, History::NONE);
            self.edges.push(Edge { source, candidate: None, cost, history });
        }
        self.add_node(History::NONE, first_edge..self.edges.len());
    }

    fn restart(&mut self, lattice: &WordLattice, history: History) {
        self.nodes.clear();
        self.nodes.push(Node { history, edges: 0..0, best: 0.0, forward: 0.0 });
        self.edges.clear();
        self.first_nodes.clear();
        self.first_nodes.extend([0, 1]);
        self.order.clear();
        self.order.extend(lattice.ids().filter(|&id| {
            let candidate = lattice.candidate(id);
            candidate.cost.is_finite() && !candidate.span.is_empty()
        }));
        self.order.sort_unstable_by_key(|&id| (lattice.candidate(id).span.end, id));
    }

    fn nodes_at(&self, position: usize) -> Range<NodeIndex> {
        self.first_nodes[position]..self.first_nodes[position + 1]
    }

    /// One edge for each history at the candidate's beginning.
    fn add_edges(
        &mut self,
        lattice: &WordLattice,
        id: CandidateId,
        model: Option<&WordModel>,
        scales: &ContextScales,
    ) {
        let (candidate, words) = (lattice.candidate(id), lattice.words(id));
        let prior = |model: &WordModel| words.iter().map(|&word| model.unigram_cost(word)).sum();
        let own_cost = candidate.cost - scales.prior_discount * model.map_or(0.0, prior);
        for source in self.nodes_at(candidate.span.start) {
            let before = self.nodes[source].history;
            let (history, cost) = model.map_or((before, 0.0), |model| read(model, before, words));
            let cost = own_cost + scales.scale * cost;
            self.edges.push(Edge { source, candidate: Some(id), cost, history });
        }
    }

    /// One node for each history that the edges from `first_edge` on lead to.
    fn add_nodes(&mut self, mut first_edge: usize) {
        self.edges[first_edge..]
            .sort_unstable_by_key(|edge| (edge.history, edge.candidate, edge.source));
        while let Some(&Edge { history, .. }) = self.edges.get(first_edge) {
            let alike = self.edges[first_edge..].iter().take_while(|edge| edge.history == history);
            let end = first_edge + alike.count();
            self.add_node(history, first_edge..end);
            first_edge = end;
        }
    }

    fn add_node(&mut self, history: History, edges: Range<usize>) {
        let incoming = &self.edges[edges.clone()];
        let best =
            incoming.iter().map(|edge| self.best_through(edge)).fold(f64::INFINITY, f64::min);
        let forwards = incoming.iter().map(|edge| self.forward_through(edge));
        let mut forward = forwards.clone().fold(f64::INFINITY, f64::min);
        // Most nodes have one edge, and need no exponential.
        if incoming.len() > 1 {
            forward -= forwards.map(|cost| (forward - cost).exp()).sum::<f64>().ln();
        }
        self.nodes.push(Node { history, edges, best, forward });
    }

    /// The cost of the cheapest path from the start that ends with `edge`.
    #[inline]
    pub(super) fn best_through(&self, edge: &Edge) -> f64 {
        self.nodes[edge.source].best + edge.cost
    }

    /// The same for the sum over all such paths.
    #[inline]
    pub(super) fn forward_through(&self, edge: &Edge) -> f64 {
        self.nodes[edge.source].forward + edge.cost
    }

    #[inline]
    pub(super) fn edges_into(&self, node: NodeIndex) -> &[Edge] {
        &self.edges[self.nodes[node].edges.clone()]
    }

    pub(super) fn end(&self) -> NodeIndex {
        self.nodes.len() - 1
    }
}

/// The history after `words`, and what the model charges for them.
#[inline]
fn read(model: &WordModel, history: History, words: &[WordId]) -> (History, f64) {
    words.iter().fold((history, 0.0), |(history, total), &word| {
        let (history, cost) = model.step(history, word);
        (history, total + cost)
    })
}
