//! A sum whose terms can be replaced and scaled without subtraction, and restored (appendix D).

use std::ops::Range;

use crate::semiring::Semiring;

/// A column and its new value. Lists of these are sorted by column.
pub(super) type Term<W> = (u32, W);

/// A complete binary tree over the columns: node 1 is the root, and `2n` and `2n + 1` are the
/// children of `n`. Recursion is only as deep as the tree.
pub(super) struct Aggregator<W> {
    nodes: Vec<SumNode<W>>,
    /// The nodes that were overwritten, oldest first.
    undo_log: Vec<(usize, SumNode<W>)>,
}

#[derive(Clone)]
struct SumNode<W> {
    /// The sum of the leaves below, with this node's `scale` and those below it applied.
    sum: W,
    /// A left factor that the children have yet to be multiplied by.
    scale: W,
}

/// A moment that an aggregator can go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint(usize);

const ROOT: usize = 1;

impl<W: Semiring> Aggregator<W> {
    /// An aggregator with room for `width` columns, in linear time.
    pub(super) fn new(width: usize, terms: impl IntoIterator<Item = Term<W>>) -> Self {
        let leaves = width.next_power_of_two();
        let mut nodes = vec![SumNode { sum: W::zero(), scale: W::one() }; 2 * leaves];
        for (column, value) in terms {
            nodes[leaves + column as usize].sum = value;
        }
        for node in (ROOT..leaves).rev() {
            nodes[node].sum = nodes[2 * node].sum.plus(&nodes[2 * node + 1].sum);
        }
        Self { nodes, undo_log: Vec::new() }
    }

    pub(super) fn total(&self) -> &W {
        &self.nodes[ROOT].sum
    }

    /// The number of nodes from the root to a leaf.
    pub(super) fn height(&self) -> usize {
        self.nodes.len().ilog2() as usize
    }

    /// The first `width` columns, each multiplied by `scale`.
    pub(super) fn scaled_terms(&self, scale: &W, width: usize) -> Vec<Term<W>> {
        let leaves = self.nodes.len() / 2;
        // Entry `n` is the product of the scales down to node `n`; entry 0 is above the root.
        let mut scales = vec![scale.clone()];
        for node in ROOT..leaves {
            scales.push(scales[node / 2].times(&self.nodes[node].scale));
        }
        let value = |leaf: usize| scales[leaf / 2].times(&self.nodes[leaf].sum);
        (0..width).map(|column| (column as u32, value(leaves + column))).collect()
    }

    /// The total without the columns of `terms`. It changes nothing, so it has nothing to undo.
    pub(super) fn total_without(&self, terms: &[Term<W>]) -> W {
        self.sum_without(ROOT, self.columns(), terms)
    }

    /// Multiplies every column by `scale`, then replaces those of `terms`.
    pub(super) fn update(&mut self, scale: &W, terms: &[Term<W>]) -> Checkpoint {
        let before = Checkpoint(self.undo_log.len());
        self.update_node(ROOT, self.columns(), scale, terms);
        before
    }

    pub(super) fn undo(&mut self, Checkpoint(length): Checkpoint) {
        for (node, old) in self.undo_log.drain(length..).rev() {
            self.nodes[node] = old;
        }
    }

    fn columns(&self) -> Range<u32> {
        0..(self.nodes.len() / 2) as u32
    }

    fn sum_without(&self, node: usize, columns: Range<u32>, terms: &[Term<W>]) -> W {
        match terms {
            [] => self.nodes[node].sum.clone(),
            [(column, _)] => {
                // The usual case needs no splitting: climb from the leaf, adding each sibling.
                let mut current = self.nodes.len() / 2 + *column as usize;
                let mut sum = W::zero();
                while current != node {
                    sum = self.nodes[current / 2]
                        .scale
                        .times(&sum.plus(&self.nodes[current ^ 1].sum));
                    current /= 2;
                }
                sum
            }
            _ => {
                let [left, right] = halves(columns, terms);
                let left = self.sum_without(2 * node, left.0, left.1);
                let right = self.sum_without(2 * node + 1, right.0, right.1);
                self.nodes[node].scale.times(&left.plus(&right))
            }
        }
    }

    fn update_node(&mut self, node: usize, columns: Range<u32>, scale: &W, terms: &[Term<W>]) {
        let pending = scale.times(&self.nodes[node].scale);
        let updated = match terms {
            [] => SumNode { sum: scale.times(&self.nodes[node].sum), scale: pending },
            [(_, value)] if columns.len() == 1 => SumNode { sum: value.clone(), scale: W::one() },
            _ => {
                let [left, right] = halves(columns, terms);
                self.update_node(2 * node, left.0, &pending, left.1);
                self.update_node(2 * node + 1, right.0, &pending, right.1);
                let sum = self.nodes[2 * node].sum.plus(&self.nodes[2 * node + 1].sum);
                SumNode { sum, scale: W::one() }
            }
        };
        self.undo_log.push((node, std::mem::replace(&mut self.nodes[node], updated)));
    }
}

#[inline]
fn halves<W>(columns: Range<u32>, terms: &[Term<W>]) -> [(Range<u32>, &[Term<W>]); 2] {
    let middle = columns.start.midpoint(columns.end);
    let (left, right) = terms.split_at(terms.partition_point(|(column, _)| *column < middle));
    [(columns.start..middle, left), (middle..columns.end, right)]
}
