//! Best-first search for the cheapest strings, over a word graph and any tail.

mod cutoff;
mod frontier;
mod prefix;
mod tail;
mod visited;

pub(super) use tail::PackedTail;

use super::graph::{Edge, Output, VertexId, WordGraph};
use super::outlook::Outlook;
use super::{Budget, Engine, Found, Request, Strategy};
use crate::cascade::Input;
use crate::fst::{Cost, Label, LabelMask};
use crate::{Result, Tokens};
use cutoff::Cutoff;
use frontier::{Frontier, Path};
use prefix::{PrefixId, Prefixes};
use tail::{ProductTail, Tail, TailMemory, TailState, TailStep};
use visited::Visited;

/// What one run of the search works on.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) engine: &'a Engine,
    pub(super) input: &'a Input,
    pub(super) graph: &'a WordGraph,
    /// How many stages the graph covers.
    pub(super) head_length: usize,
    pub(super) request: &'a Request,
}

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct GeneralSearch {
    agenda: Agenda,
    tail_memory: TailMemory,
}

#[derive(Default)]
struct Agenda {
    frontier: Frontier,
    prefixes: Prefixes,
    visited: Visited,
    cutoff: Cutoff,
}

impl GeneralSearch {
    /// Appends the best results to `found`, in order, until it has `k` or the budget is spent.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        budget: &mut Budget,
        found: &mut Vec<Found>,
    ) -> Result<()> {
        let Task { engine, head_length, request, .. } = task;
        let mut run = Run { task, agenda: &mut self.agenda, budget };
        match engine
            .packed_tail
            .as_ref()
            .filter(|_| head_length == 1 && request.uses(Strategy::AStar))
        {
            Some(mut tail) => run.search(&mut tail, found),
            None => {
                let mut tail = ProductTail {
                    stages: &engine.cascade.stages()[head_length..],
                    outlooks: &engine.outlooks[head_length..],
                    is_blind: !request.uses(Strategy::AStar),
                    memory: &mut self.tail_memory,
                };
                run.search(&mut tail, found)
            }
        }
    }
}

struct Run<'a> {
    task: Task<'a>,
    agenda: &'a mut Agenda,
    budget: &'a mut Budget,
}

