//! A stored stage together with its bounds, which answers all that [`ArcIter`] can be asked.

use super::lookahead::Lookaheads;
use crate::cascade::Stage;
use crate::fst::{Arc, ArcIter, Cost, Fst, Label, LabelSet, Properties, StateId, SymbolTable};

/// Its lower bounds hold whatever the signs of its costs.
pub(crate) struct Bounded {
    pub(super) fst: Fst,
    pub(super) lookaheads: Lookaheads,
}

impl Bounded {
    pub(super) fn new(stage: &Stage, lookaheads: &Option<Lookaheads>) -> Option<Self> {
        Some(Self { fst: stage.stored()?.clone(), lookaheads: lookaheads.clone()? })
    }
}

impl ArcIter for Bounded {
    fn symbols(&self) -> &SymbolTable {
        self.fst.symbols()
    }

    fn start(&self) -> StateId {
        self.fst.start()
    }

    #[inline]
    fn final_cost(&self, state: StateId) -> Cost {
        self.fst.final_cost(state)
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        self.fst.for_each_arc(state, input, visit);
    }

    fn has_negative_costs(&self) -> bool {
        self.fst.has_negative_costs()
    }

    #[inline]
    fn lower_bound(&self, state: StateId) -> Cost {
        self.lookaheads.of(state).cost_to_go
    }

    #[inline]
    fn next_labels(&self, state: StateId) -> LabelSet {
        LabelSet(self.lookaheads.of(state).next_labels)
    }

    fn is_deterministic(&self) -> bool {
        self.fst.is(Properties::DETERMINISTIC)
    }

    #[inline]
    fn only_arc(&self, state: StateId, symbol: Label) -> Option<Arc> {
        self.fst.only_arc(state, symbol)
    }
}
