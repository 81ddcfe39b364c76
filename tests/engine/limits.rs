//! Every lookup ends, and says how.

use std::time::Duration;

use phifst::{ErrorKind, Options, Status, Strategy, Tokens};

use crate::definition::{Machine, builder, pairs, parsed};

const FREE_INSERTIONS: &str = "0 0 _ b 0; 0 0 _ a 0; 0 0 _ _ 0; 0 0 x _ 0; 0 0";

#[test]
fn a_free_output_cycle_gives_its_shortest_strings() {
    for strategy in [Strategy::Dijkstra, Strategy::Fastest] {
        let options = Options::new().k(5).max_steps(0).strategy(strategy);
        let lookup = parsed(&[FREE_INSERTIONS]).lookup_with("x", &options).unwrap();
        assert_eq!(pairs(&lookup), ["", "a", "b", "aa", "ab"].map(|output| (output, 0.0)));
    }
}

#[test]
fn a_free_cycle_that_leads_nowhere_ends_even_without_a_cap() {
    let model = parsed(&[FREE_INSERTIONS, "0 0 a a 0; 0 0 b b 0; 0 1 c c 0; 1 0"]);
    let lookup = model.lookup_with("x", &Options::new().k(3).max_steps(0)).unwrap();
    assert_eq!((pairs(&lookup), lookup.status), (vec![], Status::Complete));

    let plain = Options::new().strategy(Strategy::Dijkstra).max_steps(5000);
    assert_eq!(model.lookup_with("x", &plain).unwrap().status, Status::Truncated);
}

#[test]
fn a_lexicon_whose_words_all_tie_is_not_listed_to_its_end() {
    let ladder = (0..16).map(|state| format!("{state} {0} a a 0; {state} {0} b b 0;", state + 1));
    let model = parsed(&[FREE_INSERTIONS, &(ladder.collect::<String>() + "16 0")]);
    let lookup = model.lookup("xx", 2).unwrap();
    assert_eq!(pairs(&lookup), [("aaaaaaaaaaaaaaaa", 0.0), ("aaaaaaaaaaaaaaab", 0.0)]);
}

