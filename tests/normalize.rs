//! Running text through the library.

use phifst::fst::{Arc, Cost, FstBuilder, Label};
use phifst::{Decision, Model, Normalization, Normalizer, Options, word_spans};

/// Applies these rules, each with its probability, and copies all other letters.
fn normalizer(rules: &[(&str, &str, f64)]) -> Normalizer {
    let mut stage = FstBuilder::new();
    let state = stage.add_state();
    for (from, to, probability) in rules {
        let (from, to) = (stage.symbol(from), stage.symbol(to));
        stage.add_arc(state, Arc::new(from, to, Cost::new(-probability.ln()).unwrap(), state));
    }
    stage.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
    stage.set_final(state, Cost::ZERO);
    let builder = Model::builder().stage("rules", stage.build().unwrap());
    Normalizer::new(&builder.fold_case(true).normalization(Normalization::Nfc).build().unwrap())
}

#[test]
fn words_keep_their_marks_and_inner_signs() {
    for (text, words) in [
        ("fuͤr zu\u{30a}, \u{301}a", &["fuͤr", "zu\u{30a}", "a"][..]),
        ("'tis lov'd, boys' to-day--now-", &["tis", "lov'd", "boys", "to-day", "now"]),
        ("1660er b2b 16-jährig note² x_y", &["jährig", "note", "x", "y"]),
        ("see https://a.example/vp or me@a.example.", &["see", "or"]),
        ("a\u{e8bf}b हिन्दी hy\u{ad}phen", &["a\u{e8bf}b", "हिन्दी", "hy\u{ad}phen"]),
    ] {
        assert_eq!(word_spans(text).map(|span| &text[span]).collect::<Vec<_>>(), words);
    }
}

#[test]
fn nothing_but_the_rule_changes_any_text() {
    let mut normalizer = normalizer(&[("v", "u", 1.0)]);
    let mut random = fastrand::Rng::with_seed(1);
    let pieces =
        ["v", "V", "a", "B", "ſ", "uͤ", " ", "\r\n", "’", "'", "-", "‐", " 7 ", "«", "😀", "\0"];
    for _ in 0..2000 {
        let text: String =
            (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let done = normalizer.analyze(&text).unwrap();
        assert_eq!(done.output.to_uppercase(), text.to_uppercase().replace('V', "U"));
        assert_eq!(normalizer.rewrite(&text).unwrap(), done.output);
        for word in done.words {
            assert_eq!(text[word.bytes], word.input);
            assert_eq!(
                text.chars().take(word.chars.end).skip(word.chars.start).collect::<String>(),
                word.input
            );
            assert!(word.input.contains(['v', 'V']) || word.output == word.input);
        }
    }
}

#[test]
fn an_unchanged_word_keeps_its_bytes() {
    let text = "cafe\u{301} iPhone";
    assert_eq!(normalizer(&[]).rewrite(text).unwrap(), text);
}

#[test]
fn confidence_is_the_share_of_probability_and_the_threshold_acts_on_it() {
    let normalizer = || normalizer(&[("v", "u", 0.6), ("v", "v", 0.2)]);
    let word = normalizer().options(Options::new().k(1)).token("vp").unwrap();
    assert!((word.confidence - 0.75).abs() < 1e-5 && word.alternatives.len() == 1);
    assert_eq!(normalizer().threshold(0.7).rewrite("vp vv").unwrap(), "up vv");
    assert_eq!(normalizer().threshold(0.8).token("vp").unwrap().decision, Decision::Doubtful);
    assert!(normalizer().threshold(f64::NAN).rewrite("").is_err());
}

#[test]
fn exceptions_override_the_model() {
    let mut normalizer = normalizer(&[("v", "u", 1.0)])
        .exception("Vere", "Vere")
        .exception("o'v", "over")
        .exception("v-v", "w");
    assert_eq!(normalizer.rewrite("Vere vere O’v v-v v-a").unwrap(), "Vere uere Over w u-a");
}

#[test]
fn signs_stay_unless_the_model_has_a_rule_for_them() {
    let mut knows_plain = normalizer(&[("'", "'", 1.0), ("’", "'", 1.0), ("-", "", 1.0)]);
    assert_eq!(knows_plain.rewrite("it’s to‐day").unwrap(), "it’s today");
    assert_eq!(normalizer(&[("⸗", "-", 1.0)]).rewrite("a⸗b").unwrap(), "a-b");
    assert_eq!(normalizer(&[]).analyze("well-known").unwrap().words.len(), 2);
}

#[test]
fn a_word_without_a_usable_result_is_left_alone() {
    let mut normalizer = normalizer(&[("q", "q", 0.0), ("1", "l", 1.0), (",", "c", 1.0)]);
    for token in ["qa", "a1", ",", &"a".repeat(200_000)] {
        let word = normalizer.token(token).unwrap();
        assert_eq!(
            (word.decision, word.confidence, &*word.output),
            (Decision::Unknown, 0.0, token)
        );
    }
}

#[test]
#[cfg(feature = "builtin")]
fn abbreviations_elisions_and_other_scripts_survive_a_lexicon() {
    for (model, text) in [
        ("en", "a PhD, e.g. from the U.S. (plan B), x-ray"),
        ("early-modern-en", "’Tis, ’twere &c. 北京"),
    ] {
        assert_eq!(Normalizer::new(&Model::load(model).unwrap()).rewrite(text).unwrap(), text);
    }
}

#[test]
#[cfg(feature = "builtin")]
fn a_skipped_word_is_reported_like_any_other() {
    let mut normalizer = Normalizer::new(&Model::load("en").unwrap()).exception("u", "you");
    let words = normalizer.analyze("I tell u").unwrap().words;
    let found: Vec<_> = words.iter().map(|word| (word.output.as_str(), word.decision)).collect();
    assert_eq!(
        found,
        [("I", Decision::Skipped), ("tell", Decision::Model), ("you", Decision::Exception)]
    );
}
