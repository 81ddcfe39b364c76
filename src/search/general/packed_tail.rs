//! A tail of deterministic stages whose states fit into one word together.
//!
//! It steps its stages through [`ArcIter`]. If all are stored, that is dispatched statically.

use super::tail::{Tail, TailState, TailStep};
use crate::cascade::Stage;
use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, Properties, StateId};
use crate::search::bounded::Bounded;
use crate::search::lookahead::{Lookahead, Lookaheads};

pub(crate) struct PackedTail<S: ?Sized = Bounded> {
    stages: Vec<PackedStage<S>>,
}

/// A packed tail with a computed stage.
pub(in crate::search) type ComputedTail = PackedTail<dyn ArcIter>;

struct PackedStage<S: ?Sized> {
    machine: Box<S>,
    /// Whether it reads just what the tail is fed: all stages before it are known to be acceptors.
    reads_input: bool,
    shift: u32,
    mask: u64,
}

impl<S: ?Sized> PackedStage<S> {
    #[inline]
    fn state(&self, packed: TailState) -> StateId {
        StateId::new((packed.0 >> self.shift & self.mask) as u32)
    }

    #[inline]
    fn packed(&self, state: StateId) -> u64 {
        u64::from(state.number()) << self.shift
    }
}

impl<S: ArcIter + ?Sized> PackedTail<S> {
    /// `machines` has each of `stages` behind the trait, if it can be part of this tail.
    fn pack(stages: &[Stage], machines: impl Iterator<Item = Option<Box<S>>>) -> Option<Self> {
        let mut packed = Vec::new();
        let (mut shift, mut reads_input) = (0, true);
        for (stage, machine) in stages.iter().zip(machines) {
            let machine = machine.filter(|machine| machine.is_deterministic())?;
            let bits = stage
                .stored()
                .map_or(u32::BITS, |fst| usize::BITS - fst.state_count().leading_zeros());
            if shift + bits > u64::BITS {
                return None;
            }
            packed.push(PackedStage { machine, reads_input, shift, mask: (1 << bits) - 1 });
            reads_input &= stage.stored().is_some_and(|fst| fst.is(Properties::ACCEPTOR));
            shift += bits;
        }
        Some(Self { stages: packed })
    }

    pub(in crate::search) fn start_state(&self) -> TailState {
        let starts = self.stages.iter().map(|stage| stage.packed(stage.machine.start()));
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
                let arc = stage.machine.only_arc(own, label)?;
                (own, label, cost) = (arc.target, arc.output, cost + arc.cost);
            }
            packed |= stage.packed(own);
        }
        Some((TailState(packed), label, cost))
    }

    /// What the last stage writes for a whole text, which may hold ε, and what it all costs.
    pub(in crate::search) fn transduce(&self, text: &[Label]) -> Option<(Vec<Label>, Cost)> {
        let (mut state, mut outputs, mut total) = (self.start_state(), Vec::new(), Cost::ZERO);
        for &label in text {
            let (next, output, cost) = self.advance(state, label, Cost::INFINITY)?;
            (state, total) = (next, total + cost);
            outputs.push(output);
        }
        total += self.cost_of_ending(state);
        total.is_finite().then_some((outputs, total))
    }

    #[inline]
    pub(in crate::search) fn cost_of_ending(&self, state: TailState) -> Cost {
        self.stages.iter().map(|stage| stage.machine.final_cost(stage.state(state))).sum()
    }

    #[inline]
    fn step_to(&self, state: TailState, output: Label, cost: Cost) -> TailStep {
        TailStep { state, lookahead: self.lookahead(state), output, cost }
    }

    #[inline]
    pub(in crate::search) fn lookahead(&self, state: TailState) -> Lookahead {
        let mut joint = Lookahead::OPEN;
        for stage in &self.stages {
            let own = Lookahead::of(&*stage.machine, stage.state(state));
            joint.cost_to_go += own.cost_to_go;
            if stage.reads_input {
                joint.next_labels = joint.next_labels & own.next_labels;
            }
        }
        joint
    }
}

