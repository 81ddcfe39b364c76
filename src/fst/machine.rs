//! The immutable, stored machine.

use std::fmt;
use std::ops::Range;
use std::sync::Arc as Shared;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::{Arc, ArcIter, Cost, Flag, FlagTable, Label, LabelMask, PackedCost};
use super::{StateId, SymbolTable};
use crate::storage::{Table, prefetch};

/// A weighted finite-state transducer with ε, ρ and φ arcs, in flat arrays.
///
/// Make one with [`FstBuilder`](super::FstBuilder). Cloning shares the arrays.
#[derive(Clone)]
pub struct Fst {
    pub(super) symbols: Shared<SymbolTable>,
    pub(super) start: StateId,
    /// One record more than there are states: the last only ends the arcs of the one before.
    pub(super) states: Table<StoredState>,
    /// Grouped by state, then sorted by input label, then by cost.
    pub(super) arcs: Table<StoredArc>,
    pub(super) flags: Shared<FlagTable>,
    /// Sorted. Symbols that ρ never matches, in any state.
    pub(super) closed_alphabet: Table<Label>,
    pub(super) properties: Properties,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct StoredState {
    /// The input labels of the state's own arcs.
    pub(super) inputs: LabelMask,
    pub(super) first_arc: u32,
    pub(super) final_cost: PackedCost,
    /// `NO_FALLBACK` for a state without a φ arc.
    pub(super) fallback: StateId,
    pub(super) fallback_cost: PackedCost,
}

pub(super) const NO_FALLBACK: StateId = StateId::new(u32::MAX);

/// An [`Arc`] in 16 bytes. A flag diacritic is stored as the output of an ε arc.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(crate) struct StoredArc {
    pub(crate) input: Label,
    pub(crate) output: Label,
    pub(crate) cost: PackedCost,
    pub(crate) target: StateId,
}

impl StoredArc {
    #[inline]
    pub(crate) fn unpack(&self) -> Arc {
        Arc::new(self.input, self.output, self.cost.get(), self.target)
    }
}

/// Facts about a whole machine, from which fast paths are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub(crate) struct Properties(pub(super) u32);

impl Properties {
    /// No ε arcs, and no state with two arcs for one input.
    pub(crate) const DETERMINISTIC: Self = Self(1);
    /// Every arc writes what it reads.
    pub(crate) const ACCEPTOR: Self = Self(1 << 1);
    pub(crate) const HAS_EPSILON: Self = Self(1 << 2);
    pub(crate) const HAS_RHO: Self = Self(1 << 3);
    pub(crate) const HAS_FALLBACK: Self = Self(1 << 4);
    /// Some arc, φ arc or final cost is below zero.
    pub(crate) const HAS_NEGATIVE: Self = Self(1 << 5);
    /// See [`Fst::compact`].
    pub(crate) const COMPACT: Self = Self(1 << 6);
}

impl Fst {
    /// The number of states. They are numbered from 0.
    pub fn state_count(&self) -> usize {
        self.states.len() - 1
    }

