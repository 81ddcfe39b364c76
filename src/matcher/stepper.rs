//! The steps of a whole cascade: a move of its head, and what the tail makes of that.

use super::head::{HeadState, SortedHead, SortedMove};
use crate::fst::{Cost, Label, LabelMask};
use crate::search::{Engine, Lookahead, PackedTail, ProductTail};
use crate::search::{Tail, TailMemory, TailState, TailStep};
use crate::{Error, Result};

/// Where all stages stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CascadeState {
    pub(super) head: HeadState,
    pub(super) tail: TailState,
}

/// A place with what lies ahead of it.
#[derive(Clone, Copy)]
pub(super) struct BoundedState {
    pub(super) place: CascadeState,
    pub(super) head_to_go: Cost,
    pub(super) tail_lookahead: Lookahead,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) target: BoundedState,
    pub(super) output: Label,
    pub(super) cost: Cost,
}

impl Step {
    #[inline]
    fn new(head: SortedMove, tail: TailStep) -> Self {
        let place = CascadeState { head: head.target, tail: tail.state };
        let target =
            BoundedState { place, head_to_go: head.cost_to_go, tail_lookahead: tail.lookahead };
        Self { target, output: tail.output, cost: head.cost + tail.cost }
    }
}

/// It serves one engine, which each call is given.
pub(super) struct Stepper {
    pub(super) head: SortedHead,
    tail_memory: TailMemory,
    pub(super) start: BoundedState,
}

impl Stepper {
    /// `head_length` must be such that the tail has bounds.
    pub(super) fn new(engine: &Engine, head_length: usize) -> Self {
        let (head, head_start) = SortedHead::new(engine, head_length);
        let mut tail_memory = TailMemory::default();
        let tail_start = AnyTail::new(engine, head_length, &mut tail_memory).start();
        Self { head, tail_memory, start: Step::new(head_start, tail_start).target }
    }

    /// Visits the steps that begin with `head_move`.
    #[inline]
    pub(super) fn follow(
        &mut self,
        engine: &Engine,
        from: &BoundedState,
        head_move: SortedMove,
        mut visit: impl FnMut(Step),
    ) {
        let (state, output) = (from.place.tail, head_move.output);
        if output == Label::EPSILON {
            let still =
                TailStep { state, lookahead: from.tail_lookahead, output, cost: Cost::ZERO };
            return visit(Step::new(head_move, still));
        }
        self.tail(engine).moves(state, output, head_move.needs_next, |tail_step| {
            if tail_step.lookahead.next_labels.intersects(head_move.needs_next) {
                visit(Step::new(head_move, tail_step));
            }
        });
    }

    /// Visits the steps that begin with an ε arc in the tail.
    #[inline]
    pub(super) fn tail_epsilons(
        &mut self,
        engine: &Engine,
        from: &BoundedState,
        mut visit: impl FnMut(Step),
    ) {
        self.tail(engine).moves(from.place.tail, Label::EPSILON, LabelMask::ALL, |step| {
            let place = CascadeState { tail: step.state, ..from.place };
            let target = BoundedState { place, tail_lookahead: step.lookahead, ..*from };
            visit(Step { target, output: step.output, cost: step.cost });
        });
    }

    #[inline]
    pub(super) fn final_cost(&mut self, engine: &Engine, spot: &BoundedState) -> Cost {
        if !spot.tail_lookahead.next_labels.intersects(LabelMask::END) {
            return Cost::INFINITY;
        }
        self.head.final_cost(engine, spot.place.head)
            + self.tail(engine).final_cost(spot.place.tail)
    }

    /// Fails if a stage has misbehaved.
    pub(super) fn check(&mut self, engine: &Engine) -> Result<()> {
        self.head.check(engine)?;
        self.tail(engine).check()
    }

    #[inline]
    fn tail<'a>(&'a mut self, engine: &'a Engine) -> AnyTail<'a> {
        AnyTail::new(engine, self.head.length, &mut self.tail_memory)
    }
}

/// The error for a cycle of negative cost, which only a stage without bounds can be part of.
pub(super) fn negative_cycle(engine: &Engine, consequence: &str) -> Error {
    let name = &engine.cascade().stages()[engine.least_head.saturating_sub(1)].name;
    Error::diverges(format!("stage {name:?} completes a cycle of negative cost {consequence}"))
}

pub(super) const READS_NO_INPUT: &str = "that reads no input, so no output is the cheapest";

enum AnyTail<'a> {
    Packed(&'a PackedTail),
    Product(ProductTail<'a>),
}

impl<'a> AnyTail<'a> {
    #[inline]
    fn new(engine: &'a Engine, head_length: usize, memory: &'a mut TailMemory) -> Self {
        match &engine.packed_tail {
            Some(packed) if head_length == 1 => Self::Packed(packed),
            _ => Self::Product(ProductTail {
                stages: &engine.cascade().stages()[head_length..],
                lookaheads: &engine.lookaheads()[head_length..],
                is_dijkstra: false,
                memory,
            }),
        }
    }
}

impl Tail for AnyTail<'_> {
    fn start(&mut self) -> TailStep {
        match self {
            Self::Packed(tail) => tail.start(),
            Self::Product(tail) => tail.start(),
        }
    }

    #[inline]
    fn final_cost(&mut self, state: TailState) -> Cost {
        match self {
            Self::Packed(tail) => tail.final_cost(state),
            Self::Product(tail) => tail.final_cost(state),
        }
    }

    #[inline]
    fn moves(
        &mut self,
        state: TailState,
        input: Label,
        wanted: LabelMask,
        visit: impl FnMut(TailStep),
    ) {
        match self {
            Self::Packed(tail) => tail.moves(state, input, wanted, visit),
            Self::Product(tail) => tail.moves(state, input, wanted, visit),
        }
    }

    fn check(&self) -> Result<()> {
        match self {
            Self::Packed(tail) => tail.check(),
            Self::Product(tail) => tail.check(),
        }
    }
}
