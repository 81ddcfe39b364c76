//! A stored stage together with its bounds, which answers all that [`ArcIter`] can be asked.

use super::outlook::Outlooks;
use crate::cascade::Stage;
use crate::fst::{Arc, ArcIter, Cost, Fst, Label, LabelSet, Properties, StateId, SymbolTable};

/// Its lower bounds hold whatever the signs of its costs.
pub(crate) struct Bounded {
    pub(super) fst: Fst,
    pub(super) outlooks: Outlooks,
}

impl Bounded {
    pub(super) fn new(stage: &Stage, outlooks: &Option<Outlooks>) -> Option<Self> {
        Some(Self { fst: stage.stored()?.clone(), outlooks: outlooks.clone()? })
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
        self.outlooks.of(state).cost_to_go
    }

    #[inline]
    fn next_labels(&self, state: StateId) -> LabelSet {
        LabelSet(self.outlooks.of(state).next_labels)
    }

    fn is_deterministic(&self) -> bool {
        self.fst.is(Properties::DETERMINISTIC)
    }

    #[inline]
    fn only_arc(&self, state: StateId, symbol: Label) -> Option<Arc> {
        self.fst.only_arc(state, symbol)
    }
}
