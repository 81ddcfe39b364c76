//! Choosing an algorithm. The constants come from `benches/pathsum.rs`.

use super::{Ring, general, memo};
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::Semiring;

/// Copying a fallback's sums beats subtracting from them when a state has its own for one symbol
/// in this many.
const DENSE: usize = 4;
/// How many sums `memo` copies in the time that `general` takes for one node of its tree.
const COPIES_PER_NODE: usize = 7;
/// `ring` may waste about one part in this many of the time that the next best algorithm takes.
const TRIAL_SHARE: usize = 8;

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    let (shape, nodes) = (&*lattice.shape, &lattice.shape.forest().nodes);
    let (mut falling_back, mut own, mut readable) = (0, 0, 0);
    for &state in states.iter().filter(|&&state| shape.fallback(state).is_some()) {
        falling_back += 1;
        own += shape.groups_of(state).len();
        readable += nodes[state.index()].width as usize;
    }
    // In copied sums, of which `memo` has one for each readable symbol.
    let unshared_height = 1 + (readable / own.max(1)).max(1).ilog2() as usize;
    let general_effort = COPIES_PER_NODE * (own + falling_back) * unshared_height;
    let credit = readable.min(general_effort) / TRIAL_SHARE;
    if readable > DENSE * own
        && let Some(values) = subtract_while_it_pays(lattice, states, credit)
    {
        values
    } else if readable <= general_effort {
        memo::backward_values(lattice, states)
    } else {
        general::backward_values(lattice, states)
    }
}

/// `ring` is fastest on a sparse lattice even under `min`, as long as states seldom hide the term
/// that matters. That shows only as it runs. If terms were hidden at random, it would have to add
/// up one sum for each own symbol; it gives up when it has added twice that, plus `credit`.
fn subtract_while_it_pays<W: Semiring>(
    lattice: &Lattice<W>,
    states: &[StateId],
    mut credit: usize,
) -> Option<Vec<W>> {
    let (shape, mut ring) = (&*lattice.shape, Ring::default());
    ring.fit(shape);
    for &state in states {
        ring.evaluate(lattice, state, lattice.final_weight(state));
        if shape.fallback(state).is_some() {
            credit += 2 * shape.groups_of(state).len();
            if ring.was_added_up(state) {
                credit = credit.checked_sub(shape.forest().nodes[state.index()].width as usize)?;
            }
        }
    }
    Some(ring.values)
}
