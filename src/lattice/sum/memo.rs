//! Algorithm 3: each state has a table of its sums per symbol, copied from its fallback's.

use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::{Semiring, sum};

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    let (shape, forest) = (&*lattice.shape, lattice.shape.forest());
    let mut values = vec![W::zero(); lattice.state_count()];
    // A table is kept only until the last child has copied it.
    let mut tables: Vec<Vec<W>> = vec![Vec::new(); lattice.state_count()];
    let mut waiting: Vec<u32> = forest.nodes.iter().map(|node| node.child_count).collect();
    let mut table = Vec::new();
    for &state in states {
        table.clear();
        if let Some((fallback, detour)) = lattice.fallback(state) {
            table.extend(tables[fallback.index()].iter().map(|value| detour.times(value)));
            waiting[fallback.index()] -= 1;
            if waiting[fallback.index()] == 0 {
                tables[fallback.index()] = Vec::new();
            }
        }
        table.resize(forest.nodes[state.index()].width as usize, W::zero());
        for group in shape.groups_of(state) {
            let column = forest.overrides[group].column as usize;
            table[column] = lattice.sum_steps(shape.group_steps(group), &values);
        }
        values[state.index()] = lattice.value_with(state, &sum(table.iter().cloned()), &values);
        if waiting[state.index()] > 0 {
            tables[state.index()] = std::mem::take(&mut table);
        }
    }
    values
}
