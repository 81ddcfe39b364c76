//! The lattice: a shape and its weights.

use std::fmt;
use std::sync::Arc as Shared;

use super::shape::Shape;
use super::topology::ArcId;
use crate::fst::{Label, StateId};

/// An arc as a path takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LatticeArc {
    /// Which arc this is.
    pub id: ArcId,
    /// The symbol read, or ε. For a ρ arc it is one of the symbols that it stands for.
    pub label: Label,
    /// Where the arc leads.
    pub target: StateId,
}

/// A graph with weights of type `W` on its arcs, φ arcs and final states.
///
/// To read a symbol that it has no arc for, a state follows its φ arc. Neither ε arcs nor final
/// weights are inherited that way. Make one with [`LatticeBuilder`](super::LatticeBuilder).
///
/// The weights and the start can be replaced. What the algorithms derive from the arcs is computed
/// once, and shared with clones and with the results of [`map`](Self::map).
///
/// # Panics
///
/// Methods that take a state panic if it is not one of this lattice.
#[derive(Clone)]
pub struct Lattice<W> {
    pub(super) shape: Shared<Shape>,
    pub(super) start: StateId,
    pub(super) weights: Vec<W>,
    pub(super) final_weights: Vec<Option<W>>,
    pub(super) fallback_weights: Vec<Option<W>>,
}

impl<W> Lattice<W> {
    /// The number of states. They are numbered from 0.
    pub fn state_count(&self) -> usize {
        self.shape.states.len()
    }

    /// The number of arcs, not counting φ arcs.
    pub fn arc_count(&self) -> usize {
        self.weights.len()
    }

    /// All states, in order.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<W> {
        self.shape.state_ids()
    }

    /// The state in which paths start.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Makes `state` the start. In a lattice of layers that are numbered from first to last, the
    /// layers before it then cost no time, so one lattice can serve inputs of many lengths.
    pub fn set_start(&mut self, state: StateId) {
        assert!(state.index() < self.state_count(), "the lattice has no such state");
        self.start = state;
    }

    /// The state's own arcs, by label. A ρ arc comes once for each symbol that it reads.
    pub fn arcs(&self, state: StateId) -> impl Iterator<Item = LatticeArc> {
        self.shape.runs(state).flat_map(move |(label, steps)| {
            let steps = self.shape.steps[steps].iter();
            steps.map(move |step| LatticeArc { id: step.arc, label, target: step.target })
        })
    }

    /// The symbols that the state has no arc for, and yet keeps from its φ arc.
    pub fn blocked(&self, state: StateId) -> impl Iterator<Item = Label> {
        self.shape.runs(state).filter(|(_, steps)| steps.is_empty()).map(|(label, _)| label)
    }

    /// The target and the weight of the state's φ arc.
    #[inline]
    pub fn fallback(&self, state: StateId) -> Option<(StateId, &W)> {
        self.shape.fallback(state).zip(self.fallback_weights[state.index()].as_ref())
    }

    /// The weight of ending in `state`, if it is final.
    #[inline]
    pub fn final_weight(&self, state: StateId) -> Option<&W> {
        self.final_weights[state.index()].as_ref()
    }

    /// The weights of the arcs, by [`ArcId::index`].
    pub fn weights(&self) -> &[W] {
        &self.weights
    }

    /// The weights of the arcs, to replace them.
    pub fn weights_mut(&mut self) -> &mut [W] {
        &mut self.weights
    }

    /// The weight of the state's φ arc, to replace it.
    pub fn fallback_weight_mut(&mut self, state: StateId) -> Option<&mut W> {
        self.fallback_weights[state.index()].as_mut()
    }

    /// The state's final weight, to replace it.
    pub fn final_weight_mut(&mut self, state: StateId) -> Option<&mut W> {
        self.final_weights[state.index()].as_mut()
    }

    /// The same graph with every weight converted.
    pub fn map<V>(&self, convert: impl Fn(&W) -> V) -> Lattice<V> {
        let convert_all = |weights: &[Option<W>]| {
            weights.iter().map(|weight| weight.as_ref().map(&convert)).collect()
        };
        Lattice {
            shape: Shared::clone(&self.shape),
            start: self.start,
            weights: self.weights.iter().map(&convert).collect(),
            final_weights: convert_all(&self.final_weights),
            fallback_weights: convert_all(&self.fallback_weights),
        }
    }
}

impl<W> fmt::Debug for Lattice<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Lattice({} states, {} arcs)", self.state_count(), self.arc_count())
    }
}
