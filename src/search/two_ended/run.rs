//! The rounds in which both directions extend their paths.

use super::Side;
use super::path::Path;
use crate::fst::{Cost, Label, LabelMask};
use crate::search::graph::{Edge, Output, VertexId};
use crate::search::{Budget, Found, Task, shortlist};

/// Paths seldom meet in a small search, so looking for twins starts only after this many steps.
const STEPS_WITHOUT_MERGING: u64 = 2000;
/// Nothing here prunes ties, so a search with more of either than this goes to the general path.
const MOST_COMPLETE_PATHS: usize = 20_000;
const MOST_STEPS: u64 = 500_000;
const DEEPEST_RECURSION: u32 = 128;

/// What a vertex's first two edges tell of a path that is about to enter it. After an edit, most
/// paths cannot take the cheapest edge and cannot afford another, and this spares them the step.
#[derive(Clone, Copy)]
struct Prospect {
    cheapest_labels: LabelMask,
    other_labels: LabelMask,
    other_slack: i64,
}

impl Prospect {
    #[inline(always)]
    fn at(side: &Side<'_>, vertex: VertexId) -> Self {
        let Some(vertex) = side.graph.vertices.get(vertex.index()) else {
            return Self {
                cheapest_labels: LabelMask::ALL,
                other_labels: LabelMask::ALL,
                other_slack: 0,
            };
        };
        let edges = &side.graph.edges[vertex.edge_indices()];
        Self {
            cheapest_labels: edges.first().map_or(LabelMask::EMPTY, |edge| edge.labels),
            other_labels: vertex.labels,
            other_slack: edges.get(1).map_or(0, |edge| edge.slack.units()),
        }
    }

    #[inline(always)]
    fn admits(&self, path: &Path, ceiling: i64) -> bool {
        path.labels.intersects(self.cheapest_labels)
            | (path.labels.intersects(self.other_labels)
                & (path.cost + self.other_slack <= ceiling))
    }
}

pub(super) struct Run<'a> {
    task: Task<'a>,
    budget: &'a mut Budget,
    found: Vec<Found>,
    /// No path pays more slack than this.
    most_slack: i64,
    /// No wanted result costs more.
    ceiling: i64,
    /// Paths with a higher bound wait for a later round. Never above `ceiling`.
    reach: i64,
    first_step: u64,
    most_steps: u64,
    complete_paths: usize,
}

impl<'a> Run<'a> {
    pub(super) fn new(task: Task<'a>, most_slack: Cost, budget: &'a mut Budget) -> Self {
        Self {
            task,
            found: Vec::new(),
            most_slack: most_slack.units(),
            ceiling: task.request.cutoff.units(),
            reach: 0,
            first_step: budget.stats.steps,
            // If this fails, the general search still has half the budget.
            most_steps: MOST_STEPS.min(budget.steps_left() / 2),
            complete_paths: 0,
            budget,
        }
    }

