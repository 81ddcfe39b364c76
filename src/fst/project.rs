//! Inversion and projection, and the spelling out of φ and ρ that they need.
//!
//! φ and ρ are defined by what a state reads, so they cannot change sides. A machine that is
//! spelled out has no φ arcs, and its ρ arcs mean the same in every state: any symbol outside the
//! alphabet. On the output side that is [`Fst::UNKNOWN_OUTPUT`].

use super::{Arc, ArcIter, Fst, FstBuilder, Label, Properties, StateId};
use crate::{Error, Result};

/// The most arcs that spelling out may add to a machine.
const MAX_ADDED_ARCS: usize = 8_000_000;

/// One side of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// What it reads.
    Input,
    /// What it writes.
    Output,
}

impl Fst {
    /// The output that stands for any symbol outside a closed alphabet, as HFST spells it.
    pub(crate) const UNKNOWN_OUTPUT: &str = "@_UNKNOWN_SYMBOL_@";

    /// The machine that reads what this one writes, and writes what it reads.
    ///
    /// The φ arcs of a transducer are replaced by the arcs that they stand for. Where a ρ arc does
    /// not copy its symbol, the inverse writes `@_UNKNOWN_SYMBOL_@` for all symbols that the
    /// machine does not name.
    ///
    /// # Errors
    ///
    /// If spelling out what its arcs stand for passes the limit on arcs. Also if the result has a
    /// cycle of negative cost that reads nothing.
    pub fn inverted(&self) -> Result<Self> {
        if self.all_arcs().iter().all(|arc| arc.input == arc.output || is_flag(arc.output)) {
            return Ok(self.clone());
        }
        let plain = self.spelled_out()?;
        let mut builder = FstBuilder::like(&plain);
        let known = plain.symbols().label(Self::UNKNOWN_OUTPUT);
        let drops_unknown = |arc: &Arc| arc.input == Label::RHO && arc.output != Label::RHO;
        let needs_unknown = plain.all_arcs().iter().any(|arc| drops_unknown(&arc.unpack()));
        let unknown = known.or_else(|| needs_unknown.then(|| builder.symbol(Self::UNKNOWN_OUTPUT)));
        let swap = |label| match unknown {
            Some(unknown) if label == unknown => Label::RHO,
            Some(unknown) if label == Label::RHO => unknown,
            _ => label,
        };
        if known.is_some() {
            builder.close_alphabet(plain.alphabet());
        }
        plain.with_arcs(builder, |builder, state| {
            for mut arc in plain.arcs(state) {
                if arc.input != arc.output && !is_flag(arc.output) {
                    (arc.input, arc.output) = (swap(arc.output), swap(arc.input));
                }
                builder.add_arc(state, arc);
            }
            Ok(())
        })
    }

    /// The acceptor of the strings on one side, at the same costs. Flag diacritics stay in force,
    /// so the input side of an analyser is the lexicon of its word forms.
    ///
    /// # Errors
    ///
    /// As [`inverted`](Self::inverted).
    pub fn projected(&self, side: Side) -> Result<Self> {
        if side == Side::Output {
            return self.inverted()?.projected(Side::Input);
        }
        self.with_arcs(FstBuilder::like(self), |builder, state| {
            for arc in self.arcs(state) {
                let output = if is_flag(arc.output) { arc.output } else { arc.input };
                builder.add_arc(state, Arc { output, ..arc });
            }
            self.copy_fallback(builder, state)
        })
    }

    /// The same relation without φ arcs, in which ρ reads only what is outside the alphabet.
    pub(crate) fn spelled_out(&self) -> Result<Self> {
        let alphabet = self.alphabet();
        let open: Vec<_> =
            alphabet.iter().copied().filter(|&label| self.rho_reads(label)).collect();
        let has_rho = self.is(Properties::HAS_RHO);
        if !self.is(Properties::HAS_FALLBACK) && (!has_rho || open.is_empty()) {
            return Ok(self.clone());
        }
        let mut builder = FstBuilder::like(self);
        if has_rho {
            builder.close_alphabet(alphabet);
        }
        let mut budget = ArcBudget::of(self);
        self.with_arcs(builder, |builder, state| {
            for input in self.readable(state, &open) {
                for arc in self.matching_arcs(state, input) {
                    budget.add(builder, state, arc)?;
                }
            }
            Ok(())
        })
    }

