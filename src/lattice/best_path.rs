//! Viterbi decoding.

use super::chain_walk::ChainWalk;
use super::{Algorithm, Lattice, LatticeArc};
use crate::semiring::{Semiring, Tropical};
use crate::{Error, Result};

impl Lattice<Tropical> {
    /// The arcs of a cheapest path, without its φ arcs; `None` if there is no path. The lattice
    /// must have no cycle, not even through a φ arc.
    ///
    /// # Errors
    ///
    /// If it has one.
    pub fn best_path(&self) -> Result<Option<Vec<LatticeArc>>> {
        if !self.shape.order().is_acyclic() {
            return Err(Error::usage("the best path can be traced only in an acyclic lattice"));
        }
        let costs_to_go = self.backward_values(Algorithm::Auto)?;
        let (mut path, mut state, mut walk) = (Vec::new(), self.start, ChainWalk::default());
        if costs_to_go[state.index()] == Tropical::zero() {
            return Ok(None);
        }
        loop {
            let mut best = (self.final_weight(state).map_or(f64::INFINITY, |end| end.0), None);
            self.for_each_reading(state, &mut walk, Tropical::clone, |reading| {
                let step = self.shape.steps[reading.step];
                let onward = self.weights[step.arc.index()].0 + costs_to_go[step.target.index()].0;
                if reading.detour.0 + onward < best.0 {
                    let arc =
                        LatticeArc { id: step.arc, label: reading.label, target: step.target };
                    best = (reading.detour.0 + onward, Some(arc));
                }
            });
            let Some(arc) = best.1 else { return Ok(Some(path)) };
            path.push(arc);
            state = arc.target;
        }
    }
}