#[test]
fn a_long_input_with_lasting_ties_takes_steps_in_proportion() {
    let model = parsed(&["0 1 x a 0; 0 1 x b 0; 1 1 x x 0; 1 0"]);
    let lookup = model.lookup(&"x".repeat(100_000), 2).unwrap();
    let starts: Vec<_> = lookup.results.iter().map(|result| &result.output[..2]).collect();
    assert_eq!(starts, ["ax", "bx"]);
    assert!(lookup.stats.steps < 250_000);
    assert_eq!(model.lookup(&"x".repeat(100_001), 1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_iterator_works_only_for_the_results_taken() {
    let model = parsed(&["0 0 x a 1; 0 0 x b 2; 0 0 x c 4; 0 0"]);
    let mut searcher = model.searcher();
    let mut results =
        searcher.results("xxxxxxxx", &Options::new().strategy(Strategy::Dominance)).unwrap();
    assert_eq!(results.stats().steps, 0);
    assert_eq!(results.next().unwrap().unwrap().output, "aaaaaaaa");
    assert!(results.stats().steps <= 10);
    assert_eq!(results.by_ref().count(), 3usize.pow(8) - 1);
    assert_eq!(results.status(), Status::Complete);
}

#[test]
fn a_timeout_truncates() {
    let options = Options::new().k(1000).timeout(Duration::ZERO);
    let lookup = parsed(&[FREE_INSERTIONS]).lookup_with("x", &options).unwrap();
    assert_eq!(lookup.status, Status::Truncated);
}

#[test]
fn options_override_the_models_defaults_and_the_cache_follows_them() {
    let stages = [Machine::parse("0 1 x a 1; 0 1 x b 2; 0 1 x c 3; 1 0")];
    let model = builder(&stages).defaults(Options::new().k(5).max_cost(2.0)).build().unwrap();
    let mut searcher = model.searcher().with_cache(2);
    let mut count = |options: Options| searcher.lookup("x", &options).unwrap().results.len();
    assert_eq!(count(Options::new()), 2);
    assert_eq!(count(Options::new()), 2);
    assert_eq!(count(Options::new().max_cost(f64::INFINITY)), 3);
    assert_eq!(count(Options::new().k(1)), 1);
    assert_eq!(count(Options::new().k(0)), 0);
}

#[test]
fn a_model_may_fall_back_to_its_input() {
    let model =
        builder(&[Machine::parse("0 1 x a 1; 1 0")]).fall_back_to_input(9.0).build().unwrap();
    let lookup = model.lookup("y", 3).unwrap();
    assert_eq!((pairs(&lookup), lookup.results[0].fallback), (vec![("y", 9.0)], true));
    assert_eq!(pairs(&model.lookup("x", 3).unwrap()), [("a", 1.0)]);
    assert_eq!(pairs(&model.lookup_with("y", &Options::new().max_cost(8.0)).unwrap()), []);
}

#[test]
fn senseless_options_are_usage_errors() {
    let model = parsed(&[FREE_INSERTIONS]);
    let new = Options::new;
    for options in [
        new().max_cost(f64::NAN),
        new().beam(-1.0),
        new().approximate(f64::NAN),
        new().k(usize::MAX),
    ] {
        assert_eq!(model.lookup_with("x", &options).unwrap_err().kind(), ErrorKind::Usage);
    }
}

#[test]
fn arcs_that_combine_exponentially_truncate_the_search() {
    let model = parsed(&["0 0 a a 0; 0 0 a b 1; 0 0 b b 0; 0 0 b a 1; 0 0"; 60]);
    for cap in [10, 0] {
        let lookup = model.lookup_with("a", &Options::new().max_steps(cap)).unwrap();
        assert_eq!((pairs(&lookup), lookup.status), (vec![], Status::Truncated));
    }
}

#[test]
fn the_cap_bounds_the_text_that_is_held() {
    let copies: String =
        (1..200).map(|state| format!("0 {state} <rho> <rho> 0; {state} 0;")).collect();
    let model = builder(&[Machine::parse(&copies)]).tokens(Tokens::Words).build().unwrap();
    let options = Options::new().max_steps(500).strategy(Strategy::Dominance);
    assert_eq!(model.lookup_with("short", &options).unwrap().status, Status::Complete);
    assert_eq!(
        model.lookup_with(&"x".repeat(100_000), &options).unwrap().status,
        Status::Truncated
    );
}

#[test]
fn a_fast_path_that_goes_round_in_circles_leaves_steps_for_the_general_one() {
    let model = parsed(&["0 0 a a 0; 0 1 _ _ 0; 1 0 _ _ 0; 0 0 _ _ 0; 0 0", "0 1 a a 0; 1 0"]);
    let lookup = model.lookup_with("a", &Options::new().max_steps(1000)).unwrap();
    assert_eq!((pairs(&lookup), lookup.status), (vec![("a", 0.0)], Status::Complete));
}

#[test]
fn huge_costs_are_exact_or_refused() {
    let bonuses: String = (1..8).map(|state| format!("{state} {} _ _ -1e9;", state + 1)).collect();
    let model = parsed(&["0 0 a a 0; 0 0", &format!("0 1 a x 0; 0 2 a y 0; {bonuses} 8 0")]);
    assert_eq!(pairs(&model.lookup("a", 2).unwrap()), [("x", -7e9), ("y", -6e9)]);
    for machine in ["0 0 a a 1e9; 0 0", "0 0 a a -1e9; 0 0"] {
        assert_eq!(
            parsed(&[machine]).lookup(&"a".repeat(10_000), 1).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn long_words_with_twin_paths_or_bonus_cycles_are_answered() {
    let word = "a".repeat(50_000);
    let twins = parsed(&[
        "0 1 a x 0; 0 2 a x 0; 1 1 a a 0; 2 2 a a 0; 1 3 a a 0; 2 3 a a 0; 3 3 a a 0; 3 0",
    ]);
    assert_eq!(twins.lookup(&word, 1).unwrap().results[0].output, word.replacen('a', "x", 1));
    let bonuses = parsed(&["0 0 a a 0; 0 0", "0 0 a a -1; 0 1 a a -2; 1 2 _ _ 0; 2 0 _ _ 0; 0 0"]);
    assert_eq!(bonuses.lookup(&word, 1).unwrap().results[0].cost, -100_000.0);
}
