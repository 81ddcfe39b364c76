//! The fast path for a model of one stage in which a word has few paths, as in a morphological
//! analyser: follow them all, depth first, with neither a queue nor a table of visited states.

use super::lookahead::Lookaheads;
use super::{Budget, Found, Task, shortlist};
use crate::fst::{ArcIter, Cost, FlagValue, Fst, Label, LabelMask, StateId, StoredArc};

/// A word with more steps, complete paths or arcs on one path goes to the general search.
const MOST_STEPS: u64 = 20_000;
const MOST_COMPLETE_PATHS: usize = 64;
const DEEPEST_RECURSION: usize = 400;
/// It takes one step in this many at most, so that the general search has the rest if it fails.
const BUDGET_SHARE: u64 = 4;

/// The scratch memory of the search.
#[derive(Default)]
pub(super) struct ExhaustiveSearch {
    /// What the current path has written, ε included.
    outputs: Vec<Label>,
    /// The value of each flag feature on the current path.
    features: Vec<FlagValue>,
}

impl ExhaustiveSearch {
    /// The best results, unless the task does not suit.
    pub(super) fn run(&mut self, task: Task<'_>, budget: &mut Budget) -> Option<Vec<Found>> {
        let ([stage], [Some(lookaheads)]) =
            (task.engine.cascade.stages(), &task.engine.lookaheads[..])
        else {
            return None;
        };
        let fst = stage.stored()?;
        self.outputs.clear();
        self.features.clear();
        self.features.resize(fst.feature_bound(), 0);
        let mut walk = Walk {
            task,
            fst,
            lookaheads,
            steps_left: MOST_STEPS.min(budget.steps_left() / BUDGET_SHARE),
            paths_left: MOST_COMPLETE_PATHS,
            memory: self,
            budget,
            found: Vec::new(),
        };
        walk.visit(fst.start(), &task.input.labels, Cost::ZERO)?;
        let ceiling = shortlist::ceiling(&walk.found, task.request);
        walk.found.retain(|result| result.cost <= ceiling);
        Some(walk.found)
    }
}

struct Walk<'a> {
    task: Task<'a>,
    fst: &'a Fst,
    lookaheads: &'a Lookaheads,
    memory: &'a mut ExhaustiveSearch,
    budget: &'a mut Budget,
    found: Vec<Found>,
    steps_left: u64,
    paths_left: usize,
}

/// The methods give `None` to give up.
impl Walk<'_> {
    fn visit(&mut self, state: StateId, rest: &[Label], cost: Cost) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        if self.memory.outputs.len() > DEEPEST_RECURSION || !self.budget.step() {
            return None;
        }
        let (fst, wanted) = (self.fst, next_label(rest));
        for arc in fst.stored_arcs(state).iter().take_while(|arc| arc.input == Label::EPSILON) {
            if self.can_read(arc.target, wanted) {
                self.take_epsilon(arc, rest, cost)?;
            }
        }
        let [symbol, rest @ ..] = rest else { return self.complete(cost + fst.final_cost(state)) };
        let (detour, arcs) = fst.resolve(state, *symbol);
        for arc in arcs {
            if self.can_read(arc.target, next_label(rest)) {
                let output = if arc.output == Label::RHO { *symbol } else { arc.output };
                self.take(arc, output, rest, cost + detour)?;
            }
        }
        Some(())
    }

    #[inline]
    fn can_read(&self, state: StateId, wanted: LabelMask) -> bool {
        self.lookaheads.of(state).next_labels.intersects(wanted)
    }

    #[inline]
    fn take_epsilon(&mut self, arc: &StoredArc, rest: &[Label], cost: Cost) -> Option<()> {
        let Some(flag) = arc.output.as_flag().map(|flag| &self.fst.flags()[flag]) else {
            return self.take(arc, arc.output, rest, cost);
        };
        let before = self.memory.features[flag.feature.index()];
        if let Some(after) = flag.apply(before) {
            self.memory.features[flag.feature.index()] = after;
            self.take(arc, Label::EPSILON, rest, cost)?;
            self.memory.features[flag.feature.index()] = before;
        }
        Some(())
    }

    #[inline]
    fn take(&mut self, arc: &StoredArc, output: Label, rest: &[Label], cost: Cost) -> Option<()> {
        self.memory.outputs.push(output);
        self.visit(arc.target, rest, cost + arc.cost.get())?;
        self.memory.outputs.pop();
        Some(())
    }

    fn complete(&mut self, cost: Cost) -> Option<()> {
        if cost.is_finite() {
            self.paths_left = self.paths_left.checked_sub(1)?;
            let Task { engine, input, request } = self.task;
            let output = engine.cascade.spell(self.memory.outputs.iter().copied(), input);
            shortlist::enter(&mut self.found, Found { output, cost }, request.k);
        }
        Some(())
    }
}

#[inline]
fn next_label(rest: &[Label]) -> LabelMask {
    rest.first().map_or(LabelMask::END, |&label| LabelMask::of(label))
}
