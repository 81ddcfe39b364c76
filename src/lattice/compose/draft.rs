//! A lattice while it is explored: its states, their arcs, and which state is next.
//!
//! Without a cutoff, states are expanded as they were found. With one, they are expanded as A*
//! would, and an arc is left out if the cost so far plus the bound on the rest is past the cutoff.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::DefaultHashBuilder;
use priority_queue::PriorityQueue;

use super::{Composed, Transition, negative_cycle};
use crate::Result;
use crate::cascade::{SliceId, SliceInterner, StageState};
use crate::fst::{Cost, Label, StateId};
use crate::lattice::LatticeBuilder;

/// What a lattice state stands for.
#[derive(Clone, Copy)]
pub(super) struct ComposedState<'a> {
    pub(super) head: SliceId,
    /// The level in which the last move began. The next must not end above it.
    pub(super) filter: usize,
    pub(super) tail: &'a [StageState],
}

impl<'a> ComposedState<'a> {
    #[inline]
    fn pack(self, tuple: &mut Vec<StageState>) {
        tuple.clear();
        tuple.extend(
            [self.head.index(), self.filter].map(|n| StageState::from(StateId::from_index(n))),
        );
        tuple.extend_from_slice(self.tail);
    }

    #[inline]
    fn unpack(tuple: &'a [StageState]) -> Self {
        let [head, filter] = [tuple[0], tuple[1]].map(|number| number.state.index());
        Self { head: SliceId::from_index(head), filter, tail: &tuple[2..] }
    }
}

/// Something that leaves a state.
enum Exit {
    Arc(Label, Transition, StateId),
    Block(Label),
    Fallback(Cost, StateId),
    End(Cost),
}

pub(super) struct Draft {
    tuples: SliceInterner<StageState>,
    packed: Vec<StageState>,
    exits: Vec<Exit>,
    /// By state. One that is expanded again leaves its old exits unused.
    exits_of: Vec<Range<u32>>,
    current: Option<StateId>,
    pruning: Option<Pruning>,
}

struct Pruning {
    cutoff: Cost,
    has_pruned: bool,
    /// By state.
    arrivals: Vec<Arrival>,
    /// How the current state was reached.
    here: Arrival,
    /// The states to expand, by the bound on a whole path, then the cost so far, then their number.
    agenda: PriorityQueue<StateId, Reverse<(Cost, Cost, StateId)>, DefaultHashBuilder>,
}

/// The cheapest known way to a state, with φ arcs taken as always open.
#[derive(Clone, Copy, Default)]
struct Arrival {
    cost: Cost,
    length: usize,
}

impl Draft {
    pub(super) fn new(start: ComposedState<'_>, cutoff: Option<Cost>) -> Self {
        let (mut tuples, mut packed) = (SliceInterner::default(), Vec::new());
        start.pack(&mut packed);
        tuples.intern(&packed);
        let first = StateId::new(0);
        let pruning = cutoff.map(|cutoff| Pruning {
            cutoff,
            has_pruned: false,
            arrivals: vec![Arrival::default()],
            here: Arrival::default(),
            agenda: [(first, Reverse((Cost::from_units(i64::MIN), Cost::ZERO, first)))]
                .into_iter()
                .collect(),
        });
        Self { tuples, packed, exits: Vec::new(), exits_of: Vec::new(), current: None, pruning }
    }

    pub(super) fn size(&self) -> usize {
        self.exits.len()
    }

