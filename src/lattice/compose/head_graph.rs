//! A head as a whole graph, with the ε filter built in and its silent moves in topological order.

use std::ops::Range;

use hashbrown::HashMap;

use super::head::Head;
use crate::cascade::SliceId;
use crate::fst::{Cost, Label, LabelMask};

/// The time of a sweep grows with the head, so a larger one is left to the lattice and its limits.
const MOST_MOVES: usize = 200_000;

/// A state of the head together with a state of the ε filter.
#[derive(Clone, Copy)]
pub(super) struct NodeId(u32);

impl NodeId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

pub(super) struct GraphMove {
    /// ε for a silent move.
    pub(super) output: Label,
    pub(super) cost: Cost,
    pub(super) target: NodeId,
}

#[derive(Clone)]
struct Node {
    /// Sorted by output.
    moves: Range<usize>,
    final_cost: Cost,
    /// What its own moves write.
    outputs: LabelMask,
    /// What it can write next, also after silent moves, with `LabelMask::END` if it can end so.
    next_labels: LabelMask,
}

pub(super) struct HeadGraph {
    start: NodeId,
    /// A silent move leads to a later node.
    nodes: Vec<Node>,
    moves: Vec<GraphMove>,
}

impl HeadGraph {
    /// `None` if it is too large, or if silent moves form a cycle.
    pub(super) fn new(mut head: Head<'_>) -> Option<Self> {
        let mut graph = Self { start: NodeId(0), nodes: Vec::new(), moves: Vec::new() };
        let mut states = vec![(SliceId::from_index(0), 0)];
        let mut ids = HashMap::new();
        ids.insert(states[0], graph.start);
        while let Some(&(state, filter)) = states.get(graph.nodes.len()) {
            let (moves, final_cost) = head.expand(state).ok()?;
            let first = graph.moves.len();
            for step in &head.moves[moves] {
                if step.output == Label::EPSILON && usize::from(step.last_level) < filter {
                    continue;
                }
                let target = (step.target, head.filter_after(step.first_level.into()));
                let target = *ids.entry(target).or_insert_with(|| {
                    states.push(target);
                    NodeId::from_index(states.len() - 1)
                });
                graph.moves.push(GraphMove { output: step.output, cost: step.cost, target });
            }
            let outputs = graph.moves[first..].iter().map(|step| step.output).collect();
            let moves = first..Some(graph.moves.len()).filter(|&count| count <= MOST_MOVES)?;
            graph.nodes.push(Node { moves, final_cost, outputs, next_labels: LabelMask::EMPTY });
        }
        graph.sort()?;
        graph.look_ahead();
        Some(graph)
    }

    /// Renumbers the nodes by Kahn's algorithm. `None` if there is a silent cycle.
    fn sort(&mut self) -> Option<()> {
        let mut waiting_for = vec![0; self.nodes.len()];
        for step in self.moves.iter().filter(|step| step.output == Label::EPSILON) {
            waiting_for[step.target.index()] += 1;
        }
        let all = (0..self.nodes.len()).map(NodeId::from_index);
        let mut order: Vec<NodeId> = all.filter(|node| waiting_for[node.index()] == 0).collect();
        let mut new_ids = vec![NodeId(0); self.nodes.len()];
        for rank in 0..self.nodes.len() {
            let node = *order.get(rank)?;
            new_ids[node.index()] = NodeId::from_index(rank);
            for step in &self.moves[self.silent_moves(node)] {
                waiting_for[step.target.index()] -= 1;
                order.extend((waiting_for[step.target.index()] == 0).then_some(step.target));
            }
        }
        self.nodes = order.iter().map(|node| self.nodes[node.index()].clone()).collect();
        self.moves.iter_mut().for_each(|step| step.target = new_ids[step.target.index()]);
        self.start = new_ids[self.start.index()];
        Some(())
    }

    fn look_ahead(&mut self) {
        for index in (0..self.nodes.len()).rev() {
            let Node { outputs, final_cost, .. } = self.nodes[index];
            // The bit of ε means the end from here on.
            let own = if final_cost.is_finite() {
                outputs | LabelMask::END
            } else {
                outputs.without(LabelMask::END)
            };
            let silent = self.moves[self.silent_moves(NodeId::from_index(index))].iter();
            self.nodes[index].next_labels =
                silent.fold(own, |labels, step| labels | self.next_labels(step.target));
        }
    }

    pub(super) fn start(&self) -> NodeId {
        self.start
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn moves(&self) -> &[GraphMove] {
        &self.moves
    }

    #[inline]
    pub(super) fn final_cost(&self, node: NodeId) -> Cost {
        self.nodes[node.index()].final_cost
    }

    #[inline]
    pub(super) fn next_labels(&self, node: NodeId) -> LabelMask {
        self.nodes[node.index()].next_labels
    }

    /// The node's move, if it has just that one, and no end.
    #[inline]
    pub(super) fn forced_move(&self, node: NodeId) -> Option<&GraphMove> {
        let Node { moves, final_cost, .. } = &self.nodes[node.index()];
        (moves.len() == 1 && !final_cost.is_finite()).then(|| &self.moves[moves.start])
    }

    #[inline]
    pub(super) fn silent_moves(&self, node: NodeId) -> Range<usize> {
        self.moves_writing(node, Label::EPSILON)
    }

    /// Where the node's moves with this output are among [`moves`](Self::moves).
    #[inline]
    pub(super) fn moves_writing(&self, node: NodeId, output: Label) -> Range<usize> {
        let node = &self.nodes[node.index()];
        if !node.outputs.may_contain(output) {
            return 0..0;
        }
        let moves = &self.moves[node.moves.clone()];
        let before = moves.partition_point(|step| step.output < output);
        let count = moves[before..].iter().take_while(|step| step.output == output).count();
        node.moves.start + before..node.moves.start + before + count
    }
}
