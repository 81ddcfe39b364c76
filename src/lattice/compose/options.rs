//! What a caller asks of a lattice.

use std::time::{Duration, Instant};

use super::Limits;
use crate::fst::Cost;
use crate::{Options, Result};

const DEFAULT_MAX_ARCS: usize = 5_000_000;

/// How much of a lattice to build. By default all of it: a model's own cutoffs do not apply.
///
/// A pruned lattice has every path within the cutoff, and the dearer ones that their arcs also
/// form. It never has a path that the whole lattice lacks. It keeps φ arcs, and with them some more
/// of the dearer paths, only if it would be past [`max_arcs`](Self::max_arcs) without them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LatticeOptions {
    pub(crate) max_cost: Option<f64>,
    pub(crate) beam: Option<f64>,
    pub(crate) max_arcs: Option<usize>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) expands: bool,
}

impl LatticeOptions {
    /// Options for the whole lattice.
    pub fn new() -> Self {
        Self::default()
    }

    /// Prunes the lattice to the paths that cost this much or less.
    #[must_use]
    pub fn max_cost(self, cost: f64) -> Self {
        Self { max_cost: Some(cost), ..self }
    }

    /// Prunes the lattice to the paths that cost at most this much more than the best one.
    #[must_use]
    pub fn beam(self, width: f64) -> Self {
        Self { beam: Some(width), ..self }
    }

    /// Fails once this many arcs have been generated, which bounds time and memory. It is five
    /// million by default, and 0 lifts it.
    #[must_use]
    pub fn max_arcs(self, arcs: usize) -> Self {
        Self { max_arcs: Some(arcs), ..self }
    }

    /// Fails if building the lattice takes longer than this.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Whether all φ arcs are followed while the lattice is built, so that it has none.
    #[must_use]
    pub fn expand(self, expands: bool) -> Self {
        Self { expands, ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        Options { max_cost: self.max_cost, beam: self.beam, ..Options::new() }.check()
    }

    pub(crate) fn cutoff(&self) -> Cost {
        self.max_cost.map_or(Cost::INFINITY, Cost::saturating)
    }

    pub(crate) fn beam_width(&self) -> Option<Cost> {
        self.beam.map(Cost::saturating).filter(|width| width.is_finite())
    }

    /// The options with the beam turned into a cutoff, given the cost of the best path.
    pub(crate) fn around(&self, best: f64) -> Self {
        let by_beam =
            self.beam_width().map_or(Cost::INFINITY, |width| Cost::saturating(best) + width);
        Self { max_cost: Some(self.cutoff().min(by_beam).to_f64()), beam: None, ..self.clone() }
    }

    /// The limits, with the clock started. Even without one on arcs, numbers must fit 32 bits.
    pub(crate) fn limits(&self) -> Limits {
        const LARGEST: usize = i32::MAX as usize;
        let max_arcs = match self.max_arcs.unwrap_or(DEFAULT_MAX_ARCS) {
            0 => LARGEST,
            arcs => arcs.min(LARGEST),
        };
        Limits::new(max_arcs, self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)))
    }
}
