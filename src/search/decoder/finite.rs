//! The branches of a first stage that is a union, and the paths of a word through a finite one.

use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, StateId, targets_first};
use crate::search::Budget;

/// A word with more steps than this in a finite branch is left to another method.
const MOST_STEPS: usize = 100_000;

/// The state in which a branch begins, and the cost of getting there.
pub(super) type BranchStart = (StateId, Cost);

pub(in crate::search) struct Branches {
    /// Those without cycles or φ arcs.
    pub(super) finite: Vec<BranchStart>,
    pub(super) others: Vec<BranchStart>,
}

impl Branches {
    /// A machine is a union if its start has only arcs that neither read nor write.
    pub(in crate::search) fn of(fst: &Fst) -> Self {
        let start = fst.start();
        let is_union =
            fst.arcs(start).all(|arc| (arc.input, arc.output) == (Label::EPSILON, Label::EPSILON))
                && fst.fallback(start).is_none()
                && !fst.final_cost(start).is_finite();
        if !is_union {
            return Self { finite: Vec::new(), others: vec![(start, Cost::ZERO)] };
        }
        let entries = fst.arcs(start).map(|arc| (arc.target, arc.cost));
        let (finite, others) = entries.partition(|&(state, _)| targets_first(fst, state).is_some());
        Self { finite, others }
    }
}

/// A path that has yet to be extended.
struct WalkItem {
    state: StateId,
    /// How many symbols it has read, and how many labels it had written before its last arc.
    read: usize,
    written: usize,
    output: Label,
    cost: Cost,
}

/// The scratch memory of a depth-first walk.
#[derive(Default)]
pub(super) struct FiniteWalk {
    stack: Vec<WalkItem>,
    /// What the current path has written, ε included.
    outputs: Vec<Label>,
}

impl FiniteWalk {
    /// Visits the output and the cost of each path that reads `word`. `None` if they are too many.
    pub(super) fn paths(
        &mut self,
        fst: &Fst,
        (state, cost): BranchStart,
        word: &[Label],
        budget: &mut Budget,
        mut visit: impl FnMut(&[Label], Cost),
    ) -> Option<()> {
        self.stack.clear();
        self.stack.push(WalkItem { state, read: 0, written: 0, output: Label::EPSILON, cost });
        for _ in 0..MOST_STEPS {
            let Some(path) = self.stack.pop().filter(|_| budget.step()) else { return Some(()) };
            self.outputs.truncate(path.written);
            self.outputs.push(path.output);
            let next = word.get(path.read).map(|&symbol| (symbol, path.read + 1));
            for (input, read) in next.into_iter().chain([(Label::EPSILON, path.read)]) {
                let goes_on = |state| {
                    let wanted =
                        |&next: &Label| LabelMask::from_iter([next, Label::EPSILON, Label::RHO]);
                    word.get(read).is_none_or(|next| fst.inputs(state).intersects(wanted(next)))
                };
                for arc in fst.matching_arcs(path.state, input).filter(|arc| goes_on(arc.target)) {
                    let (state, output, cost) = (arc.target, arc.output, path.cost + arc.cost);
                    self.stack.push(WalkItem {
                        state,
                        read,
                        written: self.outputs.len(),
                        output,
                        cost,
                    });
                }
            }
            if next.is_none() && fst.final_cost(path.state).is_finite() {
                visit(&self.outputs, path.cost + fst.final_cost(path.state));
            }
        }
        None
    }
}
