//! The approximate search: read the word from left to right, and at each position keep only the
//! paths that are within a fixed width of the best one there.

use super::general::{Arrival, PackedTail, PrefixId, Prefixes, TailState, Visited};
use super::graph::{Edge, Output, VertexId, WordGraph};
use super::{Budget, Found, Task, shortlist};
use crate::fst::{Cost, Label, LabelMask};

/// A beam this many times narrower goes first. It costs little, and its results give the full beam
/// a ceiling from the start.
const SCOUT_NARROWING: i64 = 4;

type Path = Arrival<(VertexId, TailState)>;

/// The paths that have read the same part of the word.
#[derive(Default)]
struct Layer {
    paths: Vec<Path>,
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
        let mut run =
            Run { task, graph, tail, memory: self, budget, found: Vec::new(), width, ceiling };
        run.sweep(Cost::from_units(width.units() / SCOUT_NARROWING));
        run.sweep(width);
        run.found.retain(|result| result.cost <= run.ceiling);
        Some(run.found).filter(|found| !found.is_empty())
    }
}

struct Run<'a> {
    task: Task<'a>,
    graph: &'a WordGraph,
    tail: &'a PackedTail,
    memory: &'a mut BeamSearch,
    budget: &'a mut Budget,
    found: Vec<Found>,
    width: Cost,
    /// No wanted result costs more.
    ceiling: Cost,
}

impl Run<'_> {
    fn sweep(&mut self, width: Cost) {
        let BeamSearch { layers, prefixes, .. } = self.memory;
        let positions = self.task.input.labels.len() + 1;
        layers.resize_with(positions.max(layers.len()), Layer::default);
        for layer in &mut layers[..positions] {
            layer.paths.clear();
            layer.ceiling = Cost::INFINITY;
        }
        prefixes.clear();
        let place = (VertexId::START, self.tail.start_state());
        layers[0].paths.push(Path { place, text: PrefixId::EMPTY, cost: self.graph.base });
        self.width = width;
        (0..positions).for_each(|position| self.extend_layer(position));
    }

    fn extend_layer(&mut self, position: usize) {
        // The best path goes first, so that the ceilings ahead are low from the start.
        self.memory.layers[position].paths.sort_by_key(|path| path.cost);
        self.memory.visited.clear();
        let mut next = 0;
        while let Some(&path) = self.memory.layers[position].paths.get(next) {
            next += 1;
            let BeamSearch { layers, visited, prefixes } = self.memory;
            if path.cost > layers[position].ceiling {
                continue;
            }
            let outlook = self.tail.outlook(path.place.1);
            let floor = path.cost + outlook.cost_to_go;
            if floor > self.ceiling || !visited.admit(&path, Some(self.task.request.k), prefixes) {
                continue;
            }
            if !self.budget.step() {
                return;
            }
            for edge in self.graph.edges(path.place.0) {
                if floor + edge.slack > self.ceiling {
                    break;
                } else if edge.labels.intersects(outlook.next_labels) {
                    self.follow(&path, edge, outlook.next_labels);
                }
            }
        }
    }

    #[inline]
    fn follow(&mut self, path: &Path, edge: &Edge, readable: LabelMask) {
        let cost = path.cost + edge.slack;
        let Some(target) = self.graph.vertices.get(edge.target.index()) else {
            return self.complete(path.text, cost + self.tail.cost_of_ending(path.place.1));
        };
        let position = target.position as usize;
        if cost > self.memory.layers[position].ceiling {
            return;
        }
        let rewrites = &self.task.engine.rewrites;
        let mut write = |labels: &[Label], cost| {
            let path = Path { place: (edge.target, path.place.1), text: path.text, cost };
            self.write(path, labels, position);
        };
        match edge.output {
            Output::End | Output::Nothing => write(&[], cost),
            Output::One(label) => write(&[label], cost),
            Output::String(span) => write(rewrites.labels(span), cost),
            Output::Fan(fan) => {
                for label in (edge.labels & readable).iter() {
                    write(&[label], cost + rewrites.surcharge(fan, edge.labels, label));
                }
            }
        }
    }

    /// Feeds `labels` to the tail, and keeps the path if it stays within the beam.
    #[inline]
    fn write(&mut self, mut path: Path, labels: &[Label], position: usize) {
        let Task { engine, input, .. } = self.task;
        let layer = &mut self.memory.layers[position];
        for &label in labels {
            let step = (path.cost <= layer.ceiling).then(|| self.tail.advance(path.place.1, label));
            let Some((state, output, cost)) = step.flatten() else { return };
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
