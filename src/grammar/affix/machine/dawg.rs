//! Finite sets of words as nodes of one acyclic graph, and an algebra on them.
//!
//! Equal nodes are stored once, so every result is minimal as it is made, and an operation works on
//! nodes and never on words: the union of two sets of a billion forms may touch a few hundred. With
//! `endings` = {ε, s}, `prepend("cat", endings)` and `prepend("dog", endings)` share that one node.
//!
//! A *link* is an ε arc. It adds another node's words without merging their letters with the node's
//! own, which keeps a graph small where merging would multiply it.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};

use crate::grammar::affix::condition::Class;
use crate::grammar::affix::texts::span;

/// A set of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(u32);

impl Node {
    pub(super) const NOTHING: Self = Self(0);
    pub(super) const EMPTY_WORD: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    /// A word ends here. The branch leads to [`Node::EMPTY_WORD`].
    End,
    Link,
    Letter(char),
}

pub(super) type Branch = (Key, Node);

pub(super) struct Dawg {
    /// By node, and sorted within it. Only links repeat their key.
    branches: Vec<Branch>,
    ends: Vec<u32>,
    register: HashTable<Node>,
    hasher: DefaultHashBuilder,
    unions: HashMap<Box<[Node]>, Node>,
    /// How many more branches may be handled. Once none may, every new node is `NOTHING`.
    work_left: usize,
}

impl Dawg {
    pub(super) fn new(most_work: usize) -> Self {
        let mut dawg = Self {
            branches: Vec::new(),
            ends: vec![0],
            register: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            unions: HashMap::new(),
            work_left: most_work,
        };
        dawg.store(&[(Key::End, Node::EMPTY_WORD)]);
        dawg
    }

    /// Whether the work ran out, so that no result can be trusted.
    pub(super) fn is_exhausted(&self) -> bool {
        self.work_left == 0
    }

    /// Counts some work, and says whether any may still be done.
    pub(super) fn spend(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        !self.is_exhausted()
    }

    pub(super) fn branches(&self, node: Node) -> &[Branch] {
        &self.branches[span(&self.ends, node.0 as usize)]
    }

    /// The node with these branches, in any order. Those for one letter are united.
    pub(super) fn node(&mut self, mut branches: Vec<Branch>) -> Node {
        branches.retain(|&(_, target)| target != Node::NOTHING);
        if branches.is_empty() || !self.spend(branches.len()) {
            return Node::NOTHING;
        }
        branches.sort_unstable();
        branches.dedup();
        let is_same_letter = |a: &Branch, b: &Branch| a.0 == b.0 && a.0 != Key::Link;
        let merged = branches.chunk_by(is_same_letter).map(|same| match same {
            [only] => *only,
            _ => (same[0].0, self.union(same.iter().map(|&(_, target)| target).collect())),
        });
        let merged: Vec<Branch> = merged.collect();
        self.store(&merged)
    }

    fn store(&mut self, branches: &[Branch]) -> Node {
        let Self { branches: all, ends, register, hasher, .. } = self;
        let of = |node: &Node| &all[span(ends, node.0 as usize)];
        let hash = hasher.hash_one(branches);
        if let Some(&known) = register.find(hash, |node| of(node) == branches) {
            return known;
        }
        let node = Node(ends.len() as u32);
        register.insert_unique(hash, node, |node| hasher.hash_one(of(node)));
        all.extend(branches);
        ends.push(all.len() as u32);
        node
    }

    pub(super) fn union(&mut self, mut nodes: Vec<Node>) -> Node {
        nodes.retain(|&node| node != Node::NOTHING);
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() <= 1 {
            return nodes.pop().unwrap_or(Node::NOTHING);
        }
        if let Some(&known) = self.unions.get(&nodes[..]) {
            return known;
        }
        let union =
            self.node(nodes.iter().flat_map(|&node| self.branches(node)).copied().collect());
        self.unions.insert(nodes.into(), union);
        union
    }

    /// `text` followed by each word of `node`.
    pub(super) fn prepend(&mut self, text: &str, node: Node) -> Node {
        text.chars().rev().fold(node, |rest, letter| self.node(vec![(Key::Letter(letter), rest)]))
    }

    /// The same words as `node`, all but the empty one behind a link.
    pub(super) fn link(&mut self, node: Node) -> Node {
        let [end @ (Key::End, _), others @ ..] = self.branches(node) else {
            return self.node(vec![(Key::Link, node)]);
        };
        let (end, others) = (*end, others.to_vec());
        let others = self.node(others);
        self.node(vec![end, (Key::Link, others)])
    }

    /// What follows `text` in the words that begin with it.
    pub(super) fn after(&mut self, node: Node, text: &str) -> Node {
        let Some(first) = text.chars().next() else { return node };
        let rests = self.branches(node).to_vec().into_iter().map(|(key, target)| match key {
            Key::Link => self.after(target, text),
            Key::Letter(letter) if letter == first => self.after(target, &text[first.len_utf8()..]),
            _ => Node::NOTHING,
        });
        let rests = rests.collect();
        self.union(rests)
    }

