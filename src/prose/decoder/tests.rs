//! The decoder against enumeration of all paths, scored by the definition of a backoff model.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;

use super::*;
use crate::fst::SymbolTable;
use crate::grammar::{BackoffModel, Token, Weights};

const WORDS: [&str; 5] = ["a", "b", "c", "d", "<unk>"];

/// Listed n-grams with their costs and backoff costs. They need not add up to anything.
struct Table(BTreeMap<Vec<&'static str>, Weights>);

impl Table {
    fn random(random: &mut Rng) -> Self {
        let mut grams: Vec<_> = WORDS.iter().chain(&["<s>", "</s>"]).map(|&w| vec![w]).collect();
        for _ in 0..random.usize(..40) {
            let mut gram = grams[random.usize(..grams.len())].clone();
            if gram.len() < 4 && gram.last() != Some(&"</s>") {
                gram.push(WORDS.get(random.usize(..6)).unwrap_or(&"</s>"));
                grams.push(gram);
            }
        }
        let mut number = |range| f64::from(random.i32(range)) / 8.0;
        let mut weights = || Weights { cost: number(0..32), backoff: number(-4..12) };
        Self(grams.into_iter().map(|gram| (gram, weights())).collect())
    }

    fn cost(&self, gram: &[&'static str]) -> f64 {
        let backoff = || self.0.get(&gram[..gram.len() - 1]).map_or(0.0, |context| context.backoff);
        self.0.get(gram).map_or_else(|| backoff() + self.cost(&gram[1..]), |listed| listed.cost)
    }

    fn model(&self) -> WordModel {
        let (mut symbols, mut ngrams) = (SymbolTable::new(), BackoffModel::default());
        for (gram, &weights) in &self.0 {
            let tokens = gram.iter().map(|&word| match word {
                "<s>" => Token::begin(),
                "</s>" => Token::END,
                "<unk>" => Token::UNKNOWN,
                word => Token::symbol(symbols.intern(word)),
            });
            ngrams.insert(&tokens.collect::<Vec<_>>(), weights);
        }
        WordModel::from_ngrams(&ngrams, symbols, str::to_owned).unwrap()
    }
}

struct Choice {
    span: Range<usize>,
    words: Vec<&'static str>,
    cost: f64,
}

fn random_choices(random: &mut Rng) -> Vec<Choice> {
    let length = random.usize(1..6);
    let choice = |_| {
        let start = random.usize(..length);
        let end = length.min(start + [1, 1, 2, 3][random.usize(..4)]);
        let count = [0, 1, 1, 1, 2, 3][random.usize(..6)];
        let words = (0..count).map(|_| WORDS[random.usize(..WORDS.len())]).collect();
        Choice { span: start..end, words, cost: f64::from(random.i32(-2..6)) / 2.0 }
    };
    (0..3 * length).map(choice).collect()
}

fn paths(choices: &[Choice], from: usize) -> Vec<Vec<usize>> {
    if choices.iter().all(|choice| choice.span.end <= from) {
        return vec![Vec::new()];
    }
    let firsts = (0..choices.len()).filter(|&first| choices[first].span.start == from);
    let onward = |first: usize| {
        let rests = paths(choices, choices[first].span.end).into_iter();
        rests.map(move |rest| [vec![first], rest].concat())
    };
    firsts.flat_map(onward).collect()
}

fn path_cost(
    chosen: impl Iterator<Item = &'static str>,
    table: &Table,
    lattice: &WordLattice,
    scales: &ContextScales,
) -> f64 {
    let mut words = if lattice.history.is_none() { vec!["<s>"] } else { Vec::new() };
    let mut cost = 0.0;
    for word in chosen {
        words.push(word);
        cost += scales.scale * table.cost(&words) - scales.prior_discount * table.cost(&[word]);
    }
    words.push("</s>");
    cost + if lattice.is_unfinished { 0.0 } else { scales.scale * table.cost(&words) }
}

#[test]
fn paths_and_posteriors_are_those_of_enumeration() {
    let (mut decoder, mut lattice, mut with_paths) =
        (Decoder::default(), WordLattice::default(), 0);
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let (table, choices) = (Table::random(random), random_choices(random));
        let (model, mut scales) = (table.model(), ContextScales::default());
        (scales.scale, scales.prior_discount) = (2.0 * random.f64(), random.f64());
        lattice.clear();
        lattice.history = random.bool().then_some(History::NONE);
        lattice.is_unfinished = random.bool();
        let add = |choice: &Choice| {
            let words = choice.words.iter().map(|word| model.word(word));
            lattice.add(choice.span.clone(), words, choice.cost)
        };
        let ids: Vec<_> = choices.iter().map(add).collect();
        let has_model = seed % 10 != 0;
        let priced = |path: Vec<usize>| {
            let words = path.iter().flat_map(|&index| choices[index].words.iter().copied());
            let context = if has_model { path_cost(words, &table, &lattice, &scales) } else { 0.0 };
            let own: f64 = path.iter().map(|&index| choices[index].cost).sum();
            (path.into_iter().map(|index| ids[index]).collect(), own + context)
        };
        let expected: BTreeMap<Vec<_>, f64> = paths(&choices, 0).into_iter().map(priced).collect();
        match decoder.decode(&lattice, has_model.then_some(&model), &scales) {
            Some(decoded) => compare(decoded, &expected, &ids, random.usize(1..12)),
            None => assert!(expected.is_empty(), "seed {seed}"),
        }
        with_paths += usize::from(expected.len() > 1);
    }
    assert!(with_paths > 700, "{with_paths}");
}

fn compare(
    decoded: Decoded,
    expected: &BTreeMap<Vec<CandidateId>, f64>,
    ids: &[CandidateId],
    k: usize,
) {
    let assert_near =
        |found: f64, right: f64| assert!((found - right).abs() < 1e-6, "{found} {right}");
    let mut costs: Vec<f64> = expected.values().copied().collect();
    costs.sort_by(f64::total_cmp);
    let total: f64 = costs.iter().map(|cost| (-cost).exp()).sum();
    assert_near(expected[decoded.best_path()], costs[0]);

    let readings = decoded.k_best(k);
    assert_eq!(readings.len(), k.min(costs.len()));
    for (rank, reading) in readings.iter().enumerate() {
        assert_near(reading.cost, costs[rank]);
        assert_near(reading.cost, expected[&reading.candidates]);
        assert_near(reading.probability, (-costs[rank]).exp() / total);
        assert!(readings[..rank].iter().all(|other| other.candidates != reading.candidates));
    }
    for id in ids {
        let through = expected.iter().filter(|(path, _)| path.contains(id));
        assert_near(decoded.posterior(*id), through.map(|(_, cost)| (-cost).exp() / total).sum());
    }
}

#[test]
fn a_long_sentence_of_ties_neither_underflows_nor_explodes() {
    let model = Table::random(&mut Rng::with_seed(1)).model();
    let mut lattice = WordLattice::default();
    let twins =
        (0..40_000).map(|index| lattice.add(index / 2..index / 2 + 1, [model.word("a")], 9.0));
    let twins: Vec<_> = twins.collect();
    let mut decoder = Decoder::default();
    let decoded = decoder.decode(&lattice, Some(&model), &ContextScales::default()).unwrap();
    assert!(twins.iter().all(|&twin| (decoded.posterior(twin) - 0.5).abs() < 1e-4));
    assert_eq!(decoded.k_best(3).len(), 3);
}

#[test]
fn a_sentence_goes_on_from_the_history_of_its_first_part() {
    let sentences = [["the", "heir", "of"], ["her", "hair", "is"]];
    let model = WordModel::estimate(sentences.repeat(3), 3, usize::MAX).unwrap();
    let (mut decoder, scales) = (Decoder::default(), ContextScales::default());
    for (first, right) in [("the", 0), ("her", 1)] {
        let mut lattice = WordLattice::default();
        lattice.is_unfinished = true;
        lattice.add(0..1, [model.word(first)], 0.0);
        let history = decoder.decode(&lattice, Some(&model), &scales).unwrap().last_history();
        lattice.clear();
        lattice.history = history;
        let ids = ["heir", "hair"].map(|word| lattice.add(0..1, [model.word(word)], 0.0));
        let decoded = decoder.decode(&lattice, Some(&model), &scales).unwrap();
        assert_eq!(decoded.best_path(), [ids[right]]);
    }
}
