//! Sorting a vertex's edges.

use super::Edge;

/// Up to this many edges are moved about as they are.
const FEW_EDGES: usize = 10;
const INDEX_BITS: u32 = 16;

/// Edges are large, so many are sorted faster as integers that hold their slack and their index.
#[derive(Default)]
pub(in crate::search) struct EdgeSorter {
    keys: Vec<u64>,
    unsorted: Vec<Edge>,
}

impl EdgeSorter {
    #[inline]
    pub(in crate::search) fn sort_by_slack(&mut self, edges: &mut [Edge]) {
        if edges.len() <= FEW_EDGES || !self.sort_by_keys(edges) {
            edges.sort_unstable_by_key(|edge| edge.slack);
        }
    }

    /// Fails, and changes nothing, if a slack or an index is too large for a key.
    fn sort_by_keys(&mut self, edges: &mut [Edge]) -> bool {
        let slack = |edge: &Edge| edge.slack.units() as u64;
        let all_bits = edges.iter().fold(0, |bits, edge| bits | slack(edge));
        if all_bits.leading_zeros() < INDEX_BITS || edges.len() > 1 << INDEX_BITS {
            return false;
        }
        self.keys.clear();
        self.keys
            .extend(edges.iter().zip(0..).map(|(edge, index)| slack(edge) << INDEX_BITS | index));
        self.keys.sort_unstable();
        self.unsorted.clear();
        self.unsorted.extend_from_slice(edges);
        for (edge, key) in edges.iter_mut().zip(&self.keys) {
            *edge = self.unsorted[(key % (1 << INDEX_BITS)) as usize];
        }
        true
    }
}
