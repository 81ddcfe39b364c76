//! Choosing among a sentence's candidates with a word model. It knows nothing of text.
//!
//! A path through a [`WordLattice`] costs what its candidates cost, plus `scale` times what the
//! word model charges for its words, less `prior_discount` times their unigram costs. A candidate's
//! own cost already says how common its word is, and context is to replace that, not repeat it.
//!
//! The lattice is composed with the model from left to right. A node is a position together with a
//! history that some path has there, and φ arcs are followed only for the words at hand. For
//! "the {hair, heir} of" in a bigram model there are two nodes after the second word, and one again
//! after "of". One pass gives each node its cheapest path and its forward sum; the best path, the
//! k best and the posteriors are then read from the end.

mod k_best;
mod lattice;
#[cfg(test)]
mod tests;
mod trellis;

pub(crate) use k_best::Reading;
pub(crate) use lattice::{CandidateId, WordLattice};

use crate::model::word_model::{ContextScales, History, WordModel};
use trellis::Trellis;

/// The memory that decoding needs, which is kept from one sentence to the next.
#[derive(Debug, Default)]
pub(crate) struct Decoder {
    trellis: Trellis,
    best_path: Vec<CandidateId>,
    last_history: Option<History>,
    /// The probability that a path passes through each node.
    flows: Vec<f64>,
    posteriors: Vec<f64>,
}

/// What the decoder made of one lattice.
#[derive(Clone, Copy)]
pub(crate) struct Decoded<'a>(&'a Decoder);

impl Decoder {
    /// `None` if no path leads through the lattice. Without a model only its own costs count.
    pub(crate) fn decode(
        &mut self,
        lattice: &WordLattice,
        model: Option<&WordModel>,
        scales: &ContextScales,
    ) -> Option<Decoded<'_>> {
        self.trellis.build(lattice, model, scales);
        self.trace_best_path()?;
        self.find_posteriors(lattice.ids().len());
        Some(Decoded(self))
    }

    fn trace_best_path(&mut self) -> Option<()> {
        let (trellis, mut node) = (&self.trellis, self.trellis.end());
        self.best_path.clear();
        self.last_history = None;
        while node != 0 {
            let is_best = |edge: &&_| trellis.best_through(edge) == trellis.nodes[node].best;
            let edge = trellis.edges_into(node).iter().find(is_best)?;
            self.best_path.extend(edge.candidate);
            self.last_history.get_or_insert(trellis.nodes[edge.source].history);
            node = edge.source;
        }
        self.best_path.reverse();
        Some(())
    }

    /// The backward pass, in probabilities: what flows through a node is shared among the edges
    /// into it as they share its forward sum.
    fn find_posteriors(&mut self, candidate_count: usize) {
        let trellis = &self.trellis;
        self.posteriors.clear();
        self.posteriors.resize(candidate_count, 0.0);
        self.flows.clear();
        self.flows.resize(trellis.end(), 0.0);
        self.flows.push(1.0);
        for (index, node) in trellis.nodes.iter().enumerate().rev() {
            let edges = trellis.edges_into(index);
            for edge in edges {
                let mut flow = self.flows[index];
                if edges.len() > 1 {
                    flow *= (node.forward - trellis.forward_through(edge)).exp();
                }
                self.flows[edge.source] += flow;
                if let Some(candidate) = edge.candidate {
                    self.posteriors[candidate.index()] += flow;
                }
            }
        }
    }
}

impl<'a> Decoded<'a> {
    /// The candidates of the cheapest path, from the first position to the last.
    pub(crate) fn best_path(self) -> &'a [CandidateId] {
        &self.0.best_path
    }

    /// The history at the end of that path, with which an unfinished sentence goes on.
    pub(crate) fn last_history(self) -> Option<History> {
        self.0.last_history
    }

    /// The share of exp(−cost) that the paths through `candidate` have among all paths.
    pub(crate) fn posterior(self, candidate: CandidateId) -> f64 {
        self.0.posteriors[candidate.index()].min(1.0)
    }

    /// The `k` cheapest paths, in order. Two of them may spell the same words.
    pub(crate) fn k_best(self, k: usize) -> Vec<Reading> {
        k_best::k_best(&self.0.trellis, k)
    }
}
