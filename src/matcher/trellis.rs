//! A tree of columns, one for each input that has been asked about, and the search through it.
//!
//! A column depends only on the input up to it, so inputs with a common beginning share the work
//! on that. The columns from the root to a leaf together are the frontier of one best-first search,
//! which a question resumes and drives only as far as it must.
//!
//! A column settles its paths in the order of their ranks, and never ahead of its parent. After `ca`
//! has been answered, typing `t` adds an empty column. It takes up the best path of `ca`, and has that
//! column settle more only if one of those could beat what it has found.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::{HashMap, HashSet};

use super::Halt;
use super::column::{Column, ColumnId, PathId, Queue, Round, Store};
use super::head::InputStep;
use super::potentials::{PotentialSolver, Potentials};
use super::stepper::Stepper;
use crate::Result;
use crate::cascade::SliceId;
use crate::fst::{Cost, Label};
use crate::search::{Budget, Engine, Found, Rank};

/// A trellis begins afresh when it has queued this many paths, unless one input needs them.
const KEPT_SIZE: usize = 1 << 19;
/// The memory of an empty column, in queued paths.
const COLUMN_SIZE: usize = 8;

/// Which results a question is after.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) k: usize,
    pub(crate) cutoff: Cost,
    pub(crate) beam: Cost,
}

/// It serves one engine, which each call is given.
pub(crate) struct Trellis {
    /// Of the current question.
    pub(crate) budget: Budget,
    stepper: Stepper,
    store: Store,
    /// Each comes after its parent.
    columns: Vec<Column>,
    children: HashMap<(ColumnId, InputStep), ColumnId>,
    ceiling: Cost,
    generation: u64,
    /// The size after the first question of this generation.
    needed_size: Option<usize>,
    agenda: Agenda,
}

/// The columns that work for one goal, by their distance from it.
#[derive(Default)]
struct Agenda {
    /// Each with the rank at which it is due.
    columns: Vec<(ColumnId, Rank)>,
    /// Of equal ranks, the column that is furthest from the goal comes first.
    due: BinaryHeap<(Reverse<Rank>, usize)>,
}

/// A column of complete paths, and how many of them a question has taken.
struct Goal {
    column: ColumnId,
    taken: usize,
}

impl Trellis {
    /// A trellis of which no question wants a result that costs more than `ceiling`.
    pub(crate) fn new(engine: &Engine, ceiling: Cost) -> Self {
        Self::empty(engine, engine.least_head.max(1), 1, ceiling)
    }

    /// Changes whenever all columns, symbol sets and unknown words are forgotten.
    pub(crate) fn generation(&self) -> u64 {
        self.generation
    }

    /// Gets ready for a question after `k` results.
    pub(crate) fn prepare(&mut self, engine: &Engine, k: usize) {
        let size = self.store.size + self.stepper.head.size();
        if size > 0 && size > KEPT_SIZE.max(2 * *self.needed_size.get_or_insert(size)) {
            self.forget(engine);
        }
        if k > self.store.k {
            // Doubling keeps a caller who asks for one more each time from starting over each time.
            self.renew(engine, self.stepper.head.length, k.max(2 * self.store.k));
        }
    }

    pub(crate) fn forget(&mut self, engine: &Engine) {
        self.renew(engine, self.stepper.head.length, self.store.k);
    }

    /// Begins afresh with all stages in the head, if they are not there yet.
    pub(crate) fn widen_head(&mut self, engine: &Engine) -> bool {
        let stage_count = engine.cascade().stages().len();
        let can_widen = self.stepper.head.length < stage_count;
        if can_widen {
            self.renew(engine, stage_count, self.store.k);
        }
        can_widen
    }

    pub(crate) fn symbol_set(&mut self, sorted: &[Label]) -> SliceId {
        self.stepper.head.symbol_set(sorted)
    }

    /// The label of a word that no stage knows.
    pub(crate) fn unknown_word(&mut self, word: &str) -> Label {
        Label::foreign(self.store.unknown_words.intern(word).index())
    }

    /// The column of the empty input.
    pub(crate) fn root(&mut self, engine: &Engine) -> Result<ColumnId, Halt> {
        if self.columns.is_empty() {
            let potentials = self.potentials(engine, None, InputStep::NOTHING)?;
            let root = self.add(Column::new(None, InputStep::NOTHING, potentials));
            self.round(engine, root, Rank::FIRST).0.start();
        }
        Ok(ColumnId(0))
    }

