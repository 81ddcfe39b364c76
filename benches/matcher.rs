//! The time of a keystroke on `en`, and of scans at two lengths of text:
//! `cargo bench --bench matcher [-- keystrokes|scans]`.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use phifst::grammar::{Editor, PatternSet};
use phifst::{Matcher, Model, Options, Result, ScanOptions};

const TYPED_WORDS: usize = 1000;
const BEAM: f64 = 20.0;
const PATTERNS: usize = 1000;
const SHORT_TEXT_BYTES: usize = 300_000;

/// English words, to be drawn as often as they occur.
struct Vocabulary {
    words: Vec<&'static str>,
    running_totals: Vec<f64>,
}

impl Vocabulary {
    fn new() -> Self {
        let (mut words, mut running_totals, mut total) = (Vec::new(), Vec::new(), 0.0);
        let rows = include_str!("../grammars/en-words.txt").lines();
        for (word, count) in rows.filter_map(|row| row.split_once('\t')) {
            if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
                total += count.parse::<f64>().expect("a count");
                words.push(word);
                running_totals.push(total);
            }
        }
        Self { words, running_totals }
    }

    fn draw(&self, rng: &mut Rng) -> &'static str {
        let point = rng.f64() * self.running_totals[self.words.len() - 1];
        self.words[self.running_totals.partition_point(|&total| total < point)]
    }

    /// Distinct words of at least `length` letters.
    fn draw_distinct(&self, rng: &mut Rng, count: usize, length: usize) -> Vec<String> {
        let mut seen = std::collections::HashSet::new();
        let words = std::iter::repeat_with(|| self.draw(rng));
        let words = words.filter(|word| word.len() >= length && seen.insert(*word));
        words.take(count).map(String::from).collect()
    }
}

fn with_typo(rng: &mut Rng, word: &str) -> String {
    let (mut word, place) = (word.to_owned(), rng.usize(..word.len()));
    word.replace_range(place..=place, &rng.lowercase().to_string());
    word
}

/// Prints the mean, median and 99th percentile of a keystroke followed by `ask`.
fn time_keystrokes(
    label: &str,
    words: &[String],
    mut new_matcher: impl FnMut() -> Matcher,
    ask: Question,
) {
    let mut times = Vec::new();
    for word in words {
        let mut matcher = new_matcher();
        for key in word.chars() {
            let start = Instant::now();
            matcher.push(key);
            ask(&mut matcher).expect("an answer");
            times.push(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    times.sort_by(f64::total_cmp);
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    let (median, slow) = (times[times.len() / 2], times[times.len() * 99 / 100]);
    println!("{label:44} mean {mean:7.1} µs, median {median:7.1}, 99% {slow:7.1}");
}

type Question<'a> = &'a dyn Fn(&mut Matcher) -> Result<bool>;

fn keystrokes(vocabulary: &Vocabulary, rng: &mut Rng) -> Result<()> {
    let model = Model::load("en")?;
    let correct = vocabulary.draw_distinct(rng, TYPED_WORDS, 4);
    let mistyped: Vec<_> = correct.iter().map(|word| with_typo(rng, word)).collect();
    let complete_five: Question = &|matcher| Ok(matcher.completions(5)?.results.is_empty());
    let (defaults, beam) = (Options::new(), Options::new().beam(BEAM));
    let questions: [(&str, &Options, Question); 6] = [
        ("can_match", &defaults, &Matcher::can_match),
        ("completions(1)", &defaults, &|matcher| Ok(matcher.completions(1)?.results.is_empty())),
        ("completions(5) in a beam", &beam, complete_five),
        ("completions(5)", &defaults, complete_five),
        ("best(1)", &defaults, &|matcher| Ok(matcher.best(1)?.results.is_empty())),
        ("lookup afresh", &defaults, &|matcher| {
            Ok(model.lookup(matcher.text(), 1)?.results.is_empty())
        }),
    ];
    for (kind, words) in [("correct", correct), ("one typo", mistyped)] {
        for (name, options, ask) in questions {
            let kept = model.matcher_with(options)?;
            time_keystrokes(&format!("{kind}: {name}"), &words, || kept.fork(), ask);
        }
        let label = format!("{kind}: can_match, a new matcher a word");
        time_keystrokes(&label, &words, || model.matcher(), &Matcher::can_match);
    }
    Ok(())
}

fn scans(vocabulary: &Vocabulary, rng: &mut Rng) -> Result<()> {
    let patterns = vocabulary.draw_distinct(rng, PATTERNS, 8);
    let patterns = PatternSet::new().patterns(patterns).build()?;
    let mut text = String::new();
    while text.len() < 10 * SHORT_TEXT_BYTES {
        let word = vocabulary.draw(rng);
        text += &if rng.u8(..10) == 0 { with_typo(rng, word) } else { word.to_owned() };
        text.push(' ');
    }
    for (edits, whole_words) in [(0, false), (1, true), (1, false), (2, true), (2, false)] {
        let mut model = Model::builder();
        if edits > 0 {
            let editor = Editor::new().alphabet_of(&patterns).max_edits(edits);
            model = model.stage("edits", editor.build()?);
        }
        let model = model.stage("patterns", patterns.clone()).build()?;
        print!("{edits} edits, whole words {whole_words:5}");
        for text in [&text[..SHORT_TEXT_BYTES], &text[..10 * SHORT_TEXT_BYTES]] {
            let start = Instant::now();
            let matches =
                black_box(model.scan(text, &ScanOptions::new().whole_words(whole_words))?);
            let (megabytes, seconds) = (text.len() as f64 / 1e6, start.elapsed().as_secs_f64());
            print!(" | {megabytes} MB: {seconds:6.3} s, {:5} matches", matches.len());
        }
        println!();
    }
    Ok(())
}

fn main() -> Result<()> {
    let chosen = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let vocabulary = Vocabulary::new();
    if chosen.as_deref() != Some("scans") {
        keystrokes(&vocabulary, &mut Rng::with_seed(1))?;
    }
    if chosen.as_deref() != Some("keystrokes") {
        scans(&vocabulary, &mut Rng::with_seed(2))?;
    }
    Ok(())
}
