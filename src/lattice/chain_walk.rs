//! The groups that a state inherits through its φ arcs.

use super::forest::Forest;
use super::shape::Shape;
use crate::fst::StateId;

/// Scratch memory for walking down a chain and meeting each symbol only where it is first read.
#[derive(Clone, Debug, Default)]
pub(super) struct ChainWalk {
    met: Vec<bool>,
}

impl ChainWalk {
    /// Begins a walk down from `state`.
    pub(super) fn begin(&mut self, forest: &Forest, state: StateId) {
        self.met.clear();
        self.met.resize(forest.nodes[state.index()].width as usize, false);
    }

    /// The groups of `holder`, the next state of the chain, that no earlier state hides.
    pub(super) fn unhidden(
        &mut self,
        shape: &Shape,
        holder: StateId,
    ) -> impl Iterator<Item = usize> {
        let overrides = &shape.forest().overrides;
        shape.groups_of(holder).filter(move |&group| {
            !std::mem::replace(&mut self.met[overrides[group].column as usize], true)
        })
    }
}
