use std::cmp::Reverse;

use aho_corasick::{AhoCorasick, MatchKind};
use fastrand::Rng;
use phifst::grammar::{Editor, PatternSet};
use phifst::{ErrorKind, Match, Model, ModelBuilder, Normalization};
use phifst::{Options, ScanOptions, Status, Tokens};

use crate::cascades::{machine, model_of, outputs, random_stages, random_text};

fn pattern_model(patterns: &[&str]) -> ModelBuilder {
    model_of([PatternSet::new().patterns(patterns.iter().copied()).build().unwrap()])
}

fn ranges(matches: &[Match]) -> Vec<(usize, usize)> {
    matches.iter().map(|found| (found.bytes.start as usize, found.bytes.end as usize)).collect()
}

fn inputs(matches: &[Match]) -> Vec<&str> {
    matches.iter().map(|found| found.input.as_str()).collect()
}

/// The matches of a text that is fed one character at a time, which must be those of the whole.
fn scan(model: &Model, text: &str, options: &ScanOptions) -> Vec<Match> {
    let mut scanner = model.scanner(options).unwrap();
    let pieces = text.split_inclusive(|_| true);
    let mut matches: Vec<_> = pieces.flat_map(|piece| scanner.feed(piece).unwrap()).collect();
    matches.extend(scanner.finish().unwrap());
    assert_eq!(scanner.scan(text).unwrap(), matches);
    for found in &matches {
        assert_eq!(text[found.bytes.start as usize..found.bytes.end as usize], found.input);
        let chars = text.chars().take(found.chars.end as usize).skip(found.chars.start as usize);
        assert!(chars.eq(found.input.chars()));
    }
    matches
}

#[test]
fn exact_matches_equal_those_of_the_aho_corasick_crate() {
    let copier = machine(&[(0, "?", "?", 0.0, 0)], &[0]);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut patterns: Vec<_> =
            (0..12).map(|number| random_text(rng, "abé", 1 + number % 6)).collect();
        patterns.retain(|_| rng.bool());
        patterns.sort();
        patterns.dedup();
        let text = random_text(rng, "aabbé語", if seed == 0 { 4000 } else { 80 });
        let place = |found: aho_corasick::Match| (found.start(), found.end());
        let longest =
            AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(&patterns);
        let longest: Vec<_> = longest.unwrap().find_iter(&text).map(place).collect();
        let all = AhoCorasick::new(&patterns).unwrap();
        let all: Vec<_> = all.find_overlapping_iter(&text).map(place).collect();

        let set = PatternSet::new().patterns(patterns).build().unwrap();
        // Behind another stage the φ arcs cannot be used, so this tries both ways of scanning.
        for stages in [vec![set.clone()], vec![copier.clone(), set]] {
            let model = model_of(stages).build().unwrap();
            assert_eq!(ranges(&scan(&model, &text, &ScanOptions::new())), longest);
            assert_eq!(ranges(&scan(&model, &text, &ScanOptions::new().overlapping(true))), all);
        }
    }
}

#[test]
fn an_unanchored_set_accepts_the_texts_that_end_with_a_pattern() {
    let patterns = ["ab", "bab", "abba", "c"];
    let set = PatternSet::new().patterns(patterns);
    let anchored = model_of([set.build().unwrap()]).build().unwrap();
    let unanchored = model_of([set.unanchored(true).build().unwrap()]).build().unwrap();
    let rng = &mut Rng::with_seed(0);
    for length in (0..7).cycle().take(500) {
        let text = random_text(rng, "aabbcz", length);
        let accepts = |model: &Model| outputs(&model.lookup(&text, 2).unwrap()) == [(&*text, 0.0)];
        assert_eq!(accepts(&anchored), patterns.contains(&&*text));
        assert_eq!(accepts(&unanchored), patterns.iter().any(|pattern| text.ends_with(pattern)));
    }
    assert!(PatternSet::new().patterns([""]).build().is_err());
}

type Span = (usize, usize, String, f64);

fn spans_by_lookup(model: &Model, text: &str, limits: &Options, longest: usize) -> Vec<Span> {
    let ranges = (1..=text.len())
        .flat_map(|end| (end.saturating_sub(longest)..end).map(move |start| (start, end)));
    let look_up = |(start, end)| {
        let best = model.lookup_with(&text[start..end], limits).unwrap().results.pop()?;
        Some((start, end, best.output, best.cost))
    };
    ranges.filter_map(look_up).collect()
}

fn without_overlaps(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|&(start, end, _, cost)| ((cost * 2.0) as i64, start, Reverse(end)));
    let mut kept: Vec<Span> = Vec::new();
    for span in spans {
        if kept.iter().all(|other| other.1 <= span.0 || span.1 <= other.0) {
            kept.push(span);
        }
    }
    kept.sort_by_key(|span| span.0);
    kept
}

