//! What all readers of machines share: the special symbols of other tools, and what arcs with
//! them mean.

use std::borrow::Cow;

use super::ReadOptions;
use super::bytes::ensure_memory;
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use crate::{Error, Result};

pub(super) const PHI: &str = "<phi>";
pub(super) const RHO: &str = "<rho>";
pub(super) const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
pub(super) const UNKNOWN: &str = Fst::UNKNOWN_OUTPUT;
pub(super) const EPSILON_NAMES: [&str; 4] = ["@0@", "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"];
/// HFST's spellings of characters that its text formats reserve, also within longer symbols.
pub(super) const ESCAPES: [(&str, &str); 3] =
    [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

/// What one side of an arc says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// An ordinary symbol, or ε.
    Plain(Label),
    Flag(Label),
    Phi,
    /// φ in a machine that uses the label of ε for it.
    PhiOrEpsilon,
    Rho,
    /// Any symbol outside the machine's alphabet, copied.
    Identity,
    /// Any symbol outside the machine's alphabet.
    Unknown,
}

impl Symbol {
    pub(super) const EPSILON: Self = Self::Plain(Label::EPSILON);
}

/// An [`FstBuilder`] that takes arcs as files spell them.
pub(super) struct Assembler<'a> {
    pub(super) builder: FstBuilder,
    pub(super) options: &'a ReadOptions,
    alphabet_is_closed: bool,
    has_fallback: bool,
}

impl<'a> Assembler<'a> {
    /// An assembler with states numbered from 0. Both counts must have been held against the size
    /// of the file.
    pub(super) fn new(options: &'a ReadOptions, states: usize, arcs: usize) -> Result<Self> {
        // The builder's drafts, with room to grow and to be sorted, and the finished arrays.
        const BYTES_PER_ITEM: usize = 128;
        ensure_memory(states.saturating_add(arcs).saturating_mul(BYTES_PER_ITEM))?;
        let mut builder = FstBuilder::new();
        builder.inherit_final_costs(options.inherit_final.unwrap_or(true));
        for _ in 0..states {
            builder.add_state();
        }
        Ok(Self { builder, options, alphabet_is_closed: false, has_fallback: false })
    }

    /// The meaning of the symbol spelled `name`. An ordinary one joins the machine's alphabet.
    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        let is = |option: &Option<String>| option.as_deref() == Some(name);
        if name.is_empty() || EPSILON_NAMES.contains(&name) || is(&self.options.epsilon) {
            return if is(&self.options.phi) { Symbol::PhiOrEpsilon } else { Symbol::EPSILON };
        }
        match name {
            _ if name == PHI || is(&self.options.phi) => Symbol::Phi,
            _ if name == RHO || is(&self.options.rho) => Symbol::Rho,
            IDENTITY => Symbol::Identity,
            UNKNOWN => Symbol::Unknown,
            _ => match self.builder.flag(name) {
                Some(flag) => Symbol::Flag(flag),
                None => Symbol::Plain(self.builder.symbol(&unescape(name))),
            },
        }
    }

    pub(super) fn add_arc(
        &mut self,
        source: StateId,
        (input, output): (Symbol, Symbol),
        cost: Cost,
        target: StateId,
    ) -> Result<()> {
        use Symbol::{Flag, Identity, Phi, PhiOrEpsilon, Plain, Rho, Unknown};
        self.alphabet_is_closed |= [input, output].iter().any(|s| matches!(s, Identity | Unknown));
        if matches!((input, output), (Phi | PhiOrEpsilon, Phi | PhiOrEpsilon | Symbol::EPSILON)) {
            self.has_fallback = true;
            return self.builder.set_fallback(source, target, cost);
        }
        let written = match output {
            Plain(label) => label,
            // As in HFST and foma, a flag acts on the side that is read.
            Flag(_) | PhiOrEpsilon => Label::EPSILON,
            Identity if input == Identity => Label::RHO,
            Rho => Label::RHO,
            Identity | Unknown => self.builder.symbol(UNKNOWN),
            Phi => return Err(Error::invalid("only a φ arc can have φ as its output")),
        };
        let arc = match input {
            Plain(Label::EPSILON) | PhiOrEpsilon | Flag(_) if written == Label::RHO => {
                return Err(Error::invalid("an arc that reads ε has no symbol for ρ to copy"));
            }
            Plain(label) => Arc::new(label, written, cost, target),
            PhiOrEpsilon => Arc::new(Label::EPSILON, written, cost, target),
            Rho | Identity | Unknown => Arc::new(Label::RHO, written, cost, target),
            Flag(flag) => Arc::new(Label::EPSILON, flag, cost, self.writing(written, target)),
            Phi => return Err(Error::invalid("a φ arc cannot write a symbol")),
        };
        self.builder.add_arc(source, arc);
        Ok(())
    }

    /// A state from which the machine writes `output` and goes to `target`.
    fn writing(&mut self, output: Label, target: StateId) -> StateId {
        if output == Label::EPSILON {
            return target;
        }
        let state = self.builder.add_state();
        self.builder.add_arc(state, Arc::new(Label::EPSILON, output, Cost::ZERO, target));
        state
    }

    pub(super) fn finish(mut self) -> Result<Fst> {
        if self.alphabet_is_closed {
            let symbols = self.builder.symbols_mut().iter().filter(|&(_, name)| name != UNKNOWN);
            let alphabet: Vec<_> = symbols.map(|(label, _)| label).collect();
            self.builder.close_alphabet(alphabet);
        }
        self.builder.build()
    }
}

fn unescape(name: &str) -> Cow<'_, str> {
    match name {
        "<space>" | "<SPACE>" => " ".into(),
        _ if name.contains("@_") => {
            let replace =
                |name: String, (escape, plain): &(&str, &str)| name.replace(escape, plain);
            ESCAPES.iter().fold(name.to_owned(), replace).into()
        }
        _ => name.into(),
    }
}
