//! The fast path for a first stage followed by one finite lexicon: searching from both ends.
//!
//! Cut the word in the middle, and let a path pay L in slack to the left of the cut and R to the
//! right. If L ≤ R it pays at least 2L in all, and otherwise more than 2R. So a search from the left
//! may count its first half double and still finds all paths of the first kind in time, and a search
//! from the right, in the reversed lexicon, finds the others. Neither spends much near its root,
//! where the lexicon fans out widest. This is Mihov and Schulz's forward-backward method, with costs.
//!
//! Paths are extended depth first, in rounds of growing reach, which spares most of them the queue.

mod plan;
mod reversed;
mod word_index;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

pub(super) use plan::Plan;

use super::graph::{Edge, Output, VertexId, WordGraph};
use super::{Budget, Found, Task, shortlist};
use crate::fst::{Cost, Label, LabelMask};
use word_index::{Branch, WordIndex};

/// The shortlist is a plain vector, which suits no more results than this.
const LARGEST_K: usize = 1000;
/// Paths seldom meet in a small search, so looking for twins starts only after this many steps.
const STEPS_WITHOUT_MERGING: u64 = 2000;
/// Nothing here prunes ties, so a search with more of either than this goes to the general path.
const MOST_COMPLETE_PATHS: usize = 20_000;
const MOST_STEPS: u64 = 500_000;
const DEEPEST_RECURSION: u32 = 128;
/// Costs here are plain integers. With no slack and no starting cost beyond this, `MOST_STEPS` steps
/// cannot overflow them.
const LARGEST_COST: u64 = 1 << 40;

/// A path from one end of the word.
#[derive(Clone, Copy)]
struct Path {
    /// The least that it can cost in the end.
    cost: i64,
    /// The part of that which is slack.
    slack: i64,
    /// The least slack that it must pay in all to be this direction's business.
    due_slack: i64,
    /// The labels of the lexicon's state, and its first branch.
    labels: LabelMask,
    branches: u32,
    /// The number of the first word that begins as the path does.
    word: u32,
    vertex: VertexId,
    /// The first of the vertex's edges that it has not tried.
    cursor: u32,
}

impl Path {
    fn origin(index: &WordIndex, vertex: VertexId, cost: i64, due_slack: i64) -> Self {
        let (labels, branches) = (index.root.next_labels, index.root.next);
        Self { cost, slack: 0, due_slack, labels, branches, word: 0, vertex, cursor: 0 }
    }

    /// The least that it costs in the end if it is this direction's business.
    #[inline]
    fn bound(&self) -> i64 {
        self.cost + (self.due_slack - self.slack).max(0)
    }

    #[inline]
    fn paying(self, slack: Cost, is_near: bool) -> Self {
        let slack = slack.units();
        let due_slack = self.due_slack + if is_near { 2 * slack } else { 0 };
        Self { cost: self.cost + slack, slack: self.slack + slack, due_slack, ..self }
    }

    #[inline]
    fn through(self, branch: &Branch) -> Self {
        Self {
            cost: self.cost + i64::from(branch.cost),
            labels: branch.next_labels,
            branches: branch.next,
            word: self.word.wrapping_add(branch.words_before),
            ..self
        }
    }
}

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct TwoEndedSearch {
    reversed: WordGraph,
    waiting: [Waiting; 2],
}

/// What one direction keeps between rounds.
#[derive(Default)]
struct Waiting {
    /// Paths with their bounds.
    deferred: Vec<(i64, Path)>,
    due: Vec<Path>,
    /// The cost and the bound of the best path for each vertex and text.
    seen: HashMap<(VertexId, u32, u32), (i64, i64)>,
}

impl TwoEndedSearch {
    /// Puts the best results into `found`. Returns false, with none, if the task does not suit.
    #[must_use]
    pub(super) fn run(
        &mut self,
        task: Task<'_>,
        plan: &Plan,
        budget: &mut Budget,
        found: &mut Vec<Found>,
    ) -> bool {
        let Task { graph, request, .. } = task;
        let cheapest = graph.base + plan.costs.cheapest_word.get();
        let (grain, stride) = (plan.costs.grain.get(), plan.costs.stride.get());
        let is_small = |cost: Cost| cost.units().unsigned_abs() <= LARGEST_COST;
        if request.k > LARGEST_K
            || ![cheapest, grain, stride, graph.largest_slack].into_iter().all(is_small)
        {
            return false;
        }
        let cut = task.input.labels.len().div_ceil(2) as u32;
        let start = reversed::reverse(graph, &task.engine.rewrites, cut, &mut self.reversed);
        let [ahead, behind] = &mut self.waiting;
        let mut sides = [
            Side::new(graph, &plan.forward, ahead, cut, false),
            Side::new(&self.reversed, &plan.backward, behind, reversed::NEAR + 1, true),
        ];
        let cheapest = cheapest.units();
        sides[0].defer(Path::origin(&plan.forward, VertexId::START, cheapest, 0));
        sides[1].defer(Path::origin(&plan.backward, start, cheapest, grain.units()));
        let mut run = Run {
            task,
            most_slack: plan.costs.dearest_path.get().minus(graph.base).units(),
            ceiling: request.cutoff.units(),
            reach: 0,
            first_step: budget.stats.steps,
            complete_paths: 0,
            budget,
            found,
        };
        run.search(&mut sides, stride.units().max(1))
    }
}

