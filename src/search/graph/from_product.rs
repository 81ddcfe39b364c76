//! The word graph of any number of stages, from their lazy product.
//!
//! A stage with a cycle that earns a bonus has no bound on its cost to go, but its word graph is
//! finite and has exact ones. So the head of a cascade reaches to the last such stage.

use hashbrown::HashMap;

use super::{Edge, Vertex, VertexId, WordGraph};
use crate::Error;
use crate::cascade::{Move, Product, SliceId, SliceInterner, Stage, StageState};
use crate::fst::{self, Cost, Label, NegativeCycle, ShortestDistances};
use crate::search::{Budget, Halt};

#[derive(Default)]
pub(in crate::search) struct ProductGraphBuilder {
    product: Product,
    vertices: Vertices,
    /// For each edge, the cheapest of its arcs and that arc's stage.
    cheapest_arcs: Vec<(Cost, usize)>,
    plain_edges: Vec<fst::Edge>,
    distances: Vec<Cost>,
    shortest: ShortestDistances,
}

#[derive(Default)]
struct Vertices {
    tuples: SliceInterner<StageState>,
    ids: HashMap<(usize, SliceId), VertexId>,
    tuple_of: Vec<SliceId>,
}

impl Vertices {
    fn at(&mut self, graph: &mut WordGraph, position: usize, states: &[StageState]) -> VertexId {
        let tuple = self.tuples.intern(states);
        *self.ids.entry((position, tuple)).or_insert_with(|| {
            self.tuple_of.push(tuple);
            graph.vertices.push(Vertex::at(position as u32));
            VertexId::from_index(self.tuple_of.len() - 1)
        })
    }
}

impl ProductGraphBuilder {
    /// Each vertex counts as a step, and each edge as a push.
    pub(in crate::search) fn build(
        &mut self,
        graph: &mut WordGraph,
        head: &[Stage],
        word: &[Label],
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        graph.clear();
        self.vertices.tuples.clear();
        self.vertices.ids.clear();
        self.vertices.tuple_of.clear();
        self.cheapest_arcs.clear();
        self.vertices.at(graph, 0, self.product.start(head));
        let mut next = 0;
        while next < graph.vertices.len() && budget.affords(self.product.work()) && budget.step() {
            self.expand(graph, head, word, VertexId::from_index(next), budget);
            next += 1;
        }
        if !budget.affords(self.product.work()) {
            return Err(Halt::OverBudget);
        }
        self.product.check(head)?;
        graph.for_distances(&mut self.plain_edges, &mut self.distances);
        if let Err(cycle) =
            self.shortest
                .relax_by_layer(&self.plain_edges, &mut self.distances, |state| graph.layer(state))
        {
            return Err(Halt::NegativeCycle(self.blame(head, &cycle)));
        }
        graph.reweigh(&self.distances);
        Ok(())
    }

    fn expand(
        &mut self,
        graph: &mut WordGraph,
        head: &[Stage],
        word: &[Label],
        vertex: VertexId,
        budget: &mut Budget,
    ) {
        let position = graph.vertices[vertex.index()].position as usize;
        let first_edge = graph.edges.len() as u32;
        self.product.stand_at(self.vertices.tuples.get(self.vertices.tuple_of[vertex.index()]));
        let mut add = |step: &Move<'_>, position: usize| {
            if budget.push() {
                let target = self.vertices.at(graph, position, step.states);
                graph.edges.push(Edge::writing(step.output, step.cost, target));
                let arcs = step.arcs.iter().map(|arc| arc.cost).zip(step.first_stage..);
                self.cheapest_arcs.push(arcs.min().unwrap_or_default());
            }
        };
        self.product.epsilon_moves(head, &mut |step| add(step, position));
        if let Some(&symbol) = word.get(position) {
            self.product.feed(head, 0, symbol, &mut |step| add(step, position + 1));
        } else {
            graph.edges.push(Edge::end(self.product.final_cost(head)));
            self.cheapest_arcs.push(Default::default());
        }
        graph.vertices[vertex.index()].edges = first_edge..graph.edges.len() as u32;
    }

    fn blame(&self, head: &[Stage], cycle: &NegativeCycle) -> Error {
        let arcs = cycle.edges.iter().map(|&edge| self.cheapest_arcs[edge]);
        let (_, stage) = arcs.min().unwrap_or_default();
        Error::diverges(format!(
            "stage {:?} completes a cycle of negative cost that reads no input, \
             so no output is the cheapest",
            head[stage].name
        ))
    }
}
