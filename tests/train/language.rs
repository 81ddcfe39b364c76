//! An invented language whose old spelling follows known rules.

use std::collections::BTreeSet;

use phifst::Model;
use phifst::train::Pairs;

/// Distinct modern words, in a seeded order.
pub fn modern_words(count: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(5);
    let onsets = ["b", "d", "f", "k", "l", "m", "n", "r", "s", "t", "v", "sh"];
    let mut words = BTreeSet::new();
    while words.len() < count {
        let syllable =
            |_| onsets[random.usize(..12)].to_owned() + ["a", "i", "o", "u"][random.usize(..4)];
        words.insert((0..3).map(syllable).collect::<String>() + ["", "t", "n"][random.usize(..3)]);
    }
    let mut words: Vec<_> = words.into_iter().collect();
    random.shuffle(&mut words);
    words
}

/// Has rules of one to two letters and of two to one, and rules for either end of the word.
pub fn old_spelling(word: &str) -> String {
    let mut old = word.replace("sh", "x").replace('f', "ph").replace("ki", "qui");
    if old.starts_with('v') {
        old.replace_range(..1, "w");
    }
    if old.ends_with('t') {
        old.push_str("te");
    }
    old
}

pub fn pairs(words: &[String]) -> Pairs {
    words.iter().map(|word| (old_spelling(word), word)).collect()
}

pub fn best(model: &Model, word: &str) -> String {
    model.lookup(word, 1).unwrap().results.remove(0).output
}
