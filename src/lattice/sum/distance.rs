//! Allauzen and Riley's shortest distance for cyclic lattices with φ arcs (their §3.4).
//!
//! As there, only residuals travel: the weight that a state has gained since it was last relaxed.
//! A φ arc passes all of it, and the share of the hidden arcs is subtracted at once. Here the
//! residuals travel backwards, one strongly connected component at a time and in sweeps of a fixed
//! order. A sweep is then a linear map T, which gives a true error bound: if `m` sweeps have
//! summed to `d` and the next `m` add Tᵐd ≤ εd in every state, all later ones add at most
//! ε²d / (1 − ε). And if Tᵐd ≥ d, the sum diverges.

use std::time::Instant;

use super::Ring;
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::Semiring;
use crate::{Error, Result};

/// When to give up on a sum that neither converges nor provably diverges: after this many states
/// and arcs have been relaxed in one component, or this many sweeps, whichever comes first.
const MAX_RELAXATIONS: usize = 500_000_000;
const MAX_SWEEPS: usize = 1 << 22;
/// After this many sweeps per state, it is also given up if a gain shows no sign of fading.
const PATIENCE: usize = 64;
const RUNAWAY_GAIN: f64 = 1e100;

/// When to stop following cycles.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) tolerance: f64,
    pub(super) deadline: Option<Instant>,
}

pub(super) fn pathsum<W: Semiring>(lattice: &Lattice<W>, goal: Goal) -> Result<W> {
    // A cycle that no path can follow must not count as diverging.
    let lattice = &lattice.without_zeros()?;
    let (mut settled, mut residuals) = (Ring::<W>::default(), Ring::default());
    settled.fit(&lattice.shape);
    residuals.fit(&lattice.shape);
    for (component, is_cyclic) in lattice.shape.order().components() {
        for &state in component {
            settled.evaluate(lattice, state, lattice.final_weight(state));
        }
        if is_cyclic {
            let first_sweep = component.iter().map(|state| settled.values[state.index()].clone());
            let sums = converge(lattice, component, first_sweep.collect(), &mut residuals, goal)?;
            for (&state, sum) in component.iter().zip(sums) {
                settled.values[state.index()] = sum;
                residuals.forget(&lattice.shape, state);
            }
            // States further up may fall back into the component, and need its sums per symbol.
            for &state in component {
                settled.evaluate(lattice, state, lattice.final_weight(state));
            }
        }
    }
    Ok(settled.values.swap_remove(lattice.start.index()))
}

/// The values of `component`, from the `sums` of its first sweep. `residuals` are zero outside it.
fn converge<W: Semiring>(
    lattice: &Lattice<W>,
    component: &[StateId],
    mut sums: Vec<W>,
    residuals: &mut Ring<W>,
    goal: Goal,
) -> Result<Vec<W>> {
    for (state, sum) in component.iter().zip(&sums) {
        residuals.values[state.index()] = sum.clone();
    }
    let size: usize = component.iter().map(|&state| 1 + lattice.shape.steps_of(state).len()).sum();
    let small_gain = (goal.tolerance / 2.0).sqrt().min(0.5);
    let mut sweeps = 1;
    while sweeps <= (MAX_RELAXATIONS / size).min(MAX_SWEEPS) {
        let mut gains = vec![W::zero(); component.len()];
        for _ in 0..sweeps {
            if goal.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Error::limit(
                    "the lattice's cycles were not summed before the timeout",
                ));
            }
            for (&state, gain) in component.iter().zip(&mut gains) {
                residuals.evaluate(lattice, state, None);
                *gain = gain.plus(&residuals.values[state.index()]);
            }
        }
        let (mut has_converged, mut all_grow, mut runs_away) = (true, true, false);
        for (sum, gain) in sums.iter_mut().zip(&gains) {
            let ratio = gain.ratio(sum);
            has_converged &= ratio.is_some_and(|ratio| ratio <= small_gain);
            all_grow &= *sum == W::zero() || ratio.is_some_and(|ratio| ratio >= 1.0);
            runs_away |= ratio.is_none_or(|ratio| ratio > RUNAWAY_GAIN);
            *sum = sum.plus(gain);
        }
        if has_converged {
            return Ok(sums);
        }
        if all_grow {
            return Err(diverges());
        }
        sweeps *= 2;
        if runs_away && sweeps > PATIENCE * component.len() {
            break;
        }
    }
    Err(Error::diverges(format!(
        "the sum diverges, or converges too slowly: it is still growing after {sweeps} rounds of \
         the lattice's cycles"
    )))
}

pub(super) fn diverges() -> Error {
    Error::diverges("the sum diverges: going round the lattice's cycles adds to it without bound")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;
    use crate::fst::Label;
    use crate::lattice::LatticeBuilder;
    use crate::semiring::Real;

    #[test]
    fn a_deadline_ends_the_summing_of_cycles() {
        let mut builder = LatticeBuilder::new();
        let state = builder.add_state();
        builder.add_arc(state, Label::EPSILON, Real(0.5), state);
        builder.set_final(state, Real(1.0));
        let lattice = builder.build().unwrap();
        let sum = |deadline| pathsum(&lattice, Goal { tolerance: 1e-9, deadline });
        assert!((sum(None).unwrap().0 - 2.0).abs() < 1e-8);
        assert_eq!(sum(Some(Instant::now())).unwrap_err().kind(), ErrorKind::Limit);
    }
}
