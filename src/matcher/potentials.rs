//! Bounds for a head that has none of its own, because a cycle in it earns a bonus.
//!
//! What such a head will cost depends on input that has not come. But a best-first search needs
//! only that no step lowers a path's bound, and that can be arranged column by column, as in
//! Johnson's reweighting: each state of the head gets the least that it can pay within the column,
//! and the whole column is shifted by the least that any path pays to enter it.

use hashbrown::HashMap;

use super::Halt;
use super::head::{HeadState, InputStep, SortedHead};
use super::stepper::{READS_NO_INPUT, negative_cycle};
use crate::fst::{Cost, Edge, ShortestDistances, StateId};
use crate::search::{Budget, Engine};

/// The potentials of the states of the head that one column can hold.
#[derive(Default)]
pub(super) struct Potentials {
    numbers: HashMap<HeadState, StateId>,
    states: Vec<HeadState>,
    costs: Vec<Cost>,
    /// What is taken off every bound in the column.
    pub(super) shift: Cost,
}

/// What it takes to work potentials out.
pub(super) struct PotentialSolver<'a> {
    pub(super) engine: &'a Engine,
    pub(super) head: &'a mut SortedHead,
    pub(super) budget: &'a mut Budget,
}

impl Potentials {
    /// What stands in for the head's cost to go.
    #[inline]
    pub(super) fn of(&self, state: HeadState) -> Cost {
        let cost = self.numbers.get(&state).map(|number| self.costs[number.index()]);
        cost.unwrap_or(Cost::INFINITY).minus(self.shift)
    }

    pub(super) fn size(&self) -> usize {
        self.states.len()
    }

    fn number(&mut self, state: HeadState) -> StateId {
        *self.numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            StateId::from_index(self.states.len() - 1)
        })
    }
}

impl PotentialSolver<'_> {
    pub(super) fn first(&mut self, start: HeadState) -> Result<Potentials, Halt> {
        self.close([start], InputStep::NOTHING)
    }

    pub(super) fn after(
        &mut self,
        parent: &Potentials,
        reading: InputStep,
    ) -> Result<Potentials, Halt> {
        // The states at which paths enter, each with what entering adds to the bound so far.
        let mut entries = Vec::new();
        for &state in parent.states.iter().filter(|&&state| parent.of(state).is_finite()) {
            let mut enter =
                |target, cost: Cost| entries.push((target, cost.minus(parent.of(state))));
            match reading {
                InputStep::End => enter(state, self.head.final_cost(self.engine, state)),
                InputStep::AnyOf(_) => enter(state, Cost::ZERO),
                InputStep::Symbol(_) | InputStep::OneOf(_) => {
                    let moves = self.head.moves(self.engine, state, reading, self.budget);
                    moves.map(|number| self.head.get(number)).for_each(|step| {
                        enter(step.target, step.cost);
                    });
                }
            }
        }
        let repeated = if reading == InputStep::End { reading } else { reading.repeated() };
        let mut potentials = self.close(entries.iter().map(|&(state, _)| state), repeated)?;
        let added = entries.iter().map(|&(state, cost)| cost + potentials.of(state));
        potentials.shift = added.filter(|cost| cost.is_finite()).min().unwrap_or_default();
        Ok(potentials)
    }

    /// The unshifted potentials of all states that `repeated` leads to from `entries`.
    fn close(
        &mut self,
        entries: impl IntoIterator<Item = HeadState>,
        repeated: InputStep,
    ) -> Result<Potentials, Halt> {
        let mut potentials = Potentials::default();
        for state in entries {
            potentials.number(state);
        }
        // After a continuation a path can only end; from any other column it may go on anywhere.
        let must_end = matches!(repeated, InputStep::AnyOf(_));
        let mut edges = Vec::new();
        while let Some(&state) = potentials.states.get(potentials.costs.len()) {
            let source = StateId::from_index(potentials.costs.len());
            let exit = if must_end { self.head.final_cost(self.engine, state) } else { Cost::ZERO };
            potentials.costs.push(exit);
            for number in self.head.moves(self.engine, state, repeated, self.budget) {
                let step = self.head.get(number);
                edges.push(Edge {
                    source,
                    target: potentials.number(step.target),
                    cost: step.cost,
                });
            }
            if !self.budget.step() {
                return Err(Halt::OverBudget);
            }
        }
        if ShortestDistances::default().relax(&edges, &mut potentials.costs).is_err() {
            let endless = "that more input can repeat, so no completion is the cheapest";
            let consequence = if must_end { endless } else { READS_NO_INPUT };
            return Err(Halt::NegativeCycle(negative_cycle(self.engine, consequence)));
        }
        Ok(potentials)
    }
}
