//! The stages after the word graph, stepped on demand.

use crate::Result;
use crate::cascade::{Move, Product, SliceId, SliceInterner, Stage, StageState};
use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, Properties, StateId};
use crate::search::outlook::{Outlook, Outlooks};

/// Where all stages of the tail stand. Only the tail that issued it can read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TailState(pub(super) u64);

/// One move of the tail.
#[derive(Clone, Copy)]
pub(crate) struct TailStep {
    pub(crate) state: TailState,
    /// The cost to go of all stages, and the labels that may be fed next.
    pub(crate) outlook: Outlook,
    pub(crate) output: Label,
    pub(crate) cost: Cost,
}

pub(crate) trait Tail {
    /// A free step to the start.
    fn start(&mut self) -> TailStep;

    fn final_cost(&mut self, state: TailState) -> Cost;

    /// Visits the moves that read `input`, or for ε those that begin with an ε arc in any stage.
    /// It may leave out moves after which none of `wanted` can be read.
    fn moves(
        &mut self,
        state: TailState,
        input: Label,
        wanted: LabelMask,
        visit: impl FnMut(TailStep),
    );

    /// A hint that moves from `state` are about to be asked for.
    fn prefetch(&self, _: TailState) {}

    /// What its moves have taken, where one step can take much: see [`Product::work`].
    fn work(&self) -> u64 {
        0
    }

    /// Fails if a stage has misbehaved, or moves were left out.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// A tail of stored, deterministic stages whose states fit into one word together.
#[derive(Clone)]
pub(crate) struct PackedTail {
    stages: Vec<PackedStage>,
}

#[derive(Clone)]
struct PackedStage {
    fst: Fst,
    outlooks: Outlooks,
    /// Whether it reads just what the tail is fed: all stages before it are acceptors.
    reads_input: bool,
    shift: u32,
    mask: u64,
}

impl PackedStage {
    #[inline]
    fn state(&self, packed: TailState) -> StateId {
        StateId::new((packed.0 >> self.shift & self.mask) as u32)
    }

    #[inline]
    fn packed(&self, state: StateId) -> u64 {
        u64::from(state.number()) << self.shift
    }
}

impl PackedTail {
    pub(in crate::search) fn new(stages: &[Stage], outlooks: &[Option<Outlooks>]) -> Option<Self> {
        let mut packed = Vec::new();
        let (mut shift, mut reads_input) = (0, true);
        for (stage, outlooks) in stages.iter().zip(outlooks) {
            let fst = stage.stored().filter(|fst| fst.is(Properties::DETERMINISTIC))?.clone();
            let bits = usize::BITS - fst.state_count().leading_zeros();
            if shift + bits > u64::BITS {
                return None;
            }
            let is_acceptor = fst.is(Properties::ACCEPTOR);
            packed.push(PackedStage {
                fst,
                outlooks: outlooks.clone()?,
                reads_input,
                shift,
                mask: (1 << bits) - 1,
            });
            reads_input &= is_acceptor;
            shift += bits;
        }
        Some(Self { stages: packed })
    }

    pub(in crate::search) fn first_stage(&self) -> Option<&Fst> {
        self.stages.first().map(|stage| &stage.fst)
    }

    /// The stages, if all are acceptors.
    pub(in crate::search) fn acceptors(
        &self,
    ) -> Option<impl Iterator<Item = (&Fst, &Outlooks)> + Clone> {
        let stages = self.stages.iter().map(|stage| (&stage.fst, &stage.outlooks));
        stages.clone().all(|(fst, _)| fst.is(Properties::ACCEPTOR)).then_some(stages)
    }

    pub(in crate::search) fn start_state(&self) -> TailState {
        let starts = self.stages.iter().map(|stage| stage.packed(stage.fst.start()));
        TailState(starts.sum())
    }

    /// The state after reading `symbol`, with what the last stage writes and what it all costs.
    /// It gives up when the stages so far have charged more than `most`.
    #[inline]
    pub(in crate::search) fn advance(
        &self,
        state: TailState,
        symbol: Label,
        most: Cost,
    ) -> Option<(TailState, Label, Cost)> {
        let (mut packed, mut label, mut cost) = (0, symbol, Cost::ZERO);
        for stage in &self.stages {
            if cost > most {
                return None;
            }
            let mut own = stage.state(state);
            if label != Label::EPSILON {
                let arc = stage.fst.only_arc(own, label)?;
                (own, label, cost) = (arc.target, arc.output, cost + arc.cost);
            }
            packed |= stage.packed(own);
        }
        Some((TailState(packed), label, cost))
    }