/// One direction of the search.
struct Side<'a> {
    graph: &'a WordGraph,
    index: &'a WordIndex,
    waiting: &'a mut Waiting,
    /// The edges of vertices before this position count double.
    cut: u32,
    is_backward: bool,
}

impl<'a> Side<'a> {
    fn new(
        graph: &'a WordGraph,
        index: &'a WordIndex,
        waiting: &'a mut Waiting,
        cut: u32,
        is_backward: bool,
    ) -> Self {
        waiting.deferred.clear();
        waiting.seen.clear();
        Self { graph, index, waiting, cut, is_backward }
    }

    fn defer(&mut self, path: Path) {
        self.waiting.deferred.push((path.bound(), path));
    }

    /// Whether no path with this vertex and text has been as good.
    fn is_news(&mut self, path: &Path) -> bool {
        let merits = (path.cost, path.bound());
        match self.waiting.seen.entry((path.vertex, path.branches, path.word)) {
            Entry::Vacant(entry) => {
                entry.insert(merits);
                true
            }
            Entry::Occupied(mut entry) => {
                let best = *entry.get();
                entry.insert(best.min(merits));
                merits.0 < best.0 || merits.1 < best.1
            }
        }
    }
}

struct Run<'a> {
    task: Task<'a>,
    budget: &'a mut Budget,
    found: &'a mut Vec<Found>,
    /// No path pays more slack than this.
    most_slack: i64,
    /// No wanted result costs more.
    ceiling: i64,
    /// Paths with a higher bound wait for a later round. Never above `ceiling`.
    reach: i64,
    first_step: u64,
    complete_paths: usize,
}

impl Run<'_> {
    fn search(&mut self, sides: &mut [Side<'_>; 2], mut stride: i64) -> bool {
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
                self.found.clear();
                return false;
            }
            // Each round looks at all waiting paths, so it must not take up just a few of many.
            let waiting: usize = sides.iter().map(|side| side.waiting.deferred.len()).sum();
            if waiting as u64 > 32 * (self.steps() - steps_before) {
                stride = stride.saturating_mul(2);
            }
        }
        self.found.retain(|result| result.cost.units() <= self.ceiling);
        true
    }

    fn round(&mut self, side: &mut Side<'_>) {
        let mut due = std::mem::take(&mut side.waiting.due);
        side.waiting.deferred.retain(|&(bound, path)| {
            if bound <= self.reach {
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
        self.complete_paths > MOST_COMPLETE_PATHS || self.steps() > MOST_STEPS
    }

    fn extend(&mut self, side: &mut Side<'_>, path: Path, depth: u32) {
        if depth > DEEPEST_RECURSION {
            return self.defer(side, path, path.bound());
        }
        // A path that was deferred has been seen before, as itself.
        let is_redundant = self.steps() > STEPS_WITHOUT_MERGING
            && (self.is_overwhelmed() || (depth > 0 && !side.is_news(&path)));
        if is_redundant || !self.budget.step() {
            return;
        }
        let vertex = &side.graph.vertices[path.vertex.index()];
        let is_near = vertex.position < side.cut;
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
        let wanted =
            side.graph.vertices.get(edge.target.index()).map_or(LabelMask::ALL, |next| next.labels);
        let is_backward = side.is_backward;
        let mut go_on = |path: Option<Path>| {
            if let Some(path) = path.filter(|path| path.labels.intersects(wanted)) {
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

    fn complete(&mut self, side: &Side<'_>, path: &Path) {
        if path.cost > self.ceiling {
            return;
        }
        let Task { engine, input, request, .. } = self.task;
        let mut labels: Vec<Label> = side.index.word(path.word).collect();
        if side.is_backward {
            labels.reverse();
        }
        let (output, cost) = (engine.cascade.spell(labels, input), Cost::from_units(path.cost));
        shortlist::enter(self.found, Found { output, cost }, request.k);
        self.complete_paths += 1;
        self.ceiling = shortlist::ceiling(self.found, request).units();
        self.reach = self.reach.min(self.ceiling);
    }
}
