//! One round in one direction: extending every path whose bound is within reach.

use super::direction::{Direction, HalfPath, VertexSummary};
use super::results::ResultList;
use super::word_index::WordIndex;
use crate::fst::Label;
use crate::search::Budget;
use crate::search::graph::{Edge, Output, Rewrites, WordGraph};

/// The limits that hold for all paths, in millionths.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Paths with a higher bound wait for a later round.
    pub(super) reach: i64,
    /// No path through the first stage has more slack.
    pub(super) most_slack: i64,
    /// From this step on, paths with the same vertex and text are merged.
    pub(super) first_merging_step: u64,
    /// After this step the search is given up.
    pub(super) last_step: u64,
    /// So it is when a direction holds more paths than this.
    pub(super) most_waiting: usize,
    /// Or has met more edges.
    pub(super) most_edges: u64,
}

pub(super) struct Round<'a, 'r> {
    pub(super) graph: &'a WordGraph,
    pub(super) index: &'a WordIndex,
    pub(super) rewrites: &'a Rewrites,
    pub(super) memory: &'a mut Direction,
    pub(super) is_backward: bool,
    pub(super) results: &'a mut ResultList<'r>,
    pub(super) budget: &'a mut Budget,
    pub(super) limits: Limits,
    /// No wanted result costs more. Never below the reach.
    pub(super) ceiling: i64,
}

