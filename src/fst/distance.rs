//! Cheapest distances to an end in a graph whose costs may be negative.

use std::collections::{BinaryHeap, VecDeque};

use super::{Cost, StateId};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) source: StateId,
    pub(crate) target: StateId,
    pub(crate) cost: Cost,
}

/// A cycle of negative cost from which an end can be reached, as indices of its edges.
#[derive(Debug)]
pub(crate) struct NegativeCycle {
    pub(crate) edges: Vec<usize>,
}

const NO_EDGE: u32 = u32::MAX;

/// The scratch memory of the Bellman-Ford-Moore algorithm, run backwards from the ends.
#[derive(Default)]
pub(crate) struct ShortestDistances {
    /// The edges into each state, as linked lists.
    first_incoming: Vec<u32>,
    next_incoming: Vec<u32>,
    /// The edge that gave each state its distance.
    best_edge: Vec<u32>,
    queued: Vec<bool>,
    queue: VecDeque<StateId>,
    lower_layers: BinaryHeap<(u32, StateId)>,
}

impl ShortestDistances {
    /// Lowers `distances`, which start as the cost of ending in each state, to the cost of the
    /// cheapest way from each state to an end.
    pub(crate) fn relax(
        &mut self,
        edges: &[Edge],
        distances: &mut [Cost],
    ) -> Result<(), NegativeCycle> {
        self.relax_by_layer(edges, distances, |_| 0)
    }

    /// The same for a graph in which no edge leads to a lower layer. Each layer is settled before the
    /// one below it, so that a correction does not ripple through all of them.
    pub(crate) fn relax_by_layer(
        &mut self,
        edges: &[Edge],
        distances: &mut [Cost],
        layer: impl Fn(StateId) -> u32,
    ) -> Result<(), NegativeCycle> {
        self.prepare(edges, distances);
        let mut improvements = 0;
        while let Some(target) = self.next_state() {
            self.queued[target.index()] = false;
            let mut incoming = self.first_incoming[target.index()];
            while incoming != NO_EDGE {
                let edge = &edges[incoming as usize];
                let source = edge.source.index();
                let through = edge.cost + distances[target.index()];
                if through < distances[source] {
                    distances[source] = through;
                    self.best_edge[source] = incoming;
                    improvements += 1;
                    if !std::mem::replace(&mut self.queued[source], true) {
                        match layer(edge.source) {
                            lower if lower < layer(target) => {
                                self.lower_layers.push((lower, edge.source))
                            }
                            _ => self.queue.push_back(edge.source),
                        }
                    }
                }
                incoming = self.next_incoming[incoming as usize];
            }
            // A negative cycle soon shows among the best edges. Looking this seldom is amortized.
            if improvements > 2 * distances.len() {
                improvements = 0;
                self.find_cycle(edges)?;
            }
        }
        Ok(())
    }

    /// The first edge of the cheapest way from `state`; `None` if that is to end there.
    pub(crate) fn best_edge(&self, state: StateId) -> Option<usize> {
        let edge = self.best_edge[state.index()];
        (edge != NO_EDGE).then_some(edge as usize)
    }

    fn next_state(&mut self) -> Option<StateId> {
        if self.queue.is_empty() {
            let &(highest, _) = self.lower_layers.peek()?;
            while self.lower_layers.peek().is_some_and(|&(layer, _)| layer == highest) {
                self.queue.extend(self.lower_layers.pop().map(|(_, state)| state));
            }
        }
        self.queue.pop_front()
    }

    fn prepare(&mut self, edges: &[Edge], distances: &[Cost]) {
        for links in [&mut self.first_incoming, &mut self.best_edge] {
            links.clear();
            links.resize(distances.len(), NO_EDGE);
        }
        self.next_incoming.clear();
        self.next_incoming.extend(edges.iter().enumerate().map(|(index, edge)| {
            std::mem::replace(&mut self.first_incoming[edge.target.index()], index as u32)
        }));
        self.queued.clear();
        self.queued.extend(distances.iter().map(|distance| distance.is_finite()));
        self.queue.clear();
        self.lower_layers.clear();
        let ends = (0..distances.len()).rev().filter(|&state| self.queued[state]);
        self.queue.extend(ends.map(StateId::from_index));
    }

    fn find_cycle(&self, edges: &[Edge]) -> Result<(), NegativeCycle> {
        let successor = |state| self.best_edge(state).map(|edge| edges[edge].target);
        let mut walk_of = vec![None; self.best_edge.len()];
        for first in (0..walk_of.len()).map(StateId::from_index) {
            let mut next = Some(first);
            while let Some(state) = next.filter(|state| walk_of[state.index()].is_none()) {
                walk_of[state.index()] = Some(first);
                next = successor(state);
            }
            if let Some(entry) = next.filter(|state| walk_of[state.index()] == Some(first)) {
                let around = |&state: &StateId| successor(state).filter(|&next| next != entry);
                let cycle = std::iter::successors(Some(entry), around);
                let edges = cycle.filter_map(|state| self.best_edge(state)).collect();
                return Err(NegativeCycle { edges });
            }
        }
        Ok(())
    }
}
