//! Inversion and projection.

use super::Fst;

impl Fst {
    /// The output that stands for any symbol outside a closed alphabet, as HFST spells it.
    pub(crate) const UNKNOWN_OUTPUT: &str = "@_UNKNOWN_SYMBOL_@";
}
