//! The main loop: take up the best path, and queue its extensions.

use super::cutoff::Cutoff;
use super::frontier::{Action, AgendaItem, Frontier};
use super::prefix::{PrefixId, Prefixes};
use super::tail::{Tail, TailState, TailStep};
use super::visited::Visited;
use super::{Guidance, Outcome};
use crate::fst::{Cost, Label, LabelMask};
use crate::search::context::History;
use crate::search::graph::{Edge, Output, Span, VertexId, WordGraph};
use crate::search::lookahead::Lookahead;
use crate::search::{Budget, Found, Strategy, Task};

/// What makes one unit of work, as `Budget::affords` counts it.
const BYTES_PER_WORK: u64 = 8;
const EDGES_PER_WORK: u64 = 32;

#[derive(Default)]
pub(super) struct Scratch {
    frontier: Frontier,
    prefixes: Prefixes,
    visited: Visited<(VertexId, TailState)>,
    cutoff: Cutoff,
    /// How many edges have been looked at. A vertex may have any number, and most are passed over.
    edges_tried: u64,
}

pub(super) struct AStar<'a> {
    pub(super) task: Task<'a>,
    pub(super) graph: &'a WordGraph,
    pub(super) guidance: Guidance<'a>,
    pub(super) scratch: &'a mut Scratch,
    pub(super) budget: &'a mut Budget,
}

