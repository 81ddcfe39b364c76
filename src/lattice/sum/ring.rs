//! Algorithm 4: a state's sum is its own arcs, plus its fallback's sum less what they hide.

use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::lattice::chain_walk::ChainWalk;
use crate::lattice::shape::Shape;
use crate::semiring::{Semiring, sum};

/// A difference is refused when the terms behind it are this much larger: four of sixteen digits.
const MAX_CANCELLATION: f64 = 1e4;

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    let mut ring = Ring::default();
    ring.fit(&lattice.shape);
    for &state in states {
        ring.evaluate(lattice, state, lattice.final_weight(state));
    }
    ring.values
}

/// The algorithm's tables, for a lattice whose weights convert to `W`.
#[derive(Clone)]
pub(in crate::lattice) struct Ring<W> {
    pub(in crate::lattice) values: Vec<W>,
    /// By group: the sum over the paths that begin with one of its arcs.
    pub(in crate::lattice) group_values: Vec<W>,
    readings: Vec<SymbolSum<W>>,
    detours: Detours<W>,
    walk: ChainWalk,
}

/// The sum over a state's paths that begin with a symbol.
#[derive(Clone)]
struct SymbolSum<W> {
    total: W,
    /// What the total would be had nothing been subtracted, here or down the chain. Its rounding
    /// error is in proportion to this, so that small losses in a row are caught as well.
    magnitude: W,
    was_added_up: bool,
}

impl<W: Semiring> SymbolSum<W> {
    fn exact(total: W) -> Self {
        Self { magnitude: total.clone(), total, was_added_up: true }
    }
}

impl<W> Default for Ring<W> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            group_values: Vec::new(),
            readings: Vec::new(),
            detours: Detours::default(),
            walk: ChainWalk::default(),
        }
    }
}

impl<W: Semiring> Ring<W> {
    /// Makes room for `shape`. New entries are zero; old ones keep what they hold.
    pub(in crate::lattice) fn fit(&mut self, shape: &Shape) {
        self.values.resize(shape.states.len(), W::zero());
        self.group_values.resize(shape.groups.len(), W::zero());
        self.readings.resize(shape.states.len(), SymbolSum::exact(W::zero()));
    }

    /// Sets all that is known of `state` to zero.
    pub(super) fn forget(&mut self, shape: &Shape, state: StateId) {
        self.values[state.index()] = W::zero();
        self.group_values[shape.groups_of(state)].fill(W::zero());
        self.readings[state.index()] = SymbolSum::exact(W::zero());
    }

    /// Whether the state's value was found without subtracting from its fallback's.
    #[inline]
    pub(in crate::lattice) fn was_added_up(&self, state: StateId) -> bool {
        self.readings[state.index()].was_added_up
    }

    /// Computes the value of `state` from those of its targets and the tables of its chain.
    #[inline]
    pub(in crate::lattice) fn evaluate<V: Clone + Into<W>>(
        &mut self,
        lattice: &Lattice<V>,
        state: StateId,
        final_weight: Option<&V>,
    ) {
        let shape = &*lattice.shape;
        let own = sum(shape.groups_of(state).map(|group| {
            let value = lattice.sum_steps(shape.group_steps(group), &self.values);
            self.group_values[group] = value.clone();
            value
        }));
        let reading = self.subtract(lattice, state, own);
        let reading = reading.unwrap_or_else(|| SymbolSum::exact(self.add_up(lattice, state)));
        let mut value = reading.total.clone();
        if !shape.epsilon_steps(state).is_empty() {
            value = value.plus(&lattice.sum_steps(shape.epsilon_steps(state), &self.values));
        }
        if let Some(weight) = final_weight {
            value = value.plus(&weight.clone().into());
        }
        self.values[state.index()] = value;
        self.readings[state.index()] = reading;
    }

    #[inline]
    fn subtract<V: Clone + Into<W>>(
        &mut self,
        lattice: &Lattice<V>,
        state: StateId,
        own: W,
    ) -> Option<SymbolSum<W>> {
        let Some((fallback, weight)) = lattice.fallback(state) else {
            return Some(SymbolSum::exact(own));
        };
        self.detours.begin(fallback, W::one());
        let overrides = &lattice.shape.forest().overrides[lattice.shape.groups_of(state)];
        let hidden =
            sum(overrides.iter().filter_map(|group| group.hides()).map(|(group, hops)| {
                let value = &self.group_values[group];
                if hops == 1 {
                    value.clone()
                } else {
                    self.detours.after(lattice, hops).times(value)
                }
            }));
        let (below, weight): (_, W) = (&self.readings[fallback.index()], weight.clone().into());
        let total = own.plus(&weight.times(&below.total.minus(&hidden)?));
        let magnitude = own.plus(&weight.times(&below.magnitude));
        let is_swamped = magnitude.ratio(&total).is_some_and(|ratio| ratio > MAX_CANCELLATION);
        (!is_swamped).then_some(SymbolSum { total, magnitude, was_added_up: false })
    }

    #[cold]
    fn add_up<V: Clone + Into<W>>(&mut self, lattice: &Lattice<V>, state: StateId) -> W {
        let shape = &*lattice.shape;
        let (mut total, mut detour) = (W::zero(), W::one());
        self.walk.begin(shape.forest(), state);
        for holder in shape.chain(state) {
            let groups = self.walk.unhidden(shape, holder);
            let unhidden = sum(groups.map(|group| self.group_values[group].clone()));
            total = total.plus(&detour.times(&unhidden));
            if let Some((_, weight)) = lattice.fallback(holder) {
                detour = detour.times(&weight.clone().into());
            }
        }
        total
    }
}

/// The products of the φ weights down one chain, computed as far as they are asked for.
#[derive(Clone)]
pub(in crate::lattice) struct Detours<W> {
    products: Vec<W>,
    /// Where the last product leads.
    reached: StateId,
}

impl<W> Default for Detours<W> {
    fn default() -> Self {
        Self { products: Vec::new(), reached: StateId::new(0) }
    }
}

impl<W: Semiring> Detours<W> {
    /// Begins a chain whose first φ arc arrives in `fallback` with `weight`.
    #[inline]
    pub(in crate::lattice) fn begin(&mut self, fallback: StateId, weight: W) {
        self.products.clear();
        self.products.push(weight);
        self.reached = fallback;
    }

    /// The weight after `hops` φ arcs, the first included.
    #[inline]
    pub(in crate::lattice) fn after<V: Clone + Into<W>>(
        &mut self,
        lattice: &Lattice<V>,
        hops: usize,
    ) -> &W {
        while self.products.len() < hops
            && let Some((next, weight)) = lattice.fallback(self.reached)
        {
            let product = self.products[self.products.len() - 1].times(&weight.clone().into());
            self.products.push(product);
            self.reached = next;
        }
        &self.products[hops - 1]
    }
}
