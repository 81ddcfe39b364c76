//! The joint n-gram model of graphones, laid out by input letter.
//!
//! In a transducer one arc for a letter blocks φ for all graphones of that letter. A context that
//! has seen the letter therefore lists all its likely graphones, with the backoffs already paid.

use std::ops::Range;

use hashbrown::HashMap;

use super::align::{Graphone, GraphoneId};
use super::features::{Feature, Features};
use super::kin::{self, Family};
use crate::fst::StateId;
use crate::grammar::{Counts, Gram, GramId, Token, Weights};

const ORDER: usize = 5;
/// The n-gram models that are mixed.
const MODELS: [Feature; 5] = [
    Feature::Joint,
    Feature::Conditional,
    Feature::JointBackwards,
    Feature::JointTrigram,
    Feature::JointBigram,
];
const JOINT: usize = 0;
const CONDITIONAL: usize = 1;
/// A graphone that a context has not seen is dropped if it costs this much, given its letter.
const PRUNING_COST: f32 = 7.0;

/// A cost in each of the `MODELS`.
#[derive(Clone, Copy, Default)]
struct Costs([f32; MODELS.len()]);

impl Costs {
    fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|model| self.0[model] + other.0[model]))
    }

    #[inline]
    fn add_to(self, mut features: Features) -> Features {
        for (feature, cost) in MODELS.iter().zip(&self.0) {
            features[*feature] += cost;
        }
        features
    }
}

/// A graphone that can follow some context.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The graphone's own letter, or one of its kin that no source has.
    pub(super) input: char,
    graphone: GraphoneId,
    pub(super) target: StateId,
    costs: Costs,
}

/// A graphone that has followed a context.
struct Seen {
    state: StateId,
    choice: Choice,
    /// What the conditional model charges there for an output that it has not seen for this input.
    conditional_backoff: f32,
}

#[derive(Clone, Default)]
struct Context {
    fallback: Option<StateId>,
    backoff: Costs,
    /// The sum of all backoffs from here to the empty context.
    escape: f32,
    end: Costs,
    /// The features of a change that comes next.
    change: Option<Feature>,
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
        let mut counts = Counts::new(ORDER);
        for path in paths.iter().filter(|path| !path.is_empty()) {
            counts.add(path.iter().map(|graphone| graphone.token()));
        }
        let graphone_of = |token| GraphoneId::from_token(token).map(|id| &graphones[id.index()]);
        let mut groups = HashMap::new();
        let mut group_of = |gram: &Gram| {
            let next = groups.len();
            *groups
                .entry((gram.context, graphone_of(gram.last).map(|graphone| graphone.input)))
                .or_insert(next)
        };
        let by_input = counts.smooth_by(ORDER, |gram| (group_of(gram), gram.suffix));
        // Its backoffs belong to a context and an input together, so φ arcs do not pay them.
        let conditional =
            by_input.iter().map(|weights| Weights { backoff: 0.0, ..*weights }).collect();
        let smoothed = [
            counts.smooth(ORDER),
            conditional,
            counts.smooth_backwards(ORDER),
            counts.smooth(3),
            counts.smooth(2),
        ];
        let costs = |id: GramId, part: fn(Weights) -> f64| {
            Costs(std::array::from_fn(|model| part(smoothed[model][id.index()]) as f32))
        };

