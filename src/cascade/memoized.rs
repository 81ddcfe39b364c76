//! The product of some stages, with its tuples numbered and its moves kept.
//!
//! The first stages of a cascade stand in the same few tuples again and again, whatever the later
//! ones do. So the moves of a tuple for a symbol are worked out once.

use std::ops::Range;

use hashbrown::HashMap;

use super::{Move, Product, SliceId, SliceInterner, Stage, StageState};
use crate::Result;
use crate::fst::{Cost, Label};

/// A [`Move`] that outlives its visit.
#[derive(Clone, Copy)]
pub(crate) struct StoredMove {
    pub(crate) target: SliceId,
    pub(crate) output: Label,
    pub(crate) cost: Cost,
    /// It takes an arc in each stage from the first up to, but not including, the end.
    pub(crate) first_stage: u16,
    pub(crate) end_stage: u16,
}

/// Each call is given the stages, which must be those that it was made for.
pub(crate) struct MemoizedProduct {
    product: Product,
    tuples: SliceInterner<StageState>,
    lists: HashMap<(SliceId, Label), Range<usize>>,
    moves: Vec<StoredMove>,
}

impl MemoizedProduct {
    /// Also gives the tuple at the start.
    pub(crate) fn new(stages: &[Stage]) -> (Self, SliceId) {
        let (mut product, mut tuples) = (Product::default(), SliceInterner::default());
        let start = tuples.intern(product.start(stages));
        (Self { product, tuples, lists: HashMap::new(), moves: Vec::new() }, start)
    }

    /// Where each stage stands.
    #[inline]
    pub(crate) fn states(&self, tuple: SliceId) -> &[StageState] {
        self.tuples.get(tuple)
    }

    pub(crate) fn tuple_count(&self) -> usize {
        self.tuples.len()
    }

    /// The numbers of the moves in which the first stage reads `input`. For ε, they are those that
    /// begin with an ε arc in any stage.
    pub(crate) fn moves(&mut self, stages: &[Stage], tuple: SliceId, input: Label) -> Range<usize> {
        let Self { product, tuples, lists, moves } = self;
        let list = lists.entry((tuple, input)).or_insert_with(|| {
            let first = moves.len();
            product.stand_at(tuples.get(tuple));
            let mut keep = |step: &Move<'_>| {
                moves.push(StoredMove {
                    target: tuples.intern(step.states),
                    output: step.output,
                    cost: step.cost,
                    first_stage: step.first_stage as u16,
                    end_stage: (step.first_stage + step.arcs.len()) as u16,
                });
            };
            match input {
                Label::EPSILON => product.epsilon_moves(stages, &mut keep),
                symbol => product.feed(stages, 0, symbol, &mut keep),
            }
            first..moves.len()
        });
        list.clone()
    }

    #[inline]
    pub(crate) fn get(&self, number: usize) -> StoredMove {
        self.moves[number]
    }

    pub(crate) fn final_cost(&mut self, stages: &[Stage], tuple: SliceId) -> Cost {
        self.product.stand_at(self.tuples.get(tuple));
        self.product.final_cost(stages)
    }

    /// How many moves it holds.
    pub(crate) fn move_count(&self) -> usize {
        self.moves.len()
    }

    /// As [`Product::check`].
    pub(crate) fn check(&self, stages: &[Stage]) -> Result<()> {
        self.product.check(stages)
    }
}
