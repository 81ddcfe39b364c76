//! Orders of states, and the cycles that prevent them or that a machine must not have.

use super::distance::{Edge, ShortestDistances};
use super::{ArcIter, Cost, Fst, Label, Properties, StateId};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    /// On the path that is being followed.
    Open,
    Ordered,
}

/// All states, each after its fallback. Fails on a φ cycle.
pub(crate) fn fallbacks_first(
    state_count: usize,
    fallback_of: impl Fn(StateId) -> Option<StateId>,
) -> Result<Vec<StateId>> {
    let mut marks = vec![Mark::New; state_count];
    let mut order = Vec::with_capacity(state_count);
    for first in (0..state_count).map(StateId::from_index) {
        let chain_start = order.len();
        let mut next = Some(first);
        while let Some(state) = next.filter(|state| marks[state.index()] != Mark::Ordered) {
            if marks[state.index()] == Mark::Open {
                let number = state.number();
                return Err(Error::invalid(format!("the φ arcs from state {number} form a cycle")));
            }
            marks[state.index()] = Mark::Open;
            order.push(state);
            next = fallback_of(state);
        }
        order[chain_start..].reverse();
        for state in &order[chain_start..] {
            marks[state.index()] = Mark::Ordered;
        }
    }
    Ok(order)
}

/// The states that `start` reaches, each after its targets. `None` if it reaches a cycle or a φ arc.
pub(crate) fn targets_first(fst: &Fst, start: StateId) -> Option<Vec<StateId>> {
    let (mut marks, mut order) = (vec![Mark::New; fst.state_count()], Vec::new());
    let mut path = vec![(start, fst.stored_arcs(start).iter())];
    marks[start.index()] = Mark::Open;
    while let Some((state, arcs)) = path.last_mut() {
        match arcs.next().map(|arc| (arc.target, marks[arc.target.index()])) {
            _ if fst.fallback(*state).is_some() => return None,
            Some((_, Mark::Open)) => return None,
            Some((_, Mark::Ordered)) => {}
            Some((target, Mark::New)) => {
                marks[target.index()] = Mark::Open;
                path.push((target, fst.stored_arcs(target).iter()));
            }
            None => {
                marks[state.index()] = Mark::Ordered;
                order.push(*state);
                path.pop();
            }
        }
    }
    Some(order)
}

/// Fails if ε arcs alone form a cycle of negative cost: then no path would be the cheapest.
/// Whether a cycle through a flag diacritic can be repeated is left for the lookup to find out.
pub(super) fn reject_negative_epsilon_cycle(fst: &Fst) -> Result<()> {
    if !(fst.has_negative_costs() && fst.is(Properties::HAS_EPSILON)) {
        return Ok(());
    }
    let mut edges = Vec::new();
    for state in fst.states() {
        let arcs = fst.matching_arcs(state, Label::EPSILON);
        edges.extend(arcs.filter(|arc| arc.output.as_flag().is_none()).map(|arc| Edge {
            source: state,
            target: arc.target,
            cost: arc.cost,
        }));
    }
    let mut distances = vec![Cost::ZERO; fst.state_count()];
    ShortestDistances::default().relax(&edges, &mut distances).map_err(|cycle| {
        let number = edges[cycle.edges[0]].source.number();
        Error::diverges(format!(
            "state {number} lies on a cycle of negative cost that reads no input, \
             so no path is the cheapest"
        ))
    })
}
