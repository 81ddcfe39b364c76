//! The lattice of an input through a cascade, with the φ arcs of one stage kept.
//!
//! That stage is the pivot. The input and the stages above it are the head, which offers symbols;
//! the pivot and the stages below it are the tail. A lattice state is a head state, a state of the
//! ε filter and a tail tuple. Its arcs are labelled with what the pivot reads, so the pivot's φ arc
//! is the lattice's: it leads to the same tuple with the pivot in its fallback. Moves in which the
//! pivot reads nothing are ε arcs, which φ arcs do not inherit. This is Allauzen and Riley's
//! intersection, plus a block for each own symbol of the pivot whose moves all fail.
//!
//! Each choice of one path per stage is exactly one path of the lattice. If the head offers `a`, `b`
//! and `c` where the pivot has an arc for `a` alone, the state gets that arc and a φ arc. The arcs for
//! `b` and `c` are made once, in the fallback, for all states that back off to it.

mod draft;
mod explore;
mod head;
mod head_graph;
mod input;
mod limits;
mod options;
mod prune;
mod sweep;

pub(crate) use input::InputLattice;
pub use options::LatticeOptions;
pub(crate) use sweep::Sweep;

use super::composed::Transition;
use super::{ComposedLattice, Lattice};
use crate::cascade::Stage;
use crate::fst::{ArcIter, Cost, Fst, Properties};
use crate::search::Engine;
use crate::{Error, ErrorKind, Result};
use explore::{Exploration, explore};
use limits::Limits;

/// A state of a selective stage reads fewer than one symbol in this many, on average.
const SYMBOLS_PER_ARC_OF_A_LEXICON: usize = 4;

/// A lattice, and whether a cutoff has taken anything from it.
struct Composed {
    lattice: Lattice<Transition>,
    is_pruned: bool,
}

impl InputLattice {
    /// All paths that this input has through the cascade, pruned as `options` say.
    pub(crate) fn through(
        self,
        engine: &Engine,
        options: &LatticeOptions,
        limits: &Limits,
    ) -> Result<ComposedLattice> {
        options.check()?;
        let mut plan = Exploration {
            engine,
            input: &self.lattice,
            pivot: None,
            cutoff: options.cutoff(),
            wants_only_the_best: false,
            limits,
        };
        if let Some(width) = options.beam_width() {
            let best = explore(Exploration { wants_only_the_best: true, ..plan })?.least_cost()?;
            plan.cutoff = plan.cutoff.min(best + width);
        }
        let pivot = if options.expands { None } else { self.pivot(engine) };
        let composed = compose_compactly(plan, pivot)?;
        Ok(ComposedLattice::new(composed.lattice, self.names, composed.is_pruned))
    }

    /// The last stage with φ arcs, if keeping them is likely to save work.
    fn pivot(&self, engine: &Engine) -> Option<usize> {
        let stages = engine.cascade().stages();
        let has_fallbacks =
            |stage: &Stage| stage.stored().is_some_and(|fst| fst.is(Properties::HAS_FALLBACK));
        let pivot = stages.iter().rposition(has_fallbacks)?;
        let has_choices = pivot > 0 || self.lattice.arc_count() >= self.lattice.state_count();
        let is_sifted = stages[pivot + 1..].iter().filter_map(Stage::stored).any(is_selective);
        (has_choices && !is_sifted).then_some(pivot)
    }
}

/// Whether the stage, like a lexicon, turns most symbols away. Above such a stage a φ arc stands
/// for few arcs, and few states share its target.
fn is_selective(stage: &Fst) -> bool {
    let fan_out = stage.arc_count().div_ceil(stage.state_count());
    !stage.is(Properties::HAS_RHO)
        && SYMBOLS_PER_ARC_OF_A_LEXICON * fan_out < stage.symbols().iter().len()
}

/// Keeps the φ arcs of `pivot` unless a cutoff makes the lattice smaller without them. It mostly
/// does: few of a state's inherited arcs survive, and pruning must treat φ arcs as always open.
fn compose_compactly(expanding: Exploration<'_>, pivot: Option<usize>) -> Result<Composed> {
    let keeping = Exploration { pivot, ..expanding };
    if pivot.is_none() || !expanding.cutoff.is_finite() {
        return compose(keeping);
    }
    match compose(expanding) {
        Ok(whole) if !whole.is_pruned => {
            Ok(compose(Exploration { cutoff: Cost::INFINITY, ..keeping }).unwrap_or(whole))
        }
        // Open φ arcs can also close a negative cycle that is not there, which would be a misleading error.
        Err(error) if error.kind() == ErrorKind::Limit => compose(keeping).or(Err(error)),
        outcome => outcome,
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

fn negative_cycle() -> Error {
    Error::diverges("the lattice has a cycle of negative cost, so no path is the cheapest")
}
