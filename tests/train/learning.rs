use std::ops::ControlFlow;
use std::sync::LazyLock;

use phifst::train::{Pairs, Phase, Trainer};
use phifst::{Decision, ErrorKind, Model, Normalizer, Options};

use crate::language::{best, modern_words, old_spelling, pairs};

static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| modern_words(500));
static MODEL: LazyLock<Model> = LazyLock::new(|| train(&pairs(&WORDS[..300])));

fn train(pairs: &Pairs) -> Model {
    Trainer::new().train(pairs).unwrap().model
}

fn train_on(pairs: &[(&str, &str)]) -> Model {
    train(&pairs.iter().copied().collect())
}

#[test]
fn rules_carry_over_to_words_that_no_list_has() {
    let wrong: Vec<_> =
        WORDS[300..].iter().filter(|word| best(&MODEL, &old_spelling(word)) != **word).collect();
    assert!(wrong.len() <= 2, "{wrong:?}");
}

#[test]
fn running_text_keeps_the_abbreviations_that_were_not_learned() {
    let model = train_on(&[("y", "i"), ("eg", "egg"), ("beg", "beg"), ("à", "a"), ("gé", "ge")]);
    let text = Normalizer::new(&model).analyze("Y e.g. é").unwrap();
    let decisions: Vec<_> = text.words.iter().map(|word| word.decision).collect();
    assert_eq!(decisions, [Decision::Model, Decision::Skipped, Decision::Skipped, Decision::Model]);
    assert!(text.output.starts_with("I e.g. "), "{}", text.output);
}

#[test]
fn the_default_beam_finds_what_the_exact_search_does() {
    let exact = Options::new().approximate(f64::INFINITY).max_steps(0);
    for old in WORDS[280..340].iter().map(|word| old_spelling(word)) {
        assert_eq!(
            MODEL.lookup_with(&old, &exact).unwrap().results,
            MODEL.lookup(&old, 1).unwrap().results
        );
    }
}

#[test]
fn the_lexicon_settles_what_the_rules_leave_open() {
    // The old spelling has one letter for two.
    let merged = |word: &String| word.replace('o', "u");
    let pairs: Pairs = WORDS[..300].iter().map(|word| (merged(word), word)).collect();
    let right = |trainer: Trainer| {
        let model = trainer.train(&pairs).unwrap().model;
        WORDS[300..].iter().filter(|word| best(&model, &merged(word)) == **word).count()
    };
    assert!(right(Trainer::new()) < 140);
    assert!(right(Trainer::new().words(&*WORDS)) > 190);
}

#[test]
fn a_speller_makes_edits_that_it_has_not_seen_and_prefers_common_words() {
    let typos: Pairs =
        WORDS[..200].iter().map(|word| (word[..2].to_owned() + &word[3..], word)).collect();
    let speller = |counts: [f64; 2]| {
        let listed = WORDS.iter().map(|word| (&**word, 1000.0));
        let listed = listed.chain(["bamidorast", "bamidorask"].into_iter().zip(counts));
        Trainer::new().counted_words(listed).train(&typos).unwrap().model
    };
    let model = speller([1e6, 1.0]);
    for typo in ["bamidoras", "bamidroast", "bamikorast", "bamidorlast"] {
        assert_eq!(best(&model, typo), "bamidorast");
    }
    assert_eq!(best(&speller([1.0, 1e6]), "bamidoras"), "bamidorask");
}

#[test]
fn seen_words_get_their_targets_by_count_whatever_the_rules_say() {
    let mut pairs = pairs(&WORDS[..100]);
    let long = "x".repeat(200);
    for (source, target, count) in
        [("&c", "et cetera", 1), ("ye", "the", 6), ("ye", "you", 2), (&long, "y", 1)]
    {
        pairs.push(source, target, count);
    }
    let model = train(&pairs);
    for (source, target, _) in pairs.iter().filter(|pair| pair.1 != "you") {
        assert_eq!(best(&model, source), target);
    }
    let results = model.lookup("ye", 2).unwrap().results;
    assert_eq!(results[1].output, "you");
    assert!(results[0].cost.abs() < 1e-3 && (results[1].cost - 3f64.ln()).abs() < 0.02);
}

#[test]
fn there_is_always_an_answer() {
    assert_eq!(best(&MODEL, "слово"), "слово");
    assert_eq!(best(&MODEL, "pha語xi"), "fa語shi");
    let stopped = MODEL.lookup_with("phaxi", &Options::new().max_steps(1)).unwrap();
    assert_eq!(stopped.results[0].output, "phaxi");
    // The examples drop every e, but a word cannot vanish.
    assert_ne!(best(&MODEL, "e"), "");
}

