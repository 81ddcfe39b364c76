use fastrand::Rng;
use phifst::fst::{Arc, ArcIter, Cost, Label, StateId, SymbolTable};
use phifst::grammar::{Editor, Lexicon};
use phifst::{ErrorKind, Matcher, Model, Normalization, Options, Status, Tokens};

use crate::cascades::{cost, machine, model_of, outputs, random_stages, random_text};

fn random_options(rng: &mut Rng) -> Options {
    let options = Options::new().max_steps(20_000);
    match rng.u8(..5) {
        0 => options.max_cost(f64::from(rng.i8(-1..6))),
        1 => options.beam(f64::from(rng.u8(..3))),
        2 => options.max_cost_per_char(1.0),
        _ => options,
    }
}

/// Types, takes back and forks at random, and compares each answer with a lookup of the same text.
fn compare_with_lookups(
    names: &[&str],
    keys: &str,
    build: impl Fn(&mut Rng, Vec<phifst::fst::Fst>) -> Model,
) {
    let mut with_results = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let stages = random_stages(rng, names);
        let (model, options) = (build(rng, stages), random_options(rng));
        let mut matchers = vec![model.matcher_with(&options).unwrap()];
        for _ in 0..25 {
            let index = rng.usize(..matchers.len());
            match rng.u8(..10) {
                0 => matchers.push(matchers[index].fork()),
                1..=3 => drop(matchers[index].pop()),
                4 => drop(matchers[index].completions(2)),
                _ => matchers[index].push_str(&random_text(rng, keys, 1)),
            }
            let (matcher, k) = (&mut matchers[index], rng.usize(1..6));
            let context = format!("seed {seed}, {matcher:?}, k {k}");
            match (model.lookup_with(matcher.text(), &options.clone().k(k)), matcher.best(k)) {
                (Ok(expected), Ok(found)) => {
                    assert_eq!(found.results, expected.results, "{context}");
                    assert_eq!(found.status, Status::Complete, "{context}");
                    with_results += usize::from(!found.results.is_empty());
                }
                (Err(expected), Err(found)) => assert_eq!(found.kind(), expected.kind()),
                unequal => panic!("{context}: {unequal:?}"),
            }
        }
    }
    assert!(with_results > 2000, "only {with_results} comparisons had results");
}

#[test]
fn answers_equal_those_of_lookups() {
    compare_with_lookups(&["a", "b"], "aabbz", |_, stages| model_of(stages).build().unwrap());
}

#[test]
fn answers_are_equal_with_long_symbols() {
    let build = |_: &mut Rng, stages| model_of(stages).build().unwrap();
    compare_with_lookups(&["a", "b", "ab", "aba"], "ab", build);
}

#[test]
fn answers_are_equal_with_words_for_symbols() {
    compare_with_lookups(&["a", "ab"], "aab  ", |_, stages| {
        model_of(stages).tokens(Tokens::Words).fall_back_to_input(9.0).build().unwrap()
    });
}

#[test]
fn answers_are_equal_when_later_characters_change_earlier_ones() {
    use Normalization::{Nfc, Nfd, Nfkc};
    compare_with_lookups(&["e", "E", "é", "σ"], "eeEΣΣ'\u{301}\u{323}é ﬁ", |rng, stages| {
        let form = rng.choice([Normalization::None, Nfc, Nfd, Nfkc]).unwrap();
        model_of(stages).normalization(form).fold_case(rng.u8(..4) > 0).build().unwrap()
    });
}

#[test]
fn completions_equal_lookups_behind_a_stage_that_appends_anything() {
    let mut appender = vec![(0, "?", "?", 0.0, 0), (0, "", "", 0.0, 1)];
    appender.extend(["a", "b", "\u{fffd}"].map(|name| (1, "", name, 0.0, 1)));
    let appender = machine(&appender, &[1]);
    let mut with_results = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let stages = random_stages(rng, &["a", "b"]);
        let options = Options::new().max_cost(rng.choice([1.0, 3.0, f64::INFINITY]).unwrap()).k(4);
        let open = model_of([appender.clone()].into_iter().chain(stages.clone())).build().unwrap();
        let mut matcher = model_of(stages).build().unwrap().matcher_with(&options).unwrap();
        for key in random_text(rng, "aabbz", 4).chars() {
            match (open.lookup_with(matcher.text(), &options), matcher.completions(4)) {
                (Ok(expected), Ok(found)) => {
                    assert_eq!(found.results, expected.results, "seed {seed}, {matcher:?}");
                    assert_eq!(matcher.can_match().unwrap(), !expected.results.is_empty());
                    with_results += usize::from(!found.results.is_empty());
                }
                (Err(_), found) => assert_eq!(found.unwrap_err().kind(), ErrorKind::Diverges),
                // Only more input could show that no path needs this cycle.
                (Ok(_), Err(error)) => assert!(error.to_string().contains("reads no input")),
            }
            matcher.push(key);
        }
    }
    assert!(with_results > 1500, "only {with_results} comparisons had results");
}