        let unigram = |token| counts.trie.get(GramId::EMPTY, token).unwrap_or(GramId::EMPTY);
        let end_costs = |id| {
            let mut end = costs(id, |weights| weights.cost);
            end.0[CONDITIONAL] = 0.0;
            end
        };
        let end = end_costs(unigram(Token::END));
        let mut contexts = vec![Context { end, ..Context::default() }];
        let mut state_after = vec![Self::ROOT];
        let mut seen: Vec<Seen> = Vec::new();
        for (id, gram) in counts.trie.iter() {
            let mut target = state_after[gram.suffix.index()];
            if gram.is_context {
                let (shorter, backoff) =
                    (&contexts[target.index()], costs(id, |weights| weights.backoff));
                let end = counts.trie.get(id, Token::END);
                let end = end.map_or(backoff.plus(shorter.end), end_costs);
                let escape = shorter.escape + backoff.0[JOINT];
                let change = match graphone_of(gram.last) {
                    None => Some(Feature::FirstChange),
                    Some(last) => (!last.is_copy()).then_some(Feature::FurtherChange),
                };
                contexts.push(Context {
                    fallback: Some(target),
                    backoff,
                    escape,
                    end,
                    change,
                    choices: 0..0,
                });
                target = StateId::from_index(contexts.len() - 1);
            }
            state_after.push(target);
            let costs = costs(id, |weights| weights.cost);
            if let Some(graphone) = GraphoneId::from_token(gram.last) {
                let input = graphones[graphone.index()].input;
                let choice = Choice { input, graphone, target, costs };
                let conditional_backoff = by_input[group_of(gram)].backoff as f32;
                seen.push(Seen {
                    state: state_after[gram.context.index()],
                    choice,
                    conditional_backoff,
                });
            }
        }
        let start = state_after[unigram(Token::begin()).index()];
        let context_free = context_free_features(graphones, paths);
        let mut model = Self { graphones, context_free, contexts, choices: Vec::new(), start };
        seen.extend(for_unseen_variants(&seen));
        model.lay_out(seen);
        model
    }

    fn lay_out(&mut self, mut seen: Vec<Seen>) {
        seen.sort_unstable_by_key(|seen| (seen.state, seen.choice.input, seen.choice.graphone));
        for of_state in seen.chunk_by(|left, right| left.state == right.state) {
            let (state, first) = (of_state[0].state, self.choices.len());
            for of_letter in
                of_state.chunk_by(|left, right| left.choice.input == right.choice.input)
            {
                let complete = self.with_backed_off(of_letter);
                self.choices.extend(complete);
            }
            self.contexts[state.index()].choices = first..self.choices.len();
        }
    }

    /// A context's own choices for one letter, and the likely ones that it reaches by backing off.
    fn with_backed_off(&self, own: &[Seen]) -> Vec<Choice> {
        let context = &self.contexts[own[0].state.index()];
        let mut backoff = context.backoff;
        backoff.0[CONDITIONAL] = own[0].conditional_backoff;
        let shorter = context
            .fallback
            .into_iter()
            .flat_map(|fallback| self.own_choices(fallback, own[0].choice.input));
        let backed_off = shorter
            .filter(|choice| own.iter().all(|seen| seen.choice.graphone != choice.graphone))
            .map(|choice| Choice { costs: backoff.plus(choice.costs), ..*choice })
            .filter(|choice| choice.costs.0[CONDITIONAL] < PRUNING_COST);
        own.iter().map(|seen| seen.choice).chain(backed_off).collect()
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

    /// The features of the φ arcs to the first state that has choices for `input`, and those.
    pub(super) fn resolve(
        &self,
        mut state: StateId,
        input: char,
    ) -> (Features, StateId, &[Choice]) {
        let mut detour = Costs::default();
        loop {
            let (choices, context) =
                (self.own_choices(state, input), &self.contexts[state.index()]);
            match context.fallback {
                Some(fallback) if choices.is_empty() => {
                    (state, detour) = (fallback, detour.plus(context.backoff));
                }
                _ => return (detour.add_to(Features::NONE), state, choices),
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
        let context = &self.contexts[state.index()];
        let follows_change = context.change == Some(Feature::FurtherChange);
        context.end.add_to(Features::NONE).with(Feature::LastChange, follows_change.into())
    }

    pub(super) fn graphone(&self, choice: &Choice) -> &'a Graphone {
        &self.graphones[choice.graphone.index()]
    }

    pub(super) fn features(&self, state: StateId, choice: &Choice) -> Features {
        let is_variant = choice.input != self.graphone(choice).input;
        let features = choice.costs.add_to(self.context_free[&choice.graphone]);
        let features = features.with(Feature::Variant, is_variant.into());
        let change = self.contexts[state.index()].change;
        change.map_or(features, |change| features.with(change, features[Feature::Change]))
    }
}

/// Lets the empty context read a letter that no source has as it reads the letter's kin.
fn for_unseen_variants(seen: &[Seen]) -> Vec<Seen> {
    let mut families: HashMap<Family, Vec<&Seen>> = HashMap::new();
    for seen in seen.iter().filter(|seen| seen.state == JointModel::ROOT) {
        families.entry(Family::of(seen.choice.input)).or_default().push(seen);
    }
    let mut borrowed = Vec::new();
    for (input, family) in kin::variants() {
        let kin = families.get(&family).map_or(&[][..], Vec::as_slice);
        if kin.iter().all(|seen| seen.choice.input != input) {
            let likely = kin.iter().filter(|seen| seen.choice.costs.0[CONDITIONAL] < PRUNING_COST);
            borrowed.extend(
                likely.map(|&seen| Seen { choice: Choice { input, ..seen.choice }, ..*seen }),
            );
        }
    }
    borrowed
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
