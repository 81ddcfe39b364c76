//! Exact inference on a long sentence, one window of tokens at a time.
//!
//! A lattice takes about 160 bytes an arc, but all that the tokens beyond a window tell it is one
//! number for each history. So a first pass, from the last window back, keeps each window's
//! backward weights at its beginning. They are the final weights of the window before. A second
//! pass goes forward with the forward weights, and has then in each window the posteriors of the
//! whole sentence. That takes twice the time, and the memory of one window.

use super::contexts::{ContextId, TagId};
use super::layer::{Expectations, Layer, Potentials, out_of_range};
use crate::Result;
use crate::fst::{Label, StateId};
use crate::lattice::{Algorithm, ForwardBackward, Lattice};
use crate::semiring::{Real, Tropical};

/// A weight for each history, in their order.
type Boundary = Vec<f64>;

pub(super) struct Windows<'a> {
    layer: &'a Layer<'a>,
    /// The tokens of a window. The sentence's first window may have fewer.
    length: usize,
    /// Its first arcs lead from `entrance` to the states of the first layer.
    lattice: Lattice<Real>,
    entrance: StateId,
}

impl<'a> Windows<'a> {
    pub(super) fn new(layer: &'a Layer<'a>, length: usize) -> Result<Self> {
        let mut builder = layer.with_states(length);
        let entrance = builder.add_state();
        for &history in &layer.histories {
            builder.add_arc(entrance, Label::EPSILON, Real(1.0), layer.state(0, history));
        }
        Ok(Self { layer, length, lattice: layer.with_arcs(builder, length)?, entrance })
    }

    pub(super) fn expectations(&mut self, potentials: Potentials) -> Result<Expectations> {
        let (windows, mut posteriors) = (self.windows(potentials), ForwardBackward::new());
        let ones = vec![1.0; self.layer.histories.len()];
        let mut found = Expectations::none(self.layer.contexts, potentials);
        let mut exits = vec![ones.clone()];
        for (index, &window) in windows.iter().enumerate().rev() {
            let entries = (index > 0).then_some(&ones[..]);
            let log_scale = self.load(window, entries, &exits[exits.len() - 1]);
            // The entries' posteriors are their backward weights over this window's pathsum.
            found.log_partition += log_scale - posteriors.run(&self.lattice)?.cost();
            exits.extend(entries.map(|entries| posteriors.arcs()[..entries.len()].to_vec()));
        }
        let (mut entries, mut done) = (None::<Boundary>, 0);
        for (&window, exits) in windows.iter().zip(exits.iter().rev()) {
            self.load(window, entries.as_deref(), exits);
            posteriors.run(&self.lattice)?;
            let cells = done..done + window.scores.len();
            done = cells.end;
            self.layer.credit(&mut found, cells, posteriors.arcs());
            entries = Some(self.forward_weights(&posteriors, exits));
        }
        Ok(found)
    }

    pub(super) fn viterbi(&mut self, potentials: Potentials) -> Result<Vec<TagId>> {
        let windows = self.windows(potentials);
        let ones = vec![1.0; self.layer.histories.len()];
        let mut exits = vec![ones.clone()];
        for &window in windows.iter().skip(1).rev() {
            self.load(window, Some(&ones), &exits[exits.len() - 1]);
            let costs = self.costs().backward_values(Algorithm::Auto)?;
            let cost = |&history: &ContextId| costs[self.layer.state(0, history).index()].0;
            let least = costs[self.entrance.index()].0;
            exits.push(self.layer.histories.iter().map(|it| (least - cost(it)).exp()).collect());
        }
        let (mut tags, mut context) = (Vec::new(), ContextId::EMPTY);
        for (&window, exits) in windows.iter().zip(exits.iter().rev()) {
            self.load(window, None, exits);
            self.start_after(context, window);
            let path = self.costs().best_path()?.ok_or_else(out_of_range)?;
            for tag in path.iter().filter_map(|arc| TagId::of_label(arc.label)) {
                context = self.layer.contexts.advance(context, tag);
                tags.push(tag);
            }
        }
        Ok(tags)
    }

    fn windows<'p>(&self, potentials: Potentials<'p>) -> Vec<Potentials<'p>> {
        let scores = potentials.scores.rchunks(self.length * self.layer.contexts.column_count());
        scores.rev().map(|scores| Potentials { scores, ..potentials }).collect()
    }

    /// Weighs the lattice for `window`, which without `entries` begins the sentence. The result is
    /// that of [`Layer::weigh`].
    fn load(&mut self, window: Potentials, entries: Option<&[f64]>, exits: &[f64]) -> f64 {
        for (&history, &exit) in self.layer.histories.iter().zip(exits) {
            if let Some(end) = self.lattice.final_weight_mut(self.layer.state(self.length, history))
            {
                *end = Real(exit);
            }
        }
        match entries {
            Some(entries) => {
                let arcs = self.lattice.weights_mut().iter_mut();
                arcs.zip(entries).for_each(|(arc, &entry)| *arc = Real(entry));
                self.lattice.set_start(self.entrance);
            }
            None => self.start_after(ContextId::EMPTY, window),
        }
        self.layer.weigh(&mut self.lattice, window)
    }

    fn start_after(&mut self, context: ContextId, window: Potentials) {
        let tokens = window.scores.len() / self.layer.contexts.column_count();
        self.lattice.set_start(self.layer.state(self.length - tokens, context));
    }

    /// A history's chance of ending the window is its forward weight times its exit's. The greatest
    /// weight is made 1.
    fn forward_weights(&self, posteriors: &ForwardBackward, exits: &[f64]) -> Boundary {
        let weight = |(&history, &exit): (&ContextId, &f64)| {
            posteriors.ending(self.layer.state(self.length, history)) / exit.max(f64::MIN_POSITIVE)
        };
        let weights = Vec::from_iter(self.layer.histories.iter().zip(exits).map(weight));
        let greatest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        weights.into_iter().map(|weight| weight / greatest).collect()
    }

    fn costs(&self) -> Lattice<Tropical> {
        self.lattice.map(|weight| Tropical(-weight.0.ln()))
    }
}
