//! One direction of the search, and its paths. Costs here are plain millionths.

use super::index::{Index, IndexState};
use crate::fst::{Cost, Label, LabelMask};
use crate::search::graph::{VertexId, WordGraph};
use crate::search::two_ended::reversed;

/// How many times the slack of an edge counts towards what is due. The rates of the two
/// directions have reciprocals that add up to one, so that no path falls between them.
#[derive(Clone, Copy)]
pub(super) struct Rate(i64);

impl Rate {
    /// For the far half of the word.
    pub(super) const NONE: Self = Self(0);

    pub(super) const fn quarters(quarters: i64) -> Self {
        Self(quarters)
    }

    #[inline]
    pub(super) fn of(self, slack: i64) -> i64 {
        (self.0 * slack) >> 2
    }
}

/// What a path has written: a place in [`Memory::texts`].
#[derive(Clone, Copy)]
pub(super) struct TextId(u32);

impl TextId {
    const EMPTY: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
pub(super) struct LinkedPath {
    /// The least that it can cost in the end.
    pub(super) cost: i64,
    /// The part of that which is slack.
    pub(super) slack: i64,
    /// The other direction finds it unless it pays at least this much slack in all.
    pub(super) due_slack: i64,
    pub(super) node: IndexState,
    pub(super) text: TextId,
    pub(super) vertex: VertexId,
    /// The first of the vertex's edges that it has not tried.
    pub(super) cursor: u32,
}

impl LinkedPath {
    pub(super) fn origin(index: &Index, vertex: VertexId, cost: i64, due_slack: i64) -> Self {
        Self { cost, slack: 0, due_slack, node: index.root, text: TextId::EMPTY, vertex, cursor: 0 }
    }

    /// The least that it can cost in the end, unless the other direction finds it.
    #[inline]
    pub(super) fn bound(&self) -> i64 {
        self.cost + (self.due_slack - self.slack).max(0)
    }

    #[inline]
    pub(super) fn paying(self, slack: Cost, rate: Rate) -> Self {
        let slack = slack.units();
        let due_slack = self.due_slack + rate.of(slack);
        Self { cost: self.cost + slack, slack: self.slack + slack, due_slack, ..self }
    }

    #[inline]
    pub(super) fn to(self, (node, cost): (IndexState, u32)) -> Self {
        Self { node, cost: self.cost + i64::from(cost), ..self }
    }
}

/// What one direction keeps between rounds.
#[derive(Default)]
pub(super) struct Memory {
    /// Paths with their bounds.
    pub(super) deferred: Vec<(i64, LinkedPath)>,
    pub(super) due: Vec<LinkedPath>,
    /// Each text is an earlier one and a label.
    texts: Vec<(TextId, Label)>,
}

impl Memory {
    fn clear(&mut self) {
        self.deferred.clear();
        self.texts.clear();
    }

    #[inline]
    pub(super) fn append(&mut self, text: TextId, label: Label) -> TextId {
        self.texts.push((text, label));
        TextId(self.texts.len() as u32 - 1)
    }

    /// The last label first.
    pub(super) fn labels(&self, mut text: TextId) -> impl Iterator<Item = Label> {
        std::iter::from_fn(move || {
            let &(before, label) = self.texts.get(text.0 as usize)?;
            text = before;
            Some(label)
        })
    }
}

pub(super) struct Side<'a> {
    pub(super) graph: &'a WordGraph,
    pub(super) index: &'a Index,
    pub(super) memory: &'a mut Memory,
    /// The first position of the right half; `None` for the search from the right.
    cut: Option<u32>,
    rate: Rate,
}

impl<'a> Side<'a> {
    pub(super) fn forward(
        (graph, cut): (&'a WordGraph, u32),
        (index, rate): (&'a Index, Rate),
        memory: &'a mut Memory,
    ) -> Self {
        memory.clear();
        Self { graph, index, memory, cut: Some(cut), rate }
    }

    pub(super) fn backward(
        graph: &'a WordGraph,
        (index, rate): (&'a Index, Rate),
        memory: &'a mut Memory,
    ) -> Self {
        memory.clear();
        Self { graph, index, memory, cut: None, rate }
    }

    pub(super) fn is_backward(&self) -> bool {
        self.cut.is_none()
    }

    /// That of the edges of `vertex`.
    #[inline]
    pub(super) fn rate(&self, vertex: VertexId) -> Rate {
        let is_near = match self.cut {
            Some(cut) => self.graph.vertices[vertex.index()].position < cut,
            None => reversed::is_near(vertex),
        };
        if is_near { self.rate } else { Rate::NONE }
    }
}

/// What a vertex's first two edges tell of a path that is about to enter it. After an edit, most
/// paths cannot take the cheapest edge and cannot afford another, and this spares them the step.
#[derive(Clone, Copy)]
pub(super) struct Prospect {
    cheapest_labels: LabelMask,
    other_labels: LabelMask,
    other_slack: Cost,
    rate: Rate,
}

impl Prospect {
    #[inline]
    pub(super) fn at(side: &Side<'_>, vertex: VertexId) -> Self {
        let (rate, vertex) = (side.rate(vertex), &side.graph.vertices[vertex.index()]);
        let edges = &side.graph.edges[vertex.edge_indices()];
        Self {
            cheapest_labels: edges.first().map_or(LabelMask::EMPTY, |edge| edge.labels),
            other_labels: edges.get(1).map_or(LabelMask::EMPTY, |_| vertex.labels),
            other_slack: edges.get(1).map_or(Cost::ZERO, |edge| edge.slack),
            rate,
        }
    }

    /// The labels with which `path` may get anywhere.
    #[inline]
    pub(super) fn useful_labels(&self, path: &LinkedPath, ceiling: i64) -> LabelMask {
        let affords_others = path.paying(self.other_slack, self.rate).bound() <= ceiling;
        self.cheapest_labels | if affords_others { self.other_labels } else { LabelMask::EMPTY }
    }

    /// Whether a path that can go on with `labels` may get anywhere.
    #[inline]
    pub(super) fn admits(&self, path: &LinkedPath, labels: LabelMask, ceiling: i64) -> bool {
        labels.intersects(self.cheapest_labels)
            || (labels.intersects(self.other_labels)
                && path.paying(self.other_slack, self.rate).bound() <= ceiling)
    }
}