    /// The column of the paths of `parent` after `reading`. No path is extended yet.
    pub(crate) fn after(
        &mut self,
        engine: &Engine,
        parent: ColumnId,
        reading: InputStep,
    ) -> Result<ColumnId, Halt> {
        if let Some(&child) = self.children.get(&(parent, reading)) {
            return Ok(child);
        }
        let potentials = self.potentials(engine, Some(parent), reading)?;
        let child = self.add(Column::new(Some(parent), reading, potentials));
        self.children.insert((parent, reading), child);
        Ok(child)
    }

    /// The best results over all of `ends`, which are columns after [`InputStep::End`]. If the budget
    /// runs out, they are the beginning of that list.
    pub(crate) fn results(
        &mut self,
        engine: &Engine,
        ends: &[ColumnId],
        wanted: Wanted,
    ) -> Result<Vec<Found>> {
        let mut goals: Vec<_> = ends.iter().map(|&column| Goal { column, taken: 0 }).collect();
        let (mut results, mut outputs) = (Vec::new(), HashSet::new());
        let mut last = Rank { bound: wanted.cutoff, ..Rank::NEVER };
        while results.len() < wanted.k {
            let mut tied = self.next_results(engine, &mut goals, last);
            let Some(first) = tied.first() else { break };
            last.bound = last.bound.min(first.cost + wanted.beam);
            tied.retain(|found| goals.len() == 1 || outputs.insert(found.output.clone()));
            results.append(&mut tied);
        }
        results.truncate(wanted.k);
        self.stepper.check(engine)?;
        Ok(results)
    }

    /// All results of the next rank that has any, if that is no later than `last`.
    fn next_results(&mut self, engine: &Engine, goals: &mut [Goal], last: Rank) -> Vec<Found> {
        loop {
            // Of equal ranks, what may still come goes before what is there.
            let mut order: Vec<_> =
                goals.iter().map(|goal| self.next_rank_of(goal)).zip(0..).collect();
            order.sort_unstable();
            let Some(&((rank, is_found), index)) = order.first() else { return Vec::new() };
            if rank > last || !rank.bound.is_finite() || (!is_found && self.budget.is_spent()) {
                return Vec::new();
            }
            if is_found {
                return self.take_results(engine, goals, rank);
            }
            let limit = order.get(1).map_or(last, |&((rival, _), _)| rival.min(last));
            let column = goals[index as usize].column;
            let bound = limit.bound.minus(self.columns[column.0].shift());
            self.deepen(engine, column, Rank { bound, ..limit });
        }
    }

    /// The least rank, by true cost, of the goal's next result, and whether that has been found.
    fn next_rank_of(&self, goal: &Goal) -> (Rank, bool) {
        let column = &self.columns[goal.column.0];
        // A rank that was cut short by the budget may have more results to come.
        let found = column.settled.get(goal.taken).filter(|&&(rank, _)| rank < column.floor);
        let rank = found.map_or(column.floor, |&(rank, _)| rank);
        (Rank { bound: rank.bound + column.shift(), ..rank }, found.is_some())
    }

    fn take_results(&self, engine: &Engine, goals: &mut [Goal], rank: Rank) -> Vec<Found> {
        let mut results = Vec::new();
        for goal in goals {
            while self.next_rank_of(goal) == (rank, true) {
                let path = self.store.path(self.columns[goal.column.0].settled[goal.taken].1);
                let output = self.store.prefixes.output(engine.cascade(), path.text);
                results.push(Found { output, cost: path.cost });
                goal.taken += 1;
            }
        }
        results.sort_unstable();
        results
    }