    /// The machine with each unknown output also written as every one of `names` that is outside
    /// its alphabet, so that a later stage which reads those names can match it.
    pub(crate) fn writing_unknown_as<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self> {
        let Some(unknown) = self.symbols().label(Self::UNKNOWN_OUTPUT) else {
            return Ok(self.clone());
        };
        let plain = self.spelled_out()?;
        let mut builder = FstBuilder::like(&plain);
        let alphabet = plain.alphabet();
        let mut added: Vec<_> = names.into_iter().map(|name| builder.symbol(name)).collect();
        added.retain(|label| *label != unknown && alphabet.binary_search(label).is_err());
        added.sort_unstable();
        added.dedup();
        builder.close_alphabet(added.iter().copied());
        let mut budget = ArcBudget::of(self);
        plain.with_arcs(builder, |builder, state| {
            for arc in plain.arcs(state) {
                let also = |applies: bool| added.iter().copied().filter(move |_| applies);
                for input in also(arc.input == Label::RHO).chain([arc.input]) {
                    // Unknown for unknown is a change; only ρ:ρ copies.
                    let others = also(arc.output == unknown).filter(|&output| output != input);
                    for output in others.chain([arc.output]) {
                        budget.add(builder, state, Arc { input, output, ..arc })?;
                    }
                }
            }
            Ok(())
        })
    }

    /// The symbols on the machine's arcs and those that it keeps from ρ, sorted. Its table may
    /// hold more, since the stages of a cascade share one.
    pub(crate) fn alphabet(&self) -> Vec<Label> {
        let mut is_used = vec![false; self.symbols().label_bound()];
        let on_arcs = self.all_arcs().iter().flat_map(|arc| [arc.input, arc.output]);
        for label in on_arcs.chain(self.closed_alphabet().iter().copied()) {
            if let Some(is_used) = is_used.get_mut(label.index()) {
                *is_used = true;
            }
        }
        let symbols = self.symbols().iter().filter(|&(_, name)| name != Self::UNKNOWN_OUTPUT);
        symbols.map(|(label, _)| label).filter(|label| is_used[label.index()]).collect()
    }

    /// A machine with this one's states and final costs, to which `add_arcs` gives arcs, state by
    /// state. `builder` must have no states yet.
    pub(crate) fn with_arcs(
        &self,
        mut builder: FstBuilder,
        mut add_arcs: impl FnMut(&mut FstBuilder, StateId) -> Result<()>,
    ) -> Result<Self> {
        for state in self.states() {
            builder.add_state();
            builder.set_final(state, self.final_cost(state));
        }
        builder.set_start(self.start());
        self.states().try_for_each(|state| add_arcs(&mut builder, state))?;
        builder.build()
    }

    pub(crate) fn copy_fallback(&self, builder: &mut FstBuilder, state: StateId) -> Result<()> {
        let fallback = self.fallback(state);
        fallback.map_or(Ok(()), |(target, cost)| builder.set_fallback(state, target, cost))
    }

    /// The inputs for which `state` or one of its fallbacks has an arc, with the `open` symbols if
    /// one of them is ρ.
    fn readable(&self, state: StateId, open: &[Label]) -> Vec<Label> {
        let mut inputs = self.inputs_down_the_chain(state);
        if inputs.contains(&Label::RHO) {
            inputs.extend(open);
        }
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }
}

fn is_flag(label: Label) -> bool {
    label.as_flag().is_some()
}

/// Counts arcs as they are added, since a small machine can stand for a huge one.
pub(crate) struct ArcBudget(usize);

impl ArcBudget {
    pub(crate) fn of(fst: &Fst) -> Self {
        Self(fst.arc_count() + MAX_ADDED_ARCS)
    }

    pub(crate) fn spend(&mut self, arcs: usize) -> Result<()> {
        self.0 = self.0.checked_sub(arcs).ok_or_else(|| {
            Error::limit(format!(
                "spelling out what the machine's arcs stand for takes more than the limit of \
                 {MAX_ADDED_ARCS} further arcs"
            ))
        })?;
        Ok(())
    }

    fn add(&mut self, builder: &mut FstBuilder, source: StateId, arc: Arc) -> Result<()> {
        self.spend(1)?;
        builder.add_arc(source, arc);
        Ok(())
    }
}
