//! The k best outputs for an input lattice, against every path of every string in it.

use std::collections::BTreeMap;

use fastrand::Rng;
use phifst::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use phifst::grammar::{Editor, Lexicon};
use phifst::{ErrorKind, Lookup, Model, Options, Status, Tokens};

use crate::machines::{Path, paths, random_machine, sixteenths};

/// Source, target, text and cost in sixteenths. The last state is final.
type Edge = (u32, u32, &'static str, i64);

fn acceptor(edges: &[Edge], last: u32) -> Fst {
    let mut builder = FstBuilder::new();
    (0..=last).for_each(|_| _ = builder.add_state());
    for &(source, target, text, cost) in edges {
        let label = if text == "?" { Label::RHO } else { builder.symbol(text) };
        let cost = Cost::new(cost as f64 / 16.0).unwrap();
        builder.add_arc(StateId::new(source), Arc::new(label, label, cost, StateId::new(target)));
    }
    builder.set_final(StateId::new(last), Cost::ZERO);
    builder.build().unwrap()
}

fn strings(edges: &[Edge], from: u32, last: u32) -> Vec<Path> {
    let mut found = Vec::from_iter((from == last).then(|| (String::new(), 0)));
    for &(_, target, text, cost) in edges.iter().filter(|edge| edge.0 == from) {
        let rests = strings(edges, target, last).into_iter();
        found.extend(rests.map(|(rest, onward)| (format!("{text}{rest}"), cost + onward)));
    }
    found
}

fn ranking(lookup: &Lookup) -> Vec<Path> {
    let path = |result: &phifst::Candidate| {
        (result.output.clone(), sixteenths(Cost::new(result.cost).unwrap()))
    };
    lookup.results.iter().map(path).collect()
}

#[test]
fn the_k_best_are_those_of_enumeration() {
    let mut with_choice = 0;
    for seed in 0..1500 {
        let mut random = Rng::with_seed(seed);
        let stages: Vec<_> = (0..=seed % 3).map(|_| random_machine(&mut random, false)).collect();
        let model = stages.iter().fold(Model::builder(), |model, fst| model.stage("", fst.clone()));
        let edge = |index: u32| {
            let (source, text) = (index % 3, ["a", "b", "c", "d", "ab", ""][random.usize(..6)]);
            (source, random.u32(source + 1..=3), text, random.i64(-8..80))
        };
        let edges: Vec<Edge> = (0..7).map(edge).collect();

        let mut least = BTreeMap::<String, i64>::new();
        for (word, cost) in strings(&edges, 0, 3) {
            for (output, onward) in paths(&stages.iter().collect::<Vec<_>>(), &word) {
                let known = least.entry(output).or_insert(i64::MAX);
                *known = (cost + onward).min(*known);
            }
        }
        let mut want = Vec::from_iter(least);
        want.sort_by_key(|(output, cost)| (*cost, output.len()));
        let (k, best) = (random.usize(1..12), want.first().map_or(0, |best| best.1));
        let (options, cutoff) = match seed % 4 {
            0 => (Options::new().beam(2.5), best + 40),
            1 => (Options::new().max_cost(7.0), 112),
            _ => (Options::new(), i64::MAX),
        };
        want.retain(|(_, cost)| *cost <= cutoff);
        want.truncate(k);
        let found =
            model.build().unwrap().lookup_lattice(&acceptor(&edges, 3), &options.k(k)).unwrap();
        assert_eq!((ranking(&found), found.status), (want, Status::Complete), "seed {seed}");
        with_choice += usize::from(found.results.len() > 2);
    }
    assert!(with_choice > 150, "{with_choice}");
}

fn speller() -> Model {
    let words = Lexicon::new().words(["map", "mop", "nap", "moon"]).build().unwrap();
    let edits = Editor::new().alphabet_of(&words).build().unwrap();
    Model::builder().stage("edits", edits).stage("words", words).build().unwrap()
}

#[test]
fn a_cyclic_input_with_wild_cards_ends_when_the_outputs_run_out() {
    let input = acceptor(&[(0, 1, "m", 0), (1, 1, "?", 1)], 1);
    let found = speller().lookup_lattice(&input, &Options::new().k(9)).unwrap();
    let outputs: Vec<_> = found.results.iter().map(|result| &*result.output).collect();
    assert_eq!((outputs, found.status), (vec!["map", "mop", "moon", "nap"], Status::Complete));
}

#[test]
fn a_truncated_list_begins_the_exact_one() {
    let input = acceptor(&[(0, 1, "m", 0), (0, 1, "rn", 9), (1, 2, "ap", 0)], 2);
    let with_cap =
        |steps| speller().lookup_lattice(&input, &Options::new().k(4).max_steps(steps)).unwrap();
    let (exact, capped) = (with_cap(0), Vec::from_iter((1..200).map(with_cap)));
    for found in &capped {
        assert!(exact.results.starts_with(&found.results));
        assert!(found.results == exact.results || found.status == Status::Truncated);
    }
    assert!(capped.iter().any(|found| (1..4).contains(&found.results.len())));
}

#[test]
fn a_model_of_words_writes_spaces() {
    let phrases =
        Lexicon::new().tokens(Tokens::Words).words(["the heir", "her hair"]).build().unwrap();
    let model = Model::builder().tokens(Tokens::Words).stage("phrases", phrases).build().unwrap();
    let input = acceptor(&[(0, 1, "the", 0), (1, 2, "hair", 0), (1, 2, "heir", 3)], 2);
    let found = model.lookup_lattice(&input, &Options::new().k(2)).unwrap();
    assert_eq!(ranking(&found), [("the heir".to_owned(), 3)]);
}

#[test]
fn what_has_no_answer_is_an_error() {
    let kind = |edges: &[Edge], options| {
        speller().lookup_lattice(&acceptor(edges, 1), &options).unwrap_err().kind()
    };
    assert_eq!(kind(&[(0, 1, "map", 0), (1, 1, "a", -999)], Options::new()), ErrorKind::Diverges);
    assert_eq!(kind(&[(0, 1, "map", 0)], Options::new().explain(true)), ErrorKind::Usage);
    assert_eq!(kind(&[(0, 1, "map", 0)], Options::new().max_cost_per_char(1.0)), ErrorKind::Usage);
}
