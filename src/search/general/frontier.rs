//! The paths that wait to be extended, in the order in which results are ranked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prefix::{PrefixId, Prefixes};
use super::tail::TailState;
use super::visited::Arrival;
use crate::fst::Cost;
use crate::search::context::History;
use crate::search::graph::VertexId;
use crate::search::lookahead::Lookahead;
use crate::search::rank::Rank;
use crate::storage::prefetch;

/// A path through the word graph and the tail.
#[derive(Clone, Copy)]
pub(super) struct AgendaItem {
    /// `VertexId::END` for a complete path.
    pub(super) vertex: VertexId,
    pub(super) tail: TailState,
    pub(super) lookahead: Lookahead,
    pub(super) text: PrefixId,
    /// What it has paid, and the least that the word graph will still charge.
    pub(super) cost: Cost,
    pub(super) history: History,
    /// The first of the vertex's edges that it has not tried.
    pub(super) cursor: u32,
    pub(super) action: Action,
}

impl AgendaItem {
    #[inline]
    pub(super) fn arrival(&self) -> Arrival<(VertexId, TailState)> {
        Arrival { place: (self.vertex, self.tail), text: self.text, cost: self.cost }
    }
}

/// What a path has been queued for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    /// It is new.
    Begin,
    /// It is back for its dearer edges, from the cursor on.
    Resume,
    /// It is back for the edge at the cursor alone, with the labels left in its lookahead.
    FinishEdge,
}

/// A [`Rank`] and a path's index in one integer, which compares in one go.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key(i128);

impl Key {
    #[inline]
    fn new(bound: Cost, length: u32, index: usize) -> Self {
        Self(Rank { bound, length }.packed() | index as i128)
    }

    #[inline]
    fn bound(self) -> Cost {
        Cost::from_units((self.0 >> i64::BITS) as i64)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    fn ties_with(self, other: Self) -> bool {
        self.0 >> u32::BITS == other.0 >> u32::BITS
    }
}

/// Gives out paths by bound, then by the length of their text, then by text. No path's extensions
/// come before it in that order, so complete paths come out exactly as results are ranked.
#[derive(Default)]
pub(super) struct Frontier {
    paths: Vec<AgendaItem>,
    heap: BinaryHeap<Reverse<Key>>,
    /// The paths that tie with `current` on bound and length, with the first text last.
    tied: Vec<Key>,
    current: Key,
}

impl Frontier {
    pub(super) fn clear(&mut self) {
        self.paths.clear();
        self.heap.clear();
        self.tied.clear();
        self.current = Key(i128::MIN);
    }

    /// `path` must extend the one that was given out last.
    #[inline]
    pub(super) fn push(&mut self, path: AgendaItem, bound: Cost, prefixes: &Prefixes) {
        let bound = bound.max(self.current.bound());
        let key = Key::new(bound, prefixes.length(path.text), self.paths.len());
        self.paths.push(path);
        if key.ties_with(self.current) {
            // It has written nothing more, so its text is still the first.
            self.tied.push(key);
        } else {
            self.heap.push(Reverse(key));
        }
    }

    #[inline]
    pub(super) fn pop(&mut self, prefixes: &mut Prefixes) -> Option<(AgendaItem, Cost)> {
        if self.tied.is_empty() {
            self.current = self.heap.pop()?.0;
            let next = self.heap.peek().map(|&Reverse(next)| next);
            prefetch(&self.paths, next.map_or(0, Key::index));
            if next.is_none_or(|next| !next.ties_with(self.current)) {
                return Some((self.paths[self.current.index()], self.current.bound()));
            }
            self.tied.push(self.current);
            while let Some(&Reverse(key)) = self.heap.peek()
                && key.ties_with(self.current)
            {
                self.heap.pop();
                self.tied.push(key);
            }
            let text = |key: &Key| self.paths[key.index()].text;
            self.tied.sort_by(|a, b| prefixes.compare(text(b), text(a)));
        }
        let key = self.tied.pop()?;
        Some((self.paths[key.index()], key.bound()))
    }
}
