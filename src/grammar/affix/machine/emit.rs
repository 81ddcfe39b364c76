//! Writing pieces and listed words out as one acceptor.
//!
//! Each junction is a state without letters. An ε arc leads from it into each piece, with the piece's
//! cost, and another from wherever a form of the piece ends to the next junction.

use hashbrown::HashMap;

use super::dawg::{Dawg, Key, Node};
use super::pieces::{Junction, Piece};
use crate::Result;
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId, StringSet};

/// Costs are rounded to this, so that more of the listed words' states are equal.
const COST_STEP: f64 = 0.05;

pub(super) struct Emitter<'a> {
    dawg: &'a Dawg,
    builder: FstBuilder,
    junctions: HashMap<Junction, StateId>,
    /// The state for a node, by the junction at which its words end.
    states: HashMap<(Node, Junction), StateId>,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(dawg: &'a Dawg) -> Self {
        let (builder, junctions, states) = Default::default();
        let mut emitter = Self { dawg, builder, junctions, states };
        let (start, end) = (emitter.junction(Junction::START), emitter.junction(Junction::END));
        emitter.builder.set_start(start);
        emitter.builder.set_final(end, Cost::ZERO);
        emitter
    }

    pub(super) fn piece(&mut self, piece: Piece, cost: f64) {
        let (from, first) = (self.junction(piece.from), self.node(piece.words, piece.to));
        self.arc(from, Label::EPSILON, rounded(cost), first);
    }

    /// Adds whole words with their costs.
    pub(super) fn list(&mut self, words: impl Iterator<Item = (String, f64)>) {
        let mut strings = StringSet::default();
        for (word, cost) in words {
            let symbols = self.builder.symbols_mut();
            strings.insert(word.chars().map(|letter| symbols.intern_char(letter)), rounded(cost));
        }
        let minimal = strings.minimize();
        let (start, end) = (self.junction(Junction::START), self.junction(Junction::END));
        let mut states: Vec<StateId> = Vec::with_capacity(minimal.state_count());
        for frozen in (0..minimal.state_count()).map(StateId::from_index) {
            let state = self.builder.add_state();
            if minimal.final_cost(frozen).is_finite() {
                self.arc(state, Label::EPSILON, minimal.final_cost(frozen), end);
            }
            for branch in minimal.branches(frozen) {
                self.arc(state, branch.label, branch.cost, states[branch.target.index()]);
            }
            states.push(state);
        }
        self.arc(start, Label::EPSILON, Cost::ZERO, states[minimal.start().index()]);
    }

    pub(super) fn finish(self) -> Result<Fst> {
        self.builder.build()
    }

    fn junction(&mut self, junction: Junction) -> StateId {
        *self.junctions.entry(junction).or_insert_with(|| self.builder.add_state())
    }

    fn node(&mut self, node: Node, exit: Junction) -> StateId {
        if let Some(&state) = self.states.get(&(node, exit)) {
            return state;
        }
        let state = self.builder.add_state();
        self.states.insert((node, exit), state);
        for &(key, target) in self.dawg.branches(node) {
            let (label, target) = match key {
                Key::End => (Label::EPSILON, self.junction(exit)),
                Key::Link => (Label::EPSILON, self.node(target, exit)),
                Key::Letter(it) => {
                    (self.builder.symbols_mut().intern_char(it), self.node(target, exit))
                }
            };
            self.arc(state, label, Cost::ZERO, target);
        }
        state
    }

    fn arc(&mut self, source: StateId, label: Label, cost: Cost, target: StateId) {
        self.builder.add_arc(source, Arc::new(label, label, cost, target));
    }
}

fn rounded(cost: f64) -> Cost {
    Cost::saturating((cost / COST_STEP).round() * COST_STEP)
}
