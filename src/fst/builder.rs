//! Putting a machine together.

use std::sync::Arc as Shared;

use super::machine::{NO_FALLBACK, StoredState};
use super::{Arc, Cost, FlagTable, Fst, Label, LabelMask, PackedCost, Properties, StateId};
use super::{StoredArc, SymbolTable, cycles};
use crate::{Error, Result};

/// Collects states and arcs in any order, and checks them when it builds the [`Fst`].
///
/// ```
/// use phifst::fst::{Arc, Cost, FstBuilder, Label};
///
/// // Turns v into u at a cost of 0.3, and copies every other symbol.
/// let mut builder = FstBuilder::new();
/// let state = builder.add_state();
/// let (v, u) = (builder.symbol("v"), builder.symbol("u"));
/// builder.add_arc(state, Arc::new(v, u, Cost::new(0.3)?, state));
/// builder.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
/// builder.set_final(state, Cost::ZERO);
/// assert_eq!(builder.build()?.arc_count(), 2);
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FstBuilder {
    symbols: SymbolTable,
    flags: FlagTable,
    start: Option<StateId>,
    states: Vec<DraftState>,
    arcs: Vec<StoredArc>,
    /// The state that each arc leaves.
    sources: Vec<StateId>,
    closed_alphabet: Vec<Label>,
    ends_without_fallback: bool,
    /// The first misuse of a method that returns nothing; `build` reports it.
    fault: Option<Error>,
}

#[derive(Clone, Copy, Debug, Default)]
struct DraftState {
    final_cost: Option<PackedCost>,
    fallback: Option<(StateId, PackedCost)>,
}

impl FstBuilder {
    /// A builder without states.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder whose labels are those of `symbols`.
    pub fn with_symbols(symbols: SymbolTable) -> Self {
        Self { symbols, ..Self::default() }
    }

    /// A builder without states that gives labels, flags and ρ the meaning they have in `fst`.
    pub(crate) fn like(fst: &Fst) -> Self {
        Self {
            flags: FlagTable::clone(&fst.flags),
            closed_alphabet: fst.closed_alphabet.to_vec(),
            ..Self::with_symbols(SymbolTable::clone(&fst.symbols))
        }
    }

    /// The label of the symbol called `name`. The empty name is ε.
    pub fn symbol(&mut self, name: &str) -> Label {
        self.symbols.intern(name)
    }

    pub(crate) fn symbols_mut(&mut self) -> &mut SymbolTable {
        &mut self.symbols
    }

    /// The label of a flag diacritic such as `@U.CASE.NOM@`, or `None` if `name` is not one.
    /// It goes on the output side of an ε arc.
    pub(crate) fn flag(&mut self, name: &str) -> Option<Label> {
        self.flags.intern(name).map(Label::flag)
    }

    /// Keeps ρ from matching these symbols in any state, as HFST's and foma's "unknown" does.
    pub(crate) fn close_alphabet(&mut self, symbols: impl IntoIterator<Item = Label>) {
        self.closed_alphabet.extend(symbols);
    }

    /// Adds a state. The first is the start, unless [`set_start`](Self::set_start) names another.
    pub fn add_state(&mut self) -> StateId {
        self.states.push(DraftState::default());
        StateId::from_index(self.states.len() - 1)
    }

    /// Makes `state` the start.
    pub fn set_start(&mut self, state: StateId) {
        self.start = Some(state);
    }

    /// Sets the cost of ending in `state`. With [`Cost::INFINITY`] the state is not final and
    /// inherits no final cost either.
    pub fn set_final(&mut self, state: StateId, cost: Cost) {
        match self.states.get_mut(state.index()) {
            Some(draft) => draft.final_cost = Some(PackedCost::new(cost)),
            None => self.fault = Some(no_such_state(state)),
        }
    }