fn typed(model: &Model, text: &str) -> Matcher {
    let mut matcher = model.matcher();
    for key in text.chars() {
        matcher.push(key);
        assert!(matcher.can_match().unwrap(), "{matcher:?}");
    }
    matcher
}

fn completions(model: &Model, text: &str) -> Vec<String> {
    let results = typed(model, text).completions(9).unwrap().results;
    results.into_iter().map(|result| result.output).collect()
}

#[test]
fn a_symbol_that_is_half_typed_can_be_completed() {
    let tags = [(1, "+Noun", "N", 0.0, 2), (1, "+Num", "#", 1.0, 2), (1, "+Verb", "V", 0.0, 2)];
    let model = model_of([machine(&[&[(0, "a", "a", 0.0, 1)], &tags[..]].concat(), &[2])]);
    let model = model.build().unwrap();
    assert_eq!(completions(&model, "a+N"), ["aN", "a#"]);
    let mut matcher = typed(&model, "a+N");
    matcher.push('x');
    assert!(!matcher.can_match().unwrap());

    let phrases = Lexicon::new().tokens(Tokens::Words).words(["new york", "new year", "newt"]);
    let model = model_of([phrases.build().unwrap()]).tokens(Tokens::Words).build().unwrap();
    assert_eq!(completions(&model, "new"), ["newt", "new year", "new york"]);
    assert_eq!(completions(&model, "new "), ["new year", "new york"]);
    assert_eq!(completions(&model, "new yo"), ["new york"]);
}

#[test]
fn a_letter_can_still_get_its_marks() {
    let words = Lexicon::new().words(["café", "việt", "한글", "οδυσσευς"]).build().unwrap();
    let model =
        model_of([words]).normalization(Normalization::Nfc).fold_case(true).build().unwrap();
    assert_eq!(completions(&model, "Cafe"), ["Café"]);
    assert_eq!(completions(&model, "vie\u{302}\u{323}"), ["việt"]);
    assert_eq!(completions(&model, "\u{1112}\u{1161}\u{11ab}\u{1100}"), ["한글"]);
    assert_eq!(completions(&model, "ΟΔΥΣΣ"), ["ΟΔΥΣΣΕΥΣ"]);
}

/// Any number of edits in front of random words.
fn speller() -> Model {
    let rng = &mut Rng::with_seed(1);
    let words =
        Lexicon::new().words((0..500).map(|_| random_text(rng, "abcdef", 7))).build().unwrap();
    model_of([Editor::new().alphabet_of(&words).build().unwrap(), words]).build().unwrap()
}

#[test]
fn work_is_kept_over_keystrokes_forks_and_undo() {
    let model = model_of([machine(&[(0, "?", "?", 1.0, 0), (0, "?", "", 3.0, 0)], &[0])]);
    let mut matcher = model.build().unwrap().matcher();
    let steps = |matcher: &mut Matcher| matcher.best(1).unwrap().stats.steps;
    matcher.push_str(&"a".repeat(3));
    assert!(steps(&mut matcher) > 0);
    let mut fork = matcher.fork();
    fork.push('b');
    assert!(steps(&mut fork) > 0);
    matcher.push('b');
    assert_eq!(steps(&mut matcher), 0);
    matcher.pop();
    assert_eq!(steps(&mut matcher), 0);

    matcher.push_str(&"a".repeat(2000));
    assert!(steps(&mut matcher) > 2000);
    matcher.push('c');
    assert!(steps(&mut matcher) < 20);
}

