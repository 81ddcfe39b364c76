//! One level of a cascade, over the cascade's shared symbols.

use std::sync::Arc as Shared;

use crate::fst::{Arc, ArcIter, Cost, Fst, Label, StateId, SymbolTable, only_char};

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

/// A computed stage, which cannot be relabelled, behind a translation of its labels.
#[derive(Clone)]
pub(super) struct Translated {
    machine: Shared<dyn ArcIter>,
    symbols: Shared<SymbolTable>,
    /// The machine's label for each of the cascade's, and the reverse.
    inward: Vec<Label>,
    outward: Vec<Label>,
}

impl Translated {
    fn new(machine: Shared<dyn ArcIter>, symbols: &Shared<SymbolTable>) -> Self {
        let inward = translation(symbols, machine.symbols());
        let outward = translation(machine.symbols(), symbols);
        Self { machine, symbols: Shared::clone(symbols), inward, outward }
    }
}

fn translation(from: &SymbolTable, to: &SymbolTable) -> Vec<Label> {
    let translated = from.iter().map(|(label, name)| match only_char(name) {
        Some(character) => to.char_label(character),
        None => to.label(name).unwrap_or(Label::foreign(label.index())),
    });
    [Label::EPSILON, Label::RHO].into_iter().chain(translated).collect()
}

impl ArcIter for Translated {
    fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    fn start(&self) -> StateId {
        self.machine.start()
    }

    fn final_cost(&self, state: StateId) -> Cost {
        self.machine.final_cost(state)
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        let own_input = self.inward.get(input.index()).copied().unwrap_or(input);
        self.machine.for_each_arc(state, own_input, &mut |arc| {
            let output = if arc.output == own_input || arc.output == Label::RHO {
                input
            } else if let Some(&output) = self.outward.get(arc.output.index()) {
                output
            } else {
                let character = self.machine.symbols().character(arc.output);
                character.map_or(Label::EPSILON, |character| self.symbols.char_label(character))
            };
            if arc.cost.is_finite() {
                visit(Arc::new(input, output, arc.cost, arc.target));
            }
        });
    }

    fn has_negative_costs(&self) -> bool {
        self.machine.has_negative_costs()
    }
}
