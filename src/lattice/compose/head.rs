//! The input composed with the stages above the pivot. Many lattice states share one of its
//! states, so the moves of each are kept, sorted by what they offer to the pivot.
//!
//! Levels count from the input, which is level 0; stage `i` is level `i + 1`.

use std::ops::Range;

use hashbrown::HashMap;

use super::Limits;
use crate::Result;
use crate::cascade::{MemoizedProduct, SliceId, SliceInterner, Stage, StageState, StoredMove};
use crate::fst::{Cost, Edge, Label, LabelMask, ShortestDistances, StateId};
use crate::lattice::Lattice;
use crate::search::{Engine, Lookahead, Lookaheads, cost_to_go};

/// How many forced moves are tried before a path is kept.
pub(super) const LONGEST_LOOKAHEAD: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct HeadMove {
    pub(super) input: Label,
    /// What the move offers to the tail; ε if it ends in the head.
    pub(super) output: Label,
    pub(super) cost: Cost,
    pub(super) target: SliceId,
    pub(super) first_level: u16,
    pub(super) last_level: u16,
}

pub(super) struct Head<'a> {
    input: &'a Lattice<Cost>,
    stages: &'a [Stage],
    lookaheads: &'a [Option<Lookaheads>],
    product: MemoizedProduct,
    /// Numbers the states, each of which is a position in the input and a tuple of the product.
    pairs: SliceInterner<(StateId, SliceId)>,
    states: Vec<HeadState>,
    /// By state, then by output.
    pub(super) moves: Vec<HeadMove>,
    /// For a head that is explored lazily: the costs to go of its first levels together.
    guide: Option<Guide>,
    /// Whether the costs to go are lower bounds. They are infinite for dead states in any case.
    pub(super) has_bounds: bool,
    input_has_epsilons: bool,
    limits: &'a Limits,
}

struct HeadState {
    /// Its labels are those that it may offer next.
    lookahead: Lookahead,
    expansion: Option<(Range<usize>, Cost)>,
}

struct Guide {
    stage_count: usize,
    costs_to_go: HashMap<(StateId, Option<StateId>), Cost>,
}

impl<'a> Head<'a> {
    /// The head of the first `stage_count` stages. The input with a stored first stage is explored
    /// at once, for the sake of the bounds that this gives.
    pub(super) fn new(
        engine: &'a Engine,
        input: &'a Lattice<Cost>,
        stage_count: usize,
        limits: &'a Limits,
    ) -> Result<Self> {
        let stages = engine.cascade().stages();
        let explored_count = stage_count.min(usize::from(stages[0].stored().is_some()));
        let mut explored = Self::unexplored(&stages[..explored_count], engine, input, None, limits);
        explored.explore()?;
        if explored_count == stage_count {
            return Ok(explored);
        }
        let mut head =
            Self::unexplored(&stages[..stage_count], engine, input, Some(explored.guide()), limits);
        head.has_bounds = explored.has_bounds && have_bounds(engine, explored_count..stage_count);
        Ok(head)
    }

    #[inline]
    pub(super) fn lookahead(&self, state: SliceId) -> Lookahead {
        self.states[state.index()].lookahead
    }

    /// What the ε filter must remember of a move. It can bar only moves that end above its first
    /// level; where there are none, forgetting it saves a copy of the state.
    #[inline]
    pub(super) fn filter_after(&self, first_level: usize) -> usize {
        if first_level == 1 && !self.input_has_epsilons { 0 } else { first_level }
    }

    /// The state's move, if it is known to have just that one, and no end.
    #[inline]
    pub(super) fn forced_move(&self, state: SliceId) -> Option<&HeadMove> {
        let (moves, final_cost) = self.states[state.index()].expansion.as_ref()?;
        (moves.len() == 1 && !final_cost.is_finite()).then(|| &self.moves[moves.start])
    }

