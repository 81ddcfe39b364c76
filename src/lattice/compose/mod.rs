//! The lattice of an input through a cascade, with the φ arcs of one stage kept.
//!
//! That stage is the pivot. The input and the stages above it are the head, which offers symbols;
//! the pivot and the stages below it are the tail. A lattice state is a head state, a state of the
//! ε filter and a tail tuple. Its arcs are labelled with what the pivot reads, so the pivot's φ arc
//! is the lattice's: it leads to the same tuple with the pivot in its fallback. Moves in which the
//! pivot reads nothing are ε arcs, which φ arcs do not inherit. This is Allauzen and Riley's
//! intersection, plus a block for each own symbol of the pivot whose moves all fail.

mod draft;
mod explore;
mod head;
mod input;
mod options;
mod prune;

pub(crate) use input::InputLattice;
pub use options::LatticeOptions;

use super::{ComposedLattice, Lattice};
use crate::fst::{Cost, Label, Properties};
use crate::search::Engine;
use crate::{Error, ErrorKind, Result};
use explore::{Exploration, explore};

/// The weight of a composed lattice's arc. φ arcs and ends read and write ε.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transition {
    /// What is read of the input.
    pub(super) input: Label,
    /// What the last stage writes.
    pub(super) output: Label,
    pub(super) cost: Cost,
}

impl Transition {
    fn silent(cost: Cost) -> Self {
        Self { input: Label::EPSILON, output: Label::EPSILON, cost }
    }
}

/// A lattice, and whether a cutoff has taken anything from it.
struct Composed {
    lattice: Lattice<Transition>,
    is_pruned: bool,
}

impl InputLattice {
    /// All paths that this input has through the cascade, within the limits of `options`.
    pub(crate) fn through(
        self,
        engine: &Engine,
        options: &LatticeOptions,
    ) -> Result<ComposedLattice> {
        options.check()?;
        let mut plan = Exploration {
            engine,
            input: &self.lattice,
            pivot: None,
            cutoff: options.cutoff(),
            wants_only_the_best: false,
            max_size: options.max_size(),
        };
        if let Some(width) = options.beam_width() {
            let best = explore(Exploration { wants_only_the_best: true, ..plan })?.least_cost()?;
            plan.cutoff = plan.cutoff.min(best + width);
        }
        let pivot = if options.expands { None } else { self.pivot(engine) };
        let composed = match compose(Exploration { pivot, ..plan }) {
            // Bounds take φ arcs as always open, which can close a negative cycle that is not there.
            Err(error) if error.kind() == ErrorKind::Diverges && pivot.is_some() => compose(plan),
            composed => composed,
        }?;
        Ok(ComposedLattice::new(composed.lattice, self.names, composed.is_pruned))
    }

    /// The last stage with φ arcs that may be offered more than one symbol at a time.
    fn pivot(&self, engine: &Engine) -> Option<usize> {
        let mut stages = engine.cascade().stages().iter();
        let last = stages
            .rposition(|stage| stage.stored().is_some_and(|fst| fst.is(Properties::HAS_FALLBACK)));
        let branches = self.lattice.arc_count() >= self.lattice.state_count();
        last.filter(|&stage| stage > 0 || branches)
    }
}

fn compose(plan: Exploration<'_>) -> Result<Composed> {
    let mut composed = explore(plan)?;
    if plan.cutoff.is_finite() {
        composed.prune(plan.cutoff)?;
    }
    composed.lattice = composed.lattice.trimmed(|weight| weight.cost.is_finite())?;
    Ok(composed)
}

fn too_large(max_size: usize) -> Error {
    Error::limit(format!(
        "the lattice has more than {max_size} arcs: prune it with --beam or --max-cost, \
         or raise --max-arcs"
    ))
}

fn negative_cycle() -> Error {
    Error::diverges("the lattice has a cycle of negative cost, so no path is the cheapest")
}
