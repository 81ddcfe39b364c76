//! The k cheapest paths of a trellis.
//!
//! A* from the end towards the start. Each node knows the cost of its cheapest path from the start,
//! so the estimate is exact and whole paths come out in order. A node is left at most k times,
//! which bounds the work however many paths tie.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::lattice::CandidateId;
use super::trellis::{NodeIndex, Trellis};

/// One reading of the whole sentence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    /// From the first position to the last.
    pub(crate) candidates: Vec<CandidateId>,
    pub(crate) cost: f64,
    /// Its share of exp(−cost) among all readings.
    pub(crate) probability: f64,
}

/// A path from `node` to the end.
#[derive(Clone, Copy)]
struct Suffix {
    node: NodeIndex,
    cost: f64,
    candidate: Option<CandidateId>,
    /// The suffix that is left after the first edge.
    rest: Option<usize>,
}

pub(super) fn k_best(trellis: &Trellis, k: usize) -> Vec<Reading> {
    let end = trellis.end();
    let mut suffixes = vec![Suffix { node: end, cost: 0.0, candidate: None, rest: None }];
    // At equal cost the newest suffix comes first, so that one path is finished before the next.
    let mut agenda = BinaryHeap::from([(Reverse(OrderedFloat(trellis.nodes[end].best)), 0)]);
    let (mut departures, mut readings) = (vec![0; trellis.nodes.len()], Vec::new());
    while let Some((_, index)) = agenda.pop().filter(|_| readings.len() < k) {
        let Suffix { node, cost, .. } = suffixes[index];
        if node == 0 {
            let chain = std::iter::successors(Some(index), |&index| suffixes[index].rest);
            let candidates = chain.filter_map(|index| suffixes[index].candidate).collect();
            let probability = (trellis.nodes[end].forward - cost).exp().min(1.0);
            readings.push(Reading { candidates, cost, probability });
        } else if departures[node] < k {
            departures[node] += 1;
            for edge in trellis.edges_into(node).iter().rev() {
                let estimate = OrderedFloat(trellis.best_through(edge) + cost);
                agenda.push((Reverse(estimate), suffixes.len()));
                let (node, cost, candidate) = (edge.source, cost + edge.cost, edge.candidate);
                suffixes.push(Suffix { node, cost, candidate, rest: Some(index) });
            }
        }
    }
    readings
}
