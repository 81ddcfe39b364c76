//! A path from one end of the word. Its costs are plain millionths.

use super::word_index::{Branch, WordIndex};
use crate::fst::{Cost, LabelMask};
use crate::search::graph::VertexId;

#[derive(Clone, Copy)]
pub(super) struct Path {
    /// The least that it can cost in the end.
    pub(super) cost: i64,
    /// The part of that which is slack.
    pub(super) slack: i64,
    /// The least slack that it must pay in all to be this direction's business.
    pub(super) due_slack: i64,
    /// The labels of the lexicon's state, and its first branch.
    pub(super) labels: LabelMask,
    pub(super) branches: u32,
    /// The number of the first word that begins as the path does.
    pub(super) word: u32,
    pub(super) vertex: VertexId,
    /// The first of the vertex's edges that it has not tried.
    pub(super) cursor: u32,
}

impl Path {
    pub(super) fn origin(index: &WordIndex, vertex: VertexId, cost: i64, due_slack: i64) -> Self {
        let (labels, branches) = (index.root.next_labels, index.root.next);
        Self { cost, slack: 0, due_slack, labels, branches, word: 0, vertex, cursor: 0 }
    }

    /// The least that it costs in the end if it is this direction's business.
    #[inline]
    pub(super) fn bound(&self) -> i64 {
        self.cost + (self.due_slack - self.slack).max(0)
    }

    #[inline]
    pub(super) fn paying(self, slack: Cost, is_near: bool) -> Self {
        let slack = slack.units();
        let due_slack = self.due_slack + if is_near { 2 * slack } else { 0 };
        Self { cost: self.cost + slack, slack: self.slack + slack, due_slack, ..self }
    }

    #[inline]
    pub(super) fn through(self, branch: &Branch) -> Self {
        Self {
            cost: self.cost + i64::from(branch.cost),
            labels: branch.next_labels,
            branches: branch.next,
            word: self.word.wrapping_add(branch.words_before),
            ..self
        }
    }
}