impl AStar<'_> {
    pub(super) fn search(&mut self, tail: &mut impl Tail) -> Outcome {
        let request = self.task.request;
        let mut found = Vec::new();
        self.scratch.frontier.clear();
        self.scratch.prefixes.clear();
        self.scratch.visited.clear();
        self.scratch.cutoff.reset(request);
        self.scratch.edges_tried = 0;
        let last_step = match self.guidance {
            Guidance::Later { most_steps } => self.budget.stats.steps + most_steps,
            _ => u64::MAX,
        };
        self.offer(unmoved(VertexId::START, PrefixId::EMPTY, self.graph.base), tail.start());
        let mut result_bytes = 0;
        while found.len() < request.k
            && self.budget.affords(self.work(tail).max(result_bytes / BYTES_PER_WORK))
            && let Some((path, bound)) = self.scratch.frontier.pop(&mut self.scratch.prefixes)
            && self.scratch.cutoff.keeps(bound)
            && self.budget.step()
        {
            let Scratch { visited, prefixes, .. } = self.scratch;
            if self.budget.stats.steps > last_step {
                return Outcome { found, is_finished: false };
            } else if path.vertex != VertexId::END {
                tail.prefetch(path.tail);
                self.take_up(tail, path, bound);
            } else if visited.admit(&path.arrival(), None, prefixes) {
                let output = prefixes.output(&self.task.engine.cascade, path.text);
                result_bytes += output.len() as u64;
                found.push(Found { output, cost: path.cost });
            }
        }
        Outcome { found, is_finished: true }
    }

    /// The most of any one kind of work that steps and pushes do not count.
    #[inline]
    fn work(&self, tail: &impl Tail) -> u64 {
        tail.work().max(self.scratch.prefixes.work()).max(self.scratch.edges_tried / EDGES_PER_WORK)
    }

    #[inline]
    fn take_up(&mut self, tail: &mut impl Tail, path: AgendaItem, bound: Cost) {
        let (graph, request) = (self.graph, self.task.request);
        let Scratch { visited, prefixes, .. } = self.scratch;
        if path.action == Action::Begin {
            if !visited.admit(&path.arrival(), request.pruning_k(), prefixes) {
                return;
            }
            let wanted = self.wanted(path.vertex);
            tail.moves(path.tail, Label::EPSILON, wanted, |step| self.offer(path, step));
        }
        let edges = &graph.edges(path.vertex)[path.cursor as usize..];
        if path.action == Action::FinishEdge {
            return self.follow(tail, &path, &edges[0], bound);
        }
        let floor = path.cost + path.lookahead.cost_to_go;
        for (cursor, edge) in (path.cursor..).zip(edges) {
            self.scratch.edges_tried += 1;
            if !edge.labels.intersects(path.lookahead.next_labels) {
                continue;
            }
            let edge_bound = floor + edge.slack;
            if edge_bound > bound && request.uses(Strategy::PartialExpansion) {
                return self
                    .push(AgendaItem { cursor, action: Action::Resume, ..path }, edge_bound);
            }
            self.follow(tail, &AgendaItem { cursor, ..path }, edge, bound);
        }
    }

    /// Extends `path`, whose cursor is at `edge` and which was taken up at `bound`.
    #[inline]
    fn follow(&mut self, tail: &mut impl Tail, path: &AgendaItem, edge: &Edge, bound: Cost) {
        let arrived = AgendaItem { vertex: edge.target, cost: path.cost + edge.slack, ..*path };
        let rewrites = self.task.engine.rewrites();
        match edge.output {
            Output::End => self.complete(path.text, arrived.cost + tail.final_cost(path.tail)),
            Output::Nothing => self.offer(arrived, standing_still(path)),
            Output::One(label) => self.feed(tail, arrived, label),
            Output::String(span) => self.feed_string(tail, arrived, span),
            Output::Fan(fan) => {
                let (mut left, mut left_bound) = (LabelMask::EMPTY, Cost::INFINITY);
                for label in (edge.labels & path.lookahead.next_labels).iter() {
                    let cost = arrived.cost + rewrites.surcharge(fan, edge.labels, label);
                    let label_bound = self.bound_before(AgendaItem { cost, ..arrived }, label);
                    if label_bound > bound && self.task.request.uses(Strategy::PartialExpansion) {
                        left |= LabelMask::of(label);
                        left_bound = left_bound.min(label_bound);
                    } else {
                        self.feed(tail, AgendaItem { cost, ..arrived }, label);
                    }
                }
                let lookahead = Lookahead { next_labels: left, ..path.lookahead };
                self.push(
                    AgendaItem { lookahead, action: Action::FinishEdge, ..*path },
                    left_bound,
                );
            }
        }
    }

    /// The bound of a path that is at its next vertex, but has yet to feed `label` to the tail.
    #[inline]
    fn bound_before(&self, path: AgendaItem, label: Label) -> Cost {
        let floor = path.cost + path.lookahead.cost_to_go;
        match self.guidance {
            Guidance::Context(table, bounds) => {
                floor + bounds.to_go_after(table, path.history, label, path.vertex)
            }
            _ => floor,
        }
    }

    #[inline]
    fn feed(&mut self, tail: &mut impl Tail, path: AgendaItem, label: Label) {
        tail.moves(path.tail, label, self.wanted(path.vertex), |step| self.offer(path, step));
    }

    /// Only a deterministic tail is given strings, so each label has one move at most.
    fn feed_string(&mut self, tail: &mut impl Tail, mut path: AgendaItem, span: Span) {
        let mut last = standing_still(&path);
        for &label in self.task.engine.rewrites().labels(span) {
            let mut next = None;
            tail.moves(last.state, label, LabelMask::ALL, |step| next = Some(step));
            let Some(next) = next else { return };
            path.text = self.append(path.text, last.output);
            path.history = path.history.then(last.output);
            path.cost += last.cost;
            last = next;
        }
        self.offer(path, last);
    }

    /// The labels that the tail must be able to read for a path to go on from `vertex`.
    #[inline]
    fn wanted(&self, vertex: VertexId) -> LabelMask {
        if self.task.request.uses(Strategy::Lookahead) {
            self.graph.vertices[vertex.index()].labels
        } else {
            LabelMask::ALL
        }
    }

    /// Queues what `path`, already at its next vertex, becomes by `step`, unless that is hopeless.
    #[inline]
    fn offer(&mut self, path: AgendaItem, step: TailStep) {
        let mut lookahead = step.lookahead;
        if !self.task.request.uses(Strategy::Lookahead) {
            lookahead.next_labels = LabelMask::ALL;
        }
        let edges = self.graph.edges(path.vertex);
        let is_usable = |edge: &Edge| edge.labels.intersects(lookahead.next_labels);
        let cursor = edges.iter().position(is_usable);
        self.scratch.edges_tried += cursor.unwrap_or(edges.len()) as u64;
        let Some(cursor) = cursor else { return };
        let (cost, history) = (path.cost + step.cost, path.history.then(step.output));
        let mut to_go = edges[cursor].slack;
        if let Guidance::Context(_, bounds) = self.guidance {
            to_go = to_go.max(bounds.to_go(path.vertex, history));
        }
        let bound = cost + lookahead.cost_to_go + to_go;
        if self.scratch.cutoff.keeps(bound) {
            let text = self.append(path.text, step.output);
            let (tail, cursor, action) = (step.state, cursor as u32, Action::Begin);
            self.push(
                AgendaItem { tail, lookahead, text, cost, history, cursor, action, ..path },
                bound,
            );
        }
    }

    fn complete(&mut self, text: PrefixId, cost: Cost) {
        if self.scratch.cutoff.keeps(cost) {
            self.scratch.cutoff.complete(cost, self.scratch.prefixes.hash(text), self.task.request);
            self.push(unmoved(VertexId::END, text, cost), cost);
        }
    }

    #[inline]
    fn push(&mut self, path: AgendaItem, bound: Cost) {
        if self.scratch.cutoff.keeps(bound) && self.budget.push() {
            self.scratch.frontier.push(path, bound, &self.scratch.prefixes);
        }
    }

    #[inline]
    fn append(&mut self, text: PrefixId, label: Label) -> PrefixId {
        if !self.budget.affords(self.scratch.prefixes.work()) {
            // No path is queued any more, so its text does not matter.
            return text;
        }
        let Task { engine, input, .. } = self.task;
        let long_name = || input.long_name(engine.cascade.symbols(), label);
        self.scratch.prefixes.write(&engine.cascade, text, label, long_name)
    }
}

/// A path without a tail: before the start, or after the end.
fn unmoved(vertex: VertexId, text: PrefixId, cost: Cost) -> AgendaItem {
    let (tail, lookahead, history) = (TailState::default(), Lookahead::OPEN, History::default());
    AgendaItem { vertex, tail, lookahead, text, cost, history, cursor: 0, action: Action::Begin }
}

#[inline]
fn standing_still(path: &AgendaItem) -> TailStep {
    TailStep {
        state: path.tail,
        lookahead: path.lookahead,
        output: Label::EPSILON,
        cost: Cost::ZERO,
    }
}
