//! The main loop: take up the best path, and queue its extensions.

use super::cutoff::Cutoff;
use super::frontier::{Errand, Frontier, Path};
use super::prefix::{PrefixId, Prefixes};
use super::tail::{Tail, TailState, TailStep};
use super::visited::Visited;
use super::{Guidance, Harvest};
use crate::fst::{Cost, Label, LabelMask};
use crate::search::context::History;
use crate::search::graph::{Edge, Output, Span, VertexId, WordGraph};
use crate::search::outlook::Outlook;
use crate::search::{Budget, Found, Strategy, Task};

/// What makes one unit of work, as `Budget::affords` counts it.
const BYTES_PER_WORK: u64 = 8;
const EDGES_PER_WORK: u64 = 32;

#[derive(Default)]
pub(super) struct Agenda {
    frontier: Frontier,
    prefixes: Prefixes,
    visited: Visited<(VertexId, TailState)>,
    cutoff: Cutoff,
    /// How many edges have been looked at. A vertex may have any number, and most are passed over.
    edges_tried: u64,
}

pub(super) struct Run<'a> {
    pub(super) task: Task<'a>,
    pub(super) graph: &'a WordGraph,
    pub(super) guidance: Guidance<'a>,
    pub(super) agenda: &'a mut Agenda,
    pub(super) budget: &'a mut Budget,
}

