//! Lehmann's closure, for each strongly connected component of the expanded lattice.

use super::distance::diverges;
use super::plus_final;
use crate::error::Advice;
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::{Semiring, sum};
use crate::{Error, Result};

/// The closure takes cubic time.
const MAX_COMPONENT_STATES: usize = 500;

pub(super) fn pathsum<W: Semiring>(lattice: &Lattice<W>) -> Result<W> {
    let lattice = &lattice.expanded(|weight, _| weight)?;
    let mut values = vec![W::zero(); lattice.state_count()];
    for (component, is_cyclic) in lattice.shape.order().components() {
        // The component's own values are still zero, so these are the paths that leave it at once.
        let leaving = component.iter().map(|&state| {
            let onward = lattice.sum_steps(lattice.shape.steps_of(state), &values);
            plus_final(onward, lattice.final_weight(state))
        });
        let leaving: Vec<W> = leaving.collect();
        let paths = if is_cyclic { paths_within(lattice, component)? } else { Vec::new() };
        for (index, state) in component.iter().enumerate() {
            let row = paths.get(index).into_iter().flatten();
            let later = sum(row.zip(&leaving).map(|(path, exit)| path.times(exit)));
            values[state.index()] = leaving[index].plus(&later);
        }
    }
    Ok(values.swap_remove(lattice.start.index()))
}

/// The sums over the paths of one or more arcs between any two states of `component`.
fn paths_within<W: Semiring>(lattice: &Lattice<W>, component: &[StateId]) -> Result<Vec<Vec<W>>> {
    let (order, size) = (lattice.shape.order(), component.len());
    if size > MAX_COMPONENT_STATES {
        return Err(Error::limit(format!(
            "{size} states of the lattice lie on common cycles, and the closure is for at most \
             {MAX_COMPONENT_STATES}"
        ))
        .advising(Advice::from("use ").setting("algorithm", "shortest-distance")));
    }
    let mut paths = vec![vec![W::zero(); size]; size];
    for (row, &state) in paths.iter_mut().zip(component) {
        for arc in lattice.arcs(state) {
            if let Some(column) = order.rank(arc.target).checked_sub(order.rank(component[0])) {
                row[column] = row[column].plus(&lattice.weights[arc.id.index()]);
            }
        }
    }
    for pivot in 0..size {
        let around = paths[pivot][pivot].star().ok_or_else(diverges)?;
        let from_pivot = paths[pivot].clone();
        for row in paths.iter_mut().filter(|row| row[pivot] != W::zero()) {
            let to_pivot = row[pivot].times(&around);
            for (path, onward) in row.iter_mut().zip(&from_pivot) {
                *path = path.plus(&to_pivot.times(onward));
            }
        }
    }
    Ok(paths)
}
