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

/// What a state or an arc takes on its way into a machine: the builder's draft, with room to grow
/// and to be sorted, and the finished record.
pub(super) const BYTES_PER_ITEM: usize = 128;

/// What one side of an arc says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// An ordinary symbol, or ε.
    Plain(Label),
    Flag(Label),
    Phi,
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
    /// In OpenGrm's models an arc with ε on both sides is the φ arc.
    epsilon_is_phi: bool,
    has_rho: bool,
    has_unknown: bool,
}

impl<'a> Assembler<'a> {
    /// An assembler with states numbered from 0. Both counts must have been held against the size
    /// of the file.
    pub(super) fn new(options: &'a ReadOptions, states: usize, arcs: usize) -> Result<Self> {
        ensure_memory(states.saturating_add(arcs).saturating_mul(BYTES_PER_ITEM))?;
        let mut builder = FstBuilder::new();
        builder.inherit_final_costs(options.inherit_final.unwrap_or(true));
        for _ in 0..states {
            builder.add_state();
        }
        let phi = options.phi.as_deref();
        let epsilon_is_phi = phi.is_some_and(|phi| phi == "0" || is_epsilon(phi, options));
        Ok(Self { builder, options, epsilon_is_phi, has_rho: false, has_unknown: false })
    }

    /// The meaning of the symbol spelled `name`. An ordinary one joins the machine's alphabet.
    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        special_symbol(name, self.options).unwrap_or_else(|| match self.builder.flag(name) {
            Some(flag) => Symbol::Flag(flag),
            None => Symbol::Plain(self.builder.symbol(&unescape(name))),
        })
    }

    pub(super) fn add_arc(
        &mut self,
        source: StateId,
        (input, output): (Symbol, Symbol),
        cost: Cost,
        target: StateId,
    ) -> Result<()> {
        use Symbol::{Flag, Identity, Phi, Plain, Rho, Unknown};
        self.has_rho |= input == Rho;
        self.has_unknown |= [input, output].iter().any(|side| matches!(side, Identity | Unknown));
        let is_phi = input == Phi || (self.epsilon_is_phi && input == Symbol::EPSILON);
        if is_phi && matches!(output, Phi | Symbol::EPSILON) {
            return self.builder.set_fallback(source, target, cost);
        }
        let written = match output {
            Plain(label) => label,
            // As in HFST and foma, a flag acts on the side that is read.
            Flag(_) => Label::EPSILON,
            Identity if input == Identity => Label::RHO,
            Rho => Label::RHO,
            Identity | Unknown => self.builder.symbol(UNKNOWN),
            Phi => return Err(Error::invalid("only a φ arc can have φ as its output")),
        };
        let arc = match input {
            Symbol::EPSILON | Flag(_) if written == Label::RHO => {
                return Err(Error::invalid("an arc that reads ε has no symbol for ρ to copy"));
            }
            Plain(label) => Arc::new(label, written, cost, target),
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

    /// Whether the meaning of some arc depends on the machine's whole alphabet.
    pub(super) fn has_unknown(&self) -> bool {
        self.has_unknown
    }

    pub(super) fn finish(mut self) -> Result<Fst> {
        if self.has_unknown {
            if self.has_rho {
                return Err(Error::invalid(
                    "a machine may have ρ arcs or identity and unknown symbols, but not both",
                ));
            }
            let symbols = self.builder.symbols_mut().iter().filter(|&(_, name)| name != UNKNOWN);
            let alphabet: Vec<_> = symbols.map(|(label, _)| label).collect();
            self.builder.close_alphabet(alphabet);
        }
        self.builder.build()
    }
}

fn is_epsilon(name: &str, options: &ReadOptions) -> bool {
    name.is_empty() || EPSILON_NAMES.contains(&name) || options.epsilon.as_deref() == Some(name)
}

fn special_symbol(name: &str, options: &ReadOptions) -> Option<Symbol> {
    // A number in these options is that of a label, never the name of a symbol.
    let is =
        |label: &Option<String>| label.as_deref() == Some(name) && name.parse::<i64>().is_err();
    match name {
        _ if is_epsilon(name, options) => Some(Symbol::EPSILON),
        _ if name == PHI || is(&options.phi) => Some(Symbol::Phi),
        _ if name == RHO || is(&options.rho) => Some(Symbol::Rho),
        _ if name == IDENTITY || options.unknown.as_deref() == Some(name) => Some(Symbol::Identity),
        UNKNOWN => Some(Symbol::Unknown),
        _ => None,
    }
}

/// Whether a reader takes `name` for an ordinary symbol of just that name.
#[cfg(feature = "cli")]
pub(super) fn reads_as_itself(name: &str) -> bool {
    special_symbol(name, &ReadOptions::default()).is_none() && unescape(name) == name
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
