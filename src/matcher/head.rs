//! The first stages of a cascade, with their moves listed and sorted once for each state and symbol.

use std::ops::Range;

use hashbrown::HashMap;

use crate::Result;
use crate::cascade::{Move, Product, SliceId, SliceInterner, Stage, StageState};
use crate::fst::{ArcIter, Cost, Label, LabelMask, StateId};
use crate::search::{Budget, Engine};

/// Where the stages of the head stand.
pub(super) type HeadState = SliceId;

/// What a step through the input reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reading {
    /// This symbol; for ε, nothing.
    Symbol(Label),
    /// Any one of a set of symbols.
    OneOf(SliceId),
    /// Any number of symbols from a set.
    AnyOf(SliceId),
    /// The end of the input.
    End,
}

impl Reading {
    pub(super) const NOTHING: Self = Self::Symbol(Label::EPSILON);

    /// What may be read over and over once this has been.
    pub(super) fn repeated(self) -> Self {
        if matches!(self, Self::AnyOf(_)) { self } else { Self::NOTHING }
    }
}

#[derive(Clone, Copy)]
pub(super) struct HeadMove {
    pub(super) target: HeadState,
    pub(super) output: Label,
    pub(super) cost: Cost,
    /// The cost to go from `target`, in the stages that have bounds.
    pub(super) cost_to_go: Cost,
    /// The move is of use only if the next stage can go on with one of these, and afterwards with
    /// one of those.
    pub(super) needs: LabelMask,
    pub(super) needs_next: LabelMask,
}

#[derive(Default)]
pub(super) struct Head {
    /// How many stages it has.
    pub(super) length: usize,
    product: Product,
    states: HeadStates,
    /// Sorted.
    symbol_sets: SliceInterner<Label>,
    lists: HashMap<(HeadState, Reading), Range<u32>>,
    moves: Vec<HeadMove>,
}

impl Head {
    /// A head of `length` stages, and a free move to its start.
    pub(super) fn new(engine: &Engine, length: usize) -> (Self, HeadMove) {
        let mut head = Self { length, ..Self::default() };
        let stages = head.stages(engine);
        let states = head.product.start(stages);
        let start = head.states.move_to(engine, states, Label::EPSILON, Cost::ZERO);
        (head, start)
    }

    pub(super) fn symbol_set(&mut self, sorted: &[Label]) -> SliceId {
        self.symbol_sets.intern(sorted)
    }

    /// The numbers of the moves from `state`, the most promising first.
    #[inline]
    pub(super) fn moves(
        &mut self,
        engine: &Engine,
        state: HeadState,
        reading: Reading,
        budget: &mut Budget,
    ) -> Range<u32> {
        match self.lists.get(&(state, reading)) {
            Some(list) => list.clone(),
            None => self.list_moves(engine, state, reading, budget),
        }
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> HeadMove {
        self.moves[number as usize]
    }

    pub(super) fn final_cost(&mut self, engine: &Engine, state: HeadState) -> Cost {
        self.product.stand_at(self.states.tuples.get(state));
        self.product.final_cost(self.stages(engine))
    }

    /// A measure of the memory in use.
    pub(super) fn size(&self) -> usize {
        self.moves.len() + self.lists.len()
    }

    pub(super) fn check(&self, engine: &Engine) -> Result<()> {
        self.product.check(self.stages(engine))
    }

    fn stages<'a>(&self, engine: &'a Engine) -> &'a [Stage] {
        &engine.cascade().stages()[..self.length]
    }

    #[cold]
    fn list_moves(
        &mut self,
        engine: &Engine,
        state: HeadState,
        reading: Reading,
        budget: &mut Budget,
    ) -> Range<u32> {
        let stages = self.stages(engine);
        self.product.stand_at(self.states.tuples.get(state));
        let inputs = self.inputs(&stages[0], self.product.states()[0].state, reading);
        let mut list = Vec::new();
        let mut add = |step: &Move<'_>| {
            // A list is never left unfinished. The search stops at its next step instead.
            let _ = budget.push();
            list.push(self.states.move_to(engine, step.states, step.output, step.cost));
        };
        for input in inputs {
            match input {
                Label::EPSILON => self.product.epsilon_moves(stages, &mut add),
                symbol => self.product.feed(stages, 0, symbol, &mut add),
            }
        }
        list.retain(|step| step.cost_to_go.is_finite());
        list.sort_unstable_by_key(|step| (step.target, step.output, step.cost));
        list.dedup_by_key(|step| (step.target, step.output));
        list.sort_by_key(|step| step.cost + step.cost_to_go);
        let first = self.moves.len() as u32;
        self.moves.append(&mut list);
        self.lists.insert((state, reading), first..self.moves.len() as u32);
        first..self.moves.len() as u32
    }

    /// The labels to feed to the first stage, which stands at `state`.
    fn inputs(&self, first: &Stage, state: StateId, reading: Reading) -> Vec<Label> {
        let readable = |set| {
            let set = self.symbol_sets.get(set);
            let Some(mut inputs) = named_inputs(first, state) else { return set.to_vec() };
            inputs.retain(|input| set.binary_search(input).is_ok());
            inputs
        };
        match reading {
            Reading::Symbol(label) => vec![label],
            Reading::OneOf(set) => readable(set),
            Reading::AnyOf(set) => [readable(set), vec![Label::EPSILON]].concat(),
            Reading::End => Vec::new(),
        }
    }
}

/// All that `stage` may read in `state`, unless that could be anything.
fn named_inputs(stage: &Stage, state: StateId) -> Option<Vec<Label>> {
    let inputs = stage.stored()?.inputs_down_the_chain(state);
    (!inputs.contains(&Label::RHO)).then_some(inputs)
}

#[derive(Default)]
struct HeadStates {
    tuples: SliceInterner<StageState>,
    /// For each, its cost to go and what it may write next.
    lookaheads: Vec<(Cost, LabelMask)>,
}

impl HeadStates {
    fn move_to(
        &mut self,
        engine: &Engine,
        states: &[StageState],
        output: Label,
        cost: Cost,
    ) -> HeadMove {
        let target = self.tuples.intern(states);
        if target.index() == self.lookaheads.len() {
            let bounds = engine.lookaheads().iter().zip(states);
            let bounds =
                bounds.filter_map(|(lookaheads, at)| Some(lookaheads.as_ref()?.of(at.state)));
            let last = states.len() - 1;
            let writes = next_outputs(&engine.cascade().stages()[last], states[last].state);
            self.lookaheads.push((bounds.map(|lookahead| lookahead.cost_to_go).sum(), writes));
        }
        let (cost_to_go, needs_next) = self.lookaheads[target.index()];
        let needs = if output == Label::EPSILON { needs_next } else { LabelMask::of(output) };
        HeadMove { target, output, cost, cost_to_go, needs, needs_next }
    }
}

/// All that `stage` may write next from `state`, with the end if it may stop there.
fn next_outputs(stage: &Stage, state: StateId) -> LabelMask {
    let Some(fst) = stage.stored().filter(|fst| fst.fallback(state).is_none()) else {
        return LabelMask::ALL;
    };
    let end = if fst.final_cost(state).is_finite() { LabelMask::END } else { LabelMask::EMPTY };
    let written =
        |output: Label| if output.is_symbol() { LabelMask::of(output) } else { LabelMask::ALL };
    fst.arcs(state).fold(end, |outputs, arc| outputs | written(arc.output))
}
