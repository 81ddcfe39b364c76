//! The paths that have read one and the same input, found in the order in which results are ranked.
//!
//! A column takes up the paths that its parent has settled, lets them read one thing more, and
//! settles its own. It does so one rank at a time and can stop after any step, so it holds only
//! what some question has needed.

use std::ops::Range;

use super::head::InputStep;
use super::potentials::Potentials;
use super::rank_queue::RankQueue;
use super::stepper::{BoundedState, CascadeState, Step, Stepper};
use crate::fst::{Cost, Label, SymbolTable};
use crate::search::{Arrival, Budget, Engine, PrefixId, Prefixes, Rank, Visited};

/// Names a column of a trellis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ColumnId(pub(super) usize);

#[derive(Clone, Copy)]
pub(super) struct ColumnItem {
    spot: BoundedState,
    pub(super) text: PrefixId,
    pub(super) cost: Cost,
}

#[derive(Clone, Copy)]
pub(super) struct PathId(u32);

/// A path that has yet to be settled, or else to try the head's dearer moves.
#[derive(Clone, Copy)]
struct Waiting {
    path: PathId,
    /// The bounds of the numbers of those moves; equal for a path that is not settled.
    untried: (u32, u32),
}

/// What all columns of a trellis share.
pub(super) struct Store {
    paths: Vec<ColumnItem>,
    pub(super) prefixes: Prefixes,
    /// The names of the foreign labels.
    pub(super) unknown_words: SymbolTable,
    /// What waits at the current rank, with the first text last.
    tied: Vec<Waiting>,
    /// How many paths with distinct texts may pass through one place.
    pub(super) k: usize,
    /// No wanted result costs more.
    ceiling: Cost,
    /// A measure of the memory that the columns use.
    pub(super) size: usize,
}

impl Store {
    pub(super) fn new(k: usize, ceiling: Cost) -> Self {
        let mut prefixes = Prefixes::default();
        prefixes.clear();
        let unknown_words = SymbolTable::new();
        Self { paths: Vec::new(), prefixes, unknown_words, tied: Vec::new(), k, ceiling, size: 0 }
    }

    #[inline]
    pub(super) fn path(&self, id: PathId) -> ColumnItem {
        self.paths[id.0 as usize]
    }

    #[inline]
    fn add(&mut self, path: ColumnItem) -> PathId {
        self.paths.push(path);
        PathId(self.paths.len() as u32 - 1)
    }
}

pub(super) struct Column {
    pub(super) parent: Option<ColumnId>,
    reading: InputStep,
    pub(super) potentials: Option<Potentials>,
    /// How many of the parent's settled paths it has taken up.
    taken: usize,
    waiting: RankQueue<Waiting>,
    visited: Visited<CascadeState>,
    pub(super) settled: Vec<(Rank, PathId)>,
    /// It will settle nothing more of an earlier rank. Work on its ancestors may leave this low.
    pub(super) floor: Rank,
}

impl Column {
    pub(super) fn new(
        parent: Option<ColumnId>,
        reading: InputStep,
        potentials: Option<Potentials>,
    ) -> Self {
        let (waiting, visited, settled) = Default::default();
        Self {
            parent,
            reading,
            potentials,
            taken: 0,
            waiting,
            visited,
            settled,
            floor: Rank::FIRST,
        }
    }

    /// The rank of the next work that it has, given what its parent has settled.
    #[inline]
    pub(super) fn next_rank(&self, inherited: &[(Rank, PathId)]) -> Rank {
        let own = self.waiting.first_rank();
        inherited.get(self.taken).map_or(own, |&(rank, _)| rank.min(own))
    }

    /// What the bounds of its paths fall short of their costs by.
    pub(super) fn shift(&self) -> Cost {
        self.potentials.as_ref().map_or(Cost::ZERO, |potentials| potentials.shift)
    }
}

/// The work of one column at one rank, at which its ancestors must have none left.
pub(super) struct Round<'a> {
    pub(super) stepper: &'a mut Stepper,
    pub(super) queue: Queue<'a>,
}

/// All of a round but the stepper, which is busy while it calls back.
pub(super) struct Queue<'a> {
    pub(super) engine: &'a Engine,
    pub(super) column: &'a mut Column,
    pub(super) store: &'a mut Store,
    pub(super) budget: &'a mut Budget,
    pub(super) rank: Rank,
}

