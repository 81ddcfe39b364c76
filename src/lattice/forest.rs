//! The failure trees of a lattice, and which arcs hide which along them.
//!
//! A state's children are the states that fall back to it. The symbols that a state can read, by
//! itself or down its chain, are numbered from 0 as its columns; a child keeps those numbers and
//! appends its new symbols. That spares the algorithms any lookup by label.

use hashbrown::HashMap;

use super::topology::Topology;
use crate::fst::{Label, StateId};

pub(super) struct Forest {
    /// By group.
    pub(super) overrides: Vec<Override>,
    /// By state.
    pub(super) nodes: Vec<Node>,
}

/// Where a group stands among the groups for its symbol down the chain.
#[derive(Clone, Copy, Default)]
pub(super) struct Override {
    pub(super) column: u32,
    /// The number of φ arcs to the nearest such group, which this one hides; 0 if there is none.
    hops: u32,
    hidden: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// The number of columns.
    pub(super) width: u32,
    /// The greatest width in the subtree.
    pub(super) widest: u32,
    pub(super) child_count: u32,
    depth: u32,
    first_child: Option<StateId>,
    next_sibling: Option<StateId>,
}

impl Override {
    /// The group that this one hides, and the number of φ arcs to it.
    #[inline]
    pub(super) fn hides(self) -> Option<(usize, usize)> {
        (self.hops > 0).then_some((self.hidden as usize, self.hops as usize))
    }
}

/// The group that reads each symbol in the state where the search stands, and its state's depth.
type Visible = HashMap<Label, (u32, u32)>;

impl Forest {
    pub(super) fn new(topology: &Topology) -> Self {
        let overrides = vec![Override::default(); topology.groups.len()];
        let mut forest = Self { overrides, nodes: vec![Node::default(); topology.states.len()] };
        for state in topology.state_ids().rev() {
            if let Some(fallback) = topology.fallback(state) {
                let parent = &mut forest.nodes[fallback.index()];
                parent.child_count += 1;
                forest.nodes[state.index()].next_sibling = parent.first_child.replace(state);
            }
        }
        let mut visible = Visible::new();
        for root in topology.state_ids().filter(|&state| topology.fallback(state).is_none()) {
            let mut next = Some(root);
            while let Some(state) = next {
                forest.enter(topology, state, &mut visible);
                next = forest.nodes[state.index()].first_child.or_else(|| {
                    topology
                        .chain(state)
                        .find_map(|done| forest.leave(topology, done, &mut visible))
                });
            }
        }
        forest
    }

    fn enter(&mut self, topology: &Topology, state: StateId, visible: &mut Visible) {
        let parent = topology.fallback(state).map(|fallback| self.nodes[fallback.index()]);
        let node = &mut self.nodes[state.index()];
        (node.width, node.depth) = parent.map_or((0, 0), |parent| (parent.width, parent.depth + 1));
        for group in topology.groups_of(state) {
            let label = topology.groups[group].label;
            let below = if node.child_count > 0 {
                visible.insert(label, (group as u32, node.depth))
            } else {
                parent.and_then(|_| visible.get(&label).copied())
            };
            self.overrides[group] = match below {
                Some((hidden, depth)) => {
                    let column = self.overrides[hidden as usize].column;
                    Override { column, hops: node.depth - depth, hidden }
                }
                None => {
                    node.width += 1;
                    Override { column: node.width - 1, ..Override::default() }
                }
            };
        }
        node.widest = node.width;
    }

    /// Takes the state's groups out of `visible` again, and gives its next sibling.
    fn leave(
        &mut self,
        topology: &Topology,
        state: StateId,
        visible: &mut Visible,
    ) -> Option<StateId> {
        let node = self.nodes[state.index()];
        for group in topology.groups_of(state).filter(|_| node.child_count > 0) {
            let label = topology.groups[group].label;
            match self.overrides[group] {
                Override { hops: 0, .. } => visible.remove(&label),
                Override { hops, hidden, .. } => visible.insert(label, (hidden, node.depth - hops)),
            };
        }
        let parent = &mut self.nodes[topology.fallback(state)?.index()];
        parent.widest = parent.widest.max(node.widest);
        node.next_sibling
    }
}
