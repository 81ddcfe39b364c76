//! A computed stage, which cannot be relabelled, behind a translation of its labels.

use std::sync::Arc as Shared;

use crate::fst::{Arc, ArcIter, Cost, Label, LabelMask, LabelSet, StateId, SymbolTable, only_char};

/// It has the cascade's labels, and follows the machine's φ arcs itself.
#[derive(Clone)]
pub(crate) struct Translated {
    machine: Shared<dyn ArcIter>,
    symbols: Shared<SymbolTable>,
    /// The machine's label for each of the cascade's, and the reverse.
    inward: Vec<Label>,
    outward: Vec<Label>,
    /// For each bit of the machine's sets, the cascade's labels that it stands for.
    outward_masks: Vec<LabelMask>,
}

impl Translated {
    pub(super) fn new(machine: Shared<dyn ArcIter>, symbols: &Shared<SymbolTable>) -> Self {
        let inward = translation(symbols, machine.symbols());
        let outward = translation(machine.symbols(), symbols);
        let mut outward_masks = vec![LabelMask::EMPTY; LabelMask::BITS];
        for (index, &own) in inward.iter().enumerate() {
            outward_masks[LabelMask::of(own).first().index()] |=
                LabelMask::of(Label::from_index(index));
        }
        // A symbol that no stage names is rare to both, and ρ stands for any symbol.
        outward_masks[LabelMask::RARE.first().index()] |= LabelMask::RARE;
        outward_masks[Label::RHO.index()] = LabelMask::ALL.without(LabelMask::END);
        Self { machine, symbols: Shared::clone(symbols), inward, outward, outward_masks }
    }

    /// Calls `try_state` with `state`, and then with each state down its φ arcs and the cost of
    /// getting there, until it gives something.
    #[inline]
    fn resolve<T>(
        &self,
        mut state: StateId,
        mut try_state: impl FnMut(StateId, Cost) -> Option<T>,
    ) -> Option<T> {
        // A cycle of φ arcs reads nothing. Brent's method finds it.
        let (mut detour, mut hops, mut landmark) = (Cost::ZERO, 0u64, state);
        loop {
            if let Some(found) = try_state(state, detour) {
                return Some(found);
            }
            let (next, cost) = self.machine.backoff(state).filter(|&(next, _)| next != landmark)?;
            (state, detour, hops) = (next, detour + cost, hops + 1);
            if hops.is_power_of_two() {
                landmark = state;
            }
        }
    }

    #[inline]
    fn own_label(&self, input: Label) -> Label {
        self.inward.get(input.index()).copied().unwrap_or(input)
    }

    /// One of the machine's arcs for `input` as the cascade's, unless it cannot be taken.
    #[inline]
    fn outer_arc(&self, arc: Arc, input: Label, detour: Cost) -> Option<Arc> {
        let output = if arc.output == self.own_label(input) || arc.output == Label::RHO {
            input
        } else if let Some(&output) = self.outward.get(arc.output.index()) {
            output
        } else {
            let character = self.machine.symbols().character(arc.output);
            character.map_or(Label::EPSILON, |character| self.symbols.char_label(character))
        };
        Some(Arc::new(input, output, detour + arc.cost, arc.target))
            .filter(|arc| arc.cost.is_finite())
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
        self.resolve(state, |state, detour| {
            // ε arcs are not inherited.
            let mut is_resolved = input == Label::EPSILON;
            self.machine.for_each_arc(state, self.own_label(input), &mut |arc| {
                is_resolved = true;
                self.outer_arc(arc, input, detour).into_iter().for_each(&mut *visit);
            });
            is_resolved.then_some(())
        });
    }

    fn has_negative_costs(&self) -> bool {
        self.machine.has_negative_costs()
    }

    #[inline]
    fn lower_bound(&self, state: StateId) -> Cost {
        self.machine.lower_bound(state).max(Cost::ZERO)
    }

    #[inline]
    fn next_labels(&self, state: StateId) -> LabelSet {
        match self.machine.next_labels(state) {
            LabelSet::ALL => LabelSet::ALL,
            LabelSet(own) => LabelSet(
                own.iter().fold(LabelMask::EMPTY, |all, bit| all | self.outward_masks[bit.index()]),
            ),
        }
    }

    fn is_deterministic(&self) -> bool {
        self.machine.is_deterministic()
    }

    #[inline]
    fn only_arc(&self, state: StateId, symbol: Label) -> Option<Arc> {
        let own = self.own_label(symbol);
        let (arc, detour) = self
            .resolve(state, |state, detour| Some((self.machine.only_arc(state, own)?, detour)))?;
        self.outer_arc(arc, symbol, detour)
    }
}