impl Round<'_, '_> {
    /// `batch` is scratch memory. `None` if the search has to be given up.
    pub(super) fn run(self, batch: &mut Vec<HalfPath>) -> Option<()> {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            fn with_popcnt(round: Round<'_, '_>, batch: &mut Vec<HalfPath>) -> Option<()> {
                round.extend_all(batch)
            }
            // SAFETY: the processor has just been found to have the instruction.
            return unsafe { with_popcnt(self, batch) };
        }
        self.extend_all(batch)
    }

    #[inline(always)]
    fn extend_all(mut self, batch: &mut Vec<HalfPath>) -> Option<()> {
        let Direction { deferred, agenda, .. } = self.memory;
        deferred.retain(|&(bound, path)| {
            if bound <= self.limits.reach {
                self.index.prefetch(path.branches);
                agenda.push(path);
            }
            self.limits.reach < bound && bound <= self.ceiling
        });
        // Breadth first, so that a path's branches have arrived in the cache when its turn comes.
        while !self.memory.agenda.is_empty() {
            batch.clear();
            std::mem::swap(batch, &mut self.memory.agenda);
            for path in batch.iter() {
                if self.is_redundant(path) {
                    continue;
                } else if self.budget.stats.steps > self.limits.last_step
                    || self.memory.deferred.len() + self.memory.agenda.len()
                        > self.limits.most_waiting
                    || self.memory.edges_met > self.limits.most_edges
                {
                    return None;
                } else if !self.budget.step() {
                    return Some(());
                }
                self.extend(path)?;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn is_redundant(&mut self, path: &HalfPath) -> bool {
        // A path with a cursor has been seen before, as itself.
        self.budget.stats.steps >= self.limits.first_merging_step
            && path.cursor == 0
            && !self.memory.is_new(path)
    }

    #[inline(always)]
    fn extend(&mut self, path: &HalfPath) -> Option<()> {
        let node = &self.memory.nodes[path.vertex.index()];
        let (is_near, to_go) = (node.is_near, self.to_go_after_edges(path, node));
        let edges =
            &self.graph.edges[(node.edges.start + path.cursor) as usize..node.edges.end as usize];
        self.memory.edges_met += edges.len() as u64;
        for (cursor, edge) in (path.cursor..).zip(edges) {
            if !edge.labels.intersects(path.labels) {
                continue;
            }
            let paid = path.paying(edge.slack, is_near);
            let bound = self.bound(&paid, to_go);
            // The edges are sorted by slack. Only a new path may have a cursor of zero.
            if bound > self.limits.reach && cursor > 0 {
                self.defer(HalfPath { cursor, ..*path }, bound);
                break;
            }
            self.follow(HalfPath { vertex: edge.target, cursor: 0, ..paid }, edge, is_near)?;
        }
        Some(())
    }

    /// The least that a path can cost in the end, if it has at least `to_go` of slack yet to pay.
    #[inline(always)]
    fn bound(&self, path: &HalfPath, to_go: i64) -> i64 {
        let slack = path.due_slack.max(path.slack + to_go);
        if slack > self.limits.most_slack { i64::MAX } else { path.cost + slack - path.slack }
    }

    /// Goes along `edge`, whose slack `path` has paid.
    #[inline(always)]
    fn follow(&mut self, path: HalfPath, edge: &Edge, is_near: bool) -> Option<()> {
        let (index, rewrites) = (self.index, self.rewrites);
        let read = |path: HalfPath, label: Label| {
            index.branch(path.branches, path.labels, label).map(|branch| path.through(branch))
        };
        match edge.output {
            Output::Nothing => self.queue(Some(path)),
            Output::One(label) => self.queue(read(path, label)),
            Output::Fan(fan) => {
                let mut labels = edge.labels & path.labels;
                let target = &self.memory.nodes[path.vertex.index()];
                if !self.affords_an_edit(&path, target) {
                    // Few labels lead on, and sifting them without a branch is quicker than queueing.
                    labels = labels.retained(|label| {
                        read(path, label).is_some_and(|next| !target.must_edit(next.labels))
                    });
                }
                for label in labels.iter() {
                    let surcharge = rewrites.surcharge(fan, edge.labels, label);
                    self.queue(read(path.paying(surcharge, is_near), label));
                }
            }
            Output::String(span) => {
                // A plain loop, since a fold would be compiled without the processor's count of bits.
                let (labels, mut next) = (rewrites.labels(span), Some(path));
                for rank in 0..labels.len() {
                    let Some(path) = next else { break };
                    let place = if self.is_backward { labels.len() - 1 - rank } else { rank };
                    next = read(path, labels[place]);
                }
                self.queue(next);
            }
            Output::End => {
                if let Some(path) = read(path, Label::EPSILON) {
                    self.complete(&path)?;
                }
            }
        }
        Some(())
    }

    /// Puts a path that has arrived at its vertex on the agenda, or defers it, or drops it.
    #[inline(always)]
    fn queue(&mut self, path: Option<HalfPath>) {
        let Some(path) = path else { return };
        let node = &self.memory.nodes[path.vertex.index()];
        let after_edit = match node.must_edit(path.labels) {
            false => i64::MIN,
            true if self.affords_an_edit(&path, node) => self.bound_after_next_edge(&path, node),
            true => return,
        };
        if after_edit > self.ceiling {
            return;
        }
        let to_go = self.memory.heuristics.get(node.position as usize);
        let to_go = to_go.map_or(0, |heuristic| heuristic.of(path.suffixes));
        let bound = self.bound(&path, node.lookahead(path.labels).max(to_go)).max(after_edit);
        if bound <= self.limits.reach {
            self.index.prefetch(path.branches);
            self.memory.agenda.push(path);
        } else {
            self.defer(path, bound);
        }
    }

    /// False if `path` can take no edge of `node` but the cheapest without passing the ceiling.
    #[inline(always)]
    fn affords_an_edit(&self, path: &HalfPath, node: &VertexSummary) -> bool {
        self.bound(&path.paying(node.least_edit, node.is_near), 0) <= self.ceiling
    }

    /// The bound once `path` has paid for the cheapest edge that it can take. It is tighter than the
    /// lookahead, since that slack may count double, and the letters after the edge come on top.
    #[inline(always)]
    fn bound_after_next_edge(&self, path: &HalfPath, node: &VertexSummary) -> i64 {
        let edges = &self.graph.edges[node.edges.start as usize..node.edges.end as usize];
        let next = edges.iter().find(|edge| edge.labels.intersects(path.labels));
        next.map_or(i64::MAX, |edge| {
            self.bound(&path.paying(edge.slack, node.is_near), self.to_go_after_edges(path, node))
        })
    }

    /// The least slack for the letters that lie beyond all edges of `node`.
    #[inline(always)]
    fn to_go_after_edges(&self, path: &HalfPath, node: &VertexSummary) -> i64 {
        let heuristic = self.memory.heuristics.get(node.farthest as usize);
        heuristic.map_or(0, |heuristic| heuristic.of_letters(path.suffixes))
    }

    #[inline(always)]
    fn defer(&mut self, path: HalfPath, bound: i64) {
        if bound <= self.ceiling {
            self.memory.deferred.push((bound, path));
        }
    }

    #[inline(never)]
    fn complete(&mut self, path: &HalfPath) -> Option<()> {
        if path.cost <= self.ceiling {
            self.results.enter(
                self.index.word(path.word),
                self.is_backward,
                (path.cost, path.slack),
            )?;
            self.ceiling = self.results.ceiling();
            self.limits.reach = self.limits.reach.min(self.ceiling);
        }
        Some(())
    }
}
