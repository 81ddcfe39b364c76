//! Scanning with any cascade, which is determinized as far as the text leads.
//!
//! Each open span stands at a subset: all the places that its symbols reach within the cutoff, with
//! their costs. The subsets near the start are large, but texts keep coming back to them, so most
//! symbols cost one table lookup for each open span.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{ScanStatus, Window};
use crate::fst::{Cost, Label};
use crate::matcher::head::InputStep;
use crate::matcher::stepper::{
    BoundedState, CascadeState, READS_NO_INPUT, Step, Stepper, negative_cycle,
};
use crate::search::{Budget, Engine};
use crate::{Error, Options, Result};

/// All subsets are forgotten when they have this many members, unless the open spans need them.
const KEPT_SIZE: usize = 1 << 21;

/// The number of a subset that has members.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SubsetId(u32);

struct Subset {
    members: Box<[(BoundedState, Cost)]>,
    final_cost: Cost,
}

pub(super) struct SubsetSearch {
    options: Options,
    /// No path whose bound is above this leads to a wanted span.
    ceiling: Cost,
    automaton: Automaton,
    /// The spans that may still grow, by their start.
    open: Vec<(u64, SubsetId)>,
    most_size: usize,
}

impl SubsetSearch {
    pub(super) fn new(engine: &Engine, options: &Options) -> Self {
        let has_bounds = engine.least_head == 0;
        let max_cost = options.max_cost.filter(|_| has_bounds);
        let ceiling = max_cost.map_or(Cost::INFINITY, Cost::saturating);
        let automaton = Automaton::new(engine, ceiling);
        Self {
            options: options.clone(),
            ceiling,
            automaton,
            open: Vec::new(),
            most_size: KEPT_SIZE,
        }
    }

    /// Reads the window's last symbol, and lists the spans that end there, the longest first.
    pub(super) fn advance(
        &mut self,
        engine: &Engine,
        window: &Window,
        earliest: u64,
        ending: &mut Vec<(u64, Cost)>,
    ) -> Result<ScanStatus> {
        let position = window.end - 1;
        if self.automaton.size() > self.most_size {
            self.begin_afresh(engine, window)?;
        }
        let (automaton, symbol) = (&mut self.automaton, window.get(position));
        let mut budget = None;
        let mut work = Work { engine, options: &self.options, budget: &mut budget };
        if symbol.may_start {
            self.open.extend(automaton.start(&mut work)?.map(|start| (position, start)));
        }
        let (mut still_open, mut has_dropped_long_span) = (0, false);
        for index in 0..self.open.len() {
            let (start, before) = self.open[index];
            let Some(subset) = automaton.next(before, symbol.label, &mut work)? else { continue };
            if start < earliest {
                has_dropped_long_span = true;
                continue;
            }
            self.open[still_open] = (start, subset);
            still_open += 1;
            let cost = automaton.subsets[subset.0 as usize].final_cost;
            ending.extend(cost.is_finite().then_some((start, cost)));
        }
        self.open.truncate(still_open);
        let first_open = self.open.first().map_or(window.end, |&(start, _)| start);
        Ok(ScanStatus { first_open, has_dropped_long_span })
    }

    pub(super) fn restart(&mut self) {
        self.open.clear();
    }

    /// Forgets all subsets, and finds those of the open spans again.
    #[cold]
    fn begin_afresh(&mut self, engine: &Engine, window: &Window) -> Result<()> {
        self.automaton = Automaton::new(engine, self.ceiling);
        // This work was within the budget when it was first done, but not all at once.
        let mut work = Work { engine, options: &Options::new().max_steps(0), budget: &mut None };
        for (start, _) in std::mem::take(&mut self.open) {
            let mut subset = self.automaton.start(&mut work)?;
            for position in start..window.end - 1 {
                let Some(before) = subset else { break };
                subset = self.automaton.next(before, window.get(position).label, &mut work)?;
            }
            self.open.extend(subset.map(|subset| (start, subset)));
        }
        self.most_size = KEPT_SIZE.max(2 * self.automaton.size());
        Ok(())
    }
}

/// What new subsets take. The budget is that of one symbol, and most symbols need none.
struct Work<'a> {
    engine: &'a Engine,
    options: &'a Options,
    budget: &'a mut Option<Budget>,
}

struct Automaton {
    stepper: Stepper,
    draft: SubsetBuilder,
    subsets: Vec<Subset>,
    member_count: usize,
    start: Option<Option<SubsetId>>,
    transitions: HashMap<(SubsetId, Label), Option<SubsetId>>,
}

/// The subset that is being worked out.
#[derive(Default)]
struct SubsetBuilder {
    ceiling: Cost,
    members: Vec<(BoundedState, Cost)>,
    numbers: HashMap<CascadeState, usize>,
    /// Members whose ε moves are to be followed, with their cost and the ε moves that led to them.
    queue: VecDeque<(usize, Cost, usize)>,
}

