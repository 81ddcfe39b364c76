//! One level of a cascade, over the cascade's shared symbols.

use std::sync::Arc as Shared;

use super::translated::Translated;
use crate::fst::{ArcIter, Cost, Fst, Properties, StateId, SymbolTable};

/// A machine as it is handed to a cascade, still over its own symbols.
#[derive(Clone)]
pub(crate) enum Source {
    Stored(Fst),
    Computed(Shared<dyn ArcIter>),
}

impl Source {
    pub(crate) fn symbols(&self) -> &SymbolTable {
        match self {
            Self::Stored(fst) => fst.symbols(),
            Self::Computed(machine) => machine.symbols(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Stage {
    pub(crate) name: String,
    pub(super) machine: Machine,
}

#[derive(Clone)]
pub(super) enum Machine {
    Stored(Fst),
    Computed(Translated),
}

impl Stage {
    pub(super) fn new(name: String, source: Source, symbols: &Shared<SymbolTable>) -> Self {
        let machine = match source {
            Source::Stored(fst) => Machine::Stored(fst.relabelled(symbols)),
            Source::Computed(machine) => Machine::Computed(Translated::new(machine, symbols)),
        };
        Self { name, machine }
    }

    /// The stage's machine, unless it is computed.
    #[inline]
    pub(crate) fn stored(&self) -> Option<&Fst> {
        match &self.machine {
            Machine::Stored(fst) => Some(fst),
            Machine::Computed(_) => None,
        }
    }

    /// The stage's machine, if it is computed.
    #[inline]
    pub(crate) fn computed(&self) -> Option<&Translated> {
        match &self.machine {
            Machine::Stored(_) => None,
            Machine::Computed(machine) => Some(machine),
        }
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        match &self.machine {
            Machine::Stored(fst) => fst.is(Properties::DETERMINISTIC),
            Machine::Computed(machine) => machine.is_deterministic(),
        }
    }

    /// The stage behind the trait, over the cascade's symbols.
    pub(crate) fn arc_iter(&self) -> &dyn ArcIter {
        match &self.machine {
            Machine::Stored(fst) => fst,
            Machine::Computed(machine) => machine,
        }
    }

    #[inline]
    pub(crate) fn final_cost(&self, state: StateId) -> Cost {
        match &self.machine {
            Machine::Stored(fst) => fst.final_cost(state),
            Machine::Computed(machine) => machine.final_cost(state),
        }
    }
}
