//! Seeded random texts.

use fastrand::Rng;
use phifst::{Checker, Normalizer};
use unicode_normalization::UnicodeNormalization;

use crate::models::{EARLY_MODERN, ENGLISH, rewritten, speller};

pub const LISTED: &str =
    "find office café it's straße δρόμος м'яч well-known to be Paris iPhone ılık";
const GAPS: [&str; 14] =
    [" ", " ", " ", ", ", ". ", "\n", "\r\n", "\n\n", " “", "” ", " (", ") ", "—", "\u{a0}"];

/// `word` in some case pattern, Unicode form and typography.
fn disguised(word: &str, random: &mut Rng) -> String {
    let mut cased = String::new();
    let pattern = random.u8(..4);
    for (index, letter) in word.chars().enumerate() {
        let is_capital = [false, index == 0, true, random.bool()][usize::from(pattern)];
        // A word of mixed case cannot show whether SS is ß, nor I whether it is ı.
        if is_capital && (pattern == 2 || !"ßıς".contains(letter)) {
            cased.extend(letter.to_uppercase());
        } else {
            cased.push(letter);
        }
    }
    match random.u8(..6) {
        0 => cased.nfd().collect(),
        1 => cased.replace("ffi", "ﬃ").replace("fi", "ﬁ"),
        2 => cased.replace('\'', "’").replace('-', "‐"),
        3 => cased.replace('\'', "ʼ").replacen('f', "f\u{ad}", 1),
        _ => cased,
    }
}

fn text(random: &mut Rng, mut word: impl FnMut(&mut Rng) -> String) -> String {
    (0..random.usize(1..12)).map(|_| word(random) + GAPS[random.usize(..GAPS.len())]).collect()
}

fn one_of(words: &'static str, random: &mut Rng) -> &'static str {
    words.split(' ').nth(random.usize(..words.split(' ').count())).unwrap()
}

/// Listed words, misspelled ones, and things that are not prose.
pub fn mixed_text(random: &mut Rng) -> String {
    const OTHERS: &str = "fnid Ofice caffé its' 'to bee x xij 北京 a_b a.md 12 wel-known fi-\nnd fn-\nid PRAIS & \u{fffc}be";
    text(random, |random| match random.bool() {
        true => disguised(one_of(LISTED, random), random),
        false => one_of(OTHERS, random).to_owned(),
    })
}

#[test]
fn a_text_of_listed_words_comes_back_byte_for_byte() {
    let (model, random) = (speller("", LISTED), &mut Rng::with_seed(1));
    for _ in 0..500 {
        let text = text(random, |random| disguised(one_of(LISTED, random), random));
        assert_eq!(rewritten(&model, &text), text);
    }
    let list = include_str!("../../grammars/en-words.txt").lines();
    let english: Vec<_> = list.filter_map(|line| line.split('\t').next()).collect();
    let mut normalizer = Normalizer::new(&ENGLISH).context(false);
    for _ in 0..300 {
        let text = text(random, |random| disguised(english[random.usize(..english.len())], random));
        assert_eq!(normalizer.rewrite(&text).unwrap(), text);
    }
}

#[test]
fn nothing_outside_the_reported_spans_changes() {
    let (random, mut changes) = (&mut Rng::with_seed(2), 0);
    for model in [&speller("", LISTED), &ENGLISH, &EARLY_MODERN] {
        let (mut analyzer, mut rewriter) = (Normalizer::new(model), Normalizer::new(model));
        for _ in 0..100 {
            let text = mixed_text(random);
            let (done, mut expected) = (analyzer.analyze(&text).unwrap(), text.clone());
            for word in done.words.iter().rev() {
                assert_eq!(text[word.bytes.clone()], word.input);
                assert_eq!(word.output.matches('\n').count(), word.input.matches('\n').count());
                expected.replace_range(word.bytes.clone(), &word.output);
                changes += usize::from(word.output != word.input);
            }
            assert_eq!(done.output, expected);
            assert_eq!(rewriter.rewrite(&text).unwrap(), expected);
        }
    }
    assert!(changes > 100, "only {changes} words were changed");
}

#[test]
fn a_speller_changes_only_words_that_its_checker_flags() {
    let (model, random) = (speller("", LISTED), &mut Rng::with_seed(3));
    let (mut normalizer, mut checker) = (Normalizer::new(&model), Checker::new(&model));
    for _ in 0..300 {
        let text = mixed_text(random);
        let flagged = checker.check(&text).unwrap();
        assert!(flagged.iter().all(|found| !checker.is_right(&found.word).unwrap()), "{text:?}");
        for word in normalizer.analyze(&text).unwrap().words {
            let found = flagged.iter().find(|found| found.bytes == word.bytes);
            let is_suggested = found.is_some_and(|found| found.suggestions.contains(&word.output));
            assert!(word.output == word.input || is_suggested, "{word:?} in {text:?}");
        }
    }
}
