//! A trie that compares two equally long texts in logarithmic time.
//!
//! Their order is that of the first characters in which they differ: those below their lowest common
//! ancestor. Besides its parent, each node points to one further ancestor, chosen by depth alone so
//! that the distances form a skew-binary number (Myers). From the depths 1 to 7 the jumps go to 0, 1,
//! 0, 3, 4, 3 and 0. Two nodes climb together, by a jump wherever that leaves them apart.

use std::cmp::Ordering;

use hashbrown::HashMap;

/// Equal texts have the same node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TrieNode(u32);

impl TrieNode {
    pub(super) const ROOT: Self = Self(0);
}

#[derive(Clone, Copy)]
struct Record {
    parent: TrieNode,
    jump: TrieNode,
    depth: u32,
    last: char,
}

const ROOT: Record = Record { parent: TrieNode::ROOT, jump: TrieNode::ROOT, depth: 0, last: '\0' };

#[derive(Default)]
pub(super) struct TextTrie {
    /// Of all nodes but the root.
    records: Vec<Record>,
    children: HashMap<(TrieNode, char), TrieNode>,
    reads: u64,
}

impl TextTrie {
    pub(super) fn clear(&mut self) {
        self.records.clear();
        self.children.clear();
        self.reads = 0;
    }

    /// How many records comparisons have read.
    #[inline]
    pub(super) fn reads(&self) -> u64 {
        self.reads
    }

    pub(super) fn child(&mut self, parent: TrieNode, last: char) -> TrieNode {
        let above = self.record(parent);
        let once = self.record(above.jump);
        let are_even = above.depth - once.depth == once.depth - self.record(once.jump).depth;
        let jump = if are_even { once.jump } else { parent };
        *self.children.entry((parent, last)).or_insert_with(|| {
            self.records.push(Record { parent, jump, depth: above.depth + 1, last });
            TrieNode(self.records.len() as u32)
        })
    }

    /// For two nodes of the same depth.
    pub(super) fn compare(&mut self, left: TrieNode, right: TrieNode) -> Ordering {
        let (mut left, mut right) = (self.record(left), self.record(right));
        while left.parent != right.parent {
            let next = if left.jump == right.jump {
                (left.parent, right.parent)
            } else {
                (left.jump, right.jump)
            };
            (left, right) = (self.record(next.0), self.record(next.1));
            self.reads += 2;
        }
        left.last.cmp(&right.last)
    }

    fn record(&self, node: TrieNode) -> Record {
        node.0.checked_sub(1).map_or(ROOT, |index| self.records[index as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_compare_as_strings_do_in_few_reads() {
        let (mut random, mut trie) = (fastrand::Rng::with_seed(1), TextTrie::default());
        for _ in 0..300 {
            let length = random.usize(..2000);
            let texts = [(); 2].map(|()| {
                let letter = |_| if random.usize(..length) == 0 { 'b' } else { 'a' };
                (0..length).map(letter).collect::<String>()
            });
            let node = |text: &String| {
                text.chars().fold(TrieNode::ROOT, |node, letter| trie.child(node, letter))
            };
            let ([left, right], reads) = (texts.each_ref().map(node), trie.reads());
            assert_eq!(trie.compare(left, right), texts[0].cmp(&texts[1]));
            assert!(trie.reads() - reads < 80);
        }
    }
}
