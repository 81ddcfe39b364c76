//! The moves of a cascade's first stages, sorted by what they promise, so that a path can try the
//! cheap ones and leave the others for later.

use std::ops::Range;

use hashbrown::HashMap;

use crate::Result;
use crate::cascade::{MemoizedProduct, SliceId, SliceInterner, Stage, StageState};
use crate::fst::{ArcIter, Cost, Label, LabelMask, StateId};
use crate::search::{Budget, Engine, cost_to_go};

/// Where the stages of the head stand.
pub(super) type HeadState = SliceId;

/// What a step through the input reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InputStep {
    /// This symbol; for ε, nothing.
    Symbol(Label),
    /// Any one of a set of symbols.
    OneOf(SliceId),
    /// Any number of symbols from a set.
    AnyOf(SliceId),
    /// The end of the input.
    End,
}

impl InputStep {
    pub(super) const NOTHING: Self = Self::Symbol(Label::EPSILON);

    /// What may be read over and over once this has been.
    pub(super) fn repeated(self) -> Self {
        if matches!(self, Self::AnyOf(_)) { self } else { Self::NOTHING }
    }
}

#[derive(Clone, Copy)]
pub(super) struct SortedMove {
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

pub(super) struct SortedHead {
    /// How many stages it has.
    pub(super) length: usize,
    product: MemoizedProduct,
    /// For each of its tuples, the cost to go and what the last stage may write next.
    lookaheads: Vec<(Cost, LabelMask)>,
    /// Sorted.
    symbol_sets: SliceInterner<Label>,
    lists: HashMap<(HeadState, InputStep), Range<u32>>,
    moves: Vec<SortedMove>,
}

impl SortedHead {
    /// A head of `length` stages, and a free move to its start.
    pub(super) fn new(engine: &Engine, length: usize) -> (Self, SortedMove) {
        let (product, start) = MemoizedProduct::new(&engine.cascade().stages()[..length]);
        let (lookaheads, symbol_sets, lists, moves) = Default::default();
        let mut head = Self { length, product, lookaheads, symbol_sets, lists, moves };
        let start = head.move_to(engine, start, Label::EPSILON, Cost::ZERO);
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
        reading: InputStep,
        budget: &mut Budget,
    ) -> Range<u32> {
        match self.lists.get(&(state, reading)) {
            Some(list) => list.clone(),
            None => self.list_moves(engine, state, reading, budget),
        }
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> SortedMove {
        self.moves[number as usize]
    }

    pub(super) fn final_cost(&mut self, engine: &Engine, state: HeadState) -> Cost {
        self.product.final_cost(self.stages(engine), state)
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
        reading: InputStep,
        budget: &mut Budget,
    ) -> Range<u32> {
        let stages = self.stages(engine);
        let mut list = Vec::new();
        for input in self.inputs(&stages[0], self.product.states(state)[0].state, reading) {
            for number in self.product.moves(stages, state, input) {
                // A list is never left unfinished. The search stops at its next step instead.
                let _ = budget.push();
                let step = self.product.get(number);
                list.push(self.move_to(engine, step.target, step.output, step.cost));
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

    fn move_to(
        &mut self,
        engine: &Engine,
        target: HeadState,
        output: Label,
        cost: Cost,
    ) -> SortedMove {
        let new_tuples =
            (self.lookaheads.len()..self.product.tuple_count()).map(SliceId::from_index);
        self.lookaheads
            .extend(new_tuples.map(|tuple| lookahead(engine, self.product.states(tuple))));
        let (cost_to_go, needs_next) = self.lookaheads[target.index()];
        let needs = if output == Label::EPSILON { needs_next } else { LabelMask::of(output) };
        SortedMove { target, output, cost, cost_to_go, needs, needs_next }
    }

    /// The labels to feed to the first stage, which stands at `state`.
    fn inputs(&self, first: &Stage, state: StateId, reading: InputStep) -> Vec<Label> {
        let readable = |set| {
            let set = self.symbol_sets.get(set);
            let Some(mut inputs) = named_inputs(first, state) else { return set.to_vec() };
            inputs.retain(|input| set.binary_search(input).is_ok());
            inputs
        };
        match reading {
            InputStep::Symbol(label) => vec![label],
            InputStep::OneOf(set) => readable(set),
            InputStep::AnyOf(set) => [readable(set), vec![Label::EPSILON]].concat(),
            InputStep::End => Vec::new(),
        }
    }
}

/// All that `stage` may read in `state`, unless that could be anything.
fn named_inputs(stage: &Stage, state: StateId) -> Option<Vec<Label>> {
    let inputs = stage.stored()?.inputs_down_the_chain(state);
    (!inputs.contains(&Label::RHO)).then_some(inputs)
}

fn lookahead(engine: &Engine, states: &[StageState]) -> (Cost, LabelMask) {
    let last = states.len() - 1;
    let writes = next_outputs(&engine.cascade().stages()[last], states[last].state);
    (cost_to_go(engine.lookaheads(), states), writes)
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
