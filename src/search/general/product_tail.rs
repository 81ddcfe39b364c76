//! Any tail, stepped through the lazy product.

use super::tail::{Tail, TailState, TailStep};
use crate::Result;
use crate::cascade::{Move, Product, SliceId, SliceInterner, Stage, StageState};
use crate::fst::{Cost, Label, LabelMask};
use crate::search::lookahead::{Lookahead, Lookaheads};

/// The scratch memory of a [`ProductTail`].
#[derive(Default)]
pub(crate) struct TailMemory {
    product: Product,
    tuples: SliceInterner<StageState>,
}

/// Any tail, through the lazy product.
pub(crate) struct ProductTail<'a> {
    pub(crate) stages: &'a [Stage],
    /// For each stage; without, its costs are not negative.
    pub(crate) lookaheads: &'a [Option<Lookaheads>],
    /// Whether to use only the bounds that negative costs make necessary.
    pub(crate) is_dijkstra: bool,
    pub(crate) memory: &'a mut TailMemory,
}

impl ProductTail<'_> {
    fn stand_at(&mut self, state: TailState) {
        let TailMemory { product, tuples } = &mut self.memory;
        product.stand_at(tuples.get(SliceId::from_index(state.0 as usize)));
    }
}

#[inline]
fn joint_lookahead(
    (stages, lookaheads, is_dijkstra): (&[Stage], &[Option<Lookaheads>], bool),
    states: &[StageState],
) -> Lookahead {
    let mut joint = Lookahead::OPEN;
    for (level, (lookaheads, at)) in lookaheads.iter().zip(states).enumerate() {
        let is_used = !is_dijkstra || stages[level].arc_iter().has_negative_costs();
        let own = match (lookaheads, stages[level].computed()) {
            (Some(lookaheads), _) if is_used => lookaheads.of(at.state),
            (_, Some(machine)) if !is_dijkstra => Lookahead::of(machine, at.state),
            _ => continue,
        };
        joint.cost_to_go += own.cost_to_go;
        if level == 0 {
            joint.next_labels = own.next_labels;
        }
    }
    joint
}

impl Tail for ProductTail<'_> {
    fn start(&mut self) -> TailStep {
        let TailMemory { product, tuples } = &mut self.memory;
        tuples.clear();
        let states = product.start(self.stages);
        TailStep {
            state: TailState(tuples.intern(states).index() as u64),
            lookahead: joint_lookahead((self.stages, self.lookaheads, self.is_dijkstra), states),
            output: Label::EPSILON,
            cost: Cost::ZERO,
        }
    }

    fn final_cost(&mut self, state: TailState) -> Cost {
        self.stand_at(state);
        self.memory.product.final_cost(self.stages)
    }

    fn moves(
        &mut self,
        state: TailState,
        input: Label,
        wanted: LabelMask,
        mut visit: impl FnMut(TailStep),
    ) {
        self.stand_at(state);
        let bounds = (self.stages, self.lookaheads, self.is_dijkstra);
        let TailMemory { product, tuples } = &mut self.memory;
        let mut on_move = |step: &Move<'_>| {
            let lookahead = joint_lookahead(bounds, step.states);
            if lookahead.next_labels.intersects(wanted) {
                let state = TailState(tuples.intern(step.states).index() as u64);
                visit(TailStep { state, lookahead, output: step.output, cost: step.cost });
            }
        };
        if input == Label::EPSILON {
            product.epsilon_moves(self.stages, &mut on_move);
        } else {
            product.feed(self.stages, 0, input, &mut on_move);
        }
    }

    fn work(&self) -> u64 {
        self.memory.product.work()
    }

    fn check(&self) -> Result<()> {
        self.memory.product.check(self.stages)
    }
}
