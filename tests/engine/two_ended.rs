//! The search from both ends, with its bounds, held to the general search.

use fastrand::Rng;
use phifst::grammar::{Editor, Lexicon};
use phifst::{Model, Options, Status, Strategy};

use crate::definition::model;
use crate::generate;

/// Returns whether the fast search took fewer steps.
fn assert_strategies_agree(model: &Model, word: &str, options: Options, seed: u64) -> bool {
    let lookup = |strategy| model.lookup_with(word, &options.clone().strategy(strategy)).unwrap();
    let (plain, fast) = (lookup(Strategy::Dominance), lookup(Strategy::Fastest));
    assert_eq!(fast.results, plain.results, "seed {seed}, {word:?}, {options:?}");
    assert_eq!((fast.status, plain.status), (Status::Complete, Status::Complete));
    fast.stats.steps < plain.stats.steps
}

#[test]
fn stages_before_and_after_the_lexicon_rescore_its_words() {
    let letters = ["a", "b", "ç"];
    let mut quicker = 0;
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let mut stages = vec![generate::editor(&mut random, &letters, &letters)];
        stages.extend(random.bool().then(|| generate::language_model(&mut random, &letters)));
        stages.push(generate::lexicon(&mut random, &letters, 200));
        stages.extend((0..random.usize(1..3)).map(|_| generate::transducer(&mut random, -2..20)));
        let model = Model::from_bytes(&model(&stages).to_bytes().unwrap()).unwrap();
        for k in [1, 4, 30] {
            let word = generate::word(&mut random, &letters, 0..7);
            let options = Options::new().k(k).max_cost(25.0).max_steps(0);
            quicker += usize::from(assert_strategies_agree(&model, &word, options, seed));
        }
    }
    assert!(quicker > 30, "the fast search was hardly taken: {quicker}");
}

/// A large alphabet with a rare letter that is cheap to write, rules of several letters, and words
/// far from the lexicon, so that the bounds on letters and lengths come into play.
#[test]
fn a_change_cost_and_the_bounds_on_suffixes_lose_no_result() {
    let alphabets = ["abcdefgh".to_owned(), ('α'..).take(40).collect(), ('а'..).take(70).collect()];
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let letters: Vec<char> = alphabets[seed as usize % 3].chars().collect();
        let text = |random: &mut Rng, lengths: std::ops::Range<usize>| -> String {
            let letter = |random: &mut Rng| {
                letters[random.usize(..letters.len()).min(random.usize(..letters.len()))]
            };
            (0..random.usize(lengths)).map(|_| letter(random)).collect()
        };
        let mut words: Vec<String> = (0..600).map(|_| text(&mut random, 1..9)).collect();
        words.push(format!("{}é{}", text(&mut random, 1..3), text(&mut random, 1..3)));
        let lexicon = Lexicon::new().words(&words).build().unwrap();
        let mut editor =
            Editor::new().alphabet_of(&lexicon).insert(4.0).delete(5.0).substitute(6.0);
        editor = editor.transpose(4.5).change_cost(random.u8(..12).into()).start_cost(1.0);
        editor = editor.rewrite(&letters[0].to_string(), "é", 0.5);
        for _ in 0..12 {
            let (from, to) = (text(&mut random, 1..4), text(&mut random, 0..4));
            editor = editor.rewrite(&from, &to, random.u8(2..8).into());
        }
        let model =
            Model::builder().stage("edits", editor.build().unwrap()).stage("words", lexicon);
        let model = model.build().unwrap();
        let accented = words[600].replace('é', &letters[0].to_string()) + &text(&mut random, 1..3);
        for word in (0..3).map(|_| text(&mut random, 0..9)).chain([accented]) {
            assert_strategies_agree(&model, &word, Options::new().k(8).max_steps(0), seed);
        }
    }
}

#[test]
fn a_beam_holds_where_all_costs_are_negative() {
    let lexicon = Lexicon::new().counted_word("tap", 9.0).counted_word("top", 1.0);
    let lexicon = lexicon.counted_word("stop", 5.0).build().unwrap().scaled(-10.0).unwrap();
    let editor = Editor::new().alphabet_of(&lexicon).build().unwrap();
    let model = Model::builder().stage("edits", editor).stage("words", lexicon).build().unwrap();
    for width in [0.0, 17.0, 40.0] {
        assert_strategies_agree(&model, "tap", Options::new().k(3).beam(width), 0);
    }
}
