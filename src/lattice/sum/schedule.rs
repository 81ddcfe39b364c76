//! The greedy state order of §6.2: Kahn's algorithm, preferring the states that are cheap because
//! their tree's aggregator stands in their fallback.

use crate::fst::StateId;
use crate::lattice::shape::Shape;

/// Reorders `states`, a prefix of the shape's order. Each still comes after all that it leads to.
pub(super) fn greedy_order(shape: &Shape, states: &[StateId]) -> Vec<StateId> {
    let mut schedule = Schedule::new(shape, states);
    let mut order = Vec::with_capacity(states.len());
    while let Some(state) = schedule.next_cheap().or_else(|| schedule.next_ready()) {
        schedule.finish(state);
        order.push(state);
    }
    order
}

#[derive(Clone, Copy, Default)]
struct Dependencies {
    /// Arcs and φ arcs to states that are not done.
    waiting_for: u32,
    unfinished_children: u32,
    is_done: bool,
    /// The children that are ready, as a linked list. Some may be done since.
    first_ready_child: Option<StateId>,
    next_ready_sibling: Option<StateId>,
    root: u32,
    /// In a root: where the aggregator of its tree stands.
    cursor: Option<StateId>,
}

struct Schedule<'a> {
    shape: &'a Shape,
    progress: Vec<Dependencies>,
    /// The sources of the arcs into state `s` are `sources[bounds[s]..bounds[s + 1]]`.
    bounds: Vec<u32>,
    sources: Vec<StateId>,
    ready: Vec<StateId>,
    /// The roots of the trees that may have a cheap state.
    promising: Vec<u32>,
}

impl<'a> Schedule<'a> {
    fn new(shape: &'a Shape, states: &[StateId]) -> Self {
        let successors = |state| {
            let steps = shape.steps[shape.steps_of(state)].iter();
            steps.map(|step| step.target).chain(shape.fallback(state))
        };
        let mut progress = vec![Dependencies::default(); shape.states.len()];
        let mut bounds = vec![0; shape.states.len() + 1];
        for &state in states {
            successors(state).for_each(|target| bounds[target.index()] += 1);
            progress[state.index()].waiting_for = shape.steps_of(state).len() as u32;
            progress[state.index()].root = state.number();
            if let Some(fallback) = shape.fallback(state) {
                progress[fallback.index()].unfinished_children += 1;
                progress[state.index()].root = progress[fallback.index()].root;
                progress[state.index()].waiting_for += 1;
            }
        }
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        let mut sources = vec![StateId::new(0); total as usize];
        for &state in states {
            successors(state).for_each(|target| {
                bounds[target.index()] -= 1;
                sources[bounds[target.index()] as usize] = state;
            });
        }
        let is_ready = |state: &StateId| progress[state.index()].waiting_for == 0;
        let ready = states.iter().copied().filter(is_ready).collect();
        Self { shape, progress, bounds, sources, ready, promising: Vec::new() }
    }

    fn next_cheap(&mut self) -> Option<StateId> {
        loop {
            let cursor = self.progress[*self.promising.last()? as usize].cursor?;
            let Some(child) = self.progress[cursor.index()].first_ready_child else {
                self.promising.pop();
                continue;
            };
            let Dependencies { next_ready_sibling, is_done, .. } = self.progress[child.index()];
            self.progress[cursor.index()].first_ready_child = next_ready_sibling;
            if !is_done {
                return Some(child);
            }
        }
    }

    fn next_ready(&mut self) -> Option<StateId> {
        std::iter::from_fn(|| self.ready.pop()).find(|state| !self.progress[state.index()].is_done)
    }

    fn finish(&mut self, state: StateId) {
        self.progress[state.index()].is_done = true;
        if let Some(fallback) = self.shape.fallback(state) {
            self.progress[fallback.index()].unfinished_children -= 1;
        }
        let has_work = |state: &StateId| self.progress[state.index()].unfinished_children > 0;
        let cursor = self.shape.chain(state).find(has_work).unwrap_or(state);
        let root = self.progress[state.index()].root;
        self.progress[root as usize].cursor = Some(cursor);
        for index in self.bounds[state.index()]..self.bounds[state.index() + 1] {
            let source = self.sources[index as usize];
            self.progress[source.index()].waiting_for -= 1;
            if self.progress[source.index()].waiting_for == 0 {
                self.announce(source);
            }
        }
        self.mark_promising(root);
    }

    fn announce(&mut self, state: StateId) {
        self.ready.push(state);
        if let Some(fallback) = self.shape.fallback(state) {
            let sibling = self.progress[fallback.index()].first_ready_child.replace(state);
            self.progress[state.index()].next_ready_sibling = sibling;
            self.mark_promising(self.progress[state.index()].root);
        }
    }

    fn mark_promising(&mut self, root: u32) {
        if self.promising.last() != Some(&root) {
            self.promising.push(root);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::Label;
    use crate::lattice::LatticeBuilder;

    /// As in a variable-order CRF, no path joins two states of one tree, so a compatible order exists.
    #[test]
    fn layered_trees_are_ordered_depth_first() {
        const SIZE: u32 = 31;
        let mut random = fastrand::Rng::with_seed(1);
        let mut builder = LatticeBuilder::new();
        for number in 0..4 * SIZE {
            let (state, layer, node) = (builder.add_state(), number / SIZE, number % SIZE);
            if node > 0 {
                builder.set_fallback(state, StateId::new(layer * SIZE + (node - 1) / 2), ());
            }
            if layer < 3 {
                let target = StateId::new((layer + 1) * SIZE + random.u32(..SIZE));
                builder.add_arc(state, Label::EPSILON, (), target);
            }
        }
        let shape = builder.build().unwrap().shape;
        let order = greedy_order(&shape, &shape.order().states);
        assert_eq!(order.len(), shape.states.len());
        for layer in 0..4 {
            let tree: Vec<_> =
                order.iter().filter(|state| state.number() / SIZE == layer).collect();
            for pair in tree.windows(2) {
                let fallback = shape.fallback(*pair[1]).unwrap();
                assert!(shape.chain(*pair[0]).any(|state| state == fallback));
            }
        }
    }
}