    /// Where the state's moves are in `moves`, and its final cost.
    #[inline]
    pub(super) fn expand(&mut self, state: SliceId) -> Result<(Range<usize>, Cost)> {
        if let Some(expansion) = &self.states[state.index()].expansion {
            return Ok(expansion.clone());
        }
        let first = self.moves.len();
        let final_cost = self.generate_moves(state);
        self.product.check(self.stages)?;
        self.limits.check(self.moves.len().max(self.product.move_count()))?;
        self.moves[first..].sort_by_key(|step| step.output);
        self.admit_new_states();
        self.states[state.index()].expansion = Some((first..self.moves.len(), final_cost));
        Ok((first..self.moves.len(), final_cost))
    }

    fn unexplored(
        stages: &'a [Stage],
        engine: &'a Engine,
        input: &'a Lattice<Cost>,
        guide: Option<Guide>,
        limits: &'a Limits,
    ) -> Self {
        let ((product, start), mut pairs) =
            (MemoizedProduct::new(stages), SliceInterner::default());
        pairs.intern(&[(input.start(), start)]);
        let (states, moves, lookaheads) = (Vec::new(), Vec::new(), engine.lookaheads());
        let mut head = Self {
            input,
            stages,
            lookaheads,
            product,
            pairs,
            states,
            moves,
            guide,
            has_bounds: true,
            input_has_epsilons: input
                .states()
                .any(|state| !input.shape.epsilon_steps(state).is_empty()),
            limits,
        };
        head.admit_new_states();
        head
    }

    /// Appends the moves of `state`, and gives its final cost.
    fn generate_moves(&mut self, state: SliceId) -> Cost {
        let Self { input, stages, lookaheads, product, pairs, moves, .. } = self;
        let (position, tuple) = pairs.get(state)[0];
        let mut add = |position: StateId, tuple: SliceId, template: HeadMove| {
            moves.push(HeadMove { target: pairs.intern(&[(position, tuple)]), ..template });
        };
        let idle = HeadMove {
            input: Label::EPSILON,
            output: Label::EPSILON,
            cost: Cost::ZERO,
            target: state,
            first_level: 0,
            last_level: 0,
        };
        let first_lookaheads = lookaheads[..stages.len()].first().and_then(Option::as_ref);
        for arc in input.arcs(position) {
            let (cost, coming) = (input.weights()[arc.id.index()], next_labels(input, arc.target));
            let reading = HeadMove { input: arc.label, cost, ..idle };
            if arc.label == Label::EPSILON {
                add(arc.target, tuple, reading);
                continue;
            }
            for number in product.moves(stages, tuple, arc.label) {
                let step = product.get(number);
                // Of an editor's many swaps, one at most goes on as the input does.
                let readable =
                    |all: &Lookaheads| all.of(product.states(step.target)[0].state).next_labels;
                if first_lookaheads.is_none_or(|all| readable(all).intersects(coming)) {
                    add(arc.target, step.target, reading.then(step));
                }
            }
        }
        for number in product.moves(stages, tuple, Label::EPSILON) {
            let step = product.get(number);
            let first_level = step.first_stage + 1;
            add(position, step.target, HeadMove { first_level, ..idle }.then(step));
        }
        let end = input.final_weight(position);
        end.map_or(Cost::INFINITY, |&cost| cost + product.final_cost(stages, tuple))
    }

    /// Where the input and the stages stand.
    fn parts(&self, state: SliceId) -> (StateId, &[StageState]) {
        let (position, tuple) = self.pairs.get(state)[0];
        (position, self.product.states(tuple))
    }

    fn admit_new_states(&mut self) {
        for state in (self.states.len()..self.pairs.len()).map(SliceId::from_index) {
            let (position, states) = self.parts(state);
            let cost_to_go = self.guide.as_ref().map_or(Cost::ZERO, |guide| {
                let (guided, others) = states.split_at(guide.stage_count);
                let known = guide.costs_to_go.get(&Guide::key(position, guided));
                known.copied().unwrap_or(Cost::INFINITY)
                    + cost_to_go(&self.lookaheads[guide.stage_count..], others)
            });
            self.states.push(HeadState {
                lookahead: Lookahead { cost_to_go, ..Lookahead::OPEN },
                expansion: None,
            });
        }
    }