    /// Adds an arc that leaves `source`. An arc of infinite cost cannot be taken, but it still
    /// keeps its input from the state's ρ and φ arcs.
    pub fn add_arc(&mut self, source: StateId, arc: Arc) {
        let Arc { input, output, cost, target } = arc;
        let copies_symbol = output == Label::RHO && input != Label::EPSILON;
        let output = if copies_symbol { input } else { output };
        self.arcs.push(StoredArc { input, output, cost: PackedCost::new(cost), target });
        self.sources.push(source);
    }

    /// Gives `state` its φ arc, which is taken to read a symbol that the state has no arc for.
    /// A state has one at most.
    ///
    /// # Errors
    ///
    /// If `state` has a φ arc already.
    pub fn set_fallback(&mut self, state: StateId, target: StateId, cost: Cost) -> Result<()> {
        let draft = self.states.get_mut(state.index()).ok_or_else(|| no_such_state(state))?;
        if draft.fallback.is_some() {
            return Err(Error::invalid("a state may have only one φ arc, and this is its second"));
        }
        draft.fallback = Some((target, PackedCost::new(cost)));
        Ok(())
    }

    /// Whether a state that is not final inherits the final cost of its fallback, plus the cost
    /// of the φ arc. It does by default, as in OpenFst.
    pub fn inherit_final_costs(&mut self, inherit: bool) {
        self.ends_without_fallback = !inherit;
    }

    /// Checks and freezes the machine. A φ cycle is an error, and so is a cycle of negative cost
    /// that reads no input. A builder without states gives a machine that accepts nothing.
    ///
    /// # Errors
    ///
    /// If an arc has a state or a label that was never added, for either kind of cycle, and past
    /// 2³² states or arcs.
    pub fn build(mut self) -> Result<Fst> {
        if self.states.is_empty() {
            self.add_state();
        }
        self.check()?;
        self.resolve_final_costs()?;
        self.closed_alphabet.sort_unstable();
        self.closed_alphabet.dedup();
        let (states, arcs) = self.flatten();
        let fst = Fst {
            properties: properties(&states, &arcs),
            symbols: Shared::new(self.symbols),
            start: self.start.unwrap_or(StateId::new(0)),
            states: states.into(),
            arcs: arcs.into(),
            flags: Shared::new(self.flags),
            closed_alphabet: self.closed_alphabet.into(),
        };
        cycles::reject_negative_epsilon_cycle(&fst)?;
        Ok(fst)
    }

    fn check(&mut self) -> Result<()> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        if self.states.len().max(self.arcs.len()) >= u32::MAX as usize {
            return Err(Error::limit("a machine must have fewer than 2^32 states and arcs"));
        }
        let ends = self.arcs.iter().map(|arc| arc.target).chain(self.sources.iter().copied());
        let fallbacks = self.states.iter().filter_map(|draft| Some(draft.fallback?.0));
        let mut named = ends.chain(fallbacks).chain(self.start);
        if let Some(state) = named.find(|state| state.index() >= self.states.len()) {
            return Err(no_such_state(state));
        }
        let (label_bound, flag_count) = (self.symbols.label_bound(), self.flags.as_slice().len());
        self.arcs
            .iter()
            .try_for_each(|arc| check_labels(arc.input, arc.output, label_bound, flag_count))
    }

    fn resolve_final_costs(&mut self) -> Result<()> {
        if self.states.iter().all(|draft| draft.fallback.is_none()) {
            return Ok(());
        }
        let fallback_of = |state: StateId| Some(self.states[state.index()].fallback?.0);
        let order = cycles::fallbacks_first(self.states.len(), fallback_of)?;
        if self.ends_without_fallback {
            return Ok(());
        }
        for state in order {
            let draft = self.states[state.index()];
            if let (None, Some((fallback, cost))) = (draft.final_cost, draft.fallback) {
                let inherited = self.states[fallback.index()].final_cost;
                self.states[state.index()].final_cost =
                    inherited.map(|end| PackedCost::new(cost.get() + end.get()));
            }
        }
        Ok(())
    }

    /// Groups the arcs by state, in place if they were added that way.
    fn flatten(&mut self) -> (Vec<StoredState>, Vec<StoredArc>) {
        let record = |draft: &DraftState| {
            let (fallback, cost) =
                draft.fallback.unwrap_or((NO_FALLBACK, PackedCost::new(Cost::ZERO)));
            let final_cost = draft.final_cost.unwrap_or(PackedCost::new(Cost::INFINITY));
            StoredState {
                inputs: LabelMask::EMPTY,
                first_arc: 0,
                final_cost,
                fallback,
                fallback_cost: cost,
            }
        };
        let mut states: Vec<_> =
            self.states.iter().chain([&DraftState::default()]).map(record).collect();
        for source in &self.sources {
            states[source.index()].first_arc += 1;
        }
        let mut total = 0;
        for state in &mut states {
            total += std::mem::replace(&mut state.first_arc, total);
        }
        let mut arcs = std::mem::take(&mut self.arcs);
        if !self.sources.is_sorted() {
            let mut next_place: Vec<u32> = states.iter().map(|state| state.first_arc).collect();
            for (source, arc) in self.sources.iter().zip(arcs.clone()) {
                arcs[next_place[source.index()] as usize] = arc;
                next_place[source.index()] += 1;
            }
        }
        index_arcs(&mut states, &mut arcs);
        (states, arcs)
    }
}

