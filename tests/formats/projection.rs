use std::collections::BTreeMap;

use crate::support::*;

fn keep_least(answers: &mut Answers, output: &str, cost: f64) {
    let least = answers.entry(output.to_owned()).or_insert(cost);
    *least = least.min(cost);
}

/// The machines read at most four symbols, so every pair of their relation can be listed. They
/// name a, b and c; x stands for all else, and a ρ that drops it has no inverse that writes it.
#[test]
fn inversion_and_projection_agree_with_the_listed_relation() {
    let inputs = strings(&["a", "b", "c", "x"], 4);
    for seed in 0..25 {
        let text = random_machine(&mut fastrand::Rng::with_seed(seed)) + "9 9 c c\n";
        let model = read(&text, "").unwrap();
        let mut inverse: BTreeMap<String, Answers> = BTreeMap::new();
        let (mut read_side, mut written_side) = (Answers::new(), Answers::new());
        for input in &inputs {
            for (output, cost) in answers(&model, input) {
                keep_least(inverse.entry(output.clone()).or_default(), input, cost);
                keep_least(&mut read_side, input, cost);
                keep_least(&mut written_side, &output, cost);
            }
        }
        let [inverted, reads, writes] =
            ["invert = true", "project = 'input'", "project = 'output'"]
                .map(|keys| read(&text, keys).unwrap());
        for word in &inputs {
            let named =
                |(output, cost): (String, f64)| (output.replace("@_UNKNOWN_SYMBOL_@", "x"), cost);
            let mut found = Answers::new();
            for (output, cost) in answers(&inverted, word).into_iter().map(named) {
                keep_least(&mut found, &output, cost);
            }
            assert_eq!(found, inverse.remove(word).unwrap_or_default(), "seed {seed}, {word}");
            for (acceptor, side) in [(&reads, &read_side), (&writes, &written_side)] {
                let expected = side.get(word).map(|&cost| (word.clone(), cost));
                assert_eq!(answers(acceptor, word), expected.into_iter().collect(), "seed {seed}");
            }
        }
    }
}

#[test]
fn an_analyser_with_flags_serves_as_a_lexicon_and_as_a_generator() {
    let analyses = recorded("flags");
    let lexicon = open("flags.hfstol", "project = 'input'");
    let generator = open("flags.hfstol", "invert = true");
    for word in fixture_text("sources/flags.words").lines() {
        let itself = answers_of(&[(word, 0.0)]);
        assert_eq!(answers(&lexicon, word) == itself, analyses.contains_key(word), "{word}");
        for analysis in analyses.get(word).into_iter().flat_map(Answers::keys) {
            assert_eq!(answers(&generator, analysis), itself);
        }
    }
    assert_eq!(answers(&generator, "qo+Req+End"), answers_of(&[]));
}
