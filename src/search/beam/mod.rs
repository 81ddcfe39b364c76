//! The approximate search: read the word from left to right, and at each position keep only the
//! paths that are within a fixed width of the best one there.

mod prices;

pub(super) use prices::Prices;

use super::general::{Arrival, PackedTail, PrefixId, Prefixes, TailState, Visited};
use super::graph::{Edge, Output, VertexId, WordGraph};
use super::{Budget, Found, Task, shortlist};
use crate::fst::{Cost, Label, LabelMask};
use prices::PriceList;

/// A beam this many times narrower goes first. It costs little, and gives the full beam its
/// ceilings from the start.
const FIRST_PASS_NARROWING: i64 = 2;

type Hypothesis = Arrival<(VertexId, TailState)>;

/// The paths that have read the same part of the word.
#[derive(Default)]
struct Layer {
    paths: Vec<Hypothesis>,
    /// The best cost so far, plus the width.
    ceiling: Cost,
}

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct BeamSearch {
    layers: Vec<Layer>,
    prefixes: Prefixes,
    visited: Visited<(VertexId, TailState)>,
}

impl BeamSearch {
    /// The best results that the beam holds. `None` if the task does not suit, or none is left.
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        graph: &WordGraph,
        budget: &mut Budget,
    ) -> Option<Vec<Found>> {
        let tail =
            task.engine.packed_tail.as_ref().filter(|_| task.request.k <= shortlist::LONGEST)?;
        let (width, ceiling) = (task.request.approximate, task.request.cutoff);
        let positions = task.input.labels.len() + 1;
        self.layers.resize_with(positions.max(self.layers.len()), Layer::default);
        self.layers[..positions].iter_mut().for_each(|layer| layer.ceiling = Cost::INFINITY);
        let mut run = BeamPass {
            task,
            graph,
            tail,
            prices: task.engine.prices(),
            memory: self,
            budget,
            found: Vec::new(),
            width: Cost::ZERO,
            ceiling,
        };
        run.sweep(Cost::from_units(width.units() / FIRST_PASS_NARROWING));
        run.sweep(width);
        run.found.retain(|result| result.cost <= run.ceiling);
        Some(run.found).filter(|found| !found.is_empty())
    }
}

struct BeamPass<'a> {
    task: Task<'a>,
    graph: &'a WordGraph,
    tail: &'a PackedTail,
    prices: Option<&'a Prices>,
    memory: &'a mut BeamSearch,
    budget: &'a mut Budget,
    found: Vec<Found>,
    width: Cost,
    /// No wanted result costs more.
    ceiling: Cost,
}

