//! A lattice without its weights, in flat arrays.

use std::ops::Range;

use crate::fst::{Label, StateId};

/// An arc of one lattice. Arcs are numbered from 0 in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArcId(pub(super) u32);

impl ArcId {
    /// The arc's place among a lattice's weights and posteriors.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub(super) struct Topology {
    pub(super) states: Vec<StateRecord>,
    /// By state, then by label.
    pub(super) groups: Vec<Group>,
    /// By state, then by label, ε first. A ρ arc is here once for each symbol that it reads.
    pub(super) steps: Vec<Step>,
}

pub(super) struct StateRecord {
    pub(super) epsilon_steps: Range<u32>,
    pub(super) groups: Range<u32>,
    pub(super) fallback: Option<StateId>,
}

/// The arcs of one state that read one symbol. Without any, it just blocks the symbol.
pub(super) struct Group {
    pub(super) label: Label,
    pub(super) steps: Range<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) arc: ArcId,
    pub(super) target: StateId,
}

#[inline]
fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Topology {
    pub(super) fn state_ids(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::from_index)
    }

    #[inline]
    pub(super) fn fallback(&self, state: StateId) -> Option<StateId> {
        self.states[state.index()].fallback
    }

    /// The state, its fallback, that one's fallback, and so on.
    #[inline]
    pub(super) fn chain(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(state), |&state| self.fallback(state))
    }

    #[inline]
    pub(super) fn groups_of(&self, state: StateId) -> Range<usize> {
        indices(&self.states[state.index()].groups)
    }

    #[inline]
    pub(super) fn epsilon_steps(&self, state: StateId) -> Range<usize> {
        indices(&self.states[state.index()].epsilon_steps)
    }

    #[inline]
    pub(super) fn group_steps(&self, group: usize) -> Range<usize> {
        indices(&self.groups[group].steps)
    }

    /// All the state's own steps.
    #[inline]
    pub(super) fn steps_of(&self, state: StateId) -> Range<usize> {
        let next = self.states.get(state.index() + 1);
        let end = next.map_or(self.steps.len(), |next| next.epsilon_steps.start as usize);
        self.epsilon_steps(state).start..end
    }

    /// The state's own steps by label: first for ε, then for each group.
    pub(super) fn runs(&self, state: StateId) -> impl Iterator<Item = (Label, Range<usize>)> {
        let groups = self.groups[self.groups_of(state)].iter();
        let epsilon = Some(self.epsilon_steps(state)).filter(|steps| !steps.is_empty());
        let epsilon = epsilon.map(|steps| (Label::EPSILON, steps));
        epsilon.into_iter().chain(groups.map(|group| (group.label, indices(&group.steps))))
    }

    pub(super) fn has_fallbacks(&self) -> bool {
        self.states.iter().any(|state| state.fallback.is_some())
    }
}