impl Run<'_> {
    pub(super) fn search(&mut self, tail: &mut impl Tail) -> Harvest {
        let request = self.task.request;
        let mut found = Vec::new();
        self.agenda.frontier.clear();
        self.agenda.prefixes.clear();
        self.agenda.visited.clear();
        self.agenda.cutoff.reset(request);
        self.agenda.edges_tried = 0;
        let last_step = match self.guidance {
            Guidance::Later { patience } => self.budget.stats.steps + patience,
            _ => u64::MAX,
        };
        self.offer(unmoved(VertexId::START, PrefixId::EMPTY, self.graph.base), tail.start());
        let mut result_bytes = 0;
        while found.len() < request.k
            && self.budget.affords(self.work(tail).max(result_bytes / BYTES_PER_WORK))
            && let Some((path, bound)) = self.agenda.frontier.pop(&mut self.agenda.prefixes)
            && self.agenda.cutoff.keeps(bound)
            && self.budget.step()
        {
            let Agenda { visited, prefixes, .. } = self.agenda;
            if self.budget.stats.steps > last_step {
                return Harvest { found, is_finished: false };
            } else if path.vertex != VertexId::END {
                tail.prefetch(path.tail);
                self.take_up(tail, path, bound);
            } else if visited.admit(&path.arrival(), None, prefixes) {
                let output = prefixes.output(&self.task.engine.cascade, path.text);
                result_bytes += output.len() as u64;
                found.push(Found { output, cost: path.cost });
            }
        }
        Harvest { found, is_finished: true }
    }

    /// The most of any one kind of work that steps and pushes do not count.
    #[inline]
    fn work(&self, tail: &impl Tail) -> u64 {
        tail.work().max(self.agenda.prefixes.work()).max(self.agenda.edges_tried / EDGES_PER_WORK)
    }

    #[inline]
    fn take_up(&mut self, tail: &mut impl Tail, path: Path, bound: Cost) {
        let (graph, request) = (self.graph, self.task.request);
        let Agenda { visited, prefixes, .. } = self.agenda;
        if path.errand == Errand::Begin {
            if !visited.admit(&path.arrival(), request.pruning_k(), prefixes) {
                return;
            }
            let wanted = self.wanted(path.vertex);
            tail.moves(path.tail, Label::EPSILON, wanted, |step| self.offer(path, step));
        }
        let edges = &graph.edges(path.vertex)[path.cursor as usize..];
        if path.errand == Errand::FinishEdge {
            return self.follow(tail, &path, &edges[0], bound);
        }
        let floor = path.cost + path.outlook.cost_to_go;
        for (cursor, edge) in (path.cursor..).zip(edges) {
            self.agenda.edges_tried += 1;
            if !edge.labels.intersects(path.outlook.next_labels) {
                continue;
            }
            let edge_bound = floor + edge.slack;
            if edge_bound > bound && request.uses(Strategy::PartialExpansion) {
                return self.push(Path { cursor, errand: Errand::Resume, ..path }, edge_bound);
            }
            self.follow(tail, &Path { cursor, ..path }, edge, bound);
        }
    }

    /// Extends `path`, whose cursor is at `edge` and which was taken up at `bound`.
    #[inline]
    fn follow(&mut self, tail: &mut impl Tail, path: &Path, edge: &Edge, bound: Cost) {
        let arrived = Path { vertex: edge.target, cost: path.cost + edge.slack, ..*path };
        let rewrites = self.task.engine.rewrites();
        match edge.output {
            Output::End => self.complete(path.text, arrived.cost + tail.final_cost(path.tail)),
            Output::Nothing => self.offer(arrived, standing_still(path)),
            Output::One(label) => self.feed(tail, arrived, label),
            Output::String(span) => self.feed_string(tail, arrived, span),
            Output::Fan(fan) => {
                let (mut left, mut left_bound) = (LabelMask::EMPTY, Cost::INFINITY);
                for label in (edge.labels & path.outlook.next_labels).iter() {
                    let cost = arrived.cost + rewrites.surcharge(fan, edge.labels, label);
                    let label_bound = self.bound_before(Path { cost, ..arrived }, label);
                    if label_bound > bound && self.task.request.uses(Strategy::PartialExpansion) {
                        left |= LabelMask::of(label);
                        left_bound = left_bound.min(label_bound);
                    } else {
                        self.feed(tail, Path { cost, ..arrived }, label);
                    }
                }
                let outlook = Outlook { next_labels: left, ..path.outlook };
                self.push(Path { outlook, errand: Errand::FinishEdge, ..*path }, left_bound);
            }
        }
    }

    /// The bound of a path that is at its next vertex, but has yet to feed `label` to the tail.
    #[inline]
    fn bound_before(&self, path: Path, label: Label) -> Cost {
        let floor = path.cost + path.outlook.cost_to_go;
        match self.guidance {
            Guidance::Context(table, bounds) => {
                floor + bounds.to_go_after(table, path.history, label, path.vertex)
            }
            _ => floor,
        }
    }

    #[inline]
    fn feed(&mut self, tail: &mut impl Tail, path: Path, label: Label) {
        tail.moves(path.tail, label, self.wanted(path.vertex), |step| self.offer(path, step));
    }

    /// Only a deterministic tail is given strings, so each label has one move at most.
    fn feed_string(&mut self, tail: &mut impl Tail, mut path: Path, span: Span) {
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
    fn offer(&mut self, path: Path, step: TailStep) {
        let mut outlook = step.outlook;
        if !self.task.request.uses(Strategy::Lookahead) {
            outlook.next_labels = LabelMask::ALL;
        }
        let edges = self.graph.edges(path.vertex);
        let is_usable = |edge: &Edge| edge.labels.intersects(outlook.next_labels);
        let cursor = edges.iter().position(is_usable);
        self.agenda.edges_tried += cursor.unwrap_or(edges.len()) as u64;
        let Some(cursor) = cursor else { return };
        let (cost, history) = (path.cost + step.cost, path.history.then(step.output));
        let mut to_go = edges[cursor].slack;
        if let Guidance::Context(_, bounds) = self.guidance {
            to_go = to_go.max(bounds.to_go(path.vertex, history));
        }
        let bound = cost + outlook.cost_to_go + to_go;
        if self.agenda.cutoff.keeps(bound) {
            let text = self.append(path.text, step.output);
            let (tail, cursor, errand) = (step.state, cursor as u32, Errand::Begin);
            self.push(Path { tail, outlook, text, cost, history, cursor, errand, ..path }, bound);
        }
    }

    fn complete(&mut self, text: PrefixId, cost: Cost) {
        if self.agenda.cutoff.keeps(cost) {
            self.agenda.cutoff.complete(cost, self.agenda.prefixes.hash(text), self.task.request);
            self.push(unmoved(VertexId::END, text, cost), cost);
        }
    }

    #[inline]
    fn push(&mut self, path: Path, bound: Cost) {
        if self.agenda.cutoff.keeps(bound) && self.budget.push() {
            self.agenda.frontier.push(path, bound, &self.agenda.prefixes);
        }
    }

    #[inline]
    fn append(&mut self, text: PrefixId, label: Label) -> PrefixId {
        if !self.budget.affords(self.agenda.prefixes.work()) {
            // No path is queued any more, so its text does not matter.
            return text;
        }
        let Task { engine, input, .. } = self.task;
        let long_name = || input.long_name(engine.cascade.symbols(), label);
        self.agenda.prefixes.write(&engine.cascade, text, label, long_name)
    }
}

/// A path without a tail: before the start, or after the end.
fn unmoved(vertex: VertexId, text: PrefixId, cost: Cost) -> Path {
    let (tail, outlook, history) = (TailState::default(), Outlook::OPEN, History::default());
    Path { vertex, tail, outlook, text, cost, history, cursor: 0, errand: Errand::Begin }
}

#[inline]
fn standing_still(path: &Path) -> TailStep {
    TailStep { state: path.tail, outlook: path.outlook, output: Label::EPSILON, cost: Cost::ZERO }
}