#[test]
fn a_letter_that_no_example_has_is_read_as_its_kin() {
    let unseen: Vec<_> = WORDS[300..].iter().filter(|word| word.contains('a')).collect();
    for variant in ["ā", "a\u{364}"] {
        let marked = |word: &str| old_spelling(word).replacen('a', variant, 1);
        let right = unseen.iter().filter(|word| best(&MODEL, &marked(word)) == ***word).count();
        assert!(right > unseen.len() * 9 / 10, "{variant}: {right} of {}", unseen.len());
    }
    // A word that the list has with such a letter keeps it.
    let listed = Trainer::new().words(["bamidé"]).train(&pairs(&WORDS[..300])).unwrap().model;
    assert_eq!(best(&listed, "bamidé"), "bamidé");
}

#[test]
fn a_known_phrase_does_not_keep_other_words_from_following_its_first() {
    let words: Vec<_> = WORDS.iter().filter(|word| word.len() > 4).collect();
    let joined =
        |first: &str, second: &str| (format!("{first}{second}"), format!("{first} {second}"));
    let splits = words[..40].chunks(2).map(|pair| joined(pair[0], pair[1]));
    let pairs: Pairs =
        splits.chain(words[40..80].iter().map(|&word| (word.clone(), word.clone()))).collect();
    let model = Trainer::new().words(&*WORDS).train(&pairs).unwrap().model;
    for second in &words[100..110] {
        let (source, target) = joined(words[0], second);
        assert_eq!(best(&model, &source), target);
    }
}

#[test]
fn the_smallest_data_give_a_model() {
    assert_eq!(best(&train_on(&[("a", "b")]), "a"), "b");
    let long = "ab".repeat(100);
    assert_eq!(best(&train_on(&[(&long, "c")]), "d"), "d");
    assert_eq!(Trainer::new().train(&Pairs::new()).unwrap_err().kind(), ErrorKind::Invalid);
    let trainer = Trainer::new().counted_words([("a", f64::NAN)]);
    assert_eq!(trainer.train(&pairs(&WORDS[..1])).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn capitals_are_carried_over_kept_or_learned_as_the_pairs_suggest() {
    let carried = train_on(&[("Vnto", "Unto"), ("loue", "love"), ("Mcleod", "McLeod")]);
    assert_eq!(
        ["vnto", "LOUE", "Mcleod"].map(|word| best(&carried, word)),
        ["unto", "LOVE", "McLeod"]
    );

    let dropped = train_on(&[("T", "th"), ("t", "t"), ("S", "sh")]);
    assert_eq!(["T", "t"].map(|word| best(&dropped, word)), ["th", "t"]);

    let noun = |word: &String| match word.ends_with('n') {
        true => word[..1].to_uppercase() + &word[1..],
        false => word.clone(),
    };
    let pairs: Pairs = WORDS[..300].iter().map(|word| (word, noun(word))).collect();
    let learned = Trainer::new().words(WORDS.iter().map(noun)).train(&pairs).unwrap().model;
    assert!(WORDS[300..].iter().filter(|word| best(&learned, word) == noun(word)).count() > 195);
}

#[test]
fn the_model_does_not_depend_on_threads_or_on_the_order_of_the_pairs() {
    let reversed: Vec<_> = WORDS[..300].iter().rev().cloned().collect();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let again = pool.install(|| train(&pairs(&reversed)));
    assert!(again.to_bytes().unwrap() == MODEL.to_bytes().unwrap());
}

#[test]
fn dev_pairs_are_tuned_on_but_not_remembered() {
    let mut dev = pairs(&WORDS[300..320]);
    dev.push("bibibi", "dododo", 1);
    let (pairs, mut phases) = (pairs(&WORDS[..60]), Vec::new());
    let trained = Trainer::new()
        .dev(dev)
        .train_with_progress(&pairs, |progress| {
            phases.push(progress.phase);
            ControlFlow::Continue(())
        })
        .unwrap();
    assert_eq!(trained.tuning_pairs, Trainer::new().train(&pairs).unwrap().tuning_pairs + 21);
    assert_ne!(best(&trained.model, "bibibi"), "dododo");
    phases.dedup();
    assert_eq!(phases, [Phase::Aligning, Phase::Tuning, Phase::Building]);
}

#[test]
fn a_progress_report_can_stop_training() {
    let stopped = Trainer::new().train_with_progress(&pairs(&WORDS[..60]), |progress| {
        assert_ne!(progress.phase, Phase::Building);
        if progress.phase == Phase::Tuning {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn an_outlandish_rarer_target_does_not_push_the_commonest_out_of_the_beam() {
    let mut random = fastrand::Rng::with_seed(1);
    let outlandish: String = (0..200).map(|_| random.lowercase()).collect();
    let mut pairs = pairs(&WORDS[..100]);
    pairs.push("ba", "ba", 3);
    pairs.push("ba", outlandish, 2);
    assert_eq!(best(&train(&pairs), "ba"), "ba");
}
