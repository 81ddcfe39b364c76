//! Inference on the lattice of a sentence.

use super::contexts::{ContextId, Contexts, TagId};
pub(super) use super::layer::Potentials;
use super::layer::{Expectations, Layer, out_of_range};
use super::windows::Windows;
use crate::Result;
use crate::lattice::{ForwardBackward, Lattice};
use crate::semiring::{Real, Tropical};

/// A sentence with more arcs, which take about 160 bytes each, is done in windows.
const MOST_ARCS_AT_ONCE: usize = 1 << 19;
/// The arcs of a window, few enough for the processor's cache to be of use.
const WINDOW_ARCS: usize = 1 << 16;
/// Ordinary sentences are done at once, however many contexts there are.
const MOST_ORDINARY_TOKENS: usize = 128;

/// The loss −ln p(tags | words) of one sentence, and its derivatives.
pub(super) struct Gradient {
    pub(super) loss: f64,
    /// By token, then by column.
    pub(super) scores: Vec<f64>,
    /// By context.
    pub(super) contexts: Vec<f64>,
}

/// Inference over one set of contexts, with the memory that it reuses between sentences.
pub(super) struct Trellis<'a> {
    layer: Layer<'a>,
    /// Entry `n` has 2^n layers, and serves the sentences that need more than half of them.
    lattices: [Option<Lattice<Real>>; usize::BITS as usize],
    posteriors: ForwardBackward,
}

impl<'a> Trellis<'a> {
    pub(super) fn new(contexts: &'a Contexts) -> Self {
        let lattices = std::array::from_fn(|_| None);
        Self { layer: Layer::new(contexts), lattices, posteriors: ForwardBackward::new() }
    }

    /// Runs forward-backward.
    pub(super) fn expectations(&mut self, potentials: Potentials) -> Result<Expectations> {
        let (layer, length) = (&self.layer, self.layer.length(potentials)?);
        let mut found = if let Some(mut windows) = windows_for(layer, length)? {
            windows.expectations(potentials)?
        } else {
            let lattice = layer.fitting(&mut self.lattices, length)?;
            let mut found = Expectations::none(layer.contexts, potentials);
            found.log_partition =
                layer.weigh(lattice, potentials) - self.posteriors.run(lattice)?.cost();
            layer.credit(&mut found, 0..potentials.scores.len(), self.posteriors.arcs());
            found
        };
        layer.contexts.count_suffixes(&mut found.contexts);
        if !found.log_partition.is_finite() {
            return Err(out_of_range());
        }
        Ok(found)
    }

    /// What the model expects, less what `tags` show.
    pub(super) fn gradient(&mut self, potentials: Potentials, tags: &[TagId]) -> Result<Gradient> {
        let Expectations { log_partition, columns, contexts } = self.expectations(potentials)?;
        let mut gradient = Gradient { loss: log_partition, scores: columns, contexts };
        let (contexts, mut context) = (self.layer.contexts, ContextId::EMPTY);
        for (token, &tag) in tags.iter().enumerate() {
            let cell = token * contexts.column_count() + contexts.column(tag);
            context = contexts.advance(context, tag);
            gradient.loss -= potentials.scores[cell] + potentials.factors[context.index()].ln();
            gradient.scores[cell] -= 1.0;
            for suffix in contexts.suffixes(context) {
                gradient.contexts[suffix.index()] -= 1.0;
            }
        }
        Ok(gradient)
    }

    /// The likeliest string of tags.
    pub(super) fn viterbi(&mut self, potentials: Potentials) -> Result<Vec<TagId>> {
        let length = self.layer.length(potentials)?;
        if let Some(mut windows) = windows_for(&self.layer, length)? {
            return windows.viterbi(potentials);
        }
        let lattice = self.layer.fitting(&mut self.lattices, length)?;
        self.layer.weigh(lattice, potentials);
        let path = lattice.map(|weight| Tropical(-weight.0.ln())).best_path()?;
        let path = path.ok_or_else(out_of_range)?;
        Ok(path.iter().filter_map(|arc| TagId::of_label(arc.label)).collect())
    }

    /// A lattice of its own for one sentence.
    pub(super) fn lattice(&self, potentials: Potentials) -> Result<Lattice<Real>> {
        let mut lattice = self.layer.repeated(self.layer.length(potentials)?)?;
        self.layer.weigh(&mut lattice, potentials);
        Ok(lattice)
    }
}

/// `None` for a sentence that is short enough to be done at once.
fn windows_for<'a>(layer: &'a Layer, length: usize) -> Result<Option<Windows<'a>>> {
    let is_long = length > layer.layers_within(MOST_ARCS_AT_ONCE).max(MOST_ORDINARY_TOKENS);
    is_long.then(|| Windows::new(layer, layer.layers_within(WINDOW_ARCS).max(1))).transpose()
}
