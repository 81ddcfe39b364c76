//! One direction of the search: its graph, its bounds and its paths. Costs are plain millionths.

use std::ops::Range;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::heuristic::{Heuristic, HeuristicBuilder};
use super::suffixes::Suffixes;
use super::word_index::{Branch, WordIndex};
use crate::fst::{Cost, LabelMask};
use crate::search::graph::{VertexId, WordGraph};

/// More than any path can cost, and small enough to add to.
pub(super) const UNREACHABLE: i64 = 1 << 61;

#[derive(Clone, Copy)]
pub(super) struct HalfPath {
    /// What it has paid, and the least that the graph and the lexicon, each alone, will charge.
    pub(super) cost: i64,
    /// The part of that which is slack.
    pub(super) slack: i64,
    /// The other direction finds it unless it pays at least this much slack in all.
    pub(super) due_slack: i64,
    /// The labels of the lexicon's state, and its first branch.
    pub(super) labels: LabelMask,
    pub(super) branches: u32,
    pub(super) suffixes: Suffixes,
    /// The number of the first word that begins as the path does.
    pub(super) word: u32,
    pub(super) vertex: VertexId,
    /// The first of the vertex's edges that it has not tried.
    pub(super) cursor: u32,
}

impl HalfPath {
    pub(super) fn origin(index: &WordIndex, vertex: VertexId, cost: i64, due_slack: i64) -> Self {
        let Branch { next_labels: labels, next: branches, suffixes, .. } = index.root;
        Self { cost, slack: 0, due_slack, labels, branches, suffixes, word: 0, vertex, cursor: 0 }
    }

    #[inline(always)]
    pub(super) fn paying(self, slack: Cost, is_near: bool) -> Self {
        let slack = slack.units();
        let due_slack = self.due_slack + if is_near { 2 * slack } else { 0 };
        Self { cost: self.cost + slack, slack: self.slack + slack, due_slack, ..self }
    }

    #[inline(always)]
    pub(super) fn through(self, branch: &Branch) -> Self {
        Self {
            cost: self.cost + i64::from(branch.cost),
            labels: branch.next_labels,
            branches: branch.next,
            suffixes: branch.suffixes,
            word: self.word.wrapping_add(branch.words_before),
            ..self
        }
    }
}

/// What the search needs to know of a vertex.
#[derive(Clone)]
pub(super) struct VertexSummary {
    pub(super) edges: Range<u32>,
    pub(super) position: u32,
    /// The position that lies farthest among those of its edges' targets, once there are heuristics.
    pub(super) farthest: u32,
    /// Whether the slack of its edges counts double.
    pub(super) is_near: bool,
    /// No edge but the first has less slack.
    pub(super) least_edit: Cost,
    first_labels: LabelMask,
    all_labels: LabelMask,
    /// The least slack from here to the end by its first edge, and by any other.
    by_first: i64,
    by_others: i64,
}

impl VertexSummary {
    /// Whether a path that can write `labels` next is barred from the cheapest edge.
    #[inline(always)]
    pub(super) fn must_edit(&self, labels: LabelMask) -> bool {
        !labels.intersects(self.first_labels)
    }

    /// The least slack from here on for a path that can write `labels` next. After an edit, most
    /// paths cannot take the free edge.
    #[inline(always)]
    pub(super) fn lookahead(&self, labels: LabelMask) -> i64 {
        let otherwise =
            if labels.intersects(self.all_labels) { self.by_others } else { UNREACHABLE };
        if labels.intersects(self.first_labels) { self.by_first } else { otherwise }
    }
}

/// The scratch memory of one direction.
#[derive(Default)]
pub(super) struct Direction {
    pub(super) nodes: Vec<VertexSummary>,
    /// For each position. Empty until the search has proved hard.
    pub(super) heuristics: Vec<Heuristic>,
    /// The cost, and the cost with its due slack, of the best path for each vertex and text.
    best: HashMap<(VertexId, u32, u32), (i64, i64)>,
    /// The paths for later rounds, with their bounds.
    pub(super) deferred: Vec<(i64, HalfPath)>,
    /// The paths to extend in this round.
    pub(super) agenda: Vec<HalfPath>,
    /// How many edges its steps have had before them.
    pub(super) edges_met: u64,
}

impl Direction {
    /// Records `path`, and says whether no path with its vertex and text has been as good.
    pub(super) fn is_new(&mut self, path: &HalfPath) -> bool {
        let costs = (path.cost, path.cost + (path.due_slack - path.slack).max(0));
        match self.best.entry((path.vertex, path.branches, path.word)) {
            Entry::Vacant(entry) => {
                entry.insert(costs);
                true
            }
            Entry::Occupied(mut entry) => {
                let best = *entry.get();
                entry.insert(best.min(costs));
                costs.0 < best.0 || costs.1 < best.1
            }
        }
    }

    /// Begins a search with one path, whose bound is given.
    pub(super) fn start(&mut self, bound: i64, origin: HalfPath) {
        self.deferred.clear();
        self.deferred.push((bound, origin));
        self.agenda.clear();
        self.best.clear();
        self.heuristics.clear();
        self.nodes.clear();
        self.edges_met = 0;
    }

    /// The lowest bound among the deferred paths.
    pub(super) fn floor(&self) -> i64 {
        self.deferred.iter().map(|&(bound, _)| bound).min().unwrap_or(i64::MAX)
    }

    pub(super) fn add_heuristics(
        &mut self,
        graph: &WordGraph,
        builder: &HeuristicBuilder,
        is_backward: bool,
    ) {
        builder.fill(&mut self.heuristics, is_backward);
        for (node, vertex) in self.nodes.iter_mut().zip(&graph.vertices) {
            let edges = graph.edges[vertex.edge_indices()].iter();
            let targets =
                edges.filter_map(|edge| Some(graph.vertices.get(edge.target.index())?.position));
            node.farthest =
                targets.fold(node.position, if is_backward { u32::min } else { u32::max });
        }
    }

    pub(super) fn add_nodes(&mut self, graph: &WordGraph, is_near: impl Fn(VertexId) -> bool) {
        self.nodes.extend(graph.vertices.iter().enumerate().map(|(index, vertex)| {
            let edges = &graph.edges[vertex.edge_indices()];
            let by = |rank: usize| {
                let slack = edges.get(rank).map_or(Cost::INFINITY, |edge| edge.slack);
                slack.max(vertex.owed).units().min(UNREACHABLE)
            };
            VertexSummary {
                farthest: vertex.position,
                edges: vertex.edges.clone(),
                position: vertex.position,
                is_near: is_near(VertexId::from_index(index)),
                least_edit: edges.get(1).map_or(Cost::ZERO, |edge| edge.slack),
                first_labels: edges.first().map_or(LabelMask::EMPTY, |edge| edge.labels),
                all_labels: vertex.labels,
                by_first: by(0),
                by_others: by(1),
            }
        }));
    }
}
