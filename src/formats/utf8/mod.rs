//! From a machine over the bytes of UTF-8 to the same machine over characters.
//!
//! Stages are matched by the names of their symbols and results are text, so a byte beyond ASCII
//! cannot stay a symbol. First every path that reads one character becomes one step
//! ([`reading`]); then the bytes that steps write are gathered into characters ([`writing`]).
//! Paths that read or write anything but valid UTF-8 are dropped.

mod reading;
mod writing;

use crate::fst::{Arc, ArcBudget, ArcIter, Cost, Fst, FstBuilder, Label, Properties, StateId};
use crate::{Error, ErrorKind, Result};

/// Part of what a path writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Piece {
    /// A whole symbol, a flag, or ρ for the character that was read.
    Symbol(Label),
    Byte(u8),
    /// The byte at this position in the character that is being read.
    Copied(usize),
}

/// Where a path ends, and what it costs and writes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct BytePath {
    target: StateId,
    cost: Cost,
    output: Vec<Piece>,
}

/// For each state, the paths that read one character, ε or ρ.
type Steps = Vec<Vec<(Label, BytePath)>>;

/// A machine in which a byte beyond ASCII is named by the character of the same number.
struct ByteMachine {
    fst: Fst,
    reads_bytes: bool,
    writes_bytes: bool,
}

impl ByteMachine {
    fn high_byte(&self, label: Label) -> Option<u8> {
        u8::try_from(self.fst.symbols().character(label)?).ok().filter(|byte| !byte.is_ascii())
    }

    fn piece(&self, output: Label) -> Option<Piece> {
        let byte = self.high_byte(output).filter(|_| self.writes_bytes).map(Piece::Byte);
        byte.or((output != Label::EPSILON).then_some(Piece::Symbol(output)))
    }
}

/// The machine over characters. `sides` tells whether the input and the output are bytes.
pub(super) fn over_characters(fst: &Fst, sides: [bool; 2]) -> Result<Fst> {
    let convert = || {
        let [reads_bytes, writes_bytes] = sides;
        let fst = if reads_bytes { with_every_byte(fst)? } else { fst.clone() }.spelled_out()?;
        let machine = ByteMachine { fst, reads_bytes, writes_bytes };
        let mut builder = FstBuilder::like(&machine.fst);
        let mut budget = ArcBudget::of(&machine.fst);
        let steps = reading::steps(&machine, &mut builder, &mut budget)?;
        writing::build(&machine.fst, &steps, builder, &mut budget)
    };
    convert().map_err(|error| match error.kind() {
        ErrorKind::Limit => too_many_characters(),
        _ => error,
    })
}

/// Replaces the ρ arcs of a machine over bytes by arcs for the bytes that they read.
fn with_every_byte(fst: &Fst) -> Result<Fst> {
    if !fst.is(Properties::HAS_RHO) {
        return Ok(fst.clone());
    }
    let (mut builder, mut budget) = (FstBuilder::like(fst), ArcBudget::of(fst));
    let bytes = (1..=u8::MAX).map(|byte| builder.symbols_mut().intern_char(byte.into()));
    let bytes: Vec<_> = bytes.filter(|&byte| fst.rho_reads(byte)).collect();
    fst.with_arcs(builder, |builder, state| {
        for arc in fst.arcs(state) {
            let inputs = if arc.input == Label::RHO { &bytes[..] } else { &[arc.input] };
            for &input in inputs {
                if input == arc.input || fst.own_arcs(state, input).is_empty() {
                    budget.spend(1)?;
                    builder.add_arc(state, Arc { input, ..arc });
                }
            }
        }
        fst.copy_fallback(builder, state)
    })
}

fn too_many_characters() -> Error {
    Error::limit(
        "the machine changes or inserts arbitrary single bytes, so it has no equivalent over \
         characters of a useful size; compile it over code points (token_type=\"utf8\" in Pynini)",
    )
}