#[test]
fn a_truncated_search_gives_a_prefix_and_goes_on_when_asked_again() {
    let model = speller();
    let exact = model.lookup("abcfedd", 20).unwrap().results;
    let mut matcher = model.matcher_with(&Options::new().max_steps(100)).unwrap();
    matcher.push_str("abcfedd");
    let mut partial_lists = 0;
    loop {
        let answer = matcher.best(20).unwrap();
        assert!(answer.stats.steps <= 100 && exact.starts_with(&answer.results));
        if answer.status == Status::Complete {
            assert_eq!(answer.results, exact);
            break;
        }
        partial_lists += usize::from(!answer.results.is_empty());
    }
    assert!(partial_lists > 0);
}

#[test]
fn a_text_that_is_hard_to_resume_is_answered_within_the_cap_of_a_lookup() {
    // Every path that begins with y looks cheaper than the best one until the last symbol.
    let mut arcs = vec![(0, "a", "x", 9.0, 1), (1, "?", "x", 0.0, 1)];
    for state in 2..5000 {
        arcs.extend([(0, "a", "y", 0.0, state), (state, "a", "y", 0.0, state)]);
    }
    let model = model_of([machine(&arcs, &Vec::from_iter(1..5000))]).build().unwrap();
    let mut matcher = model.matcher_with(&Options::new().max_steps(40_000)).unwrap();
    matcher.push_str("aaaaab");
    let answer = matcher.best(1).unwrap();
    assert_eq!((outputs(&answer), answer.status), (vec![("xxxxxx", 9.0)], Status::Complete));
    assert!(answer.stats.steps <= 40_000);
}

#[test]
fn forks_outlive_the_forgetting_of_old_work() {
    let (model, rng) = (speller(), &mut Rng::with_seed(2));
    let mut matcher = model.matcher();
    matcher.push_str("abcdef");
    let expected = matcher.completions(3).unwrap().results;
    let mut fork = matcher.fork();
    let mut pushes = 0;
    while pushes < 700_000 {
        matcher.clear();
        matcher.push_str(&random_text(rng, "abcdefxyz", 8));
        pushes += matcher.completions(3).unwrap().stats.pushes;
    }
    let again = fork.completions(3).unwrap();
    assert!(again.stats.steps > 0);
    assert_eq!(again.results, expected);
}

/// Writes any number of x for nothing, in ever new states.
struct Endless(SymbolTable);

impl ArcIter for Endless {
    fn symbols(&self) -> &SymbolTable {
        &self.0
    }

    fn start(&self) -> StateId {
        StateId::new(0)
    }

    fn final_cost(&self, _: StateId) -> Cost {
        cost(1.0)
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        if input == Label::EPSILON {
            visit(Arc::new(
                input,
                self.0.char_label('x'),
                Cost::ZERO,
                StateId::new(state.number() + 1),
            ));
        }
    }
}

#[test]
fn every_question_ends() {
    let model = Model::builder().computed_stage("endless", Endless(SymbolTable::new()));
    let mut matcher = model.build().unwrap().matcher_with(&Options::new().max_steps(1000)).unwrap();
    assert_eq!(matcher.best(1).unwrap().status, Status::Truncated);
    assert_eq!(matcher.completions(1).unwrap().status, Status::Truncated);
    assert!(matcher.can_match().unwrap());
    matcher.push_str(&"a".repeat(100_001));
    assert_eq!(matcher.best(1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_bonus_for_more_input_leaves_no_best_completion() {
    let model = model_of([machine(&[(0, "a", "b", -1.0, 0)], &[0])]).build().unwrap();
    let mut matcher = typed(&model, "aa");
    assert_eq!(outputs(&matcher.best(1).unwrap()), [("bb", -2.0)]);
    assert_eq!(matcher.completions(1).unwrap_err().kind(), ErrorKind::Diverges);
}

#[cfg(feature = "builtin")]
#[test]
fn english_is_completed_and_corrected() {
    let model = Model::load("en").unwrap();
    let mut matcher = model.matcher();
    for key in "Recieve".chars() {
        matcher.push(key);
        assert_eq!(
            matcher.best(3).unwrap().results,
            model.lookup(matcher.text(), 3).unwrap().results
        );
    }
    assert!(completions(&model, "Philolo").contains(&"Philology".to_owned()));
    assert!(completions(&model, "acomod").contains(&"accommodation".to_owned()));
}
