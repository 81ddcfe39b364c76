//! The n-ary lazy product: the moves of a stack of stages from one tuple of their states.
//!
//! A move begins in one stage, with a symbol fed to the top or with an ε arc anywhere. It runs down
//! the stack for as long as each arc writes a symbol, and ends at an arc that writes ε or at the
//! bottom.

use super::registers::Registers;
use super::stage::Machine;
use super::{RegistersId, Stage};
use crate::fst::{Arc, ArcIter, Cost, Label, StateId};
use crate::{Error, Result};

/// The moves of one tuple are all combinations of its stages' arcs, which may be exponentially many.
/// The product gives up when they take more [work](Product::work) than this.
const MOST_WORK_PER_TUPLE: u64 = 1 << 22;

/// Where one stage stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StageState {
    pub(crate) state: StateId,
    pub(crate) registers: RegistersId,
}

impl From<StateId> for StageState {
    #[inline]
    fn from(state: StateId) -> Self {
        Self { state, registers: RegistersId::default() }
    }
}

/// One arc of the product.
pub(crate) struct Move<'a> {
    /// Where all stages stand afterwards.
    pub(crate) states: &'a [StageState],
    /// What the last stage writes; ε if the move ends above it.
    pub(crate) output: Label,
    pub(crate) cost: Cost,
    /// The stage in which the move begins.
    pub(crate) first_stage: usize,
    /// The arc that each stage takes, from `first_stage` on.
    pub(crate) arcs: &'a [Arc],
}

impl Move<'_> {
    /// The ε filter. Moves that share no stage could come in either order, and a sum must count
    /// just one of them: the order in which the upper move goes first. `previous_first_stage` is
    /// where the move before this one began, 0 at the start.
    pub(crate) fn may_follow(&self, previous_first_stage: usize) -> bool {
        self.first_stage + self.arcs.len() > previous_first_stage
    }
}

/// The scratch memory of the product. It serves any run of a cascade's stages, which each call is
/// given, and must be the same from one [`start`](Self::start) to the next.
#[derive(Clone, Default)]
pub(crate) struct Product {
    states: Vec<StageState>,
    arcs: Vec<Arc>,
    registers: Registers,
    /// A computed stage that gave a negative cost although it said that it has none.
    undeclared_bonus: Option<usize>,
    work: u64,
    /// The work at which the current tuple has had too much.
    work_limit: u64,
}

impl Product {
    /// Begins a lookup, which forgets all earlier tuples, and stands at the start.
    pub(crate) fn start(&mut self, stages: &[Stage]) -> &[StageState] {
        self.registers.clear();
        self.undeclared_bonus = None;
        (self.work, self.work_limit) = (0, MOST_WORK_PER_TUPLE);
        self.states.clear();
        self.states.extend(stages.iter().map(|stage| StageState::from(stage.arc_iter().start())));
        &self.states
    }

    /// Stands at `states`, until the next call of this or of `start`.
    #[inline]
    pub(crate) fn stand_at(&mut self, states: &[StageState]) {
        self.states.clear();
        self.states.extend_from_slice(states);
        if !self.has_given_up() {
            self.work_limit = self.work + MOST_WORK_PER_TUPLE;
        }
    }

    /// The arcs taken since the start, and the states of all tuples visited. It is `u64::MAX` once
    /// the product has given up: from then on it visits no moves, and `check` fails.
    #[inline]
    pub(crate) fn work(&self) -> u64 {
        if self.has_given_up() { u64::MAX } else { self.work }
    }

    #[inline]
    fn has_given_up(&self) -> bool {
        self.work > self.work_limit
    }

    #[inline]
    pub(crate) fn states(&self) -> &[StageState] {
        &self.states
    }

    /// The cost of ending here in all stages.
    #[inline]
    pub(crate) fn final_cost(&mut self, stages: &[Stage]) -> Cost {
        let mut total = Cost::ZERO;
        for (level, stage) in stages.iter().enumerate() {
            let cost = stage.final_cost(self.states[level].state);
            self.watch_sign(stages, level, cost);
            total += cost;
        }
        total
    }

    /// Visits the moves that begin with stage `first_stage` reading `input`, which may be ε.
    /// Past the last stage a symbol is simply written.
    #[inline]
    pub(crate) fn feed(
        &mut self,
        stages: &[Stage],
        first_stage: usize,
        input: Label,
        visit: &mut impl FnMut(&Move<'_>),
    ) {
        self.descend(stages, first_stage, input, Cost::ZERO, visit);
    }

    /// Visits the moves that begin with an ε arc, in any stage.
    #[inline]
    pub(crate) fn epsilon_moves(&mut self, stages: &[Stage], visit: &mut impl FnMut(&Move<'_>)) {
        for first_stage in 0..stages.len() {
            self.feed(stages, first_stage, Label::EPSILON, visit);
        }
    }

    /// Fails if moves were left out, or a computed stage has broken its promise to have no negative
    /// costs.
    pub(crate) fn check(&self, stages: &[Stage]) -> Result<()> {
        if self.has_given_up() {
            return Err(Error::limit("the stages' arcs combine in too many ways at one point"));
        }
        self.undeclared_bonus.map_or(Ok(()), |level| {
            Err(Error::invalid(format!(
                "stage {:?} gave a negative cost, but its `has_negative_costs` is false",
                stages[level].name
            )))
        })
    }

    fn descend(
        &mut self,
        stages: &[Stage],
        level: usize,
        input: Label,
        cost: Cost,
        visit: &mut impl FnMut(&Move<'_>),
    ) {
        let Some(stage) = stages.get(level) else {
            return self.finish(level, input, cost, visit);
        };
        let before = self.states[level];
        match &stage.machine {
            Machine::Stored(fst) => {
                for mut arc in fst.matching_arcs(before.state, input) {
                    self.states[level].registers = before.registers;
                    if let Some(flag) = arc.output.as_flag() {
                        let flag = &fst.flags()[flag];
                        let Some(after) = self.registers.apply(before.registers, flag) else {
                            continue;
                        };
                        self.states[level].registers = after;
                        arc.output = Label::EPSILON;
                    }
                    self.take(stages, level, arc, cost, visit);
                }
            }
            Machine::Computed(machine) => machine.for_each_arc(before.state, input, &mut |arc| {
                self.watch_sign(stages, level, arc.cost);
                self.take(stages, level, arc, cost, visit);
            }),
        }
        self.states[level] = before;
    }

    #[inline]
    fn take(
        &mut self,
        stages: &[Stage],
        level: usize,
        arc: Arc,
        cost: Cost,
        visit: &mut impl FnMut(&Move<'_>),
    ) {
        self.work += 1;
        if self.has_given_up() {
            return;
        }
        self.states[level].state = arc.target;
        self.arcs.push(arc);
        if arc.output == Label::EPSILON || level + 1 == stages.len() {
            self.finish(level + 1, arc.output, cost + arc.cost, visit);
        } else {
            self.descend(stages, level + 1, arc.output, cost + arc.cost, visit);
        }
        self.arcs.pop();
    }

    #[inline]
    fn finish(&mut self, end: usize, output: Label, cost: Cost, visit: &mut impl FnMut(&Move<'_>)) {
        self.work += self.states.len() as u64;
        let first_stage = end - self.arcs.len();
        visit(&Move { states: &self.states, output, cost, first_stage, arcs: &self.arcs });
    }

    #[inline]
    fn watch_sign(&mut self, stages: &[Stage], level: usize, cost: Cost) {
        if cost < Cost::ZERO && !stages[level].arc_iter().has_negative_costs() {
            self.undeclared_bonus = Some(level);
        }
    }
}
