//! What all writers of machines share: a machine as other tools number and name its parts.

use super::assembler::{IDENTITY, PHI, RHO, UNKNOWN, reads_as_itself};
use super::text::quoted;
use crate::fst::{Arc, ArcIter, Cost, Fst, Label, Properties, StateId};
use crate::{Error, Result};

/// A machine whose start is state 0 and whose labels are numbered without gaps, with ε as 0.
/// φ, ρ and flag diacritics are symbols like any other.
pub(crate) struct Listing {
    /// By number. The name of ε is empty.
    pub(super) names: Vec<String>,
    pub(super) states: Vec<ListedState>,
    has_failure_arcs: bool,
}

pub(super) struct ListedState {
    /// `None` for a state that is not final, unless a reader would make it inherit a cost.
    pub(super) final_cost: Option<Cost>,
    pub(super) arcs: Vec<ListedArc>,
}

#[derive(Clone, Copy)]
pub(super) struct ListedArc {
    pub(super) input: usize,
    pub(super) output: usize,
    pub(super) cost: Cost,
    pub(super) target: usize,
}

impl Listing {
    /// The listing of `fst`, which reads back as the same machine.
    pub(crate) fn new(fst: &Fst) -> Result<Self> {
        let alphabet = fst.alphabet();
        // Without any symbols, "any other in this state" is "any outside the alphabet".
        let is_bare = alphabet.is_empty() && !fst.is(Properties::HAS_FALLBACK);
        let is_closed =
            fst.is(Properties::HAS_RHO) && (is_bare || !fst.closed_alphabet().is_empty());
        if is_closed && alphabet.iter().any(|&label| fst.rho_reads(label)) {
            // No format has a name for a ρ that passes over only some of the alphabet.
            return Self::new(&fst.spelled_out()?);
        }
        let mut numbers = Numbers::new(fst, &alphabet, is_closed)?;
        let mut states: Vec<_> = fst.states().map(|state| numbers.state(state)).collect();
        states.swap(0, fst.start().index());
        if is_closed || fst.symbols().label(UNKNOWN).is_some() {
            states.extend(unused_symbols(&states, alphabet.len()));
        }
        let has_failure_arcs =
            fst.is(Properties::HAS_FALLBACK) || (fst.is(Properties::HAS_RHO) && !is_closed);
        Ok(Self { names: numbers.names, states, has_failure_arcs })
    }

    /// Whether it has `<phi>` or `<rho>`, which other tools take for ordinary symbols.
    pub(crate) fn has_failure_arcs(&self) -> bool {
        self.has_failure_arcs
    }

    /// Whether some state must not inherit the final cost of its fallback.
    pub(crate) fn blocks_inheritance(&self) -> bool {
        self.states.iter().any(|state| state.final_cost == Some(Cost::INFINITY))
    }
}

/// An unreachable state that names the symbols which are on no arc, and so keeps them from
/// counting as unknown.
fn unused_symbols(states: &[ListedState], alphabet_size: usize) -> Option<ListedState> {
    let mut is_used = vec![false; alphabet_size + 1];
    for label in states.iter().flat_map(|state| &state.arcs).flat_map(|arc| [arc.input, arc.output])
    {
        if let Some(is_used) = is_used.get_mut(label) {
            *is_used = true;
        }
    }
    let arc = |input| ListedArc { input, output: input, cost: Cost::ZERO, target: states.len() };
    let arcs: Vec<_> = (1..=alphabet_size).filter(|&label| !is_used[label]).map(arc).collect();
    (!arcs.is_empty()).then_some(ListedState { final_cost: None, arcs })
}

/// The alphabet comes first; the special symbols get their numbers as they occur.
struct Numbers<'a> {
    fst: &'a Fst,
    is_closed: bool,
    names: Vec<String>,
    /// Indexed by label; 0 outside the alphabet.
    of_symbol: Vec<usize>,
    of_special: hashbrown::HashMap<&'a str, usize>,
}

impl<'a> Numbers<'a> {
    fn new(fst: &'a Fst, alphabet: &[Label], is_closed: bool) -> Result<Self> {
        let mut names = vec![String::new()];
        let mut of_symbol = vec![0; fst.symbols().label_bound()];
        for &label in alphabet {
            let name = fst.symbols().name(label).unwrap_or_default();
            if !reads_as_itself(name) {
                return Err(Error::invalid(format!(
                    "the symbol {} cannot be written, since that spelling has a special meaning",
                    quoted(name)
                )));
            }
            of_symbol[label.index()] = names.len();
            names.push(name.to_owned());
        }
        Ok(Self { fst, is_closed, names, of_symbol, of_special: Default::default() })
    }

    fn state(&mut self, state: StateId) -> ListedState {
        let fst = self.fst;
        let mut arcs: Vec<_> = fst.arcs(state).map(|arc| self.arc(arc)).collect();
        let mut would_inherit = false;
        if let Some((fallback, cost)) = fst.fallback(state) {
            let phi = self.special(PHI);
            arcs.push(ListedArc { input: phi, output: phi, cost, target: self.position(fallback) });
            would_inherit = fst.final_cost(fallback).is_finite();
        }
        let final_cost = Some(fst.final_cost(state)).filter(|end| end.is_finite() || would_inherit);
        ListedState { final_cost, arcs }
    }

    fn arc(&mut self, arc: Arc) -> ListedArc {
        let (input, output) = if let Some(flag) = arc.output.as_flag() {
            let flag = self.special(&self.fst.flags()[flag].name);
            (flag, flag)
        } else if arc.output == Label::RHO {
            let copy = self.special(if self.is_closed { IDENTITY } else { RHO });
            (copy, copy)
        } else {
            (self.label(arc.input), self.label(arc.output))
        };
        ListedArc { input, output, cost: arc.cost, target: self.position(arc.target) }
    }

    fn label(&mut self, label: Label) -> usize {
        match self.of_symbol[label.index()] {
            0 if label == Label::RHO && !self.is_closed => self.special(RHO),
            0 if label != Label::EPSILON => self.special(UNKNOWN),
            number => number,
        }
    }

    fn special(&mut self, name: &'a str) -> usize {
        *self.of_special.entry(name).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    /// The start and state 0 change places.
    fn position(&self, state: StateId) -> usize {
        match (state.index(), self.fst.start().index()) {
            (0, start) => start,
            (index, start) if index == start => 0,
            (index, _) => index,
        }
    }
}
