//! The texts that paths have written so far, sharing their beginnings.

use std::cmp::Ordering;

use super::text_trie::{TextTrie, TrieNode};
use crate::Tokens;
use crate::cascade::Cascade;
use crate::fst::Label;

/// Texts up to this long are compared character by character.
const LONG_TEXT: u32 = 64;
/// Half of all ids, which leaves room for the step that passes it.
const MOST_LINKS: u64 = 1 << 31;
/// So many links are read in the time of one unit of work.
const READS_PER_WORK: u64 = 8;

/// A text in [`Prefixes`]. Two ids may name equal texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PrefixId(u32);

impl PrefixId {
    pub(crate) const EMPTY: Self = Self(0);

    /// Texts are numbered in the order in which they were made.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Default)]
struct Link {
    parent: u32,
    last: char,
    length: u32,
    hash: u32,
}

#[derive(Default)]
pub(crate) struct Prefixes {
    links: Vec<Link>,
    /// The long texts that have been compared, and the node of each link that is part of one.
    trie: TextTrie,
    nodes: Vec<Option<TrieNode>>,
    /// How many links comparisons have read.
    reads: u64,
}

impl Prefixes {
    pub(crate) fn clear(&mut self) {
        self.links.clear();
        self.links.push(Link::default());
        self.trie.clear();
        self.nodes.clear();
        self.reads = 0;
    }

    #[inline]
    pub(crate) fn append(&mut self, prefix: PrefixId, last: char) -> PrefixId {
        let parent = self.links[prefix.0 as usize];
        let hash = (parent.hash.rotate_left(5) ^ last as u32).wrapping_mul(0x9e37_79b9);
        self.links.push(Link { parent: prefix.0, last, length: parent.length + 1, hash });
        PrefixId(self.links.len() as u32 - 1)
    }

    /// Texts are kept as characters, because different symbols can spell the same text.
    #[inline]
    pub(crate) fn write<'a>(
        &mut self,
        cascade: &Cascade,
        mut text: PrefixId,
        label: Label,
        long_name: impl FnOnce() -> &'a str,
    ) -> PrefixId {
        if label == Label::EPSILON {
            return text;
        }
        text = match cascade.symbols().character(label) {
            Some(character) => self.append(text, character),
            None => long_name().chars().fold(text, |text, character| self.append(text, character)),
        };
        if cascade.tokens() == Tokens::Words { self.append(text, ' ') } else { text }
    }

    /// The result that a path has written.
    pub(crate) fn output(&self, cascade: &Cascade, text: PrefixId) -> String {
        let mut text = self.text(text);
        if cascade.tokens() == Tokens::Words {
            text.pop();
        }
        text
    }

    /// The memory in use and the time of comparisons, as `Budget::affords` counts them. Infinite
    /// when ids are running out.
    #[inline]
    pub(crate) fn work(&self) -> u64 {
        let links = self.links.len() as u64;
        if links < MOST_LINKS {
            2 * links + (self.reads + self.trie.reads()) / READS_PER_WORK
        } else {
            u64::MAX
        }
    }

    /// In characters.
    #[inline]
    pub(crate) fn length(&self, prefix: PrefixId) -> u32 {
        self.links[prefix.0 as usize].length
    }

    /// Equal for equal texts.
    #[inline]
    pub(crate) fn hash(&self, prefix: PrefixId) -> u32 {
        self.links[prefix.0 as usize].hash
    }

    /// Shorter texts first, then by code point. Appending the same text to two keeps their order.
    pub(crate) fn compare(&mut self, left: PrefixId, right: PrefixId) -> Ordering {
        let length = self.length(left);
        if length != self.length(right) {
            return length.cmp(&self.length(right));
        }
        if length > LONG_TEXT {
            let (left, right) = (self.node(left), self.node(right));
            return self.trie.compare(left, right);
        }
        let (mut order, mut pair) = (Ordering::Equal, (left.0, right.0));
        while pair.0 != pair.1 {
            let (left, right) = (self.links[pair.0 as usize], self.links[pair.1 as usize]);
            order = left.last.cmp(&right.last).then(order);
            pair = (left.parent, right.parent);
            self.reads += 1;
        }
        order
    }

    /// Each link is entered into the trie once at most.
    #[inline(never)]
    fn node(&mut self, text: PrefixId) -> TrieNode {
        self.nodes.resize(self.links.len(), None);
        self.nodes[PrefixId::EMPTY.0 as usize] = Some(TrieNode::ROOT);
        let (mut unknown, mut link) = (Vec::new(), text.0 as usize);
        let mut node = loop {
            if let Some(node) = self.nodes[link] {
                break node;
            }
            unknown.push(link);
            link = self.links[link].parent as usize;
        };
        for link in unknown.into_iter().rev() {
            node = self.trie.child(node, self.links[link].last);
            self.nodes[link] = Some(node);
        }
        node
    }

    pub(crate) fn text(&self, prefix: PrefixId) -> String {
        let parent = |link: &Link| Some(self.links[link.parent as usize]);
        let links = std::iter::successors(Some(self.links[prefix.0 as usize]), parent);
        let reversed: Vec<char> =
            links.take_while(|link| link.length > 0).map(|l| l.last).collect();
        reversed.iter().rev().collect()
    }
}
