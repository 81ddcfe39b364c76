//! The beam's way through one word.

use std::ops::Range;

use super::finite::BranchStart;
use super::layer::{Hypothesis, Layer, rank};
use super::tail_cache::TailCache;
use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, StateId, StoredArc};
use crate::search::general::{PackedTail, PrefixId, Prefixes, TailState, Visited};
use crate::search::{Budget, Found, Request, Task, shortlist};

/// No more forced arcs than this are taken in one go, since they may form a cycle.
const LONGEST_CHAIN: usize = 8;
/// Arcs count as equally cheap if they are within this part of the width.
const STRIDES_PER_WIDTH: i64 = 8;

/// How many paths go on from one position to the next: at a width of 8, 32 for one result and 99 for
/// five. On historical German and Hungarian, larger beams gain less than 0.05 points of accuracy.
fn beam_size(request: &Request) -> usize {
    const NATS_PER_DOUBLING: f64 = 2.0;
    const GROWTH_WITH_K: f64 = 0.7;
    let doublings = 1.0 + request.approximate.to_f64() / NATS_PER_DOUBLING;
    (doublings.exp2() * (request.k as f64).powf(GROWTH_WITH_K)).round() as usize
}

/// A path, and the arcs for the next symbol that it has yet to try.
struct Expansion {
    /// It has paid for the φ arcs on the way to them.
    path: Hypothesis,
    /// The arcs end where their input changes, if not before.
    arcs: Range<usize>,
    input: Label,
    /// The cost with the first of them.
    next_cost: Cost,
}

/// Where the arcs of a state begin among all arcs.
#[derive(Clone)]
struct Exits {
    /// For the next symbol, with the cost of the φ arcs on the way.
    reading: Option<(Cost, Range<usize>)>,
    epsilon: Range<usize>,
}

#[derive(Default)]
pub(super) struct Memory {
    pending: Vec<Expansion>,
    cache: TailCache,
    /// Of the last state that a silent arc has led to at this position. Most lead to the same.
    shared_exits: Option<(StateId, Exits)>,
    /// The paths at the current position, and at the next.
    here: Layer,
    ahead: Layer,
    prefixes: Prefixes,
    visited: Visited<(StateId, TailState)>,
}

pub(super) struct Decoding<'a> {
    task: Task<'a>,
    first: &'a Fst,
    tail: &'a PackedTail,
    memory: &'a mut Memory,
    budget: &'a mut Budget,
    found: Vec<Found>,
    /// No wanted result costs more.
    ceiling: Cost,
    /// How many paths go on from one position to the next.
    size: usize,
}

impl<'a> Decoding<'a> {
    /// `found` has the results that are known already.
    pub(super) fn new(
        task: Task<'a>,
        first: &'a Fst,
        tail: &'a PackedTail,
        memory: &'a mut Memory,
        budget: &'a mut Budget,
        found: Vec<Found>,
    ) -> Self {
        let ceiling = shortlist::ceiling(&found, task.request);
        let size = beam_size(task.request);
        Self { task, first, tail, memory, budget, found, ceiling, size }
    }

    pub(super) fn decode(mut self, entries: &[BranchStart]) -> Vec<Found> {
        self.memory.prefixes.clear();
        self.memory.cache.begin_word(self.tail);
        self.memory.ahead.clear();
        for &(state, cost) in entries {
            let path =
                Hypothesis { place: (state, self.tail.start_state()), text: PrefixId::EMPTY, cost };
            self.memory.ahead.push(path, self.task.request.approximate, self.size);
        }
        let symbols = self.task.input.labels.iter().copied().map(Some);
        for symbol in symbols.chain([None]) {
            self.advance();
            // Arcs that read nothing add to the layer while it is being extended.
            let mut next = 0;
            while let Some(&path) = self.memory.here.paths.get(next)
                && self.budget.affords(self.memory.prefixes.work())
            {
                next += 1;
                if self.is_worth_extending(&path) && self.budget.step() {
                    self.take_turn(&path, symbol);
                }
            }
            symbol.into_iter().for_each(|symbol| self.read(symbol));
        }
        self.found
    }

