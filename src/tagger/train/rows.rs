//! The feature weights while they are learned.

use super::adagrad::Parameter;
use super::examples::{Examples, RowId};
use crate::tagger::hash::BinIndex;
use crate::tagger::weights::Weights;

/// The λ of the paper's objective.
const L2_PENALTY: f32 = 0.1;
/// A token whose tag is this close to certain takes no step.
const LEAST_SLOPE: f64 = 0.002;
/// A property gets a weight for a tag when that tag's probability is this far off. Most pairs never
/// do, which keeps the time and the file small however many tags there are.
const LEAST_SLOPE_FOR_NEW_WEIGHT: f64 = 0.05;
const LEAST_STORED_WEIGHT: f32 = 0.02;

/// For each property, the weights for those columns that have needed one.
pub(super) struct Rows {
    rows: Vec<Row>,
    /// The columns for which the token at hand makes new weights.
    needy: Vec<u16>,
}

#[derive(Clone, Default)]
struct Row {
    entries: Vec<(u16, Parameter)>,
    /// Each occurrence bears its share of the L2 penalty, so no step has to touch all weights.
    occurrences: f32,
}

impl Rows {
    pub(super) fn new(examples: &Examples) -> Self {
        let mut rows = vec![Row::default(); examples.bins.bins().len()];
        for row in examples.sentences.iter().flat_map(|sentence| &sentence.rows).flatten() {
            rows[row.index()].occurrences += 1.0;
        }
        Self { rows, needy: Vec::new() }
    }

    /// Adds the weights of a token's properties to its `scores`.
    pub(super) fn add(&self, rows: &[RowId], scores: &mut [f64]) {
        for (column, weight) in rows.iter().flat_map(|row| &self.rows[row.index()].entries) {
            scores[usize::from(*column)] += f64::from(weight.value);
        }
    }

    /// Takes a step for a token, given the `gradient` of the loss by its scores.
    pub(super) fn descend(&mut self, rows: &[RowId], gradient: &[f64], learning_rate: f32) {
        if gradient.iter().all(|slope| slope.abs() < LEAST_SLOPE) {
            return;
        }
        let slopes = (0..=u16::MAX).zip(gradient);
        self.needy.clear();
        self.needy.extend(
            slopes
                .filter(|(_, slope)| slope.abs() >= LEAST_SLOPE_FOR_NEW_WEIGHT)
                .map(|(column, _)| column),
        );
        for row in rows {
            let Row { entries, occurrences } = &mut self.rows[row.index()];
            for &column in &self.needy {
                if let Err(place) = entries.binary_search_by_key(&column, |entry| entry.0) {
                    entries.insert(place, (column, Parameter::default()));
                }
            }
            let penalty = 2.0 * L2_PENALTY / *occurrences;
            for (column, weight) in entries {
                let slope = gradient[usize::from(*column)] as f32 + penalty * weight.value;
                weight.descend(slope, learning_rate);
            }
        }
    }

    pub(super) fn average(&mut self, count: usize) {
        for (_, weight) in self.rows.iter_mut().flat_map(|row| &mut row.entries) {
            weight.average(count);
        }
    }

    /// The means that are large enough to matter.
    pub(super) fn weights(&self, bins: &BinIndex) -> Weights {
        Weights::new(bins.bins().iter().zip(&self.rows).map(|(&bin, row)| {
            let means = row.entries.iter().map(|(column, weight)| (*column, weight.mean));
            (bin, means.filter(|(_, mean)| mean.abs() >= LEAST_STORED_WEIGHT))
        }))
    }
}
