//! The lattice of §2.3, and inference on it.
//!
//! A layer has a state for each history, and for each context one arc: from the context's prefix,
//! reading its last tag, to its longest suffix that is a history. A history falls back to its own
//! longest proper suffix that is one. The arc of the empty context is the ρ arc.

use super::contexts::{ContextId, Contexts, TagId};
use crate::fst::{Label, StateId};
use crate::lattice::{ForwardBackward, Lattice, LatticeBuilder};
use crate::semiring::{Real, Tropical};
use crate::{Error, Result};

/// Bounds tokens times contexts, and with it the memory, at about 160 bytes an arc.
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
        let (layer, contexts) = (&self.layer, self.layer.contexts);
        let lattice = layer.fitting(&mut self.lattices, layer.length(potentials)?)?;
        let log_scale = layer.weigh(lattice, potentials);
        let mut found = Expectations {
            log_partition: log_scale - self.posteriors.run(lattice)?.cost(),
            columns: vec![0.0; potentials.scores.len()],
            contexts: vec![0.0; contexts.len()],
        };
        let tokens = found.columns.rchunks_exact_mut(contexts.column_count());
        for (token, arcs) in tokens.zip(self.posteriors.arcs().rchunks_exact(contexts.len())) {
            for ((posterior, count), &column) in
                arcs.iter().zip(&mut found.contexts).zip(&layer.columns)
            {
                *count += posterior;
                token[column] += posterior;
            }
        }
        contexts.count_suffixes(&mut found.contexts);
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
        let lattice = self.layer.fitting(&mut self.lattices, self.layer.length(potentials)?)?;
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

fn out_of_range() -> Error {
    Error::invalid("the tagger's weights are too extreme to give the sentence a probability")
}

/// What all layers have in common.
struct Layer<'a> {
    contexts: &'a Contexts,
    histories: Vec<ContextId>,
    /// By context: the place in `histories` of its longest suffix that is one, itself included.
    states: Vec<usize>,
    /// By context: the column of the tags that its arc reads.
    columns: Vec<usize>,
}

impl<'a> Layer<'a> {
    fn new(contexts: &'a Contexts) -> Self {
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

    fn most_layers(&self) -> usize {
        // The ρ arc takes memory for each tag that it reads.
        MAX_ARCS / (self.contexts.len() + self.contexts.tags().count() - self.contexts.own_tags())
    }

    /// The number of tokens, if it is within the limit.
    fn length(&self, potentials: Potentials) -> Result<usize> {
        let (length, most) =
            (potentials.scores.len() / self.contexts.column_count(), self.most_layers());
        if length > most {
            return Err(Error::limit(format!(
                "the sentence has {length} tokens, and {} contexts allow {most}; \
                 end each sentence with a blank line",
                self.contexts.len() - 1
            )));
        }
        Ok(length)
    }

    fn state(&self, layer: usize, context: ContextId) -> StateId {
        StateId::from_index(layer * self.histories.len() + self.states[context.index()])
    }

    /// One of `lattices`, built if need be, that starts `length` layers before its end.
    fn fitting<'b>(
        &self,
        lattices: &'b mut [Option<Lattice<Real>>],
        length: usize,
    ) -> Result<&'b mut Lattice<Real>> {
        let rounded = length.next_power_of_two();
        let layers = rounded.min(self.most_layers());
        let lattice = match &mut lattices[rounded.ilog2() as usize] {
            Some(lattice) => lattice,
            vacant => vacant.insert(self.repeated(layers)?),
        };
        lattice.set_start(self.state(layers - length, ContextId::EMPTY));
        Ok(lattice)
    }

    /// A lattice whose arcs are numbered by layer, then by context.
    fn repeated(&self, layers: usize) -> Result<Lattice<Real>> {
        let (mut builder, one) = (LatticeBuilder::new(), Real(1.0));
        builder.set_alphabet(self.contexts.tags().map(TagId::label));
        for _ in 0..(layers + 1) * self.histories.len() {
            builder.add_state();
        }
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

    /// Sets the weights of the last layers. Each is divided by its token's best score, so that none
    /// overflows; the result is the logarithm of what a path has lost by that.
    fn weigh(&self, lattice: &mut Lattice<Real>, potentials: Potentials) -> f64 {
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
