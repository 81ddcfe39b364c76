//! All that a stack of stages makes of one word, for stages that have few paths for it.

use crate::cascade::{Move, Product, Stage, StageState};
use crate::fst::{Cost, Label};

/// A word may take this many moves, and this many more for each of its symbols.
const FREE_MOVES: usize = 1024;
const MOVES_PER_SYMBOL: usize = 16;

/// A path that has yet to be extended.
#[derive(Clone, Copy)]
struct Pending {
    /// How many symbols it has read, and how many labels it had written before its last move.
    read: usize,
    written: usize,
    /// What its last move wrote, and the stage in which that began.
    output: Label,
    first_stage: usize,
    cost: Cost,
}

/// The scratch memory of a depth-first walk through the lazy product.
#[derive(Default)]
pub(super) struct Rescorer {
    product: Product,
    stack: Vec<Pending>,
    /// The states of all stages, for each path on the stack.
    states: Vec<StageState>,
    /// What the current path has written, ε included.
    outputs: Vec<Label>,
}

impl Rescorer {
    /// Visits the output and the cost of each path of `word` through `stages`, and returns the work
    /// that this took. `None` if the paths are too many.
    pub(super) fn outputs(
        &mut self,
        stages: &[Stage],
        word: &[Label],
        mut visit: impl FnMut(&[Label], Cost),
    ) -> Option<u64> {
        let Self { product, stack, states, outputs } = self;
        stack.clear();
        states.clear();
        stack.push(Pending {
            read: 0,
            written: 0,
            output: Label::EPSILON,
            first_stage: 0,
            cost: Cost::ZERO,
        });
        states.extend(product.start(stages));
        let mut moves_left = FREE_MOVES + MOVES_PER_SYMBOL * word.len();
        while let Some(path) = stack.pop() {
            moves_left = moves_left.checked_sub(1).filter(|&left| left >= stack.len())?;
            outputs.truncate(path.written);
            outputs.push(path.output);
            product.stand_at(&states[stack.len() * stages.len()..]);
            states.truncate(stack.len() * stages.len());
            let mut push = |step: &Move<'_>, read: usize| {
                if step.may_follow(path.first_stage) {
                    let (output, first_stage, cost) =
                        (step.output, step.first_stage, path.cost + step.cost);
                    stack.push(Pending { read, written: outputs.len(), output, first_stage, cost });
                    states.extend(step.states);
                }
            };
            product.epsilon_moves(stages, &mut |step| push(step, path.read));
            if let Some(&symbol) = word.get(path.read) {
                product.feed(stages, 0, symbol, &mut |step| push(step, path.read + 1));
            } else if let Some(end) = Some(product.final_cost(stages)).filter(|end| end.is_finite())
            {
                visit(outputs, path.cost + end);
            }
        }
        product.check(stages).ok().map(|()| product.work())
    }
}
