//! Cutting a finished lattice down to the paths within a cutoff.

use super::{Composed, Transition, negative_cycle};
use crate::Result;
use crate::fst::{Cost, Edge, ShortestDistances};

impl Composed {
    /// The cost of the cheapest path. The lattice must have no φ arcs.
    pub(super) fn least_cost(&self) -> Result<Cost> {
        Ok(self.costs_to_go(&self.edges())?[self.lattice.start.index()])
    }

    /// Gives an infinite cost to whatever is on no path within `cutoff`. φ arcs count as always
    /// open, so with them a little more may stay.
    pub(super) fn prune(&mut self, cutoff: Cost) -> Result<()> {
        let mut edges = self.edges();
        let after = self.costs_to_go(&edges)?;
        edges.retain(|edge| after[edge.target.index()].is_finite());
        edges.iter_mut().for_each(|edge| std::mem::swap(&mut edge.source, &mut edge.target));
        let mut before = vec![Cost::INFINITY; after.len()];
        before[self.lattice.start.index()] = Cost::ZERO;
        ShortestDistances::default().relax(&edges, &mut before).map_err(|_| negative_cycle())?;

        let Self { lattice, is_pruned } = self;
        for state in lattice.shape.state_ids() {
            let mut judge = |weight: &mut Transition, cost_to_go: Cost| {
                let least = before[state.index()] + weight.cost + cost_to_go;
                if least > cutoff {
                    *is_pruned |= least.is_finite();
                    weight.cost = Cost::INFINITY;
                }
            };
            for step in &lattice.shape.steps[lattice.shape.steps_of(state)] {
                judge(&mut lattice.weights[step.arc.index()], after[step.target.index()]);
            }
            let fallback = lattice.shape.fallback(state);
            if let Some((weight, target)) = lattice.fallback_weight_mut(state).zip(fallback) {
                judge(weight, after[target.index()]);
            }
            if let Some(weight) = lattice.final_weight_mut(state) {
                judge(weight, Cost::ZERO);
            }
        }
        Ok(())
    }

    fn edges(&self) -> Vec<Edge> {
        let lattice = &self.lattice;
        let mut edges = Vec::with_capacity(lattice.arc_count());
        for source in lattice.states() {
            let arcs =
                lattice.arcs(source).map(|arc| (arc.target, &lattice.weights[arc.id.index()]));
            let arcs = arcs.chain(lattice.fallback(source));
            edges.extend(arcs.map(|(target, weight)| Edge { source, target, cost: weight.cost }));
        }
        edges
    }

    fn costs_to_go(&self, edges: &[Edge]) -> Result<Vec<Cost>> {
        let ends = self.lattice.final_weights.iter();
        let mut costs: Vec<_> =
            ends.map(|end| end.map_or(Cost::INFINITY, |end| end.cost)).collect();
        ShortestDistances::default().relax(edges, &mut costs).map_err(|_| negative_cycle())?;
        Ok(costs)
    }
}
