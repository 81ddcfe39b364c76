//! Choosing an algorithm. The constants come from `benches/pathsum.rs`.

use super::{Ring, general, memo};
use crate::fst::StateId;
use crate::lattice::Lattice;
use crate::semiring::Semiring;

/// Copying a fallback's sums beats subtracting from them when a state has its own for one symbol
/// in this many.
const DENSE: usize = 4;
/// How many sums `memo` copies in the time that `general` takes for one node of its tree.
const COPIES_PER_NODE: usize = 2;

/// The work that the states with a φ arc stand for.
#[derive(Default)]
struct Effort {
    /// The symbols that they have arcs for.
    own: usize,
    /// The symbols that they can read.
    readable: usize,
    /// The aggregator's nodes on the way to their own symbols.
    tree_nodes: usize,
}

impl Effort {
    fn of<W>(lattice: &Lattice<W>, state: StateId) -> Self {
        if lattice.shape.fallback(state).is_none() {
            return Self::default();
        }
        let own = lattice.shape.groups_of(state).len();
        let readable = lattice.shape.forest().nodes[state.index()].width as usize;
        let height = 1 + (readable / own.max(1)).max(1).ilog2() as usize;
        Self { own, readable, tree_nodes: (own + 1) * height }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            own: self.own + other.own,
            readable: self.readable + other.readable,
            tree_nodes: self.tree_nodes + other.tree_nodes,
        }
    }
}

pub(super) fn backward_values<W: Semiring>(lattice: &Lattice<W>, states: &[StateId]) -> Vec<W> {
    let efforts = states.iter().map(|&state| Effort::of(lattice, state));
    let effort = efforts.fold(Effort::default(), Effort::plus);
    if effort.readable > DENSE * effort.own
        && let Some(values) = subtract_while_it_pays(lattice, states, effort.tree_nodes / 4)
    {
        values
    } else if effort.readable <= COPIES_PER_NODE * effort.tree_nodes {
        memo::backward_values(lattice, states)
    } else {
        general::backward_values(lattice, states)
    }
}

/// `ring` is fastest on a sparse lattice even under `min`, as long as states seldom hide the term
/// that matters. That shows only as it runs, so it gives up once the sums that it had to add up
/// are more than `general` would have touched by then, plus `credit`.
fn subtract_while_it_pays<W: Semiring>(
    lattice: &Lattice<W>,
    states: &[StateId],
    mut credit: usize,
) -> Option<Vec<W>> {
    let mut ring = Ring::default();
    ring.fit(&lattice.shape);
    for &state in states {
        ring.evaluate(lattice, state, lattice.final_weight(state));
        let effort = Effort::of(lattice, state);
        credit += effort.tree_nodes;
        if ring.was_added_up(state) {
            credit = credit.checked_sub(effort.readable)?;
        }
    }
    Some(ring.values)
}
