//! Algorithms 5 and 6: one aggregator travels through each failure tree, and a tree is split where
//! travelling has cost more than a copy would (appendix E).

use super::aggregator::{Aggregator, Checkpoint, Term};
use super::schedule::greedy_order;
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::{Semiring, sum};

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    let mut general = General {
        lattice,
        values: vec![W::zero(); lattice.state_count()],
        travellers: Vec::new(),
        whereabouts: vec![Whereabouts::default(); lattice.state_count()],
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
    values: Vec<W>,
    travellers: Vec<Traveller<W>>,
    whereabouts: Vec<Whereabouts>,
    /// The sums per symbol of the state at hand.
    terms: Vec<Term<W>>,
    route: Vec<StateId>,
}

/// An aggregator, and the states that it has visited on the way from the root of its tree.
struct Traveller<W> {
    aggregator: Aggregator<W>,
    trail: Vec<(StateId, Checkpoint)>,
}

#[derive(Clone, Copy, Default)]
struct Whereabouts {
    /// The traveller whose trail the state is on.
    traveller: Option<u32>,
    /// The nodes that all visits to the state have touched, at most.
    effort: usize,
}

impl<W: Semiring> General<'_, W> {
    /// The sum over the paths from `state` that begin with a symbol.
    fn reading(&mut self, state: StateId) -> W {
        let lattice = self.lattice;
        let nodes = &lattice.shape.forest().nodes;
        let below = lattice.fallback(state);
        if nodes[state.index()].child_count > 0 {
            let traveller = self.travel_to(state);
            return self.travellers[traveller].aggregator.total().clone();
        }
        // Nothing falls back to this state, so no aggregator ever needs to stand in it.
        let below = below.map(|(fallback, weight)| (self.travel_to(fallback), fallback, weight));
        self.gather_terms(state);
        let own = sum(self.terms.iter().map(|(_, value)| value.clone()));
        let Some((traveller, fallback, weight)) = below else { return own };
        let width = nodes[fallback.index()].width;
        let hidden = &self.terms[..self.terms.partition_point(|(column, _)| *column < width)];
        own.plus(&weight.times(&self.travellers[traveller].aggregator.total_without(hidden)))
    }

    /// Brings an aggregator to `destination`, and says which.
    fn travel_to(&mut self, destination: StateId) -> usize {
        let mut route = std::mem::take(&mut self.route);
        let mut traveller = None;
        for state in self.lattice.shape.chain(destination) {
            if let Some(found) = self.whereabouts[state.index()].traveller {
                self.retreat(found as usize, state);
                traveller = Some(found as usize);
                break;
            }
            route.push(state);
        }
        while let Some(state) = route.pop() {
            let arrived = self.visit(traveller, state);
            self.whereabouts[state.index()].traveller = Some(arrived as u32);
            traveller = Some(arrived);
        }
        self.route = route;
        traveller.expect("the chain has at least the destination")
    }

    fn retreat(&mut self, traveller: usize, destination: StateId) {
        let Traveller { aggregator, trail } = &mut self.travellers[traveller];
        while let Some((left, checkpoint)) = trail.pop_if(|(state, _)| *state != destination) {
            aggregator.undo(checkpoint);
            self.whereabouts[left.index()].traveller = None;
        }
    }

    /// Moves the `traveller` that stands in the fallback to `state`, or gives `state` its own.
    fn visit(&mut self, traveller: Option<usize>, state: StateId) -> usize {
        let nodes = &self.lattice.shape.forest().nodes;
        let widest = nodes[state.index()].widest as usize;
        self.gather_terms(state);
        let mut inherited = Vec::new();
        if let Some((traveller, (fallback, weight))) = traveller.zip(self.lattice.fallback(state)) {
            let Traveller { aggregator, trail } = &mut self.travellers[traveller];
            let effort = &mut self.whereabouts[state.index()].effort;
            let is_first_visit = *effort == 0;
            *effort += 1 + self.terms.len() * aggregator.height();
            if is_first_visit || *effort <= 2 * widest {
                trail.push((state, aggregator.update(weight, &self.terms)));
                return traveller;
            }
            inherited = aggregator.scaled_terms(weight, nodes[fallback.index()].width as usize);
        }
        let aggregator = Aggregator::new(widest, inherited.into_iter().chain(self.terms.drain(..)));
        self.travellers.push(Traveller { aggregator, trail: vec![(state, Checkpoint::default())] });
        self.travellers.len() - 1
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
