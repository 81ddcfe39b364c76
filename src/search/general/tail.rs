//! The stages after the word graph, stepped on demand.

use crate::Result;
use crate::fst::{Cost, Label, LabelMask};
use crate::search::lookahead::Lookahead;

/// Where all stages of the tail stand. Only the tail that issued it can read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TailState(pub(in crate::search) u64);

/// One move of the tail.
#[derive(Clone, Copy)]
pub(crate) struct TailStep {
    pub(crate) state: TailState,
    /// The cost to go of all stages, and the labels that may be fed next.
    pub(crate) lookahead: Lookahead,
    pub(crate) output: Label,
    pub(crate) cost: Cost,
}

pub(crate) trait Tail {
    /// A free step to the start.
    fn start(&mut self) -> TailStep;

    fn final_cost(&mut self, state: TailState) -> Cost;

    /// Visits the moves that read `input`, or for ε those that begin with an ε arc in any stage.
    /// It may leave out moves after which none of `wanted` can be read.
    fn moves(
        &mut self,
        state: TailState,
        input: Label,
        wanted: LabelMask,
        visit: impl FnMut(TailStep),
    );

    /// A hint that moves from `state` are about to be asked for.
    fn prefetch(&self, _: TailState) {}

    /// What its moves have taken, where one step can take much: see [`crate::cascade::Product::work`].
    fn work(&self) -> u64 {
        0
    }

    /// Fails if a stage has misbehaved, or moves were left out.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}