    /// Moves on to the next position.
    fn advance(&mut self) {
        let Memory { here, ahead, visited, shared_exits, .. } = self.memory;
        *shared_exits = None;
        std::mem::swap(here, ahead);
        ahead.clear();
        visited.clear();
        here.keep_best(self.size);
        here.paths.retain(|path| path.cost <= here.ceiling);
        for path in &here.paths {
            self.first.prefetch_arcs(path.place.0);
            self.tail.prefetch_arcs(path.place.1);
        }
        // A state is extended for the best `k` texts only, so those go first.
        here.paths.sort_unstable_by_key(rank);
    }

    #[inline]
    fn is_worth_extending(&mut self, path: &Hypothesis) -> bool {
        let Memory { visited, prefixes, .. } = self.memory;
        if let Some(lookaheads) =
            self.task.engine.lookaheads[0].as_ref().filter(|_| self.ceiling.is_finite())
        {
            let to_go = lookaheads.of(path.place.0).cost_to_go
                + self.tail.lookahead(path.place.1).cost_to_go;
            if path.cost + to_go > self.ceiling {
                return false;
            }
        }
        visited.admit(path, Some(self.task.request.k), prefixes)
    }

    /// Extends a path. A lone silent arc is taken at once, whatever the ceiling here: a path that
    /// backs off by such an arc may yet be among the best at the next position.
    #[inline]
    fn take_turn(&mut self, path: &Hypothesis, symbol: Option<Label>) {
        let mut exits = self.exits(path.place.0, symbol);
        if let [arc, rest @ ..] = &self.first.all_arcs()[exits.epsilon.clone()]
            && arc.output == Label::EPSILON
            && rest.first().is_none_or(|second| second.input != Label::EPSILON)
        {
            exits.epsilon = 0..0;
            let known = self.memory.shared_exits.take().filter(|&(state, _)| state == arc.target);
            let shared = known.unwrap_or_else(|| (arc.target, self.exits(arc.target, symbol)));
            let moved = Hypothesis {
                place: (arc.target, path.place.1),
                cost: path.cost + arc.cost.get(),
                ..*path
            };
            self.extend(&moved, shared.1.clone(), symbol.is_none());
            self.memory.shared_exits = Some(shared);
        }
        self.extend(path, exits, symbol.is_none());
    }

    #[inline]
    fn exits(&self, state: StateId, symbol: Option<Label>) -> Exits {
        let own = |state, input| self.first.arcs_from(state, input);
        Exits {
            reading: symbol.and_then(|symbol| self.first.resolve_by(state, symbol, own)),
            epsilon: own(state, Label::EPSILON).unwrap_or_default(),
        }
    }

    /// Ends the path or makes it pending, and follows its ε arcs.
    #[inline]
    fn extend(&mut self, path: &Hypothesis, exits: Exits, is_at_end: bool) {
        let (first, (state, tail)) = (self.first, path.place);
        if let Some((detour, arcs)) = exits.reading {
            let (path, arc) =
                (Hypothesis { cost: path.cost + detour, ..*path }, first.all_arcs()[arcs.start]);
            let next_cost = path.cost + arc.cost.get();
            self.memory.pending.push(Expansion { path, arcs, input: arc.input, next_cost });
        } else if is_at_end && first.final_cost(state).is_finite() {
            self.complete(
                path.text,
                path.cost + first.final_cost(state) + self.tail.cost_of_ending(tail),
            );
        }
        let ceiling = self.memory.here.ceiling;
        for arc in
            first.all_arcs()[exits.epsilon].iter().take_while(|arc| arc.input == Label::EPSILON)
        {
            let moved =
                Hypothesis { place: (arc.target, tail), cost: path.cost + arc.cost.get(), ..*path };
            if moved.cost > ceiling {
                break;
            } else if let Some(moved) = self.write(moved, arc.output, ceiling) {
                self.memory.here.paths.push(moved);
            }
        }
    }