impl Run<'_> {
    fn search(&mut self, tail: &mut impl Tail, found: &mut Vec<Found>) -> Result<()> {
        let Task { graph, request, input, .. } = self.task;
        self.agenda.frontier.clear();
        self.agenda.prefixes.clear();
        self.agenda.visited.clear();
        self.agenda.cutoff.reset(request, input.labels.len());
        self.offer(VertexId::START, PrefixId::EMPTY, graph.base, tail.start());
        while found.len() < request.k
            && let Some((path, bound)) = self.agenda.frontier.pop(&mut self.agenda.prefixes)
            && bound <= self.agenda.cutoff.ceiling()
            && self.budget.step()
        {
            let Agenda { visited, prefixes, .. } = self.agenda;
            if path.vertex != VertexId::END {
                self.take_up(tail, path, bound);
            } else if visited.admit(&path, None, prefixes) {
                found.push(Found { output: self.text(path.text), cost: path.cost });
            }
        }
        tail.check()
    }

    #[inline]
    fn take_up(&mut self, tail: &mut impl Tail, path: Path, bound: Cost) {
        let Task { graph, request, .. } = self.task;
        let Agenda { visited, prefixes, cutoff, .. } = self.agenda;
        let vertex = &graph.vertices[path.vertex.index()];
        if !cutoff.keeps(bound, vertex.position) {
            return;
        }
        if !path.is_resumed {
            if !visited.admit(&path, request.pruning_k(), prefixes) {
                return;
            }
            cutoff.reach(bound, vertex.position, request);
            tail.moves(path.tail, Label::EPSILON, self.wanted(path.vertex), |step| {
                self.offer(path.vertex, path.text, path.cost, step);
            });
        }
        let floor = path.cost + path.outlook.cost_to_go;
        for (cursor, edge) in (0..).zip(graph.edges(path.vertex)).skip(path.cursor as usize) {
            if !edge.labels.intersects(path.outlook.next_labels) {
                continue;
            }
            let edge_bound = floor + edge.slack;
            if edge_bound > bound && request.uses(Strategy::PartialExpansion) {
                return self.enqueue(Path { cursor, is_resumed: true, ..path }, edge_bound);
            }
            self.follow(tail, &path, edge);
        }
    }

    #[inline]
    fn follow(&mut self, tail: &mut impl Tail, path: &Path, edge: &Edge) {
        let cost = path.cost + edge.slack;
        let rewrites = &self.task.engine.rewrites;
        match edge.output {
            Output::End => self.complete(path.text, cost + tail.final_cost(path.tail)),
            Output::Nothing => self.offer(edge.target, path.text, cost, standing_still(path)),
            Output::One(label) => self.feed(tail, path, label, cost, edge.target),
            Output::Fan(fan) => {
                for label in (edge.labels & path.outlook.next_labels).iter() {
                    let cost = cost + rewrites.surcharge(fan, edge.labels, label);
                    self.feed(tail, path, label, cost, edge.target);
                }
            }
            Output::String(span) => {
                // Only a deterministic tail is given strings, so each label has one move at most.
                let (mut text, mut cost, mut last) = (path.text, cost, standing_still(path));
                for &label in rewrites.labels(span) {
                    (text, cost) = (self.append(text, last.output), cost + last.cost);
                    let mut next = None;
                    tail.moves(last.state, label, LabelMask::ALL, |step| next = Some(step));
                    let Some(step) = next else { return };
                    last = step;
                }
                self.offer(edge.target, text, cost, last);
            }
        }
    }

    #[inline]
    fn feed(
        &mut self,
        tail: &mut impl Tail,
        path: &Path,
        label: Label,
        cost: Cost,
        target: VertexId,
    ) {
        tail.moves(path.tail, label, self.wanted(target), |step| {
            self.offer(target, path.text, cost, step);
        });
    }

    /// The labels that the tail must be able to read for a path to go on from `vertex`.
    #[inline]
    fn wanted(&self, vertex: VertexId) -> LabelMask {
        if self.task.request.uses(Strategy::Lookahead) {
            self.task.graph.vertices[vertex.index()].labels
        } else {
            LabelMask::ALL
        }
    }

    /// Queues the path that has `text` and `cost` and then takes `step`, unless it is hopeless.
    #[inline]
    fn offer(&mut self, vertex: VertexId, text: PrefixId, cost: Cost, step: TailStep) {
        let mut outlook = step.outlook;
        if !self.task.request.uses(Strategy::Lookahead) {
            outlook.next_labels = LabelMask::ALL;
        }
        let edges = self.task.graph.edges(vertex);
        let is_usable = |edge: &Edge| edge.labels.intersects(outlook.next_labels);
        let Some(cursor) = edges.iter().position(is_usable) else { return };
        let cost = cost + step.cost;
        let bound = cost + outlook.cost_to_go + edges[cursor].slack;
        if self.keeps(bound, vertex) {
            let (text, cursor) = (self.append(text, step.output), cursor as u32);
            let path =
                Path { vertex, tail: step.state, outlook, text, cost, cursor, is_resumed: false };
            self.push(path, bound);
        }
    }

    fn complete(&mut self, text: PrefixId, cost: Cost) {
        if cost.is_finite() && cost <= self.agenda.cutoff.ceiling() {
            self.agenda.cutoff.complete(cost, self.agenda.prefixes.hash(text), self.task.request);
            let (vertex, tail, outlook) = (VertexId::END, TailState::default(), Outlook::OPEN);
            self.push(
                Path { vertex, tail, outlook, text, cost, cursor: 0, is_resumed: false },
                cost,
            );
        }
    }

    #[inline]
    fn keeps(&self, bound: Cost, vertex: VertexId) -> bool {
        self.agenda.cutoff.keeps(bound, self.task.graph.vertices[vertex.index()].position)
    }

    #[inline]
    fn enqueue(&mut self, path: Path, bound: Cost) {
        if self.keeps(bound, path.vertex) {
            self.push(path, bound);
        }
    }

    #[inline]
    fn push(&mut self, path: Path, bound: Cost) {
        if self.budget.push() {
            self.agenda.frontier.push(path, bound, &self.agenda.prefixes);
        }
    }

    /// Texts are kept as characters, because different symbols can spell the same text.
    #[inline]
    fn append(&mut self, mut text: PrefixId, label: Label) -> PrefixId {
        if label == Label::EPSILON {
            return text;
        }
        let (cascade, prefixes) = (&self.task.engine.cascade, &mut self.agenda.prefixes);
        if let Some(character) = cascade.symbols().character(label) {
            text = prefixes.append(text, character);
        } else {
            let name = self.task.input.long_name(cascade.symbols(), label);
            text = name.chars().fold(text, |text, character| prefixes.append(text, character));
        }
        if cascade.tokens() == Tokens::Words { prefixes.append(text, ' ') } else { text }
    }

    fn text(&self, text: PrefixId) -> String {
        let mut text = self.agenda.prefixes.text(text);
        if self.task.engine.cascade.tokens() == Tokens::Words {
            text.pop();
        }
        text
    }
}

#[inline]
fn standing_still(path: &Path) -> TailStep {
    TailStep { state: path.tail, outlook: path.outlook, output: Label::EPSILON, cost: Cost::ZERO }
}
