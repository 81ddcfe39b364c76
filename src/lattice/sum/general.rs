//! Algorithms 5 and 6: one aggregator travels through each failure tree, and a tree is split where
//! travelling has cost more than a copy would, or where `split` has chosen in advance (appendix E).

use super::aggregator::{Aggregator, Checkpoint, Term};
use super::schedule::greedy_order;
use super::split::{Prices, optimal_splits};
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::lattice::shape::Shape;
use crate::lattice::topology::Topology;
use crate::semiring::{Semiring, sum};

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    evaluate(lattice, states, None)
}

pub(super) fn backward_values_with_static_splits<W: Semiring>(
    lattice: &Lattice<W>,
    states: &[StateId],
) -> Vec<W> {
    evaluate(lattice, states, Some(optimal_splits(&*lattice.shape, states, lattice.state_count())))
}

/// In nodes of an aggregator that are touched.
impl Prices for Shape {
    fn fallback(&self, state: StateId) -> Option<StateId> {
        Topology::fallback(self, state)
    }

    fn visit(&self, state: StateId) -> u64 {
        let height = 1 + self.forest().nodes[state.index()].widest.next_power_of_two().ilog2();
        1 + self.groups_of(state).len() as u64 * u64::from(height)
    }

    fn copy(&self, state: StateId) -> u64 {
        2 * u64::from(self.forest().nodes[state.index()].widest)
    }
}

fn evaluate<W: Semiring>(
    lattice: &Lattice<W>,
    states: &[StateId],
    splits: Option<Vec<bool>>,
) -> Vec<W> {
    let mut general = General {
        lattice,
        splits,
        values: vec![W::zero(); lattice.state_count()],
        cursors: Vec::new(),
        visits: vec![Visits::default(); lattice.state_count()],
        terms: Vec::new(),
        route: Vec::new(),
    };
    for state in greedy_order(&lattice.shape, states) {
        let reading = general.reading(state);
        general.values[state.index()] = lattice.value_with(state, &reading, &general.values);
    }
    general.values
}

struct General<'a, W> {
    lattice: &'a Lattice<W>,
    /// By state, whether it gets an aggregator of its own; `None` to decide that on the way.
    splits: Option<Vec<bool>>,
    values: Vec<W>,
    cursors: Vec<Cursor<W>>,
    visits: Vec<Visits>,
    /// The sums per symbol of the state at hand.
    terms: Vec<Term<W>>,
    route: Vec<StateId>,
}

/// An aggregator, and the states that it has visited on the way from the root of its tree.
struct Cursor<W> {
    aggregator: Aggregator<W>,
    trail: Vec<(StateId, Checkpoint)>,
}

#[derive(Clone, Copy, Default)]
struct Visits {
    /// The cursor whose trail the state is on.
    cursor: Option<u32>,
    /// The nodes that all visits to the state have touched, at most.
    effort: usize,
}

impl<W: Semiring> General<'_, W> {
    /// The sum over the paths from `state` that begin with a symbol.
    fn reading(&mut self, state: StateId) -> W {
        let lattice = self.lattice;
        let nodes = &lattice.shape.forest().nodes;
        let below = lattice.fallback(state);
        let is_split = self.splits.as_ref().is_some_and(|splits| splits[state.index()]);
        if nodes[state.index()].child_count > 0 || is_split {
            let cursor = self.travel_to(state);
            return self.cursors[cursor].aggregator.total().clone();
        }
        // Nothing falls back to this state, so no aggregator ever needs to stand in it.
        let below = below.map(|(fallback, weight)| (self.travel_to(fallback), fallback, weight));
        self.gather_terms(state);
        let own = sum(self.terms.iter().map(|(_, value)| value.clone()));
        let Some((cursor, fallback, weight)) = below else { return own };
        let width = nodes[fallback.index()].width;
        let hidden = &self.terms[..self.terms.partition_point(|(column, _)| *column < width)];
        own.plus(&weight.times(&self.cursors[cursor].aggregator.total_without(hidden)))
    }

    /// Brings an aggregator to `destination`, and says which.
    fn travel_to(&mut self, destination: StateId) -> usize {
        let mut route = std::mem::take(&mut self.route);
        let mut cursor = None;
        for state in self.lattice.shape.chain(destination) {
            if let Some(found) = self.visits[state.index()].cursor {
                self.retreat(found as usize, state);
                cursor = Some(found as usize);
                break;
            }
            route.push(state);
        }
        while let Some(state) = route.pop() {
            let arrived = self.visit(cursor, state);
            self.visits[state.index()].cursor = Some(arrived as u32);
            cursor = Some(arrived);
        }
        self.route = route;
        cursor.expect("the chain has at least the destination")
    }

    fn retreat(&mut self, cursor: usize, destination: StateId) {
        let Cursor { aggregator, trail } = &mut self.cursors[cursor];
        while let Some((left, checkpoint)) = trail.pop_if(|(state, _)| *state != destination) {
            aggregator.undo(checkpoint);
            self.visits[left.index()].cursor = None;
        }
    }

    /// Moves the `cursor` that stands in the fallback to `state`, or gives `state` its own.
    fn visit(&mut self, cursor: Option<usize>, state: StateId) -> usize {
        let nodes = &self.lattice.shape.forest().nodes;
        let widest = nodes[state.index()].widest as usize;
        self.gather_terms(state);
        let mut inherited = Vec::new();
        if let Some((cursor, (fallback, weight))) = cursor.zip(self.lattice.fallback(state)) {
            let Cursor { aggregator, trail } = &mut self.cursors[cursor];
            let effort = &mut self.visits[state.index()].effort;
            let is_first_visit = *effort == 0;
            *effort += 1 + self.terms.len() * aggregator.height();
            let is_dear = !is_first_visit && *effort > 2 * widest;
            if !self.splits.as_ref().map_or(is_dear, |splits| splits[state.index()]) {
                trail.push((state, aggregator.update(weight, &self.terms)));
                return cursor;
            }
            inherited = aggregator.scaled_terms(weight, nodes[fallback.index()].width as usize);
        }
        let aggregator = Aggregator::new(widest, inherited.into_iter().chain(self.terms.drain(..)));
        self.cursors.push(Cursor { aggregator, trail: vec![(state, Checkpoint::default())] });
        self.cursors.len() - 1
    }

    fn gather_terms(&mut self, state: StateId) {
        let (shape, overrides) = (&*self.lattice.shape, &self.lattice.shape.forest().overrides);
        self.terms.clear();
        self.terms.extend(shape.groups_of(state).map(|group| {
            (
                overrides[group].column,
                self.lattice.sum_steps(shape.group_steps(group), &self.values),
            )
        }));
        self.terms.sort_unstable_by_key(|(column, _)| *column);
    }
}
