//! Machines as plain lists, and what a cascade of them means. Nothing here uses the engine, except
//! to hand the same machine to it.

use std::collections::BTreeMap;

use phifst::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use phifst::{Lookup, Model, ModelBuilder};

pub const RHO: &str = "<rho>";

/// Costs are in tenths, which floating-point sums would not keep tied.
pub type Tenths = i64;

/// Outputs with their costs, in the order of results.
pub type Ranking = Vec<(String, Tenths)>;

#[derive(Clone, Debug)]
pub struct Transition {
    pub source: usize,
    pub target: usize,
    /// Empty for ε.
    pub input: String,
    pub output: String,
    pub cost: Tenths,
}

/// It starts in state 0.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub size: usize,
    pub arcs: Vec<Transition>,
    pub fallbacks: BTreeMap<usize, (usize, Tenths)>,
    pub finals: BTreeMap<usize, Tenths>,
    pub inherits_finals: bool,
}

impl Machine {
    /// From lines of `source target input output cost`, `source target <phi> cost` and
    /// `state cost`, with `_` for ε.
    pub fn parse(text: &str) -> Self {
        let mut machine = Self { inherits_finals: true, ..Self::default() };
        let state = |field: &str| field.parse::<usize>().unwrap();
        let cost = |field: &str| (field.parse::<f64>().unwrap() * 10.0).round() as Tenths;
        for line in text.split([';', '\n']).filter(|line| !line.trim().is_empty()) {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [end, price] => machine.end(state(end), cost(price)),
                [from, to, "<phi>", price] => {
                    machine.fall_back(state(from), state(to), cost(price))
                }
                [from, to, input, output, price] => {
                    let (input, output) = (input.replace('_', ""), output.replace('_', ""));
                    machine.arc(state(from), state(to), &input, &output, cost(price));
                }
                _ => panic!("bad line {line:?}"),
            }
        }
        machine
    }

    pub fn arc(&mut self, source: usize, target: usize, input: &str, output: &str, cost: Tenths) {
        self.size = self.size.max(source.max(target) + 1);
        self.arcs.push(Transition {
            source,
            target,
            input: input.into(),
            output: output.into(),
            cost,
        });
    }

    pub fn fall_back(&mut self, source: usize, target: usize, cost: Tenths) {
        self.size = self.size.max(source.max(target) + 1);
        self.fallbacks.insert(source, (target, cost));
    }

    pub fn end(&mut self, state: usize, cost: Tenths) {
        self.size = self.size.max(state + 1);
        self.finals.insert(state, cost);
    }

    pub fn try_fst(&self) -> phifst::Result<Fst> {
        let mut builder = FstBuilder::new();
        let states: Vec<StateId> = (0..self.size).map(|_| builder.add_state()).collect();
        let cost = |tenths: Tenths| Cost::new(tenths as f64 / 10.0).unwrap();
        for arc in &self.arcs {
            let mut label =
                |name: &str| if name == RHO { Label::RHO } else { builder.symbol(name) };
            let (input, output) = (label(&arc.input), label(&arc.output));
            builder.add_arc(
                states[arc.source],
                Arc::new(input, output, cost(arc.cost), states[arc.target]),
            );
        }
        for (&source, &(target, price)) in &self.fallbacks {
            builder.set_fallback(states[source], states[target], cost(price))?;
        }
        for (&state, &price) in &self.finals {
            builder.set_final(states[state], cost(price));
        }
        builder.inherit_final_costs(self.inherits_finals);
        builder.build()
    }

    fn own(&self, state: usize, input: &str) -> Vec<Transition> {
        self.arcs.iter().filter(|arc| arc.source == state && arc.input == input).cloned().collect()
    }

    fn reading(&self, state: usize, symbol: &str) -> Vec<Transition> {
        let mut arcs = self.own(state, symbol);
        if arcs.is_empty() {
            arcs = self.own(state, RHO);
        }
        if let (true, Some(&(fallback, cost))) = (arcs.is_empty(), self.fallbacks.get(&state)) {
            arcs = self.reading(fallback, symbol);
            arcs.iter_mut().for_each(|arc| arc.cost += cost);
        }
        arcs
    }

    fn final_cost(&self, state: usize) -> Option<Tenths> {
        self.finals.get(&state).copied().or_else(|| {
            let &(fallback, cost) = self.fallbacks.get(&state).filter(|_| self.inherits_finals)?;
            Some(cost + self.final_cost(fallback)?)
        })
    }

    /// All that it writes for `input` by paths that never cost more than `limit`.
    pub fn apply(&self, input: &[String], limit: Tenths) -> BTreeMap<Vec<String>, Tenths> {
        let mut outputs = BTreeMap::new();
        let mut best = BTreeMap::new();
        let mut agenda = vec![((0, 0, Vec::new()), 0)];
        while let Some((place, cost)) = agenda.pop() {
            if cost > limit || best.get(&place).is_some_and(|&known| known <= cost) {
                continue;
            }
            best.insert(place.clone(), cost);
            let (state, read, written) = place;
            let mut arcs = self.own(state, "");
            match (input.get(read), self.final_cost(state)) {
                (Some(symbol), _) => arcs.extend(self.reading(state, symbol)),
                (None, Some(end)) => lower(&mut outputs, written.clone(), cost + end),
                (None, None) => {}
            }
            for arc in arcs {
                let output = if arc.output == RHO { input[read].clone() } else { arc.output };
                let mut written = written.clone();
                written.extend(Some(output).filter(|output| !output.is_empty()));
                agenda.push((
                    (arc.target, read + usize::from(!arc.input.is_empty()), written),
                    cost + arc.cost,
                ));
            }
        }
        outputs
    }

    /// Longest match against the symbols that it reads, else one character.
    fn cut(&self, mut word: &str) -> Vec<String> {
        let mut symbols = Vec::new();
        while let Some(first) = word.chars().next() {
            let matches = self.arcs.iter().filter(|arc| word.starts_with(&arc.input));
            let length = matches.map(|arc| arc.input.len()).fold(first.len_utf8(), usize::max);
            symbols.push(word[..length].to_owned());
            word = &word[length..];
        }
        symbols
    }
}

