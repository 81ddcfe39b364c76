//! Finding the states and arcs of a lattice.

use super::draft::{ComposedState, Draft};
use super::head::{Head, HeadMove, LONGEST_LOOKAHEAD, have_bounds};
use super::{Composed, Limits, Transition};
use crate::Result;
use crate::cascade::{Move, Product, SliceId, Stage, StageState};
use crate::fst::{Cost, Fst, Label, Properties, StateId};
use crate::lattice::Lattice;
use crate::search::cost_to_go;
use crate::search::{Engine, Lookahead, Lookaheads};

/// A φ arc is kept if it stands for at least this many moves of the head.
const FEWEST_INHERITED_MOVES: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Exploration<'a> {
    pub(super) engine: &'a Engine,
    pub(super) input: &'a Lattice<Cost>,
    /// The stage whose φ arcs are kept.
    pub(super) pivot: Option<usize>,
    /// Arcs that cannot be on a path within this may be left out.
    pub(super) cutoff: Cost,
    /// Whether the cutoff falls to the cost of each path found. There must be no pivot then.
    pub(super) wants_only_the_best: bool,
    pub(super) limits: &'a Limits,
}

/// The lattice, with dead ends and some arcs beyond the cutoff still in it.
pub(super) fn explore(plan: Exploration<'_>) -> Result<Composed> {
    let (engine, input) = (plan.engine, plan.input);
    let (stages, head_length) = (engine.cascade().stages(), plan.pivot.unwrap_or(1));
    let mut head = Head::new(engine, input, head_length, plan.limits)?;
    let tail = Tail {
        stages: &stages[head_length..],
        lookaheads: &engine.lookaheads()[head_length..],
        deterministic: stages.get(head_length).and_then(|stage| {
            let fst = stage.stored().filter(|fst| fst.is(Properties::DETERMINISTIC))?;
            Some((fst, engine.lookaheads()[head_length].as_ref()?))
        }),
        first_level: head_length + 1,
        keeps_fallbacks: plan.pivot.is_some(),
        has_epsilons: stages[head_length..]
            .iter()
            .any(|stage| stage.stored().is_none_or(|fst| fst.is(Properties::HAS_EPSILON))),
    };
    let has_bounds = head.has_bounds && have_bounds(engine, head_length..stages.len());
    let prunes = has_bounds && (plan.cutoff.is_finite() || plan.wants_only_the_best);
    let (mut product, mut tuple) = (Product::default(), Vec::new());
    let start =
        ComposedState { head: SliceId::from_index(0), filter: 0, tail: product.start(tail.stages) };
    let mut draft = Draft::new(start, prunes.then_some(plan.cutoff));
    while let Some(place) = draft.next_state(&mut tuple)? {
        let (moves, head_final_cost) = head.expand(place.head)?;
        product.stand_at(place.tail);
        if head_final_cost.is_finite() {
            draft.end(head_final_cost + product.final_cost(tail.stages), plan.wants_only_the_best);
        }
        let mut expansion = Expansion { head: &head, tail: &tail, draft: &mut draft, place };
        expansion.add_arcs(&head.moves[moves], &mut product);
        product.check(tail.stages)?;
        plan.limits.check(draft.size())?;
    }
    draft.finish()
}

/// The pivot and the stages below it.
struct Tail<'a> {
    stages: &'a [Stage],
    lookaheads: &'a [Option<Lookaheads>],
    /// The first stage, if it is deterministic.
    deterministic: Option<(&'a Fst, &'a Lookaheads)>,
    first_level: usize,
    keeps_fallbacks: bool,
    has_epsilons: bool,
}

impl Tail<'_> {
    /// What all stages must still pay, and what the first may read next.
    #[inline]
    fn lookahead(&self, states: &[StageState]) -> Lookahead {
        let (Some(first), Some(state)) = (self.lookaheads.first(), states.first()) else {
            return Lookahead::OPEN;
        };
        let first = first.as_ref().map_or(Lookahead::OPEN, |all| all.of(state.state));
        let rest = cost_to_go(&self.lookaheads[1..], &states[1..]);
        Lookahead { cost_to_go: first.cost_to_go + rest, ..first }
    }
}

/// The adding of one state's arcs.
struct Expansion<'a> {
    head: &'a Head<'a>,
    tail: &'a Tail<'a>,
    draft: &'a mut Draft,
    place: ComposedState<'a>,
}