impl Round<'_> {
    /// Queues the empty path.
    pub(super) fn start(&mut self) {
        let path = ColumnItem { spot: self.stepper.start, text: PrefixId::EMPTY, cost: Cost::ZERO };
        self.queue.offer(&path, standing_still(&path));
    }

    pub(super) fn run(&mut self, inherited: &[(Rank, PathId)]) {
        while let Some(&(rank, path)) = inherited.get(self.queue.column.taken)
            && rank <= self.queue.rank
            && self.queue.budget.step()
        {
            self.queue.column.taken += 1;
            self.take_up(path);
        }
        self.queue.gather_ties();
        while let Some(&Waiting { path, untried: (first, end) }) = self.queue.store.tied.last()
            && self.queue.budget.step()
        {
            self.queue.store.tied.pop();
            if first == end { self.settle(path) } else { self.try_moves(path, first..end) }
        }
        for unfinished in self.queue.store.tied.drain(..) {
            self.queue.column.waiting.push(self.queue.rank, unfinished);
        }
    }

    fn take_up(&mut self, id: PathId) {
        let path = self.queue.store.path(id);
        match self.queue.column.reading {
            InputStep::End => {
                let cost = self.stepper.final_cost(self.queue.engine, &path.spot);
                // All complete paths meet in one place, so each text is settled there once.
                let spot = BoundedState { place: self.stepper.start.place, ..path.spot };
                self.queue.complete(ColumnItem { spot, cost: path.cost + cost, ..path });
            }
            InputStep::AnyOf(_) => self.queue.offer(&path, standing_still(&path)),
            reading => self.read(id, reading),
        }
    }

    fn settle(&mut self, id: PathId) {
        let Queue { engine, column, store, rank, .. } = &mut self.queue;
        let path = store.path(id);
        let arrival = Arrival { place: path.spot.place, text: path.text, cost: path.cost };
        if !column.visited.admit(&arrival, Some(store.k), &mut store.prefixes) {
            return;
        }
        column.settled.push((*rank, id));
        let (engine, reading) = (*engine, column.reading);
        if reading != InputStep::End {
            self.stepper.tail_epsilons(engine, &path.spot, |step| self.queue.offer(&path, step));
            self.read(id, reading.repeated());
        }
    }

    #[inline]
    fn read(&mut self, id: PathId, reading: InputStep) {
        let state = self.queue.store.path(id).spot.place.head;
        let moves = self.stepper.head.moves(self.queue.engine, state, reading, self.queue.budget);
        self.try_moves(id, moves);
    }

    /// Follows the moves that are within reach of this rank, and leaves the path waiting for the rest.
    fn try_moves(&mut self, id: PathId, moves: Range<u32>) {
        let path = self.queue.store.path(id);
        let lookahead = path.spot.tail_lookahead;
        // Moves are not sorted by potentials.
        let are_sorted = self.queue.column.potentials.is_none();
        for number in moves.clone() {
            let head_move = self.stepper.head.get(number);
            if !head_move.needs.intersects(lookahead.next_labels) {
                continue;
            }
            let bound = path.cost + lookahead.cost_to_go + head_move.cost + head_move.cost_to_go;
            if are_sorted && bound > self.queue.rank.bound {
                if self.queue.keeps(bound) {
                    self.queue.push(id, path.text, bound, (number, moves.end));
                }
                return;
            }
            let engine = self.queue.engine;
            self.stepper
                .follow(engine, &path.spot, head_move, |step| self.queue.offer(&path, step));
        }
    }
}

impl Queue<'_> {
    /// Queues the path that takes `step` after `path`, unless it is hopeless.
    #[inline]
    fn offer(&mut self, path: &ColumnItem, step: Step) {
        let (spot, cost) = (step.target, path.cost + step.cost);
        let head_to_go = match &self.column.potentials {
            Some(potentials) => potentials.of(spot.place.head),
            None => spot.head_to_go,
        };
        let bound = cost + head_to_go + spot.tail_lookahead.cost_to_go;
        if self.keeps(bound) {
            let text = self.write(path.text, step.output);
            let id = self.store.add(ColumnItem { spot, text, cost });
            self.push(id, text, bound, (0, 0));
        }
    }

    fn complete(&mut self, path: ColumnItem) {
        let bound = path.cost.minus(self.column.shift());
        if self.keeps(bound) {
            let id = self.store.add(path);
            self.push(id, path.text, bound, (0, 0));
        }
    }

    /// A bound from potentials says nothing of what later input may earn.
    #[inline]
    fn keeps(&self, bound: Cost) -> bool {
        bound.is_finite() && (bound <= self.store.ceiling || self.column.potentials.is_some())
    }

    #[inline]
    fn write(&mut self, text: PrefixId, label: Label) -> PrefixId {
        let (cascade, Store { prefixes, unknown_words, .. }) =
            (self.engine.cascade(), &mut *self.store);
        prefixes.write(cascade, text, label, || {
            let unknown = label.as_foreign().map(Label::from_index);
            let name = unknown.map_or(cascade.symbols().name(label), |own| unknown_words.name(own));
            name.unwrap_or_default()
        })
    }

    #[inline]
    fn push(&mut self, path: PathId, text: PrefixId, bound: Cost, untried: (u32, u32)) {
        // A later question goes on from here, so nothing is dropped. The next step is refused.
        let _ = self.budget.push();
        self.store.size += 1;
        let length = self.store.prefixes.length(text);
        let rank = Rank { bound: bound.max(self.rank.bound), length };
        if rank == self.rank {
            self.store.tied.push(Waiting { path, untried });
        } else {
            self.column.waiting.push(rank, Waiting { path, untried });
        }
    }

    /// What is pushed at this rank afterwards has written nothing more, so its text is the first.
    fn gather_ties(&mut self) {
        let Store { tied, paths, prefixes, .. } = &mut *self.store;
        while self.column.waiting.first_rank() <= self.rank {
            tied.extend(self.column.waiting.pop());
        }
        let text = |waiting: &Waiting| paths[waiting.path.0 as usize].text;
        tied.sort_by(|left, right| prefixes.compare(text(right), text(left)));
    }
}

fn standing_still(path: &ColumnItem) -> Step {
    Step { target: path.spot, output: Label::EPSILON, cost: Cost::ZERO }
}