fn lower<Key: Ord>(costs: &mut BTreeMap<Key, Tenths>, key: Key, cost: Tenths) {
    costs.entry(key).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
}

/// All results for `word`. A finite `limit` keeps those within it, and needs costs of zero or more.
/// Without a limit, `None` if the strings between two stages grow too many or too long to go on.
pub fn enumerate(stages: &[Machine], word: &str, limit: Option<Tenths>) -> Option<Ranking> {
    let is_unlimited = limit.is_none();
    let limit = limit.unwrap_or(Tenths::MAX / 2);
    let mut strings = BTreeMap::from([(stages[0].cut(word), 0)]);
    for stage in stages {
        if is_unlimited && (strings.len() > 60 || strings.keys().any(|string| string.len() > 5)) {
            return None;
        }
        for (input, paid) in std::mem::take(&mut strings) {
            for (output, cost) in stage.apply(&input, limit - paid) {
                lower(&mut strings, output, paid + cost);
            }
        }
    }
    let mut texts = BTreeMap::new();
    for (symbols, cost) in strings.into_iter().filter(|&(_, cost)| cost <= limit) {
        lower(&mut texts, symbols.concat(), cost);
    }
    let mut ranking: Ranking = texts.into_iter().collect();
    ranking.sort_by_key(|(text, cost)| (*cost, text.chars().count(), text.clone()));
    Some(ranking)
}

pub fn builder(stages: &[Machine]) -> ModelBuilder {
    (1..).zip(stages).fold(Model::builder(), |builder, (number, stage)| {
        builder.stage(format!("stage {number}"), stage.try_fst().unwrap())
    })
}

pub fn model(stages: &[Machine]) -> Model {
    builder(stages).build().unwrap()
}

/// The model of stages as `Machine::parse` reads them.
pub fn parsed(stages: &[&str]) -> Model {
    model(&stages.iter().map(|text| Machine::parse(text)).collect::<Vec<_>>())
}

pub fn ranking(lookup: &Lookup) -> Ranking {
    let tenths = |cost: f64| {
        let tenths = (cost * 10.0).round() as Tenths;
        assert_eq!(tenths as f64 / 10.0, cost, "costs add up exactly");
        tenths
    };
    lookup.results.iter().map(|result| (result.output.clone(), tenths(result.cost))).collect()
}

pub fn pairs(lookup: &Lookup) -> Vec<(&str, f64)> {
    lookup.results.iter().map(|result| (result.output.as_str(), result.cost)).collect()
}
