//! Putting a lattice together.

use std::sync::Arc as Shared;

use super::shape::Shape;
use super::topology::{Group, StateRecord, Step, Topology};
use super::{ArcId, Lattice};
use crate::fst::{Label, StateId, fallbacks_first};
use crate::{Error, Result};

/// Collects states and arcs in any order, and checks them when it builds the [`Lattice`].
///
/// ```
/// use phifst::fst::SymbolTable;
/// use phifst::lattice::{Algorithm, LatticeBuilder};
/// use phifst::semiring::Real;
///
/// let mut symbols = SymbolTable::new();
/// let (a, b) = (symbols.intern("a"), symbols.intern("b"));
/// let mut builder = LatticeBuilder::new();
/// let [start, backoff, end] = [(); 3].map(|()| builder.add_state());
/// builder.add_arc(start, a, Real(0.5), end);
/// builder.set_fallback(start, backoff, Real(0.5));
/// builder.add_arc(backoff, a, Real(0.75), end); // hidden by the start's own arc
/// builder.add_arc(backoff, b, Real(0.25), end);
/// builder.set_final(end, Real(1.0));
/// assert_eq!(builder.build()?.pathsum(Algorithm::Auto)?, Real(0.5 + 0.5 * 0.25));
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LatticeBuilder<W> {
    state_count: usize,
    start: StateId,
    entries: Vec<PendingArc>,
    weights: Vec<W>,
    finals: Vec<(StateId, W)>,
    fallbacks: Vec<(StateId, StateId, W)>,
    alphabet: Option<Vec<Label>>,
}

/// An arc, or without one a blocked symbol.
#[derive(Clone, Copy, Debug)]
struct PendingArc {
    source: StateId,
    label: Label,
    arc: Option<(ArcId, StateId)>,
}

impl<W> Default for LatticeBuilder<W> {
    fn default() -> Self {
        Self {
            state_count: 0,
            start: StateId::new(0),
            entries: Vec::new(),
            weights: Vec::new(),
            finals: Vec::new(),
            fallbacks: Vec::new(),
            alphabet: None,
        }
    }
}

impl<W> LatticeBuilder<W> {
    /// A builder without states.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a state. The first is the start, unless [`set_start`](Self::set_start) names another.
    pub fn add_state(&mut self) -> StateId {
        self.state_count += 1;
        StateId::from_index(self.state_count - 1)
    }

    /// Makes `state` the start.
    pub fn set_start(&mut self, state: StateId) {
        self.start = state;
    }

    /// Sets the weight of ending in `state`.
    pub fn set_final(&mut self, state: StateId, weight: W) {
        self.finals.push((state, weight));
    }

    /// Adds an arc that reads a symbol, ε or ρ. A ρ arc reads each symbol of the
    /// [alphabet](Self::set_alphabet) that its state neither has an arc for nor blocks.
    #[inline]
    pub fn add_arc(&mut self, source: StateId, label: Label, weight: W, target: StateId) -> ArcId {
        let id = ArcId(self.weights.len() as u32);
        self.entries.push(PendingArc { source, label, arc: Some((id, target)) });
        self.weights.push(weight);
        id
    }

    /// Keeps `symbol` from the ρ and φ arcs of `state`, as an arc that leads nowhere would.
    pub fn block(&mut self, state: StateId, symbol: Label) {
        self.entries.push(PendingArc { source: state, label: symbol, arc: None });
    }

    /// Gives `state` its φ arc. A state has one at most.
    pub fn set_fallback(&mut self, state: StateId, target: StateId, weight: W) {
        self.fallbacks.push((state, target, weight));
    }

    /// Names the symbols that ρ arcs can read. A state with a ρ arc takes time for each of them.
    pub fn set_alphabet(&mut self, symbols: impl IntoIterator<Item = Label>) {
        let mut symbols: Vec<_> = symbols.into_iter().filter(|&label| label > Label::RHO).collect();
        symbols.sort_unstable();
        symbols.dedup();
        self.alphabet = Some(symbols);
    }