    /// Takes the pending arcs, roughly cheapest first, until the next layer is full. Most of the time
    /// goes to the tail, which is thus asked only about arcs that stand a chance.
    fn read(&mut self, symbol: Label) {
        let mut pending = std::mem::take(&mut self.memory.pending);
        let stride = Cost::from_units(self.task.request.approximate.units() / STRIDES_PER_WIDTH);
        while let Some(floor) = pending.iter().map(|pending| pending.next_cost).min() {
            for pending in &mut pending {
                while pending.next_cost.is_finite()
                    && pending.next_cost <= self.memory.ahead.ceiling.min(floor + stride)
                {
                    self.take_next(pending, symbol);
                }
            }
            self.memory.ahead.keep_best(self.size);
            pending.retain(|pending| {
                pending.next_cost.is_finite() && pending.next_cost <= self.memory.ahead.ceiling
            });
        }
        self.memory.pending = pending;
    }

    #[inline(always)]
    fn take_next(&mut self, pending: &mut Expansion, symbol: Label) {
        let arcs = &self.first.all_arcs()[pending.arcs.clone()];
        let path = Hypothesis {
            place: (arcs[0].target, pending.path.place.1),
            cost: pending.next_cost,
            ..pending.path
        };
        let output = if arcs[0].output == Label::RHO { symbol } else { arcs[0].output };
        let next = arcs.get(1).filter(|next| next.input == pending.input);
        pending.next_cost = next.map_or(Cost::INFINITY, |next| pending.path.cost + next.cost.get());
        pending.arcs.start += 1;
        if let Some(path) = self.write(path, output, self.memory.ahead.ceiling) {
            self.tail.prefetch_records(path.place.1);
            self.memory.ahead.push(path, self.task.request.approximate, self.size);
        }
    }

    /// `path` after it has written `label` and taken the forced ε arcs from its state, unless it then
    /// costs more than `ceiling`.
    #[inline(always)]
    fn write(
        &mut self,
        mut path: Hypothesis,
        mut label: Label,
        ceiling: Cost,
    ) -> Option<Hypothesis> {
        let Task { engine, input, .. } = self.task;
        self.first.prefetch_state(path.place.0);
        for taken in 0..=LONGEST_CHAIN {
            if label != Label::EPSILON {
                let (state, output, cost) = self.memory.cache.advance(
                    self.tail,
                    path.place.1,
                    label,
                    ceiling.minus(path.cost),
                )?;
                (path.place.1, path.cost) = (state, path.cost + cost);
                if path.cost > ceiling {
                    return None;
                }
                let long_name = || input.long_name(engine.cascade.symbols(), output);
                path.text =
                    self.memory.prefixes.write(&engine.cascade, path.text, output, long_name);
            }
            let Some(arc) = self.forced_epsilon(path.place.0).filter(|_| taken < LONGEST_CHAIN)
            else {
                break;
            };
            (path.place.0, path.cost, label) = (arc.target, path.cost + arc.cost.get(), arc.output);
        }
        Some(path)
            .filter(|path| path.cost <= ceiling && path.cost.is_finite() && self.budget.push())
    }

    #[inline(always)]
    fn forced_epsilon(&self, state: StateId) -> Option<&'a StoredArc> {
        let has_only_epsilon = self.first.inputs(state) == LabelMask::of(Label::EPSILON);
        has_only_epsilon.then(|| self.first.forced_arc(state))?
    }

    fn complete(&mut self, text: PrefixId, cost: Cost) {
        if cost.is_finite() && cost <= self.ceiling {
            let output = self.memory.prefixes.output(&self.task.engine.cascade, text);
            shortlist::enter(&mut self.found, Found { output, cost }, self.task.request.k);
            self.ceiling = shortlist::ceiling(&self.found, self.task.request);
        }
    }
}