    /// Expands every state, and gives each its exact lookahead.
    fn explore(&mut self) -> Result<()> {
        let (mut edges, mut costs) = (Vec::new(), Vec::new());
        while costs.len() < self.states.len() {
            let source = StateId::from_index(costs.len());
            let (moves, final_cost) = self.expand(SliceId::from_index(costs.len()))?;
            edges.extend(self.moves[moves].iter().map(|step| Edge {
                source,
                target: StateId::from_index(step.target.index()),
                cost: step.cost,
            }));
            costs.push(final_cost);
        }
        if ShortestDistances::default().relax(&edges, &mut costs).is_err() {
            self.has_bounds = false;
            return Ok(());
        }
        for (state, &cost_to_go) in self.states.iter_mut().zip(&costs) {
            let Some((moves, final_cost)) = &mut state.expansion else { continue };
            let mut next_labels =
                if final_cost.is_finite() { LabelMask::END } else { LabelMask::EMPTY };
            let mut live_end = moves.start;
            for index in moves.clone() {
                let step = self.moves[index];
                if costs[step.target.index()].is_finite() {
                    self.moves[live_end] = step;
                    live_end += 1;
                    if step.output != Label::EPSILON {
                        next_labels |= LabelMask::of(step.output);
                    }
                }
            }
            moves.end = live_end;
            state.lookahead = Lookahead { cost_to_go, next_labels };
        }
        while self.spread_labels() {}
        Ok(())
    }

    /// Adds to each state the labels of those that it reaches in silence; says if any was new.
    fn spread_labels(&mut self) -> bool {
        let mut has_changed = false;
        for state in (0..self.states.len()).rev() {
            let Some((moves, _)) = self.states[state].expansion.clone() else { continue };
            let silent = self.moves[moves].iter().take_while(|step| step.output == Label::EPSILON);
            let before = self.states[state].lookahead.next_labels;
            let after = silent
                .fold(before, |labels, step| labels | self.lookahead(step.target).next_labels);
            self.states[state].lookahead.next_labels = after;
            has_changed |= after != before;
        }
        has_changed
    }

    /// The costs to go of this explored head, whatever the values of flag diacritics.
    fn guide(&self) -> Guide {
        let mut costs_to_go = HashMap::new();
        for (index, state) in self.states.iter().enumerate() {
            let (position, states) = self.parts(SliceId::from_index(index));
            let least = costs_to_go.entry(Guide::key(position, states)).or_insert(Cost::INFINITY);
            *least = state.lookahead.cost_to_go.min(*least);
        }
        Guide { stage_count: self.stages.len(), costs_to_go }
    }
}

impl HeadMove {
    /// This beginning of a move, carried on through the stages by `step`.
    fn then(self, step: StoredMove) -> Self {
        let last_level = step.end_stage;
        Self { output: step.output, cost: self.cost + step.cost, last_level, ..self }
    }
}

impl Guide {
    fn key(position: StateId, states: &[StageState]) -> (StateId, Option<StateId>) {
        (position, states.first().map(|first| first.state))
    }
}

/// What the input may offer from `position` on.
fn next_labels(input: &Lattice<Cost>, position: StateId) -> LabelMask {
    let labels: LabelMask = input.arcs(position).map(|arc| arc.label).collect();
    if labels.may_contain(Label::EPSILON) {
        LabelMask::ALL
    } else if input.final_weight(position).is_some() {
        labels | LabelMask::END
    } else {
        labels
    }
}

/// Whether [`cost_to_go`] is a lower bound for these stages.
pub(super) fn have_bounds(engine: &Engine, mut stages: Range<usize>) -> bool {
    stages.all(|stage| {
        engine.lookaheads()[stage].is_some()
            || !engine.cascade().stages()[stage].arc_iter().has_negative_costs()
    })
}