    /// For a state that is queued.
    #[inline]
    pub(in crate::search) fn prefetch_state(&self, state: TailState) {
        for stage in &self.stages {
            stage.fst.prefetch_state(stage.state(state));
            stage.outlooks.prefetch(stage.state(state));
        }
    }

    /// For a state whose turn is near.
    #[inline]
    pub(in crate::search) fn prefetch_arcs(&self, state: TailState) {
        self.stages.iter().for_each(|stage| stage.fst.prefetch_arcs(stage.state(state)));
    }

    /// The state of the first stage. There must be one.
    #[inline]
    pub(in crate::search) fn first_state(&self, state: TailState) -> StateId {
        self.stages[0].state(state)
    }

    #[inline]
    pub(in crate::search) fn cost_of_ending(&self, state: TailState) -> Cost {
        self.stages.iter().map(|stage| stage.fst.final_cost(stage.state(state))).sum()
    }

    #[inline]
    pub(in crate::search) fn outlook(&self, state: TailState) -> Outlook {
        let mut joint = Outlook::OPEN;
        for stage in &self.stages {
            let own = stage.outlooks.of(stage.state(state));
            joint.cost_to_go += own.cost_to_go;
            if stage.reads_input {
                joint.next_labels = joint.next_labels & own.next_labels;
            }
        }
        joint
    }
}

impl Tail for &PackedTail {
    fn start(&mut self) -> TailStep {
        let state = self.start_state();
        TailStep { state, outlook: self.outlook(state), output: Label::EPSILON, cost: Cost::ZERO }
    }

    #[inline]
    fn prefetch(&self, state: TailState) {
        self.prefetch_arcs(state);
    }

    #[inline]
    fn final_cost(&mut self, state: TailState) -> Cost {
        self.cost_of_ending(state)
    }

    #[inline]
    fn moves(
        &mut self,
        state: TailState,
        input: Label,
        _: LabelMask,
        mut visit: impl FnMut(TailStep),
    ) {
        if input != Label::EPSILON
            && let Some((state, output, cost)) = self.advance(state, input, Cost::INFINITY)
        {
            self.prefetch_state(state);
            visit(TailStep { state, outlook: self.outlook(state), output, cost });
        }
    }
}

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
    pub(crate) outlooks: &'a [Option<Outlooks>],
    /// Whether to use only the bounds that negative costs make necessary.
    pub(crate) is_blind: bool,
    pub(crate) memory: &'a mut TailMemory,
}

impl ProductTail<'_> {
    fn stand_at(&mut self, state: TailState) {
        let TailMemory { product, tuples } = &mut self.memory;
        product.stand_at(tuples.get(SliceId::from_index(state.0 as usize)));
    }
}

#[inline]
fn joint_outlook(
    (stages, outlooks, is_blind): (&[Stage], &[Option<Outlooks>], bool),
    states: &[StageState],
) -> Outlook {
    let mut joint = Outlook::OPEN;
    for (level, (outlooks, at)) in outlooks.iter().zip(states).enumerate() {
        let is_used = !is_blind || stages[level].arc_iter().has_negative_costs();
        if let Some(outlooks) = outlooks.as_ref().filter(|_| is_used) {
            let own = outlooks.of(at.state);
            joint.cost_to_go += own.cost_to_go;
            if level == 0 {
                joint.next_labels = own.next_labels;
            }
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
            outlook: joint_outlook((self.stages, self.outlooks, self.is_blind), states),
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
        let bounds = (self.stages, self.outlooks, self.is_blind);
        let TailMemory { product, tuples } = &mut self.memory;
        let mut on_move = |step: &Move<'_>| {
            let outlook = joint_outlook(bounds, step.states);
            if outlook.next_labels.intersects(wanted) {
                let state = TailState(tuples.intern(step.states).index() as u64);
                visit(TailStep { state, outlook, output: step.output, cost: step.cost });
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