    /// Closes the current state and opens the next, whose place is kept in `tuple`.
    #[inline]
    pub(super) fn next_state<'a>(
        &mut self,
        tuple: &'a mut Vec<StageState>,
    ) -> Result<Option<ComposedState<'a>>> {
        let size = self.exits.len() as u32;
        self.exits_of.resize(self.tuples.len(), 0..0);
        if let Some(state) = self.current {
            self.exits_of[state.index()].end = size;
        }
        self.current = match &mut self.pruning {
            Some(pruning) => pruning.next_state()?,
            None => {
                let next = self.current.map_or(0, |state| state.index() + 1);
                (next < self.tuples.len()).then(|| StateId::from_index(next))
            }
        };
        Ok(self.current.map(|state| {
            self.exits_of[state.index()] = size..size;
            self.tuples.get(SliceId::from_index(state.index())).clone_into(tuple);
            ComposedState::unpack(tuple)
        }))
    }

    #[inline]
    pub(super) fn add_arc(
        &mut self,
        label: Label,
        transition: Transition,
        target: ComposedState<'_>,
        cost_to_go: Cost,
    ) {
        if let Some(target) = self.reach(target, transition.cost, cost_to_go) {
            self.exits.push(Exit::Arc(label, transition, target));
        }
    }

    pub(super) fn block(&mut self, label: Label) {
        self.exits.push(Exit::Block(label));
    }

    /// Adds the φ arc, unless it can lead nowhere within the cutoff; says whether it did.
    pub(super) fn fall_back(
        &mut self,
        cost: Cost,
        target: ComposedState<'_>,
        cost_to_go: Cost,
    ) -> bool {
        let target = self.reach(target, cost, cost_to_go);
        self.exits.extend(target.map(|target| Exit::Fallback(cost, target)));
        target.is_some()
    }

    pub(super) fn end(&mut self, cost: Cost, lowers_the_cutoff: bool) {
        if cost.is_finite() {
            self.exits.push(Exit::End(cost));
        }
        if let Some(pruning) = self.pruning.as_mut().filter(|_| lowers_the_cutoff) {
            pruning.cutoff = pruning.cutoff.min(pruning.here.cost + cost);
        }
    }

    pub(super) fn finish(self) -> Result<Composed> {
        drop(self.tuples);
        let mut builder = LatticeBuilder::new();
        for exits in self.exits_of {
            let state = builder.add_state();
            for exit in &self.exits[exits.start as usize..exits.end as usize] {
                match *exit {
                    Exit::Arc(label, transition, target) => {
                        _ = builder.add_arc(state, label, transition, target)
                    }
                    Exit::Block(label) => builder.block(state, label),
                    Exit::Fallback(cost, target) => {
                        builder.set_fallback(state, target, Transition::silent(cost))
                    }
                    Exit::End(cost) => builder.set_final(state, Transition::silent(cost)),
                }
            }
        }
        drop(self.exits);
        let is_pruned = self.pruning.is_some_and(|pruning| pruning.has_pruned);
        Ok(Composed { lattice: builder.build()?, is_pruned })
    }

    /// The state for `target`, unless it is dead or too dear to go there.
    #[inline]
    fn reach(
        &mut self,
        target: ComposedState<'_>,
        cost: Cost,
        cost_to_go: Cost,
    ) -> Option<StateId> {
        let onward = cost + cost_to_go;
        if !onward.is_finite()
            || self.pruning.as_mut().is_some_and(|pruning| pruning.rejects(onward))
        {
            return None;
        }
        target.pack(&mut self.packed);
        let state = StateId::from_index(self.tuples.intern(&self.packed).index());
        if let Some(pruning) = &mut self.pruning {
            pruning.arrive(state, cost, cost_to_go);
        }
        Some(state)
    }
}

impl Pruning {
    #[inline]
    fn rejects(&mut self, onward: Cost) -> bool {
        let is_too_dear = self.here.cost + onward > self.cutoff;
        self.has_pruned |= is_too_dear;
        is_too_dear
    }

    /// A cheaper way to a waiting state moves it up the agenda. The bounds need not be consistent
    /// across φ arcs, so a state that was expanded may also be queued again.
    #[inline]
    fn arrive(&mut self, state: StateId, cost: Cost, cost_to_go: Cost) {
        let arrival = Arrival { cost: self.here.cost + cost, length: self.here.length + 1 };
        match self.arrivals.get_mut(state.index()) {
            Some(known) if known.cost <= arrival.cost => return,
            Some(known) => *known = arrival,
            None => self.arrivals.push(arrival),
        }
        self.agenda.push(state, Reverse((arrival.cost + cost_to_go, arrival.cost, state)));
    }

    fn next_state(&mut self) -> Result<Option<StateId>> {
        while let Some((state, Reverse((bound, ..)))) = self.agenda.pop() {
            self.here = self.arrivals[state.index()];
            if self.here.length >= self.arrivals.len() {
                return Err(negative_cycle());
            }
            if bound <= self.cutoff {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }
}