impl BeamPass<'_> {
    fn sweep(&mut self, width: Cost) {
        let BeamSearch { layers, prefixes, .. } = self.memory;
        let positions = self.task.input.labels.len() + 1;
        for layer in &mut layers[..positions] {
            layer.paths.clear();
            layer.ceiling += width.minus(self.width);
        }
        prefixes.clear();
        let place = (VertexId::START, self.tail.start_state());
        layers[0].paths.push(Hypothesis { place, text: PrefixId::EMPTY, cost: self.graph.base });
        self.width = width;
        (0..positions).for_each(|position| self.extend_layer(position));
    }

    fn extend_layer(&mut self, position: usize) {
        let Layer { paths, ceiling } = &mut self.memory.layers[position];
        paths.retain(|path| path.cost <= *ceiling);
        paths.iter().for_each(|path| self.tail.prefetch_arcs(path.place.1));
        // The best path goes first, so that the ceilings ahead are low from the start.
        paths.sort_by_key(|path| path.cost);
        self.memory.visited.clear();
        let mut next = 0;
        while let Some(&path) = self.memory.layers[position].paths.get(next)
            && !self.budget.is_spent()
        {
            next += 1;
            if path.cost <= self.memory.layers[position].ceiling {
                self.extend(&path, position);
            }
        }
    }

    #[inline]
    fn extend(&mut self, path: &Hypothesis, position: usize) {
        let BeamSearch { layers, visited, prefixes } = self.memory;
        let (vertex, state) = path.place;
        let lookahead = self.tail.lookahead(state);
        let floor = path.cost + lookahead.cost_to_go;
        if floor > self.ceiling
            || !visited.admit(path, Some(self.task.request.k), prefixes)
            || !self.budget.step()
        {
            return;
        }
        let mut most_slack = self.ceiling.minus(floor);
        if position < self.task.input.labels.len() {
            // An edge that reads several symbols has the tail to pay for those too, so it gets no
            // more room than one that reads one.
            let ahead = layers[position].ceiling.max(layers[position + 1].ceiling);
            most_slack = most_slack.min(ahead.minus(path.cost));
        }
        let prices = self.prices.map(|prices| prices.at(self.tail.first_state(state)));
        for edge in self.graph.edges(vertex).iter().take_while(|edge| edge.slack <= most_slack) {
            self.follow(path, edge, lookahead.next_labels, prices.unwrap_or(PriceList::FREE));
        }
    }

    #[inline(always)]
    fn follow(
        &mut self,
        path: &Hypothesis,
        edge: &Edge,
        readable: LabelMask,
        prices: PriceList<'_>,
    ) {
        let (cost, labels) = (path.cost + edge.slack, edge.labels & readable);
        let Some(target) = self.graph.vertices.get(edge.target.index()) else {
            return self.complete(path.text, cost + self.tail.cost_of_ending(path.place.1));
        };
        let position = target.position as usize;
        let spare = self.memory.layers[position].ceiling.units().saturating_sub(cost.units());
        let rewrites = self.task.engine.rewrites();
        let mut write = |labels: &[Label], cost| {
            let path = Hypothesis { place: (edge.target, path.place.1), text: path.text, cost };
            self.write(path, labels, position);
        };
        let is_affordable = |label: Label| prices.of(label).units() <= spare;
        if let Output::Fan(fan) = edge.output {
            for label in labels.retained(is_affordable).iter() {
                write(&[label], cost + rewrites.surcharge(fan, edge.labels, label));
            }
        } else if is_affordable(edge.labels.first()) && labels != LabelMask::EMPTY {
            // The first label of an edge that writes nothing is ε, which is free.
            match edge.output {
                Output::One(label) => write(&[label], cost),
                Output::String(span) => write(rewrites.labels(span), cost),
                _ => write(&[], cost),
            }
        }
    }

    /// Feeds `labels` to the tail, and keeps the path if it stays within the beam.
    #[inline]
    fn write(&mut self, mut path: Hypothesis, labels: &[Label], position: usize) {
        let Task { engine, input, .. } = self.task;
        let layer = &mut self.memory.layers[position];
        for &label in labels {
            let step = self.tail.advance(path.place.1, label, layer.ceiling.minus(path.cost));
            let Some((state, output, cost)) = step else { return };
            (path.place.1, path.cost) = (state, path.cost + cost);
            if path.cost > layer.ceiling || !self.budget.affords(self.memory.prefixes.work()) {
                return;
            }
            let long_name = || input.long_name(engine.cascade.symbols(), output);
            path.text = self.memory.prefixes.write(&engine.cascade, path.text, output, long_name);
        }
        if self.budget.push() {
            layer.ceiling = layer.ceiling.min(path.cost + self.width);
            layer.paths.push(path);
            self.tail.prefetch_state(path.place.1);
            if let Some(prices) = self.prices {
                prices.prefetch(self.tail.first_state(path.place.1));
            }
        }
    }

    fn complete(&mut self, text: PrefixId, cost: Cost) {
        if cost.is_finite() && cost <= self.ceiling {
            let output = self.memory.prefixes.output(&self.task.engine.cascade, text);
            shortlist::enter(&mut self.found, Found { output, cost }, self.task.request.k);
            self.ceiling = shortlist::ceiling(&self.found, self.task.request);
        }
    }
}