#[test]
fn spans_equal_those_found_by_looking_up_every_substring() {
    let mut span_count = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let model = model_of(random_stages(rng, &["a", "b"])).build().unwrap();
        let text = random_text(rng, "aabb ", 20);
        let limits = Options::new().max_cost(f64::from(rng.u8(..5)));
        let limits = if rng.bool() { limits } else { limits.max_cost_per_char(0.5) };
        let (longest, whole_words) = (rng.usize(3..9), rng.u8(..4) == 0);
        let options =
            ScanOptions::new().limits(limits.clone()).max_length(longest).whole_words(whole_words);
        if let Err(error) = model.scan(&text, &options) {
            assert_eq!(error.kind(), ErrorKind::Diverges);
            continue;
        }
        let mut expected = spans_by_lookup(&model, &text, &limits, longest);
        let is_space = |offset| text.as_bytes().get(offset).is_none_or(|&byte| byte == b' ');
        expected.retain(|&(start, end, ..)| {
            let is_whole = is_space(start.wrapping_sub(1)) && is_space(end);
            !whole_words || (is_whole && !is_space(start) && !is_space(end - 1))
        });
        let found = |options: &ScanOptions| -> Vec<Span> {
            let span = |m: Match| (m.bytes.start as usize, m.bytes.end as usize, m.output, m.cost);
            scan(&model, &text, options).into_iter().map(span).collect()
        };
        span_count += expected.len();
        assert_eq!(found(&options.clone().overlapping(true)), expected, "seed {seed}");
        assert_eq!(found(&options), without_overlaps(expected), "seed {seed}");
    }
    assert!(span_count > 5000, "only {span_count} spans were compared");
}

fn noisy_names(names: impl IntoIterator<Item = impl Into<String>>, edits: u32) -> Model {
    let names = PatternSet::new().patterns(names).build().unwrap();
    let editor = Editor::new().alphabet_of(&names).rewrite("rn", "m", 0.5).max_edits(edits);
    model_of([editor.build().unwrap(), names]).build().unwrap()
}

#[test]
fn names_are_found_in_noisy_text() {
    let model = noisy_names(["London", "Amsterdam", "New York"], 2);
    let text = "From L0ndon, via Arnsterdarn, to NewYork and Londonderry or London.";
    let found = scan(&model, text, &ScanOptions::new().whole_words(true));
    let found: Vec<_> = found.iter().map(|m| (&*m.input, &*m.output, m.cost)).collect();
    let expected = [
        ("L0ndon", "London", 1.0),
        ("Arnsterdarn", "Amsterdam", 1.0),
        ("NewYork", "New York", 1.0),
        ("London", "London", 0.0),
    ];
    assert_eq!(found, expected);
}

#[test]
fn matches_survive_the_forgetting_of_subsets() {
    let rng = &mut Rng::with_seed(3);
    let letters = "abcdefghijklmnopqrstuvwxyz";
    let names: Vec<_> = (0..3000).map(|_| random_text(rng, letters, 10)).collect();
    let model = noisy_names(names.clone(), 2);
    let text: String = names[..1500].iter().flat_map(|name| [name, "-"]).collect();
    let found = model.scan(&text, &ScanOptions::new()).unwrap();
    assert_eq!(inputs(&found), names[..1500]);
}

#[test]
fn offsets_are_those_of_the_text_before_normalization_and_folding() {
    let model = pattern_model(&["café", "fin", "in", "οδυσσευς", "e"]);
    let model = model.normalization(Normalization::Nfkc).fold_case(true).build().unwrap();
    let found = scan(
        &model,
        "İ CAFE\u{301}, ﬁn ΟΔΥΣΣΕΥΣ e\u{301} Ⅰn",
        &ScanOptions::new().overlapping(true),
    );
    assert_eq!(inputs(&found), ["CAFE\u{301}", "ﬁn", "ΟΔΥΣΣΕΥΣ", "Ⅰn"]);
    assert_eq!(found[0].output, "CAFÉ");
}

#[test]
fn spans_consist_of_whole_symbols() {
    let model = model_of([machine(&[(0, "ch", "X", 0.0, 1), (0, "h", "H", 0.0, 1)], &[1])]);
    assert_eq!(inputs(&scan(&model.build().unwrap(), "cch h", &ScanOptions::new())), ["ch", "h"]);

    let phrases = PatternSet::new().tokens(Tokens::Words).patterns(["new york", "or"]);
    let model = model_of([phrases.build().unwrap()]).tokens(Tokens::Words).build().unwrap();
    let found = scan(&model, " new yorker for new \n york or", &ScanOptions::new());
    assert_eq!(inputs(&found), ["new \n york", "or"]);
}

#[test]
fn limits_are_reported() {
    let model = model_of([machine(&[(0, "a", "a", 0.0, 0)], &[0])]).build().unwrap();
    let mut scanner = model.scanner(&ScanOptions::new()).unwrap();
    assert_eq!(ranges(&scanner.scan(&"a".repeat(256)).unwrap()), [(0, 256)]);
    assert_eq!(scanner.status(), Status::Complete);
    assert_eq!(ranges(&scanner.scan(&"a".repeat(300)).unwrap()), [(0, 256), (256, 300)]);
    assert_eq!(scanner.status(), Status::Truncated);

    let long = "ab".repeat(200);
    let model = pattern_model(&[&long]).build().unwrap();
    assert_eq!(ranges(&model.scan(&long, &ScanOptions::new()).unwrap()), [(0, 400)]);
    assert_eq!(model.scan(&long, &ScanOptions::new().max_length(399)).unwrap(), []);

    let options = ScanOptions::new().limits(Options::new().max_steps(3));
    let error = noisy_names(["London"], 2).scan("London", &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