impl SubsetBuilder {
    #[inline]
    fn reach(&mut self, spot: BoundedState, cost: Cost, epsilons: usize) {
        let bound = cost + spot.head_to_go + spot.tail_lookahead.cost_to_go;
        if !bound.is_finite() || bound > self.ceiling {
            return;
        }
        let number = *self.numbers.entry(spot.place).or_insert_with(|| {
            self.members.push((spot, Cost::INFINITY));
            self.members.len() - 1
        });
        if cost < self.members[number].1 {
            self.members[number].1 = cost;
            self.queue.push_back((number, cost, epsilons));
        }
    }

    fn clear(&mut self) {
        self.members.clear();
        self.numbers.clear();
        self.queue.clear();
    }
}

impl Automaton {
    fn new(engine: &Engine, ceiling: Cost) -> Self {
        Self {
            stepper: Stepper::new(engine, engine.least_head.max(1)),
            draft: SubsetBuilder { ceiling, ..SubsetBuilder::default() },
            subsets: Vec::new(),
            member_count: 0,
            start: None,
            transitions: HashMap::new(),
        }
    }

    fn size(&self) -> usize {
        self.member_count + self.transitions.len() + self.stepper.head.size()
    }

    #[inline]
    fn start(&mut self, work: &mut Work<'_>) -> Result<Option<SubsetId>> {
        if let Some(start) = self.start {
            return Ok(start);
        }
        self.draft.clear();
        self.draft.reach(self.stepper.start, Cost::ZERO, 0);
        let start = self.close(work)?;
        Ok(*self.start.insert(start))
    }

    #[inline]
    fn next(
        &mut self,
        from: SubsetId,
        label: Label,
        work: &mut Work<'_>,
    ) -> Result<Option<SubsetId>> {
        match self.transitions.get(&(from, label)) {
            Some(&known) => Ok(known),
            None => self.add_transition(from, label, work),
        }
    }

    fn add_transition(
        &mut self,
        from: SubsetId,
        label: Label,
        work: &mut Work<'_>,
    ) -> Result<Option<SubsetId>> {
        self.draft.clear();
        for index in 0..self.subsets[from.0 as usize].members.len() {
            let member = self.subsets[from.0 as usize].members[index];
            self.read(member, label, 0, work)?;
        }
        let target = self.close(work)?;
        self.transitions.insert((from, label), target);
        Ok(target)
    }

    /// Adds to the draft where reading `label` leads from one member.
    #[inline]
    fn read(
        &mut self,
        (spot, cost): (BoundedState, Cost),
        label: Label,
        epsilons: usize,
        work: &mut Work<'_>,
    ) -> Result<()> {
        let (engine, Self { stepper, draft, .. }) = (work.engine, self);
        let budget = work.budget.get_or_insert_with(|| Budget::new(work.options));
        if !budget.step() {
            return Err(Error::limit(
                "too many paths are within the cutoff here; lower max-cost or raise max-steps",
            ));
        }
        let lookahead = spot.tail_lookahead;
        for number in stepper.head.moves(engine, spot.place.head, InputStep::Symbol(label), budget)
        {
            let head_move = stepper.head.get(number);
            if cost + lookahead.cost_to_go + head_move.cost + head_move.cost_to_go > draft.ceiling {
                break;
            }
            if head_move.needs.intersects(lookahead.next_labels) {
                stepper.follow(engine, &spot, head_move, |step| {
                    let _ = budget.push();
                    draft.reach(step.target, cost + step.cost, epsilons);
                });
            }
        }
        Ok(())
    }

    /// Follows the draft's ε moves, and makes a subset of it.
    fn close(&mut self, work: &mut Work<'_>) -> Result<Option<SubsetId>> {
        let engine = work.engine;
        while let Some((number, queued_cost, epsilons)) = self.draft.queue.pop_front() {
            let (spot, cost) = self.draft.members[number];
            if cost < queued_cost {
                continue;
            }
            // Only a cycle of negative cost makes a best path visit a member twice.
            if epsilons > self.draft.members.len() {
                return Err(negative_cycle(engine, READS_NO_INPUT));
            }
            let reach = |step: Step| self.draft.reach(step.target, cost + step.cost, epsilons + 1);
            self.stepper.tail_epsilons(engine, &spot, reach);
            self.read((spot, cost), Label::EPSILON, epsilons + 1, work)?;
        }
        let members = &self.draft.members;
        let ends = members.iter().map(|(spot, cost)| *cost + self.stepper.final_cost(engine, spot));
        let final_cost = ends.min();
        self.stepper.check(engine)?;
        Ok(final_cost.map(|final_cost| {
            self.member_count += members.len();
            self.subsets.push(Subset { members: members[..].into(), final_cost });
            SubsetId(self.subsets.len() as u32 - 1)
        }))
    }
}
