//! The joint n-gram model of graphones, laid out by input letter.
//!
//! In a transducer one arc for a letter blocks φ for all graphones of that letter. A context that
//! has seen the letter therefore lists all its likely graphones, with the backoffs already paid.

use std::ops::Range;

use hashbrown::HashMap;

use super::align::{Graphone, GraphoneId};
use super::features::{Feature, Features};
use crate::fst::StateId;
use crate::grammar::{Counts, GramId, Token, Weights};

/// The models that are mixed, with their orders, the highest first.
const MODELS: [(Feature, usize); 3] =
    [(Feature::Joint, 6), (Feature::JointTrigram, 3), (Feature::JointBigram, 2)];
/// A graphone that a context has not seen is dropped if it costs this much, given its letter.
const PRUNING_COST: f32 = 9.0;

/// A cost in each of the `MODELS`.
#[derive(Clone, Copy, Default)]
struct Costs([f32; MODELS.len()]);

impl Costs {
    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|model| self.0[model] + other.0[model]))
    }

    fn add_to(self, features: Features) -> Features {
        let costs = MODELS.iter().zip(self.0);
        costs.fold(features, |sum, (&(feature, _), cost)| sum.with(feature, cost))
    }
}

/// A graphone that can follow some context.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    input: char,
    graphone: GraphoneId,
    pub(super) target: StateId,
    costs: Costs,
    conditional: f32,
}

#[derive(Clone, Default)]
struct Context {
    fallback: Option<StateId>,
    backoff: Costs,
    /// The sum of all backoffs from here to the empty context.
    escape: f32,
    end: Costs,
    /// Sorted by input letter.
    choices: Range<usize>,
}

pub(super) struct JointModel<'a> {
    graphones: &'a [Graphone],
    /// The features of each graphone in use that need no context.
    context_free: HashMap<GraphoneId, Features>,
    contexts: Vec<Context>,
    choices: Vec<Choice>,
    pub(super) start: StateId,
}

impl<'a> JointModel<'a> {
    /// The state without context.
    pub(super) const ROOT: StateId = StateId::new(0);

    pub(super) fn estimate(graphones: &'a [Graphone], paths: &[&[GraphoneId]]) -> Self {
        let order = MODELS[0].1;
        let mut counts = Counts::new(order);
        for path in paths.iter().filter(|path| !path.is_empty()) {
            counts.add(path.iter().map(|graphone| graphone.token()));
        }
        let smoothed =
            MODELS.map(|(f, o)| counts.smooth(if f == Feature::Joint { order } else { o }));
        let costs = |id: GramId, part: fn(Weights) -> f64| {
            Costs(std::array::from_fn(|model| part(smoothed[model][id.index()]) as f32))
        };

        let unigram = |token| counts.trie.get(GramId::EMPTY, token).unwrap_or(GramId::EMPTY);
        let end = costs(unigram(Token::END), |weights| weights.cost);
        let mut contexts = vec![Context { end, ..Context::default() }];
        let mut state_after = vec![Self::ROOT];
        let mut seen: Vec<(StateId, Choice)> = Vec::new();
        for (id, gram) in counts.trie.iter() {
            let mut target = state_after[gram.suffix.index()];
            if gram.is_context {
                let (shorter, backoff) =
                    (&contexts[target.index()], costs(id, |weights| weights.backoff));
                let end = counts.trie.get(id, Token::END);
                let end =
                    end.map_or(backoff.plus(shorter.end), |end| costs(end, |weights| weights.cost));
                let escape = shorter.escape + backoff.0[0];
                contexts.push(Context {
                    fallback: Some(target),
                    backoff,
                    escape,
                    end,
                    choices: 0..0,
                });
                target = StateId::from_index(contexts.len() - 1);
            }
            state_after.push(target);
            let costs = costs(id, |weights| weights.cost);
            if let Some(graphone) = GraphoneId::from_token(gram.last) {
                let input = graphones[graphone.index()].input;
                let choice = Choice { input, graphone, target, costs, conditional: 0.0 };
                seen.push((state_after[gram.context.index()], choice));
            }
        }
        let start = state_after[unigram(Token::begin()).index()];
        let context_free = context_free_features(graphones, paths);
        let mut model = Self { graphones, context_free, contexts, choices: Vec::new(), start };
        model.lay_out(seen);
        model
    }

