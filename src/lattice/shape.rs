//! A lattice's topology together with what the algorithms derive from it.

use std::ops::Deref;
use std::sync::OnceLock;

use super::forest::Forest;
use super::order::Order;
use super::topology::Topology;

/// Lattices that differ only in weights or start share one shape.
pub(super) struct Shape {
    topology: Topology,
    order: OnceLock<Order>,
    forest: OnceLock<Forest>,
}

impl Shape {
    pub(super) fn new(topology: Topology) -> Self {
        Self { topology, order: OnceLock::new(), forest: OnceLock::new() }
    }

    pub(super) fn order(&self) -> &Order {
        self.order.get_or_init(|| Order::new(self))
    }

    pub(super) fn forest(&self) -> &Forest {
        self.forest.get_or_init(|| Forest::new(self))
    }
}

impl Deref for Shape {
    type Target = Topology;

    #[inline]
    fn deref(&self) -> &Topology {
        &self.topology
    }
}
