//! The lattice of §2.3.
//!
//! A layer has a state for each history, and for each context one arc: from the context's prefix,
//! reading its last tag, to its longest suffix that is a history. A history falls back to its own
//! longest proper suffix that is one. The arc of the empty context is the ρ arc.

use std::ops::Range;

use super::contexts::{ContextId, Contexts, TagId};
use crate::fst::{Label, StateId};
use crate::lattice::{Lattice, LatticeBuilder};
use crate::semiring::Real;
use crate::{Error, Result};

/// Bounds tokens times contexts, and with it the memory for scores and marginals.
const MAX_ARCS: usize = 1 << 24;

/// The weights of one sentence.
#[derive(Clone, Copy)]
pub(super) struct Potentials<'a> {
    /// By context, from [`Contexts::factors`].
    pub(super) factors: &'a [f64],
    /// By token, then by column: the summed weights of the token's properties.
    pub(super) scores: &'a [f64],
}

/// The gradient of ln Z, which is what the model expects to see in a sentence.
pub(super) struct Expectations {
    pub(super) log_partition: f64,
    /// By token, then by column: the probability of the column's tags.
    pub(super) columns: Vec<f64>,
    /// By context: how often it occurs.
    pub(super) contexts: Vec<f64>,
}

impl Expectations {
    /// Zeros, for the sentence of `potentials`.
    pub(super) fn none(contexts: &Contexts, potentials: Potentials) -> Self {
        let columns = vec![0.0; potentials.scores.len()];
        Self { log_partition: 0.0, columns, contexts: vec![0.0; contexts.len()] }
    }
}

pub(super) fn out_of_range() -> Error {
    Error::invalid("the tagger's weights are too extreme to give the sentence a probability")
}

/// What all layers have in common.
pub(super) struct Layer<'a> {
    pub(super) contexts: &'a Contexts,
    pub(super) histories: Vec<ContextId>,
    /// By context: the place in `histories` of its longest suffix that is one, itself included.
    states: Vec<usize>,
    /// By context: the column of the tags that its arc reads.
    columns: Vec<usize>,
}

impl<'a> Layer<'a> {
    pub(super) fn new(contexts: &'a Contexts) -> Self {
        let (mut histories, mut states, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        for context in contexts.ids() {
            if contexts.is_history(context) {
                states.push(histories.len());
                histories.push(context);
            } else {
                states.push(states[contexts.suffix(context).index()]);
            }
            columns.push(match contexts.split(context) {
                Some((_, tag)) => contexts.column(tag),
                None => contexts.column_count() - 1,
            });
        }
        Self { contexts, histories, states, columns }
    }

    /// How many layers have no more than so many arcs.
    pub(super) fn layers_within(&self, arcs: usize) -> usize {
        // The ρ arc takes memory for each tag that it reads.
        arcs / (self.contexts.len() + self.contexts.tags().count() - self.contexts.own_tags())
    }

    /// The number of tokens, if it is within the limit.
    pub(super) fn length(&self, potentials: Potentials) -> Result<usize> {
        let (length, most) =
            (potentials.scores.len() / self.contexts.column_count(), self.layers_within(MAX_ARCS));
        if length > most {
            return Err(Error::limit(format!(
                "the sentence has {length} tokens, and {} contexts allow {most}; \
                 end each sentence with a blank line",
                self.contexts.len() - 1
            )));
        }
        Ok(length)
    }

    pub(super) fn state(&self, layer: usize, context: ContextId) -> StateId {
        StateId::from_index(layer * self.histories.len() + self.states[context.index()])
    }

    /// One of `lattices`, built if need be, that starts `length` layers before its end.
    pub(super) fn fitting<'b>(
        &self,
        lattices: &'b mut [Option<Lattice<Real>>],
        length: usize,
    ) -> Result<&'b mut Lattice<Real>> {
        let rounded = length.next_power_of_two();
        let layers = rounded.min(self.layers_within(MAX_ARCS));
        let lattice = match &mut lattices[rounded.ilog2() as usize] {
            Some(lattice) => lattice,
            vacant => vacant.insert(self.repeated(layers)?),
        };
        lattice.set_start(self.state(layers - length, ContextId::EMPTY));
        Ok(lattice)
    }

    /// A lattice whose arcs are numbered by layer, then by context.
    pub(super) fn repeated(&self, layers: usize) -> Result<Lattice<Real>> {
        self.with_arcs(self.with_states(layers), layers)
    }

    pub(super) fn with_states(&self, layers: usize) -> LatticeBuilder<Real> {
        let mut builder = LatticeBuilder::new();
        builder.set_alphabet(self.contexts.tags().map(TagId::label));
        for _ in 0..(layers + 1) * self.histories.len() {
            builder.add_state();
        }
        builder
    }

    /// Adds the layers' arcs after any that `builder` has.
    pub(super) fn with_arcs(
        &self,
        mut builder: LatticeBuilder<Real>,
        layers: usize,
    ) -> Result<Lattice<Real>> {
        let one = Real(1.0);
        for layer in 0..layers {
            for context in self.contexts.ids() {
                let (source, label) = match self.contexts.split(context) {
                    Some((prefix, tag)) => (prefix, tag.label()),
                    None => (context, Label::RHO),
                };
                builder.add_arc(
                    self.state(layer, source),
                    label,
                    one,
                    self.state(layer + 1, context),
                );
            }
            for &history in &self.histories[1..] {
                let fallback = self.state(layer, self.contexts.suffix(history));
                builder.set_fallback(self.state(layer, history), fallback, one);
            }
        }
        for &history in &self.histories {
            builder.set_final(self.state(layers, history), one);
        }
        builder.build()
    }

    /// Adds the `posteriors` of the last layers' arcs to what is `found` for some tokens' `cells`.
    pub(super) fn credit(&self, found: &mut Expectations, cells: Range<usize>, posteriors: &[f64]) {
        let tokens = found.columns[cells].rchunks_exact_mut(self.contexts.column_count());
        for (token, arcs) in tokens.zip(posteriors.rchunks_exact(self.contexts.len())) {
            for ((posterior, count), &column) in
                arcs.iter().zip(&mut found.contexts).zip(&self.columns)
            {
                *count += posterior;
                token[column] += posterior;
            }
        }
    }

    /// Sets the weights of the last layers. Each is divided by its token's best score, so that none
    /// overflows; the result is the logarithm of what a path has lost by that.
    pub(super) fn weigh(&self, lattice: &mut Lattice<Real>, potentials: Potentials) -> f64 {
        let (mut log_scale, mut emissions) = (0.0, Vec::new());
        let tokens = potentials.scores.rchunks_exact(self.contexts.column_count());
        for (scores, arcs) in
            tokens.zip(lattice.weights_mut().rchunks_exact_mut(self.contexts.len()))
        {
            let best = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            log_scale += best;
            emissions.clear();
            emissions.extend(scores.iter().map(|score| (score - best).exp()));
            for ((arc, factor), &column) in
                arcs.iter_mut().zip(potentials.factors).zip(&self.columns)
            {
                *arc = Real(factor * emissions[column]);
            }
        }
        log_scale
    }
}