    /// The words whose first letters are in `classes`.
    pub(super) fn restrict(&mut self, node: Node, classes: &[Class<'_>]) -> Node {
        self.restrict_remembering(node, classes, &mut HashMap::new())
    }

    fn restrict_remembering(
        &mut self,
        node: Node,
        classes: &[Class<'_>],
        known: &mut HashMap<(Node, usize), Node>,
    ) -> Node {
        let [class, later @ ..] = classes else { return node };
        if let Some(&result) = known.get(&(node, classes.len())) {
            return result;
        }
        let mut branches = self.branches(node).to_vec();
        for (key, target) in &mut branches {
            *target = match *key {
                Key::Link => self.restrict_remembering(*target, classes, known),
                Key::Letter(letter) if class.admits(letter) => {
                    self.restrict_remembering(*target, later, known)
                }
                _ => Node::NOTHING,
            };
        }
        let result = self.node(branches);
        known.insert((node, classes.len()), result);
        result
    }

    /// The words with fewer than `letters` letters.
    pub(super) fn shorter_than(&mut self, node: Node, letters: usize) -> Node {
        if letters == 0 {
            return Node::NOTHING;
        }
        let mut branches = self.branches(node).to_vec();
        for (key, target) in branches.iter_mut().filter(|(key, _)| *key != Key::End) {
            *target = self.shorter_than(*target, letters - usize::from(*key != Key::Link));
        }
        self.node(branches)
    }

    /// The words that end in `from`, with `to` in its place.
    pub(super) fn replace_ending(&mut self, node: Node, from: &str, to: &str) -> Node {
        let replacement = self.prepend(to, Node::EMPTY_WORD);
        self.rebuild(node, &mut HashMap::new(), &|dawg, original, mut branches| {
            branches.retain(|&(key, _)| key != Key::End);
            if dawg.contains(original, from) {
                branches.extend(dawg.branches(replacement));
            }
            branches
        })
    }

    /// The words with each letter replaced by its `spelling`, which is not empty.
    pub(super) fn respell(&mut self, node: Node, spelling: impl Fn(char) -> String) -> Node {
        self.rebuild(node, &mut HashMap::new(), &|dawg, _, mut branches| {
            for (key, target) in &mut branches {
                if let Key::Letter(letter) = key {
                    let text = spelling(*letter);
                    let mut letters = text.chars();
                    *letter = letters.next().unwrap_or(*letter);
                    *target = dawg.prepend(letters.as_str(), *target);
                }
            }
            branches
        })
    }

    /// Rebuilds every node from the leaves up. `edit` gets the original and its branches, which
    /// already lead to rebuilt nodes.
    fn rebuild(
        &mut self,
        node: Node,
        known: &mut HashMap<Node, Node>,
        edit: &impl Fn(&mut Self, Node, Vec<Branch>) -> Vec<Branch>,
    ) -> Node {
        if let Some(&result) = known.get(&node) {
            return result;
        }
        let mut branches = self.branches(node).to_vec();
        for (_, target) in branches.iter_mut().filter(|(key, _)| *key != Key::End) {
            *target = self.rebuild(*target, known, edit);
        }
        let branches = edit(self, node, branches);
        let result = self.node(branches);
        known.insert(node, result);
        result
    }

    fn contains(&self, node: Node, word: &str) -> bool {
        self.branches(node).iter().any(|&(key, target)| match key {
            Key::End => word.is_empty(),
            Key::Link => self.contains(target, word),
            Key::Letter(it) => {
                word.strip_prefix(it).is_some_and(|rest| self.contains(target, rest))
            }
        })
    }

    /// The words, each written backwards.
    pub(super) fn mirror(&mut self, root: Node) -> Node {
        // A node's targets are older than it, so the newest comes first on every path. Each node
        // gets the mirror images of the paths that lead to it.
        let mut nodes = Vec::from_iter(self.reachable([root]));
        nodes.sort_unstable();
        let mut entering: HashMap<Node, Vec<Branch>> = HashMap::new();
        entering.insert(root, vec![(Key::End, Node::EMPTY_WORD)]);
        let mut whole_words = Vec::new();
        for node in nodes.into_iter().rev() {
            let paths = self.node(entering.remove(&node).unwrap_or_default());
            for &(key, target) in self.branches(node) {
                match key {
                    Key::End => whole_words.push(paths),
                    Key::Link => entering.entry(target).or_default().extend(self.branches(paths)),
                    Key::Letter(_) => entering.entry(target).or_default().push((key, paths)),
                }
            }
        }
        self.union(whole_words)
    }

    /// The letters that occur in the words.
    pub(super) fn letters(&self, root: Node) -> BTreeSet<char> {
        let branches = self.reachable([root]).into_iter().flat_map(|node| self.branches(node));
        let letter = |&(key, _): &Branch| if let Key::Letter(it) = key { Some(it) } else { None };
        branches.filter_map(letter).collect()
    }

    pub(super) fn reachable(&self, roots: impl IntoIterator<Item = Node>) -> HashSet<Node> {
        let (mut seen, mut waiting) = (HashSet::new(), Vec::from_iter(roots));
        while let Some(node) = waiting.pop() {
            if seen.insert(node) {
                waiting.extend(self.branches(node).iter().map(|&(_, target)| target));
            }
        }
        seen
    }
}