    /// The number of arcs, not counting φ arcs.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// All states, in order.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        (0..self.state_count()).map(StateId::from_index)
    }

    /// The state's own arcs, ε and ρ arcs included, without its φ arc.
    ///
    /// # Panics
    ///
    /// If `state` is not a state of this machine, as do the other methods that take one.
    pub fn arcs(&self, state: StateId) -> impl ExactSizeIterator<Item = Arc> + Clone {
        self.stored_arcs(state).iter().map(StoredArc::unpack)
    }

    /// The target and the cost of the state's φ arc.
    #[inline]
    pub fn fallback(&self, state: StateId) -> Option<(StateId, Cost)> {
        let record = &self.states[state.index()];
        (record.fallback != NO_FALLBACK).then(|| (record.fallback, record.fallback_cost.get()))
    }

    /// The state, its fallback, that one's fallback, and so on.
    pub(crate) fn fallback_chain(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(state), |&state| Some(self.fallback(state)?.0))
    }

    /// The inputs of the arcs of all those states, ε and ρ included, sorted and distinct.
    pub(crate) fn inputs_down_the_chain(&self, state: StateId) -> Vec<Label> {
        let arcs = self.fallback_chain(state).flat_map(|holder| self.stored_arcs(holder));
        let mut inputs: Vec<_> = arcs.map(|arc| arc.input).collect();
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    #[inline]
    pub(crate) fn is(&self, property: Properties) -> bool {
        self.properties.0 & property.0 != 0
    }

    #[inline]
    pub(crate) fn stored_arcs(&self, state: StateId) -> &[StoredArc] {
        let (first, end) = (&self.states[state.index()], &self.states[state.index() + 1]);
        &self.arcs[first.first_arc as usize..end.first_arc as usize]
    }

    /// The arcs of all states.
    pub(crate) fn all_arcs(&self) -> &[StoredArc] {
        &self.arcs
    }

    /// The input labels of the state's own arcs, ε and ρ included.
    #[inline]
    pub(crate) fn inputs(&self, state: StateId) -> LabelMask {
        self.states[state.index()].inputs
    }

    /// The state's own arcs whose input is exactly `input`, cheapest first.
    #[inline]
    pub(crate) fn own_arcs(&self, state: StateId, input: Label) -> &[StoredArc] {
        let arcs = self.arcs_from(state, input).map_or(&[][..], |range| &self.arcs[range]);
        &arcs[..arcs.iter().take_while(|arc| arc.input == input).count()]
    }

    /// Where the first of those is among [`all_arcs`](Self::all_arcs), up to the state's last arc.
    /// This spares counting them, for a caller that takes only the cheapest few.
    #[inline]
    pub(crate) fn arcs_from(&self, state: StateId, input: Label) -> Option<Range<usize>> {
        let record = &self.states[state.index()];
        if !record.inputs.may_contain(input) {
            return None;
        }
        // Each earlier bit of the mask stands for at least one arc, and most often for just one.
        let mut first = record.first_arc as usize + record.inputs.rank(input);
        let end = self.states[state.index() + 1].first_arc as usize;
        let mut arcs = self.arcs.get(first..end)?;
        if arcs.first()?.input != input {
            let skipped = arcs.partition_point(|arc| arc.input < input);
            (first, arcs) = (first + skipped, &arcs[skipped..]);
        }
        (arcs.first()?.input == input).then_some(first..end)
    }

    /// The state's only arc, if a path has no choice but to take it and it is no ρ arc.
    #[inline]
    pub(crate) fn forced_arc(&self, state: StateId) -> Option<&StoredArc> {
        let has_no_choice = !self.final_cost(state).is_finite() && self.fallback(state).is_none();
        match self.stored_arcs(state) {
            [arc] if has_no_choice && arc.input != Label::RHO => Some(arc),
            _ => None,
        }
    }

    /// Whether ρ arcs may read `symbol` in a state that has no arc of its own for it.
    #[inline]
    pub(crate) fn rho_reads(&self, symbol: Label) -> bool {
        self.closed_alphabet.binary_search(&symbol).is_err()
    }

    /// The symbols that ρ never matches.
    pub(crate) fn closed_alphabet(&self) -> &[Label] {
        &self.closed_alphabet
    }

    /// The arcs that read `symbol` (not ε) from `state`, and the cost of the φ arcs on the way to
    /// them. They may be ρ arcs.
    #[inline]
    pub(crate) fn resolve(&self, state: StateId, symbol: Label) -> (Cost, &[StoredArc]) {
        let own = |state, input| Some(self.own_arcs(state, input)).filter(|arcs| !arcs.is_empty());
        self.resolve_by(state, symbol, own).unwrap_or_default()
    }

    /// The same for whatever stands for a state's `own` arcs with one input, if it has any.
    #[inline]
    pub(crate) fn resolve_by<T>(
        &self,
        mut state: StateId,
        symbol: Label,
        own: impl Fn(StateId, Label) -> Option<T>,
    ) -> Option<(Cost, T)> {
        let mut detour = Cost::ZERO;
        loop {
            let others = || {
                let applies = self.inputs(state).may_contain(Label::RHO) && self.rho_reads(symbol);
                applies.then(|| own(state, Label::RHO))?
            };
            if let Some(found) = own(state, symbol).or_else(others) {
                return Some((detour, found));
            }
            let (fallback, cost) = self.fallback(state)?;
            (state, detour) = (fallback, detour + cost);
        }
    }

    /// The passable arcs for `input`, which may be ε, with φ and ρ resolved. The output of an ε arc
    /// may be a flag diacritic.
    #[inline]
    pub(crate) fn matching_arcs(&self, state: StateId, input: Label) -> impl Iterator<Item = Arc> {
        let (detour, arcs) = if input == Label::EPSILON {
            (Cost::ZERO, self.own_arcs(state, input))
        } else {
            self.resolve(state, input)
        };
        let resolved = arcs.iter().map(move |arc| {
            let output = if arc.output == Label::RHO { input } else { arc.output };
            Arc::new(input, output, detour + arc.cost.get(), arc.target)
        });
        resolved.filter(|arc| arc.cost.is_finite())
    }

    /// [`matching_arcs`](Self::matching_arcs) for a symbol and a deterministic machine, where the
    /// mask alone finds the arc for all but rare symbols.
    #[inline]
    pub(crate) fn only_arc(&self, mut state: StateId, symbol: Label) -> Option<Arc> {
        let (mut record, mut detour) = (&self.states[state.index()], Cost::ZERO);
        let is_rare = LabelMask::RARE.may_contain(symbol);
        loop {
            if record.inputs.may_contain(symbol) && !is_rare {
                let arc = self.arcs.get(record.first_arc as usize + record.inputs.rank(symbol))?;
                let cost = detour + arc.cost.get();
                return cost.is_finite().then(|| Arc::new(symbol, arc.output, cost, arc.target));
            } else if is_rare || record.inputs.may_contain(Label::RHO) {
                let arc = self.matching_arcs(state, symbol).next()?;
                return Some(Arc { cost: detour + arc.cost, ..arc })
                    .filter(|arc| arc.cost.is_finite());
            }
            detour += record.fallback_cost.get();
            state = record.fallback;
            record = self.states.get(state.index())?;
        }
    }

    /// Asks for the record of a state that will be read later.
    #[inline]
    pub(crate) fn prefetch_state(&self, state: StateId) {
        prefetch(&self.states, state.index());
    }

    /// Reads that record, and asks for what it points to.
    #[inline]
    pub(crate) fn prefetch_arcs(&self, state: StateId) {
        let record = &self.states[state.index()];
        prefetch(&self.arcs, record.first_arc as usize);
        prefetch(&self.states, record.fallback.index());
    }

    /// The length of an array that is indexed by the features of the machine's flags.
    pub(crate) fn feature_bound(&self) -> usize {
        self.flags.feature_bound()
    }

    /// The machine's flag diacritics, indexed by [`Label::as_flag`].
    #[inline]
    pub(crate) fn flags(&self) -> &[Flag] {
        self.flags.as_slice()
    }
}

impl ArcIter for Fst {
    fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    fn start(&self) -> StateId {
        self.start
    }

    /// What a state inherits through its φ arc is included.
    #[inline]
    fn final_cost(&self, state: StateId) -> Cost {
        self.states[state.index()].final_cost.get()
    }

    /// A flag diacritic appears as the output of an ε arc, with a label that has no name. Only a
    /// cascade that holds the machine as a stored stage evaluates it.
    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        self.matching_arcs(state, input).for_each(visit);
    }

    fn has_negative_costs(&self) -> bool {
        self.is(Properties::HAS_NEGATIVE)
    }
}

impl fmt::Debug for Fst {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fst({} states, {} arcs)", self.state_count(), self.arc_count())
    }
}
