//! Algorithms 1 and 2: expand the φ arcs, then run the plain backward algorithm.

use crate::Result;
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::lattice::reduce::check_expanded_size;
use crate::semiring::{Semiring, sum};

struct ExpandedArc<W> {
    column: u32,
    target: StateId,
    weight: W,
}

pub(super) fn backward_values<W: Semiring>(
    lattice: &Lattice<W>,
    states: &[StateId],
) -> Result<Vec<W>> {
    let (shape, forest) = (&*lattice.shape, lattice.shape.forest());
    let mut arcs: Vec<ExpandedArc<W>> = Vec::new();
    let mut arcs_of = vec![0..0; lattice.state_count()];
    let mut is_own = Vec::new();
    for &state in states {
        let first = arcs.len();
        is_own.clear();
        is_own.resize(forest.nodes[state.index()].width as usize, false);
        for group in shape.groups_of(state) {
            let column = forest.overrides[group].column;
            is_own[column as usize] = true;
            arcs.extend(shape.steps[shape.group_steps(group)].iter().map(|step| {
                let weight = lattice.weights[step.arc.index()].clone();
                ExpandedArc { column, target: step.target, weight }
            }));
        }
        if let Some((fallback, detour)) = lattice.fallback(state) {
            for inherited in arcs_of[fallback.index()].clone() {
                let ExpandedArc { column, target, ref weight } = arcs[inherited];
                if !is_own[column as usize] {
                    arcs.push(ExpandedArc { column, target, weight: detour.times(weight) });
                }
            }
        }
        check_expanded_size(arcs.len())?;
        arcs_of[state.index()] = first..arcs.len();
    }

    let mut values = vec![W::zero(); lattice.state_count()];
    for &state in states {
        let own = arcs[arcs_of[state.index()].clone()].iter();
        let reading = sum(own.map(|arc| arc.weight.times(&values[arc.target.index()])));
        values[state.index()] = lattice.value_with(state, &reading, &values);
    }
    Ok(values)
}