    /// Checks and freezes the lattice. A builder without states
    /// gives a lattice without paths.
    ///
    /// # Errors
    ///
    /// If a state was never added or has two φ arcs, if φ arcs form a cycle, or if ρ arcs have no
    /// alphabet.
    pub fn build(mut self) -> Result<Lattice<W>> {
        self.state_count = self.state_count.max(1);
        self.check_states()?;
        let mut shape = self.flatten()?;
        let nothing = || std::iter::repeat_with(|| None).take(self.state_count).collect::<Vec<_>>();
        let (mut final_weights, mut fallback_weights) = (nothing(), nothing());
        for (state, weight) in self.finals {
            final_weights[state.index()] = Some(weight);
        }
        let has_fallbacks = !self.fallbacks.is_empty();
        for (state, target, weight) in self.fallbacks {
            if shape.states[state.index()].fallback.replace(target).is_some() {
                return Err(Error::invalid(format!("state {} has two φ arcs", state.number())));
            }
            fallback_weights[state.index()] = Some(weight);
        }
        if has_fallbacks {
            fallbacks_first(self.state_count, |state| shape.fallback(state))?;
        }
        let (shape, start, weights) = (Shared::new(Shape::new(shape)), self.start, self.weights);
        Ok(Lattice { shape, start, weights, final_weights, fallback_weights })
    }

    fn check_states(&self) -> Result<()> {
        let of_entries = self
            .entries
            .iter()
            .map(|entry| entry.arc.map_or(entry.source, |(_, target)| target.max(entry.source)));
        let of_finals = self.finals.iter().map(|(state, _)| *state);
        let of_fallbacks = self.fallbacks.iter().map(|(state, target, _)| *state.max(target));
        let highest = of_entries.chain(of_finals).chain(of_fallbacks).fold(self.start, Ord::max);
        if highest.index() >= self.state_count {
            let number = highest.number();
            return Err(Error::invalid(format!("state {number} was never added to the lattice")));
        }
        Ok(())
    }

    fn flatten(&mut self) -> Result<Topology> {
        let mut entries = std::mem::take(&mut self.entries);
        entries.sort_by_key(|entry| (entry.source, entry.label));
        let mut shape = Topology::default();
        shape.states.reserve(self.state_count);
        shape.steps.reserve(entries.len());
        let mut rest = entries.as_slice();
        for state in (0..self.state_count).map(StateId::from_index) {
            let own;
            (own, rest) =
                rest.split_at(rest.iter().take_while(|entry| entry.source == state).count());
            if own.iter().any(|entry| entry.label == Label::RHO) {
                push_state(&mut shape, &self.with_rho_spelled_out(own)?);
            } else {
                push_state(&mut shape, own);
            }
            if shape.steps.len().max(shape.groups.len()).max(state.index()) >= u32::MAX as usize {
                return Err(Error::limit("a lattice must have fewer than 2^32 states and arcs"));
            }
        }
        Ok(shape)
    }

    fn with_rho_spelled_out(&self, own: &[PendingArc]) -> Result<Vec<PendingArc>> {
        let missing = || Error::invalid("a lattice with ρ arcs needs an alphabet for them to read");
        let alphabet = self.alphabet.as_deref().ok_or_else(missing)?;
        let (rho, mut entries): (Vec<PendingArc>, Vec<PendingArc>) =
            own.iter().partition(|entry| entry.label == Label::RHO);
        for &label in alphabet {
            if own.binary_search_by_key(&label, |entry| entry.label).is_err() {
                entries.extend(rho.iter().map(|&entry| PendingArc { label, ..entry }));
            }
        }
        entries.sort_by_key(|entry| entry.label);
        Ok(entries)
    }
}

/// Appends a state whose `entries` are sorted by label.
fn push_state(shape: &mut Topology, entries: &[PendingArc]) {
    let (first_step, first_group) = (shape.steps.len() as u32, shape.groups.len() as u32);
    let mut epsilon_steps = first_step..first_step;
    for run in entries.chunk_by(|left, right| left.label == right.label) {
        let first = shape.steps.len() as u32;
        let arcs = run.iter().filter_map(|entry| entry.arc);
        shape.steps.extend(arcs.map(|(arc, target)| Step { arc, target }));
        let steps = first..shape.steps.len() as u32;
        match run[0].label {
            Label::EPSILON => epsilon_steps = steps,
            label => shape.groups.push(Group { label, steps }),
        }
    }
    let groups = first_group..shape.groups.len() as u32;
    shape.states.push(StateRecord { epsilon_steps, groups, fallback: None });
}