    /// Works until `goal` has settled more paths, or all work up to `limit` is done.
    fn deepen(&mut self, engine: &Engine, goal: ColumnId, limit: Rank) {
        let known = self.columns[goal.0].settled.len();
        self.agenda.columns.clear();
        self.agenda.due.clear();
        // An ancestor joins only when it may hold the next work, so most keystrokes touch few.
        let mut next_ancestor = Some(goal);
        while self.columns[goal.0].settled.len() == known && !self.budget.is_spent() {
            let next = self.agenda.due.peek().map_or(Rank::NEVER, |&(Reverse(rank), _)| rank);
            let floor = next_ancestor.map_or(Rank::NEVER, |column| self.columns[column.0].floor);
            if let Some(column) =
                next_ancestor.filter(|_| floor <= next.min(limit) && floor < Rank::NEVER)
            {
                next_ancestor = self.columns[column.0].parent;
                self.agenda.columns.push((column, Rank::NEVER));
                self.schedule(self.agenda.columns.len() - 1);
            } else if next > limit || !self.work(engine) {
                break;
            }
        }
        for index in (0..self.agenda.columns.len()).rev() {
            let column = self.agenda.columns[index].0;
            let parent = self.columns[column.0].parent;
            let inherited = parent.map_or(Rank::NEVER, |parent| self.columns[parent.0].floor);
            self.columns[column.0].floor = self.next_rank(column).min(inherited);
        }
    }

    /// Runs the round that is due first, if there is one.
    fn work(&mut self, engine: &Engine) -> bool {
        let Some((Reverse(rank), distance)) = self.agenda.due.pop() else { return false };
        let (column, due) = self.agenda.columns[distance];
        if due == rank {
            self.agenda.columns[distance].1 = Rank::NEVER;
            let (mut round, inherited) = self.round(engine, column, rank);
            round.run(inherited);
            self.schedule(distance);
            self.schedule(distance.saturating_sub(1));
        }
        true
    }

    fn schedule(&mut self, distance: usize) {
        let (column, due) = self.agenda.columns[distance];
        let rank = self.next_rank(column);
        if rank < due {
            self.agenda.columns[distance].1 = rank;
            self.agenda.due.push((Reverse(rank), distance));
        }
    }

    fn next_rank(&self, id: ColumnId) -> Rank {
        let column = &self.columns[id.0];
        column.next_rank(column.parent.map_or(&[], |parent| &self.columns[parent.0].settled))
    }

    /// A round of a column, and the paths that its parent has settled.
    fn round<'a>(
        &'a mut self,
        engine: &'a Engine,
        id: ColumnId,
        rank: Rank,
    ) -> (Round<'a>, &'a [(Rank, PathId)]) {
        let (earlier, later) = self.columns.split_at_mut(id.0);
        let column = &mut later[0];
        let inherited = column.parent.map_or(&[][..], |parent| &earlier[parent.0].settled);
        let (store, budget) = (&mut self.store, &mut self.budget);
        let queue = Queue { engine, column, store, budget, rank };
        (Round { stepper: &mut self.stepper, queue }, inherited)
    }

    /// The potentials of a new column, if the head has no bounds of its own.
    fn potentials(
        &mut self,
        engine: &Engine,
        parent: Option<ColumnId>,
        reading: InputStep,
    ) -> Result<Option<Potentials>, Halt> {
        if engine.least_head == 0 {
            return Ok(None);
        }
        let mut solver =
            PotentialSolver { engine, head: &mut self.stepper.head, budget: &mut self.budget };
        match parent.and_then(|parent| self.columns[parent.0].potentials.as_ref()) {
            Some(earlier) => solver.after(earlier, reading).map(Some),
            None => solver.first(self.stepper.start.place.head).map(Some),
        }
    }

    fn add(&mut self, column: Column) -> ColumnId {
        self.store.size += COLUMN_SIZE + column.potentials.as_ref().map_or(0, Potentials::size);
        self.columns.push(column);
        ColumnId(self.columns.len() - 1)
    }

    fn renew(&mut self, engine: &Engine, head_length: usize, k: usize) {
        *self = Self {
            budget: std::mem::take(&mut self.budget),
            generation: self.generation + 1,
            ..Self::empty(engine, head_length, k, self.ceiling)
        };
    }

    fn empty(engine: &Engine, head_length: usize, k: usize, ceiling: Cost) -> Self {
        Self {
            budget: Budget::default(),
            stepper: Stepper::new(engine, head_length),
            store: Store::new(k, ceiling),
            columns: Vec::new(),
            children: HashMap::new(),
            ceiling,
            generation: 0,
            needed_size: None,
            agenda: Agenda::default(),
        }
    }
}
