//! Copies of a machine with other costs or other label numbers.

use std::sync::Arc as Shared;

use super::builder::index_arcs;
use super::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, SymbolTable};
use crate::{Error, Result};

impl Fst {
    /// The machine with every finite cost multiplied by `scale`.
    ///
    /// # Errors
    ///
    /// If `scale` is not finite, a cost leaves the range of [`Cost`], or a cycle that reads nothing
    /// comes to have a negative cost.
    pub fn scaled(&self, scale: f64) -> Result<Self> {
        if !scale.is_finite() {
            return Err(Error::invalid(format!("a scale must be a finite number, not {scale}")));
        }
        self.with_costs(|cost| Cost::new(cost.to_f64() * scale))
    }

    /// The machine with every finite cost passed through `convert`.
    pub(crate) fn with_costs(&self, convert: impl Fn(Cost) -> Result<Cost>) -> Result<Self> {
        let converted = |cost: Cost| if cost.is_finite() { convert(cost) } else { Ok(cost) };
        let mut builder = FstBuilder::like(self);
        for state in self.states() {
            builder.add_state();
            builder.set_final(state, converted(self.final_cost(state))?);
            if let Some((fallback, cost)) = self.fallback(state) {
                builder.set_fallback(state, fallback, converted(cost)?)?;
            }
            for arc in self.arcs(state) {
                builder.add_arc(state, Arc { cost: converted(arc.cost)?, ..arc });
            }
        }
        builder.set_start(self.start);
        builder.build()
    }

    /// The same machine over `symbols`, which must have every symbol of this one.
    pub(crate) fn relabelled(self, symbols: &Shared<SymbolTable>) -> Self {
        let mut labels = vec![Label::EPSILON, Label::RHO];
        labels.extend(self.symbols.iter().filter_map(|(_, name)| symbols.label(name)));
        debug_assert_eq!(labels.len(), self.symbols.label_bound());
        let relabel = |label: Label| labels.get(label.index()).copied().unwrap_or(label);

        let (mut states, mut arcs) = (self.states.into_vec(), self.arcs.into_vec());
        for arc in &mut arcs {
            (arc.input, arc.output) = (relabel(arc.input), relabel(arc.output));
        }
        index_arcs(&mut states, &mut arcs);
        let mut closed_alphabet: Vec<_> =
            self.closed_alphabet.iter().map(|&l| relabel(l)).collect();
        closed_alphabet.sort_unstable();
        Self {
            symbols: Shared::clone(symbols),
            states: states.into(),
            arcs: arcs.into(),
            closed_alphabet: closed_alphabet.into(),
            ..self
        }
    }
}
