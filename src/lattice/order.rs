//! The order in which states are summed: strongly connected components, last ones first.

use std::ops::Range;

use super::topology::Topology;
use crate::fst::StateId;

pub(super) struct Order {
    /// Each state comes after its fallback, and after its targets unless a cycle joins them.
    pub(super) states: Vec<StateId>,
    /// The components that have a cycle, φ arcs included, as ascending ranges of `states`.
    pub(super) cycles: Vec<Range<usize>>,
    /// Each state's place in `states`.
    ranks: Vec<u32>,
}

const UNSET: u32 = u32::MAX;

/// A state on the stack of Tarjan's depth-first search.
struct Frame {
    state: StateId,
    unvisited_steps: Range<usize>,
    unvisited_fallback: Option<StateId>,
    /// The state's place among the open states, and the lowest place that it leads back to.
    place: u32,
    lowest: u32,
    closes_a_cycle: bool,
}

impl Order {
    pub(super) fn new(topology: &Topology) -> Self {
        let count = topology.states.len();
        let (states, ranks) = (Vec::with_capacity(count), vec![UNSET; count]);
        let mut order = Self { states, cycles: Vec::new(), ranks };
        let mut places = vec![UNSET; count];
        let (mut frames, mut open) = (Vec::<Frame>::new(), Vec::new());
        // Searching from the highest number down keeps the layers of a layered lattice together.
        for root in topology.state_ids().rev() {
            let mut entering = Some(root).filter(|root| places[root.index()] == UNSET);
            loop {
                if let Some(state) = entering {
                    places[state.index()] = open.len() as u32;
                    frames.push(Frame::new(topology, state, open.len() as u32));
                    open.push(state);
                }
                let Some(frame) = frames.last_mut() else { break };
                entering = frame.next_new_state(topology, &places, &order.ranks);
                if entering.is_none() {
                    order.leave(topology, &mut frames, &mut open);
                }
            }
        }
        order
    }

    pub(super) fn is_acyclic(&self) -> bool {
        self.cycles.is_empty()
    }

    #[inline]
    pub(super) fn rank(&self, state: StateId) -> usize {
        self.ranks[state.index()] as usize
    }

    /// In an acyclic lattice, `start` and the states before it: all that it reaches are among them.
    pub(super) fn up_to(&self, start: StateId) -> &[StateId] {
        &self.states[..=self.rank(start)]
    }

    /// All components in order, each with whether it has a cycle.
    pub(super) fn components(&self) -> impl Iterator<Item = (&[StateId], bool)> {
        let (mut next, mut cycles) = (0, self.cycles.iter().peekable());
        std::iter::from_fn(move || {
            let cycle = cycles.next_if(|cycle| cycle.start == next);
            let component = self.states.get(next..cycle.map_or(next + 1, |cycle| cycle.end))?;
            next += component.len();
            Some((component, cycle.is_some()))
        })
    }

    fn leave(&mut self, topology: &Topology, frames: &mut Vec<Frame>, open: &mut Vec<StateId>) {
        let Some(frame) = frames.pop() else { return };
        if let Some(parent) = frames.last_mut().filter(|_| frame.lowest < frame.place) {
            parent.lowest = parent.lowest.min(frame.lowest);
            return;
        }
        let first = self.states.len();
        for state in open.drain(frame.place as usize..).rev() {
            self.place_after_fallbacks(topology, state);
        }
        if frame.closes_a_cycle || self.states.len() > first + 1 {
            self.cycles.push(first..self.states.len());
        }
    }

    fn place_after_fallbacks(&mut self, topology: &Topology, state: StateId) {
        let first = self.states.len();
        self.states
            .extend(topology.chain(state).take_while(|state| self.ranks[state.index()] == UNSET));
        self.states[first..].reverse();
        for (rank, state) in (first..).zip(&self.states[first..]) {
            self.ranks[state.index()] = rank as u32;
        }
    }
}

impl Frame {
    fn new(topology: &Topology, state: StateId, place: u32) -> Self {
        let (unvisited_steps, unvisited_fallback) =
            (topology.steps_of(state), topology.fallback(state));
        let (lowest, closes_a_cycle) = (place, false);
        Self { state, unvisited_steps, unvisited_fallback, place, lowest, closes_a_cycle }
    }

    fn next_new_state(
        &mut self,
        topology: &Topology,
        places: &[u32],
        ranks: &[u32],
    ) -> Option<StateId> {
        loop {
            let target = self.unvisited_steps.next().map(|step| topology.steps[step].target);
            let next = target.or_else(|| self.unvisited_fallback.take())?;
            if ranks[next.index()] != UNSET {
                continue;
            }
            if places[next.index()] == UNSET {
                return Some(next);
            }
            self.lowest = self.lowest.min(places[next.index()]);
            self.closes_a_cycle |= next == self.state;
        }
    }
}
