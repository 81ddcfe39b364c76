//! What each stage wrote and paid on the best path to one result.
//!
//! The k-best search keeps no record of the stages, so that lookups that want none pay nothing.
//! This searches again, for the one output alone.

use std::cmp::Reverse;

use hashbrown::HashMap;
use priority_queue::PriorityQueue;

use super::{Budget, Engine, Found};
use crate::cascade::{Input, Move, Product, SliceId, SliceInterner, StageState};
use crate::fst::{Cost, Label};
use crate::{Error, Result, Tokens};

const MOST_TRAILS: usize = 1_000_000;

/// One stage's part in a result.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct StageShare {
    /// The stage's name.
    pub stage: String,
    /// What it wrote, before any case was restored.
    pub output: String,
    /// Its share of the cost.
    pub cost: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct AlignmentState {
    /// Input symbols read.
    read: usize,
    /// Bytes of the output written.
    written: usize,
    tuple: SliceId,
}

/// A path, as its last move and the path before that.
struct Backpointer {
    previous: Option<usize>,
    first_stage: usize,
    /// Its part of `Explainer::arcs`.
    arcs: std::ops::Range<usize>,
    cost: Cost,
}

struct Explainer<'a> {
    engine: &'a Engine,
    input: &'a Input,
    /// The output, with a space after every word if symbols are words.
    goal: String,
    goal_cost: Cost,
    tuples: SliceInterner<StageState>,
    trails: Vec<Backpointer>,
    /// The output and the cost of each arc of each trail's last move.
    arcs: Vec<(Label, Cost)>,
    best_trails: HashMap<AlignmentState, usize>,
    agenda: PriorityQueue<AlignmentState, Reverse<(Cost, usize)>, hashbrown::DefaultHashBuilder>,
}

pub(crate) fn explain(
    engine: &Engine,
    input: &Input,
    result: &Found,
    budget: &Budget,
) -> Result<Vec<StageShare>> {
    let mut goal = result.output.clone();
    if engine.cascade.tokens() == Tokens::Words && !goal.is_empty() {
        goal.push(' ');
    }
    let explainer = Explainer {
        engine,
        input,
        goal,
        goal_cost: result.cost,
        tuples: SliceInterner::default(),
        trails: Vec::new(),
        arcs: Vec::new(),
        best_trails: HashMap::new(),
        agenda: PriorityQueue::with_default_hasher(),
    };
    explainer.search(budget)
}

impl Explainer<'_> {
    fn search(mut self, budget: &Budget) -> Result<Vec<StageShare>> {
        let stages = self.engine.cascade.stages();
        let mut product = Product::default();
        let states = product.start(stages);
        let stay =
            Move { states, output: Label::EPSILON, cost: Cost::ZERO, first_stage: 0, arcs: &[] };
        self.extend(None, (0, 0), &stay);
        while let Some((place, _)) = self.agenda.pop().filter(|_| self.trails.len() < MOST_TRAILS) {
            product.check(stages)?;
            if budget.is_past_deadline() {
                return Err(Error::limit("the time ran out while a result was being explained"));
            }
            let trail = self.best_trails[&place];
            product.stand_at(self.tuples.get(place.tuple));
            if let Some(&symbol) = self.input.labels.get(place.read) {
                let after = (place.read + 1, place.written);
                product.feed(stages, 0, symbol, &mut |step| self.extend(Some(trail), after, step));
            } else if place.written == self.goal.len()
                && self.trails[trail].cost + product.final_cost(stages) <= self.goal_cost
            {
                return Ok(self.shares(trail, product.states()));
            }
            let here = (place.read, place.written);
            product.epsilon_moves(stages, &mut |step| self.extend(Some(trail), here, step));
        }
        Err(Error::limit("the result has too many near paths to be explained"))
    }

    fn extend(
        &mut self,
        previous: Option<usize>,
        (read, written): (usize, usize),
        step: &Move<'_>,
    ) {
        let Some(written) = self.write(written, step.output) else { return };
        let cost = previous.map_or(Cost::ZERO, |trail| self.trails[trail].cost) + step.cost;
        // Without bounds, first come is first served, which no negative cycle can trap.
        let bound = self.cost_to_go(step.states).map(|to_go| cost + to_go);
        if bound.is_some_and(|bound| bound > self.goal_cost) {
            return;
        }
        let place = AlignmentState { read, written, tuple: self.tuples.intern(step.states) };
        if self.best_trails.get(&place).is_some_and(|&best| self.trails[best].cost <= cost) {
            return;
        }
        self.best_trails.insert(place, self.trails.len());
        self.agenda.push_increase(place, Reverse((bound.unwrap_or_default(), self.trails.len())));
        let first_arc = self.arcs.len();
        self.arcs.extend(step.arcs.iter().map(|arc| (arc.output, arc.cost)));
        let arcs = first_arc..self.arcs.len();
        self.trails.push(Backpointer { previous, first_stage: step.first_stage, arcs, cost });
    }

    /// How much of the goal is written after `label`; `None` if the goal goes on otherwise.
    fn write(&self, written: usize, label: Label) -> Option<usize> {
        if label == Label::EPSILON {
            return Some(written);
        }
        let cascade = &self.engine.cascade;
        let mut rest = match cascade.symbols().character(label) {
            Some(character) => self.goal[written..].strip_prefix(character)?,
            None => {
                self.goal[written..].strip_prefix(self.input.long_name(cascade.symbols(), label))?
            }
        };
        if cascade.tokens() == Tokens::Words {
            rest = rest.strip_prefix(' ')?;
        }
        Some(self.goal.len() - rest.len())
    }

    fn cost_to_go(&self, states: &[StageState]) -> Option<Cost> {
        let stages = self.engine.lookaheads.iter().zip(states);
        let costs = stages
            .filter_map(|(lookaheads, at)| Some(lookaheads.as_ref()?.of(at.state).cost_to_go));
        (self.engine.least_head == 0).then(|| costs.sum())
    }

    fn shares(&self, last: usize, ends: &[StageState]) -> Vec<StageShare> {
        let cascade = &self.engine.cascade;
        let mut arcs_by_stage = vec![Vec::new(); ends.len()];
        for trail in std::iter::successors(Some(last), |&trail| self.trails[trail].previous) {
            let Backpointer { first_stage, arcs, .. } = &self.trails[trail];
            for (own, &arc) in
                arcs_by_stage[*first_stage..].iter_mut().zip(&self.arcs[arcs.clone()])
            {
                own.push(arc);
            }
        }
        let stages = cascade.stages().iter().zip(ends).zip(arcs_by_stage);
        let shares = stages.map(|((stage, end), arcs)| StageShare {
            stage: stage.name.clone(),
            output: cascade.spell(arcs.iter().rev().map(|&(output, _)| output), self.input),
            cost: (arcs.iter().map(|&(_, cost)| cost).sum::<Cost>() + stage.final_cost(end.state))
                .to_f64(),
        });
        shares.collect()
    }
}