impl Expansion<'_> {
    fn add_arcs(&mut self, moves: &[HeadMove], product: &mut Product) {
        let (place, tail) = (self.place, self.tail);
        let ahead = tail.lookahead(place.tail);
        let (silent, offers) =
            moves.split_at(moves.partition_point(|step| step.output == Label::EPSILON));
        for step in silent.iter().filter(|step| usize::from(step.last_level) >= place.filter) {
            let filter = self.head.filter_after(step.first_level.into());
            let transition = Transition { input: step.input, ..Transition::silent(step.cost) };
            self.add_arc(
                Label::EPSILON,
                transition,
                ComposedState { head: step.target, filter, ..place },
                ahead,
            );
        }
        if tail.has_epsilons {
            product.epsilon_moves(tail.stages, &mut |step| {
                if self.passes_filter(step) {
                    let filter = self.head.filter_after(tail.first_level + step.first_stage);
                    let transition =
                        Transition { output: step.output, ..Transition::silent(step.cost) };
                    let target = ComposedState { filter, tail: step.states, ..place };
                    self.add_arc(Label::EPSILON, transition, target, tail.lookahead(step.states));
                }
            });
        }
        if !(tail.keeps_fallbacks && self.add_own_arcs_and_fallback(offers, product)) {
            for run in offers.chunk_by(|left, right| left.output == right.output) {
                if ahead.next_labels.may_contain(run[0].output) {
                    self.read(run, product);
                }
            }
        }
    }

    /// Does nothing, and says so, unless the pivot has a φ arc that is worth keeping.
    fn add_own_arcs_and_fallback(&mut self, offers: &[HeadMove], product: &mut Product) -> bool {
        let state = self.place.tail[0].state;
        let Some(pivot) = self.tail.stages[0].stored() else { return false };
        let Some((fallback, cost)) = pivot.fallback(state) else { return false };
        let own_runs = || {
            let runs = pivot.stored_arcs(state).chunk_by(|left, right| left.input == right.input);
            runs.map(|arcs| offers_of(offers, arcs[0].input)).filter(|run| !run.is_empty())
        };
        if !pivot.own_arcs(state, Label::RHO).is_empty()
            || own_runs().map(<[_]>::len).sum::<usize>() + FEWEST_INHERITED_MOVES > offers.len()
        {
            return false;
        }
        let falls_back = self.fall_back(fallback, cost);
        for run in own_runs() {
            let size_before = self.draft.size();
            self.read(run, product);
            if falls_back && self.draft.size() == size_before {
                self.draft.block(run[0].output);
            }
        }
        true
    }

    fn fall_back(&mut self, fallback: StateId, cost: Cost) -> bool {
        let mut tail = self.place.tail.to_vec();
        tail[0].state = fallback;
        let target = ComposedState { tail: &tail, ..self.place };
        let cost_to_go = self.cost_to_go(target.head, self.tail.lookahead(&tail));
        self.draft.fall_back(cost, target, cost_to_go)
    }

    /// Adds the arcs for a `run` of offers of one symbol.
    #[inline]
    fn read(&mut self, run: &[HeadMove], product: &mut Product) {
        let (symbol, tail) = (run[0].output, self.tail);
        if let ([_], Some((only, _))) = (tail.stages, tail.deterministic) {
            // One deterministic stage, such as a lexicon, has one move at most and no use for a filter.
            if let Some(arc) = only.only_arc(self.place.tail[0].state, symbol) {
                self.add_run(run, arc.output, arc.cost, &[arc.target.into()]);
            }
            return;
        }
        product.feed(tail.stages, 0, symbol, &mut |step| {
            if self.passes_filter(step) {
                self.add_run(run, step.output, step.cost, step.states);
            }
        });
    }

    /// Adds an arc for each offer of `run` with one move of the tail.
    #[inline]
    fn add_run(&mut self, run: &[HeadMove], output: Label, cost: Cost, states: &[StageState]) {
        let ahead = self.tail.lookahead(states);
        for offer in run {
            let transition = Transition { input: offer.input, output, cost: offer.cost + cost };
            let filter = self.head.filter_after(offer.first_level.into());
            self.add_arc(
                offer.output,
                transition,
                ComposedState { head: offer.target, filter, tail: states },
                ahead,
            );
        }
    }

    #[inline]
    fn passes_filter(&self, step: &Move<'_>) -> bool {
        let previous_first_stage = self.place.filter.checked_sub(self.tail.first_level);
        previous_first_stage.is_none_or(|stage| step.may_follow(stage))
    }

    /// `ahead` is the lookahead of the target's tail.
    #[inline]
    fn add_arc(
        &mut self,
        label: Label,
        transition: Transition,
        target: ComposedState<'_>,
        ahead: Lookahead,
    ) {
        let cost_to_go = self.cost_to_go(target.head, ahead);
        if cost_to_go.is_finite() && !self.is_dead_end(target) {
            self.draft.add_arc(label, transition, target, cost_to_go);
        }
    }

    /// Whether the head has no choice but to offer what the tail refuses. An editor that has used up
    /// its edits can only copy, so most states behind it are dead, and this spares making them.
    #[inline]
    fn is_dead_end(&self, place: ComposedState<'_>) -> bool {
        let Some((deterministic, lookaheads)) = self.tail.deterministic else { return false };
        let (mut head, mut state) = (place.head, place.tail[0].state);
        for _ in 0..LONGEST_LOOKAHEAD {
            let Some(step) = self.head.forced_move(head) else { break };
            if step.output != Label::EPSILON {
                let Some(arc) = deterministic.only_arc(state, step.output) else { return true };
                state = arc.target;
            }
            head = step.target;
        }
        !self.head.lookahead(head).next_labels.intersects(lookaheads.of(state).next_labels)
    }

    /// Infinite if the head can offer nothing that the tail can read.
    #[inline]
    fn cost_to_go(&self, head: SliceId, tail: Lookahead) -> Cost {
        let head = self.head.lookahead(head);
        let can_go_on = head.next_labels.intersects(tail.next_labels);
        if can_go_on { head.cost_to_go + tail.cost_to_go } else { Cost::INFINITY }
    }
}

fn offers_of(offers: &[HeadMove], symbol: Label) -> &[HeadMove] {
    let from = &offers[offers.partition_point(|offer| offer.output < symbol)..];
    &from[..from.iter().take_while(|offer| offer.output == symbol).count()]
}