    /// `None` if the search is overwhelmed.
    pub(super) fn search(
        mut self,
        sides: &mut [Side<'_>; 2],
        mut stride: i64,
    ) -> Option<Vec<Found>> {
        while let Some(floor) =
            sides.iter().flat_map(|side| &side.waiting.deferred).map(|waiting| waiting.0).min()
            && floor <= self.ceiling
        {
            self.reach = floor.saturating_add(stride).min(self.ceiling);
            let steps_before = self.steps();
            sides.iter_mut().for_each(|side| self.round(side));
            if self.budget.is_spent() {
                self.found.retain(|result| result.cost.units() < floor);
                break;
            }
            if self.is_overwhelmed() {
                return None;
            }
            // Each round looks at all waiting paths, so it must not take up just a few of many.
            let waiting: usize = sides.iter().map(|side| side.waiting.deferred.len()).sum();
            if waiting as u64 > 32 * (self.steps() - steps_before) {
                stride = stride.saturating_mul(2);
            }
        }
        self.found.retain(|result| result.cost.units() <= self.ceiling);
        Some(self.found)
    }

    fn round(&mut self, side: &mut Side<'_>) {
        let mut due = std::mem::take(&mut side.waiting.due);
        side.waiting.deferred.retain(|&(bound, path)| {
            if bound <= self.reach {
                side.index.prefetch(path.branches);
                due.push(path);
            }
            self.reach < bound && bound <= self.ceiling
        });
        for path in due.drain(..) {
            self.extend(side, path, 0);
        }
        side.waiting.due = due;
    }

    #[inline]
    fn steps(&self) -> u64 {
        self.budget.stats.steps - self.first_step
    }

    fn is_overwhelmed(&self) -> bool {
        self.complete_paths > MOST_COMPLETE_PATHS || self.steps() > self.most_steps
    }

    fn extend(&mut self, side: &mut Side<'_>, path: Path, depth: u32) {
        if depth > DEEPEST_RECURSION {
            return self.defer(side, path, path.bound());
        }
        // A path that was deferred has been seen before, as itself.
        let is_redundant =
            depth > 0 && self.steps() > STEPS_WITHOUT_MERGING && !side.is_news(&path);
        if is_redundant || self.is_overwhelmed() || !self.budget.step() {
            return;
        }
        let vertex = &side.graph.vertices[path.vertex.index()];
        let is_near = vertex.position < side.cut;
        let owed_bound = path.cost + vertex.owed.units();
        if owed_bound > self.reach {
            return self.defer(side, path, owed_bound);
        }
        let edges = &side.graph.edges[vertex.edge_indices()];
        for (cursor, edge) in (path.cursor..).zip(&edges[path.cursor as usize..]) {
            if !edge.labels.intersects(path.labels) {
                continue;
            }
            let paid = path.paying(edge.slack, is_near);
            if paid.due_slack > self.most_slack {
                return;
            }
            if paid.bound() > self.reach {
                return self.defer(side, Path { cursor, ..path }, paid.bound());
            }
            self.follow(
                side,
                Path { vertex: edge.target, cursor: 0, ..paid },
                edge,
                is_near,
                depth,
            );
        }
    }

    /// Goes along `edge`, whose slack `path` has paid.
    #[inline]
    fn follow(&mut self, side: &mut Side<'_>, path: Path, edge: &Edge, is_near: bool, depth: u32) {
        let (index, rewrites) = (side.index, &self.task.engine.rewrites);
        let read = |path: Path, label: Label| {
            index.branch(path.branches, path.labels, label).map(|branch| path.through(branch))
        };
        let prospect = Prospect::at(side, edge.target);
        let is_backward = side.is_backward;
        let mut go_on = |path: Option<Path>| {
            if let Some(path) = path.filter(|path| prospect.admits(path, self.ceiling)) {
                self.extend(side, path, depth + 1);
            }
        };
        match edge.output {
            Output::Nothing => go_on(Some(path)),
            Output::One(label) => go_on(read(path, label)),
            Output::Fan(fan) => {
                for label in (edge.labels & path.labels).iter() {
                    go_on(read(
                        path.paying(rewrites.surcharge(fan, edge.labels, label), is_near),
                        label,
                    ));
                }
            }
            Output::String(span) => {
                let mut labels = rewrites.labels(span).iter().copied();
                go_on(if is_backward {
                    labels.try_rfold(path, read)
                } else {
                    labels.try_fold(path, read)
                });
            }
            Output::End => {
                if let Some(path) = read(path, Label::EPSILON) {
                    self.complete(side, &path);
                }
            }
        }
    }

    #[inline]
    fn defer(&mut self, side: &mut Side<'_>, path: Path, bound: i64) {
        if bound <= self.ceiling && self.budget.push() {
            side.waiting.deferred.push((bound, path));
        }
    }

    fn complete(&mut self, side: &mut Side<'_>, path: &Path) {
        if path.cost > self.ceiling {
            return;
        }
        let Task { engine, input, request, .. } = self.task;
        let labels = &mut side.waiting.labels;
        labels.clear();
        labels.extend(side.index.word(path.word));
        if side.is_backward {
            labels.reverse();
        }
        let (output, cost) =
            (engine.cascade.spell(labels.iter().copied(), input), Cost::from_units(path.cost));
        shortlist::enter(&mut self.found, Found { output, cost }, request.k);
        self.complete_paths += 1;
        self.ceiling = shortlist::ceiling(&self.found, request).units();
        self.reach = self.reach.min(self.ceiling);
    }
}
