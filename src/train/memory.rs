//! The training pairs themselves, as a second branch of the first stage.
//!
//! The commonest target of a seen word costs nothing in all, and no path of the channel is free,
//! so it always comes first. Its other targets cost the logarithm of how much rarer they are.
//! A source of several words competes with those words one by one, which cost nothing. So all its
//! targets cost more by the logarithm of the odds against joining them, which may be negative.

use hashbrown::HashMap;

use super::corpus::Example;
use crate::fst::{Arc, Cost, FstBuilder, Label, StateId, StringSet};

/// Sets apart remembered targets of equal count.
pub(super) const TIE_BREAK: f64 = 0.01;
/// Words that were always joined are taken to have stood apart this often.
const UNSEEN_APART: f64 = 0.3;

/// What each target of one source costs in all, the cheapest first. `by_model` chooses between equal
/// counts. `apart` is how often the source's words were not joined, if it has several.
pub(super) fn remembered_costs<'a>(
    of_source: &'a [Example],
    rivals: Vec<(&'a str, f64)>,
    apart: Option<u64>,
    by_model: impl Fn(&Example) -> Cost,
) -> Vec<(&'a str, Cost)> {
    let mut ranked: Vec<_> = of_source.iter().collect();
    ranked.sort_by_cached_key(|example| (std::cmp::Reverse(example.count), by_model(example)));
    let free_count = apart.map_or(ranked[0].count as f64, |apart| apart as f64 + UNSEEN_APART);
    let counted = ranked.iter().map(|example| (&*example.target, example.count as f64));
    let priced = |(rank, (target, count)): (usize, (&'a str, f64))| {
        (target, Cost::saturating((free_count / count).ln() + TIE_BREAK * rank as f64))
    };
    counted.chain(rivals).enumerate().map(priced).collect()
}

/// Collects pairs into a minimal transducer.
#[derive(Default)]
pub(super) struct MemoryBuilder {
    /// Strings of steps. A step reads at most one letter and writes at most one.
    strings: StringSet,
    steps: Vec<(Option<char>, Option<char>)>,
    labels: HashMap<(Option<char>, Option<char>), Label>,
}

impl MemoryBuilder {
    pub(super) fn insert(&mut self, source: &str, target: &str, cost: Cost) {
        // What the two share at their ends is copied, which lets many pairs share states.
        let (source, target): (Vec<_>, Vec<_>) =
            (source.chars().collect(), target.chars().collect());
        let prefix =
            source.iter().zip(&target).take_while(|(read, written)| read == written).count();
        let length = source.len().max(target.len());
        let padded = |word: Vec<char>| {
            let gap = std::iter::repeat_n(None, length - word.len());
            let mut letters: Vec<_> = word.into_iter().map(Some).collect();
            letters.splice(prefix..prefix, gap);
            letters
        };
        let labels = padded(source).into_iter().zip(padded(target)).map(|step| {
            *self.labels.entry(step).or_insert_with(|| {
                self.steps.push(step);
                Label::from_index(self.steps.len() - 1)
            })
        });
        self.strings.insert(labels, cost);
    }

    /// Adds the memory, and a start from which ε arcs lead to it and to `channel`. The memory's
    /// states come last but for that start, with its own start at their end.
    pub(super) fn compile(mut self, channel: StateId, builder: &mut FstBuilder) {
        let minimal = self.strings.minimize();
        let states: Vec<_> = (0..minimal.state_count()).map(|_| builder.add_state()).collect();
        for (index, &state) in states.iter().enumerate() {
            let own = StateId::from_index(index);
            builder.set_final(state, minimal.final_cost(own));
            for branch in minimal.branches(own) {
                let (read, written) = self.steps[branch.label.index()];
                let (input, output) = (label(builder, read), label(builder, written));
                builder.add_arc(
                    state,
                    Arc::new(input, output, branch.cost, states[branch.target.index()]),
                );
            }
        }
        let start = builder.add_state();
        builder.set_start(start);
        for branch in [states[minimal.start().index()], channel] {
            builder.add_arc(start, Arc::new(Label::EPSILON, Label::EPSILON, Cost::ZERO, branch));
        }
    }
}

/// The label of a letter, or ε for none.
pub(super) fn label(builder: &mut FstBuilder, letter: Option<char>) -> Label {
    letter.map_or(Label::EPSILON, |letter| builder.symbols_mut().intern_char(letter))
}
