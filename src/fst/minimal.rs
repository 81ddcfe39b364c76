//! The minimal deterministic acceptor of a finite set of weighted strings.
//!
//! This is the incremental construction for sorted input of Daciuk, Mihov, Watson and Watson. A
//! state is frozen once no later string can pass through it; its costs are then pushed towards the
//! start, which makes equivalent states identical.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Arc, Cost, Fst, FstBuilder, Label, StateId, SymbolTable};
use crate::Result;

/// Weighted strings, in any order. Of equal strings the cheapest counts.
#[derive(Default)]
pub(crate) struct StringSet {
    labels: Vec<Label>,
    strings: Vec<(Range<usize>, Cost)>,
}

impl StringSet {
    pub(crate) fn insert(&mut self, labels: impl IntoIterator<Item = Label>, cost: Cost) {
        if cost.is_finite() {
            let start = self.labels.len();
            self.labels.extend(labels);
            self.strings.push((start..self.labels.len(), cost));
        }
    }

    /// Turns every string round.
    pub(crate) fn reverse(&mut self) {
        for (range, _) in &self.strings {
            self.labels[range.clone()].reverse();
        }
    }

    /// The minimal acceptor, over the table that issued the labels.
    pub(crate) fn into_fst(mut self, symbols: SymbolTable) -> Result<Fst> {
        let minimal = self.minimize();
        let mut builder = FstBuilder::with_symbols(symbols);
        // Numbered from the start, which was frozen last.
        let renumber =
            |state: StateId| StateId::from_index(minimal.start().index() - state.index());
        for frozen in (0..minimal.state_count()).rev().map(StateId::from_index) {
            let state = builder.add_state();
            builder.set_final(state, minimal.final_cost(frozen));
            for &Branch { label, cost, target } in minimal.branches(frozen) {
                builder.add_arc(state, Arc::new(label, label, cost, renumber(target)));
            }
        }
        builder.build()
    }

    pub(crate) fn minimize(&mut self) -> MinimalAcceptor {
        let labels = &self.labels;
        self.strings.sort_unstable_by_key(|(range, cost)| (&labels[range.clone()], *cost));
        let mut construction = Construction::new();
        let mut previous: &[Label] = &[];
        for (range, cost) in &self.strings {
            let string = &labels[range.clone()];
            let shared = string.iter().zip(previous).take_while(|(a, b)| a == b).count();
            construction.freeze_down_to(shared);
            construction.extend(&string[shared..], *cost);
            previous = string;
        }
        construction.finish()
    }
}

/// An arc of an acceptor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Branch {
    pub(crate) label: Label,
    pub(crate) cost: Cost,
    pub(crate) target: StateId,
}

/// An acyclic acceptor in which every state comes after its targets, and from every state but the
/// start the cheapest way to an end is free.
#[derive(Default)]
pub(crate) struct MinimalAcceptor {
    states: Vec<(Range<usize>, Cost)>,
    branches: Vec<Branch>,
}

impl MinimalAcceptor {
    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn start(&self) -> StateId {
        StateId::from_index(self.states.len() - 1)
    }

    pub(crate) fn final_cost(&self, state: StateId) -> Cost {
        self.states[state.index()].1
    }

    /// Sorted by label.
    pub(crate) fn branches(&self, state: StateId) -> &[Branch] {
        &self.branches[self.states[state.index()].0.clone()]
    }

    fn push(&mut self, branches: &[Branch], final_cost: Cost) -> StateId {
        let first = self.branches.len();
        self.branches.extend(branches);
        self.states.push((first..self.branches.len(), final_cost));
        self.start()
    }
}

/// A state on the path of the latest string.
struct OpenState {
    /// The label that leads here.
    label: Label,
    /// Where its branches start in `Construction::open_branches`.
    first_branch: usize,
    final_cost: Cost,
}

struct Construction {
    frozen: MinimalAcceptor,
    register: HashTable<(u64, StateId)>,
    hasher: DefaultHashBuilder,
    /// The states after the start, which is `root_final_cost` and the first open branches.
    path: Vec<OpenState>,
    open_branches: Vec<Branch>,
    root_final_cost: Cost,
}

impl Construction {
    fn new() -> Self {
        Self {
            frozen: MinimalAcceptor::default(),
            register: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            path: Vec::new(),
            open_branches: Vec::new(),
            root_final_cost: Cost::INFINITY,
        }
    }

    fn extend(&mut self, labels: &[Label], cost: Cost) {
        let (first_branch, final_cost) = (self.open_branches.len(), Cost::INFINITY);
        self.path.extend(labels.iter().map(|&label| OpenState { label, first_branch, final_cost }));
        let end = self.path.last_mut().map_or(&mut self.root_final_cost, |end| &mut end.final_cost);
        *end = cost.min(*end);
    }

    fn freeze_down_to(&mut self, depth: usize) {
        while self.path.len() > depth
            && let Some(open) = self.path.pop()
        {
            let branches = &mut self.open_branches[open.first_branch..];
            let cheapest =
                branches.iter().map(|branch| branch.cost).fold(open.final_cost, Cost::min);
            for branch in branches.iter_mut() {
                branch.cost = branch.cost.minus(cheapest);
            }
            let target = self.register(open.first_branch, open.final_cost.minus(cheapest));
            self.open_branches.truncate(open.first_branch);
            self.open_branches.push(Branch { label: open.label, cost: cheapest, target });
        }
    }

    /// The frozen state with this final cost and the open branches from `first_branch` on.
    fn register(&mut self, first_branch: usize, final_cost: Cost) -> StateId {
        let branches = &self.open_branches[first_branch..];
        let hash = self.hasher.hash_one((branches, final_cost));
        let is_same = |&(other_hash, state): &(u64, StateId)| {
            other_hash == hash
                && self.frozen.final_cost(state) == final_cost
                && self.frozen.branches(state) == branches
        };
        let entry = self.register.entry(hash, is_same, |&(hash, _)| hash);
        entry.or_insert_with(|| (hash, self.frozen.push(branches, final_cost))).get().1
    }

    fn finish(mut self) -> MinimalAcceptor {
        self.freeze_down_to(0);
        self.frozen.push(&self.open_branches, self.root_final_cost);
        self.frozen
    }
}
