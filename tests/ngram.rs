//! Estimated n-gram models, against the laws of probability and a case worked by hand.

use phifst::fst::{ArcIter, Fst, StateId};
use phifst::grammar::Ngram;
use phifst::{Model, Tokens};

fn probability(fst: &Fst, state: StateId, letter: char) -> f64 {
    let mut total = 0.0;
    fst.for_each_arc(state, fst.symbols().char_label(letter), &mut |arc| {
        total += (-arc.cost.to_f64()).exp()
    });
    total
}

#[test]
fn probabilities_sum_to_one_in_every_state() {
    let mut random = fastrand::Rng::with_seed(3);
    for (order, count) in [(1, 20), (2, 1), (3, 30), (5, 400)] {
        let mut word = || (0..random.usize(..8)).map(|_| random.char('a'..='d')).collect();
        let words: Vec<String> = (0..count).map(|_| word()).chain(["abcd".to_owned()]).collect();
        let fst = Ngram::new(order).build(words).unwrap();
        for state in fst.states() {
            let letters: f64 = "abcd?".chars().map(|letter| probability(&fst, state, letter)).sum();
            let total = letters + (-fst.final_cost(state).to_f64()).exp();
            assert!((total - 1.0).abs() < 1e-4, "order {order}: {total}");
        }
    }
}

#[test]
fn a_bigram_model_of_words_has_the_costs_of_kneser_ney() {
    let fst = Ngram::new(2).tokens(Tokens::Words).build(["to be", "to go"]).unwrap();
    let model = Model::builder().stage("words", fst).tokens(Tokens::Words).build().unwrap();
    // Unigrams have 1, 1, 1 and 2 left contexts, so a count of one is discounted by 3/5 and one of
    // two by the default, 1. Bigrams occur 2, 1, 1, 1 and 1 times: their discounts are 2/3 and 1.
    let unknown: f64 = (3.0 * 0.6 + 1.0) / 5.0 / 5.0;
    let (word, end) = (0.4 / 5.0 + unknown, 1.0 / 5.0 + unknown);
    let seen = (0.5 + 0.5 * word) * (1.0 / 6.0 + 2.0 / 3.0 * word) * (1.0 / 3.0 + 2.0 / 3.0 * end);
    for (text, probability) in [("to be", seen), ("sleep", 0.5 * unknown * end)] {
        let cost = model.lookup(text, 1).unwrap().results[0].cost;
        assert!((cost + probability.ln()).abs() < 1e-5, "{text}");
    }
}

#[test]
fn a_bad_order_and_an_empty_corpus_are_refused() {
    assert!(Ngram::new(0).build(["a"]).is_err() && Ngram::new(17).build(["a"]).is_err());
    assert!(Ngram::new(2).build([""; 0]).is_err());
}
