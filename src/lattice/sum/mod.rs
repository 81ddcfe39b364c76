//! The pathsum algorithms. Those for acyclic lattices follow Svete et al., "Algorithms for Acyclic
//! Weighted Finite-State Automata with Failure Arcs", with the weighted φ arcs of its appendix D.
//!
//! Each computes backward values: a state's is the sum over the paths from it to an end.

mod aggregator;
mod auto;
mod closure;
mod distance;
mod expand;
mod general;
mod memo;
mod ring;
mod schedule;
mod split;

use std::ops::Range;
use std::time::Instant;

pub(super) use ring::{Detours, Ring};

use super::Lattice;
use super::reduce::cyclic;
use crate::fst::StateId;
use crate::semiring::{Semiring, sum};
use crate::{Error, Result};

/// How to sum a lattice. All give the same value in every semiring; they differ in speed, and in
/// whether they sum cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Algorithm {
    /// `Memo`, `Ring` or `General`, chosen from the lattice's sparsity and from how often
    /// subtraction fails.
    #[default]
    Auto,
    /// Replaces each φ arc by the arcs that it stands for.
    Expand,
    /// Copies one sum per symbol from each fallback.
    Memo,
    /// Takes the fallback's total and subtracts what the state hides. Where that would lose
    /// precision, or the semiring cannot subtract, it adds up what is not hidden.
    Ring,
    /// Keeps the sums per symbol in a tree of partial sums, which needs no subtraction.
    General,
    /// For cyclic lattices: follows the cycles until the sum has converged.
    ShortestDistance {
        /// The relative error allowed in each strongly connected component, between 0 and 1.
        tolerance: f64,
    },
    /// For cyclic lattices with at most 500 states in a strongly connected component: exact.
    Closure,
    /// `General`, with the failure trees split in advance at the states that are best in the worst
    /// case, instead of where revisiting has proved dear.
    StaticSplit,
}

impl Algorithm {
    pub(crate) fn checked(self) -> Result<Self> {
        match self {
            Self::ShortestDistance { tolerance } if !(tolerance > 0.0 && tolerance < 1.0) => Err(
                Error::usage(format!("the tolerance must lie between 0 and 1, not {tolerance}")),
            ),
            _ => Ok(self),
        }
    }
}

impl<W: Semiring> Lattice<W> {
    /// The sum over all paths from the start to an end.
    ///
    /// # Errors
    ///
    /// [`Usage`](crate::ErrorKind::Usage) if paths can go round a cycle and the algorithm is one for
    /// acyclic lattices; [`Diverges`](crate::ErrorKind::Diverges) if the sum does not exist.
    pub fn pathsum(&self, algorithm: Algorithm) -> Result<W> {
        self.pathsum_before(None, algorithm)
    }

    /// Only shortest distance heeds the deadline: the time of the others follows from the size.
    pub(crate) fn pathsum_before(
        &self,
        deadline: Option<Instant>,
        algorithm: Algorithm,
    ) -> Result<W> {
        match algorithm.checked()? {
            Algorithm::ShortestDistance { tolerance } => {
                distance::pathsum(self, distance::Goal { tolerance, deadline })
            }
            Algorithm::Closure => closure::pathsum(self),
            _ if self.shape.order().is_acyclic() => {
                Ok(self.backward_values(algorithm)?.swap_remove(self.start.index()))
            }
            _ => self.untangled()?.ok_or_else(cyclic)?.pathsum(algorithm),
        }
    }

    /// For an acyclic lattice. Only the values of states that the start reaches are sure to be set.
    pub(crate) fn backward_values(&self, algorithm: Algorithm) -> Result<Vec<W>> {
        let states = self.shape.order().up_to(self.start);
        Ok(match algorithm {
            Algorithm::Expand => expand::backward_values(self, states)?,
            Algorithm::Memo => memo::backward_values(self, states),
            Algorithm::Ring => ring::backward_values(self, states),
            Algorithm::General => general::backward_values(self, states),
            Algorithm::StaticSplit => general::backward_values_with_static_splits(self, states),
            _ if self.shape.has_fallbacks() => auto::backward_values(self, states),
            _ => self.values_without_fallbacks(states),
        })
    }

    /// The plain backward algorithm.
    fn values_without_fallbacks(&self, states: &[StateId]) -> Vec<W> {
        let mut values = vec![W::zero(); self.state_count()];
        for &state in states {
            let onward = self.sum_steps(self.shape.steps_of(state), &values);
            values[state.index()] = plus_final(onward, self.final_weight(state));
        }
        values
    }

    /// The backward value of `state`, given the sum over its paths that begin with a symbol.
    #[inline]
    fn value_with(&self, state: StateId, reading: &W, values: &[W]) -> W {
        let silent = self.sum_steps(self.shape.epsilon_steps(state), values);
        plus_final(silent.plus(reading), self.final_weight(state))
    }
}

impl<V: Clone> Lattice<V> {
    /// The sum over the paths that begin with one of `steps`, given the backward `values`.
    #[inline]
    pub(super) fn sum_steps<W: Semiring>(&self, steps: Range<usize>, values: &[W]) -> W
    where
        V: Into<W>,
    {
        sum(self.shape.steps[steps].iter().map(|step| {
            self.weights[step.arc.index()].clone().into().times(&values[step.target.index()])
        }))
    }
}

#[inline]
fn plus_final<W: Semiring>(onward: W, final_weight: Option<&W>) -> W {
    match final_weight {
        Some(weight) => onward.plus(weight),
        None => onward,
    }
}
