//! Asking a model's lexicon alone whether it has a word.

use hashbrown::HashSet;

use super::Model;
use crate::cascade::{Input, Move, Product, Stage, StageState};
use crate::fst::{ArcIter, Cost, Fst, Label, Properties, SymbolTable, only_char};
use crate::search::price;

/// A lexicon that needs more steps than this for one word is taken not to have it.
const MOST_STEPS: usize = 100_000;

/// How the letters of a word must agree with those of the lexicon.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LetterMatch {
    Exact,
    /// A small letter also matches its capital.
    AnyCase,
}

impl Model {
    /// What the machine of the model's dictionary charges for a word that is right. It has no path
    /// for some, such as numerals, and they are free.
    pub(crate) fn dictionary_cost(&self, word: &str) -> f64 {
        let cost = |form: &str| {
            let form = self.speller().map_or(form.into(), |speller| speller.internal(form));
            let (cascade, mut input) = (self.cascade(), Input::default());
            cascade.tokenize(self.prepare(&form).text(), &mut input).ok()?;
            let machine = cascade.stages().get(self.roles().lexicon.clone())?.first()?.stored()?;
            Some(price(machine, &input.labels)).filter(|cost| cost.is_finite())
        };
        let lower = || cost(&self.settings().text.case_rules.lower(word));
        cost(word).or_else(lower).map_or(0.0, Cost::to_f64)
    }

    pub(crate) fn has_lexicon(&self) -> bool {
        !self.roles().lexicon.is_empty()
    }

    /// What the lexicon charges for a prepared word; `None` if it lacks the word. Where it has
    /// several paths for the word, this is the cost of any one.
    pub(crate) fn lexicon_cost(&self, word: &str, letters: LetterMatch) -> Option<f64> {
        let cascade = self.cascade();
        let stages = &cascade.stages()[self.roles().lexicon.clone()];
        let mut input = Input::default();
        cascade.tokenize(word, &mut input).ok()?;
        if let ([only], Some(_)) = (stages, self.dictionary()) {
            let cost = price(only.stored()?, &input.labels);
            return (cost.is_finite() && self.engine().admits(word)).then(|| cost.to_f64());
        }
        let only_machine = match stages {
            [] => return None,
            [only] => only.stored().filter(|machine| machine.is(Properties::DETERMINISTIC)),
            _ => None,
        };
        let cost = match only_machine {
            Some(machine) if letters == LetterMatch::Exact => {
                let is_second_stage = self.roles().lexicon.start == 1;
                let indexed = is_second_stage.then(|| self.engine().indexed_price(&input.labels));
                indexed.flatten().or_else(|| walk(machine, &input.labels))
            }
            _ => search(stages, &input.labels, |label| {
                capital_of(label, cascade.symbols()).filter(|_| letters == LetterMatch::AnyCase)
            }),
        };
        cost.filter(|cost| cost.is_finite()).map(Cost::to_f64)
    }
}

fn capital_of(label: Label, symbols: &SymbolTable) -> Option<Label> {
    let capital = only_char(&symbols.character(label)?.to_uppercase().to_string())?;
    Some(symbols.char_label(capital)).filter(|&other| other != label)
}

fn walk(machine: &Fst, labels: &[Label]) -> Option<Cost> {
    let step = |(state, cost), &label| {
        machine.only_arc(state, label).map(|arc| (arc.target, cost + arc.cost))
    };
    let (state, cost) = labels.iter().try_fold((machine.start(), Cost::ZERO), step)?;
    Some(cost + machine.final_cost(state))
}

/// Depth first, for stages with ε arcs, flags or choices. A label's `variant` is tried as well.
fn search(
    stages: &[Stage],
    labels: &[Label],
    variant: impl Fn(Label) -> Option<Label>,
) -> Option<Cost> {
    let mut product = Product::default();
    let mut agenda = vec![(0, product.start(stages).to_vec(), Cost::ZERO)];
    let mut visited = HashSet::<(usize, Vec<StageState>)>::new();
    while let Some((read, states, cost)) = agenda.pop().filter(|_| visited.len() < MOST_STEPS) {
        product.stand_at(&states);
        if read == labels.len() && product.final_cost(stages).is_finite() {
            return Some(cost + product.final_cost(stages));
        }
        let mut add = |read: usize, step: &Move<'_>| {
            if visited.insert((read, step.states.to_vec())) {
                agenda.push((read, step.states.to_vec(), cost + step.cost));
            }
        };
        product.epsilon_moves(stages, &mut |step| add(read, step));
        let next = labels.get(read).copied();
        for label in next.and_then(&variant).into_iter().chain(next) {
            product.feed(stages, 0, label, &mut |step| add(read + 1, step));
        }
    }
    None
}
