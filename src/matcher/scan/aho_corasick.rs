//! Scanning with a cascade that is one Aho-Corasick machine: a trie in which each state's φ arc
//! leads to its longest proper suffix. One state then stands for all the spans that are open.

use super::{ScanStatus, Window};
use crate::fst::{ArcIter, Cost, Fst, Label, Properties, StateId};
use crate::search::Engine;

pub(super) struct AhoCorasick {
    fst: Fst,
    nodes: Vec<TrieState>,
    state: StateId,
}

#[derive(Clone, Copy)]
struct TrieState {
    depth: u32,
    /// The longest proper suffix that is a pattern.
    shorter_match: Option<StateId>,
}

impl AhoCorasick {
    /// The engine's machine, if it has that shape. Its φ arcs must be impassable, or it would
    /// accept more than its patterns.
    pub(super) fn recognize(engine: &Engine) -> Option<Self> {
        let [stage] = engine.cascade().stages() else { return None };
        let fst = stage.stored()?;
        let is_tree = fst.arc_count() + 1 == fst.state_count();
        if !is_tree || !fst.is(Properties::DETERMINISTIC) || fst.is(Properties::HAS_RHO) {
            return None;
        }
        let root = fst.start();
        let nodes = vec![TrieState { depth: 0, shorter_match: None }; fst.state_count()];
        let mut machine = Self { fst: fst.clone(), nodes, state: root };
        let mut by_depth = vec![root];
        fst.fallback(root).is_none().then_some(())?;
        for index in 0..fst.state_count() {
            let parent = *by_depth.get(index)?;
            for arc in fst.arcs(parent) {
                let suffix =
                    machine.suffix(parent).map_or(root, |from| machine.next(from, arc.input));
                let is_new = arc.target != root && machine.nodes[arc.target.index()].depth == 0;
                let links_to_suffix = fst.fallback(arc.target) == Some((suffix, Cost::INFINITY));
                (is_new && links_to_suffix && arc.cost == Cost::ZERO).then_some(())?;
                let depth = machine.nodes[parent.index()].depth + 1;
                let shorter_match = machine.longest_match(suffix);
                machine.nodes[arc.target.index()] = TrieState { depth, shorter_match };
                by_depth.push(arc.target);
            }
        }
        Some(machine)
    }

    /// Reads the window's last symbol, and lists the spans that end there, the longest first.
    pub(super) fn advance(
        &mut self,
        window: &Window,
        earliest: u64,
        ending: &mut Vec<(u64, Cost)>,
    ) -> ScanStatus {
        let start = |state: StateId| window.end - u64::from(self.nodes[state.index()].depth);
        let mut state = self.next(self.state, window.get(window.end - 1).label);
        let mut has_dropped_long_span = false;
        while let Some(suffix) = self.suffix(state).filter(|_| start(state) < earliest) {
            has_dropped_long_span |= window.get(start(state)).may_start;
            state = suffix;
        }
        let shorter = |state: &StateId| self.nodes[state.index()].shorter_match;
        for matched in std::iter::successors(self.longest_match(state), shorter) {
            if window.get(start(matched)).may_start {
                ending.push((start(matched), self.fst.final_cost(matched)));
            }
        }
        let first_open = start(state);
        self.state = state;
        ScanStatus { first_open, has_dropped_long_span }
    }

    pub(super) fn restart(&mut self) {
        self.state = self.fst.start();
    }

    #[inline]
    fn next(&self, from: StateId, label: Label) -> StateId {
        let (_, arcs) = self.fst.resolve(from, label);
        arcs.first().map_or(self.fst.start(), |arc| arc.target)
    }

    #[inline]
    fn suffix(&self, state: StateId) -> Option<StateId> {
        self.fst.fallback(state).map(|(suffix, _)| suffix)
    }

    #[inline]
    fn longest_match(&self, state: StateId) -> Option<StateId> {
        let node = self.nodes[state.index()];
        let is_match = node.depth > 0 && self.fst.final_cost(state).is_finite();
        if is_match { Some(state) } else { node.shorter_match }
    }
}