impl PackedTail {
    /// For stages that are all stored, and have bounds.
    pub(in crate::search) fn new(
        stages: &[Stage],
        lookaheads: &[Option<Lookaheads>],
    ) -> Option<Self> {
        let bounded = |(stage, lookaheads)| Bounded::new(stage, lookaheads).map(Box::new);
        Self::pack(stages, stages.iter().zip(lookaheads).map(bounded))
    }

    pub(in crate::search) fn has_negative_costs(&self) -> bool {
        self.stages.iter().any(|stage| stage.machine.has_negative_costs())
    }

    pub(in crate::search) fn first_stage(&self) -> Option<&Fst> {
        self.stages.first().map(|stage| &stage.machine.fst)
    }

    /// The stages, if all are acceptors.
    pub(in crate::search) fn acceptors(
        &self,
    ) -> Option<impl Iterator<Item = (&Fst, &Lookaheads)> + Clone> {
        let stages =
            self.stages.iter().map(|stage| (&stage.machine.fst, &stage.machine.lookaheads));
        stages.clone().all(|(fst, _)| fst.is(Properties::ACCEPTOR)).then_some(stages)
    }

    /// For a state that is queued by a search that does not use the bounds.
    #[inline]
    pub(in crate::search) fn prefetch_records(&self, state: TailState) {
        self.stages.iter().for_each(|stage| stage.machine.fst.prefetch_state(stage.state(state)));
    }

    /// For a state that is queued.
    #[inline]
    pub(in crate::search) fn prefetch_state(&self, state: TailState) {
        for stage in &self.stages {
            stage.machine.fst.prefetch_state(stage.state(state));
            stage.machine.lookaheads.prefetch(stage.state(state));
        }
    }

    /// For a state whose turn is near.
    #[inline]
    pub(in crate::search) fn prefetch_arcs(&self, state: TailState) {
        self.stages.iter().for_each(|stage| stage.machine.fst.prefetch_arcs(stage.state(state)));
    }

    /// The state of the first stage. There must be one.
    #[inline]
    pub(in crate::search) fn first_state(&self, state: TailState) -> StateId {
        self.stages[0].state(state)
    }
}

impl Tail for &PackedTail {
    fn start(&mut self) -> TailStep {
        self.step_to(self.start_state(), Label::EPSILON, Cost::ZERO)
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
            visit(self.step_to(state, output, cost));
        }
    }
}

impl ComputedTail {
    /// For stages of which some are computed, and none has negative costs.
    pub(in crate::search) fn with_computed(
        stages: &[Stage],
        lookaheads: &[Option<Lookaheads>],
    ) -> Option<Self> {
        let boxed = |(stage, lookaheads): (&Stage, _)| -> Option<Box<dyn ArcIter>> {
            match stage.computed() {
                _ if stage.arc_iter().has_negative_costs() => None,
                Some(machine) => Some(Box::new(machine.clone())),
                None => Some(Box::new(Bounded::new(stage, lookaheads)?)),
            }
        };
        stages.iter().find_map(Stage::computed)?;
        Self::pack(stages, stages.iter().zip(lookaheads).map(boxed))
    }
}

/// One search's use of a [`ComputedTail`], whose promise to have no negative costs it watches.
pub(super) struct WatchedTail<'a> {
    pub(super) tail: &'a ComputedTail,
    pub(super) has_met_negative_cost: bool,
}

impl Tail for WatchedTail<'_> {
    fn start(&mut self) -> TailStep {
        self.tail.step_to(self.tail.start_state(), Label::EPSILON, Cost::ZERO)
    }

    #[inline]
    fn final_cost(&mut self, state: TailState) -> Cost {
        let cost = self.tail.cost_of_ending(state);
        self.has_met_negative_cost |= cost < Cost::ZERO;
        cost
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
            && let Some((state, output, cost)) = self.tail.advance(state, input, Cost::INFINITY)
        {
            self.has_met_negative_cost |= cost < Cost::ZERO;
            visit(self.tail.step_to(state, output, cost));
        }
    }
}