/// Sorts the arcs of each state, and notes their inputs in it.
pub(super) fn index_arcs(states: &mut [StoredState], arcs: &mut [StoredArc]) {
    for index in 1..states.len() {
        let own = &mut arcs[states[index - 1].first_arc as usize..states[index].first_arc as usize];
        let rest = |arc: &StoredArc| (arc.cost.get(), arc.output, arc.target);
        own.sort_unstable_by(|a, b| a.input.cmp(&b.input).then_with(|| rest(a).cmp(&rest(b))));
        states[index - 1].inputs = own.iter().map(|arc| arc.input).collect();
    }
}

fn no_such_state(state: StateId) -> Error {
    Error::invalid(format!("state {} was never added to the machine", state.number()))
}

#[inline]
pub(super) fn check_labels(
    input: Label,
    output: Label,
    label_bound: usize,
    flag_count: usize,
) -> Result<()> {
    let reads_nothing = input == Label::EPSILON;
    if reads_nothing && output == Label::RHO {
        return Err(Error::invalid("an arc that reads ε has no symbol for its output ρ to copy"));
    }
    let is_flag = || reads_nothing && output.as_flag().is_some_and(|flag| flag < flag_count);
    if input.index() < label_bound && (output.index() < label_bound || is_flag()) {
        Ok(())
    } else {
        Err(Error::invalid("an arc has a label that is not in the machine's symbol table"))
    }
}

fn properties(states: &[StoredState], arcs: &[StoredArc]) -> Properties {
    let any_input = |label| states.iter().any(|state| state.inputs.may_contain(label));
    let has_twin_arcs = states.windows(2).any(|pair| {
        let own = &arcs[pair[0].first_arc as usize..pair[1].first_arc as usize];
        own.windows(2).any(|twins| twins[0].input == twins[1].input)
    });
    let state_costs = states.iter().flat_map(|state| [state.final_cost, state.fallback_cost]);
    let mut costs = arcs.iter().map(|arc| arc.cost).chain(state_costs);
    let facts = [
        (Properties::DETERMINISTIC, !has_twin_arcs && !any_input(Label::EPSILON)),
        (Properties::ACCEPTOR, arcs.iter().all(|arc| arc.input == arc.output)),
        (Properties::HAS_EPSILON, any_input(Label::EPSILON)),
        (Properties::HAS_RHO, any_input(Label::RHO)),
        (Properties::HAS_FALLBACK, states.iter().any(|state| state.fallback != NO_FALLBACK)),
        (Properties::HAS_NEGATIVE, costs.any(|cost| cost.get() < Cost::ZERO)),
    ];
    Properties(facts.iter().filter(|(_, holds)| *holds).map(|(property, _)| property.0).sum())
}