    fn lay_out(&mut self, mut seen: Vec<(StateId, Choice)>) {
        seen.sort_unstable_by_key(|(state, choice)| (*state, choice.input, choice.graphone));
        for of_state in seen.chunk_by(|left, right| left.0 == right.0) {
            let (state, first) = (of_state[0].0, self.choices.len());
            for of_letter in of_state.chunk_by(|left, right| left.1.input == right.1.input) {
                let own = of_letter.iter().map(|&(_, choice)| choice).collect();
                let complete = self.with_backed_off(state, own);
                self.choices.extend(complete);
            }
            self.contexts[state.index()].choices = first..self.choices.len();
        }
    }

    /// Adds to a context's own choices for one letter those that it reaches by backing off.
    fn with_backed_off(&self, state: StateId, mut choices: Vec<Choice>) -> Vec<Choice> {
        let (context, own_count) = (&self.contexts[state.index()], choices.len());
        if let Some(fallback) = context.fallback {
            for shorter in self.own_choices(fallback, choices[0].input) {
                if choices[..own_count].iter().all(|own| own.graphone != shorter.graphone) {
                    choices.push(Choice { costs: context.backoff.plus(shorter.costs), ..*shorter });
                }
            }
        }
        let total: f32 = choices.iter().map(|choice| (-choice.costs.0[0]).exp()).sum();
        for choice in &mut choices {
            choice.conditional = choice.costs.0[0] + total.ln();
        }
        let backed_off = choices.split_off(own_count);
        let limit = PRUNING_COST;
        choices.extend(backed_off.into_iter().filter(|choice| choice.conditional < limit));
        choices
    }

    pub(super) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.contexts.len()).map(StateId::from_index)
    }

    /// The state's own choices, for all letters.
    pub(super) fn choices(&self, state: StateId) -> &[Choice] {
        &self.choices[self.contexts[state.index()].choices.clone()]
    }

    fn own_choices(&self, state: StateId, input: char) -> &[Choice] {
        let choices = self.choices(state);
        let from = &choices[choices.partition_point(|choice| choice.input < input)..];
        &from[..from.partition_point(|choice| choice.input == input)]
    }

    /// The choices for `input`, and the features of the φ arcs on the way to them.
    pub(super) fn resolve(&self, mut state: StateId, input: char) -> (Features, &[Choice]) {
        let mut detour = Costs::default();
        loop {
            let (choices, context) =
                (self.own_choices(state, input), &self.contexts[state.index()]);
            match context.fallback {
                Some(fallback) if choices.is_empty() => {
                    (state, detour) = (fallback, detour.plus(context.backoff));
                }
                _ => return (detour.add_to(Features::NONE), choices),
            }
        }
    }

    pub(super) fn fallback(&self, state: StateId) -> Option<(StateId, Features)> {
        let context = &self.contexts[state.index()];
        Some((context.fallback?, context.backoff.add_to(Features::NONE)))
    }

    pub(super) fn escape(&self, state: StateId) -> Features {
        Features::NONE.with(Feature::Escape, self.contexts[state.index()].escape)
    }

    pub(super) fn end(&self, state: StateId) -> Features {
        self.contexts[state.index()].end.add_to(Features::NONE)
    }

    pub(super) fn graphone(&self, choice: &Choice) -> &'a Graphone {
        &self.graphones[choice.graphone.index()]
    }

    pub(super) fn features(&self, choice: &Choice) -> Features {
        let features = choice.costs.add_to(self.context_free[&choice.graphone]);
        features.with(Feature::Conditional, choice.conditional)
    }
}

fn context_free_features(
    graphones: &[Graphone],
    paths: &[&[GraphoneId]],
) -> HashMap<GraphoneId, Features> {
    let mut counts: HashMap<GraphoneId, u32> = HashMap::new();
    for &id in paths.iter().copied().flatten() {
        *counts.entry(id).or_default() += 1;
    }
    let mut inputs: HashMap<char, u32> = HashMap::new();
    let mut outputs: HashMap<&[char], u32> = HashMap::new();
    for (id, count) in &counts {
        let graphone = &graphones[id.index()];
        *inputs.entry(graphone.input).or_default() += count;
        *outputs.entry(&graphone.output).or_default() += count;
    }
    let features = |graphone: &Graphone, count: u32| {
        let cost_among = |total: u32| ((total + 1) as f32 / count as f32).ln();
        Features::NONE
            .with(Feature::Forward, cost_among(inputs[&graphone.input]))
            .with(Feature::Backward, cost_among(outputs[&*graphone.output]))
            .with(Feature::Change, (!graphone.is_copy()).into())
            .with(Feature::Silent, graphone.output.is_empty().into())
            .with(Feature::Growth, graphone.output.len().saturating_sub(1) as f32)
    };
    counts.iter().map(|(&id, &count)| (id, features(&graphones[id.index()], count))).collect()
}
