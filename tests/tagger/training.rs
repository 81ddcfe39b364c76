//! What training must achieve, on a made-up language that needs long contexts.

use std::ops::ControlFlow;

use phifst::ErrorKind;
use phifst::lattice::Algorithm;
use phifst::tagger::{Corpus, Decoding, Features, Tagger, Trainer};

/// The last word's tag depends on the tag four before it, which is beyond the features' window.
fn agreeing(seed: u64, count: usize) -> Corpus {
    let (mut random, mut corpus) = (fastrand::Rng::with_seed(seed), Corpus::new());
    for _ in 0..count {
        let (first, last) =
            [(("one", "SG"), ("go", "VSG")), (("two", "PL"), ("go", "VPL"))][random.usize(..2)];
        corpus.push([first, ("a", "A"), ("b", "B"), ("c", "C"), last]).unwrap();
    }
    corpus
}

/// Tags that have nothing to do with their words.
fn noise(seed: u64, count: usize) -> Corpus {
    let (mut random, mut corpus) = (fastrand::Rng::with_seed(seed), Corpus::new());
    for _ in 0..count {
        let tokens =
            (0..6).map(|_| (format!("w{}", random.u8(..30)), format!("T{}", random.u8(..4))));
        corpus.push(tokens).unwrap();
    }
    corpus
}

fn accuracy(tagger: &Tagger, corpus: &Corpus) -> f64 {
    tagger.evaluate(corpus, Decoding::MinimumRisk).unwrap().sentences.accuracy().unwrap()
}

#[test]
fn a_long_context_is_learned_if_the_budget_has_room() {
    let (corpus, unseen) = (agreeing(1, 200), agreeing(2, 100));
    let trainer = Trainer::new().features(Features::Basic);
    let roomy = trainer.clone().budget(30).train(&corpus).unwrap();
    assert_eq!(accuracy(&roomy, &unseen), 1.0);
    assert!(roomy.contexts().any(|context| context == ["SG", "A", "B", "C", "VSG"]));
    assert!(accuracy(&trainer.budget(7).train(&corpus).unwrap(), &unseen) < 0.7);
}

#[test]
fn the_contexts_fill_the_budget_and_are_closed_under_prefixes() {
    for budget in [1, 3, 4, 5, 12, 40] {
        let tagger = Trainer::new().budget(budget).epochs(6).train(&noise(1, 60)).unwrap();
        let contexts: Vec<_> = tagger.contexts().collect();
        assert!((budget * 3 / 4..=budget).contains(&contexts.len()), "{contexts:?} for {budget}");
        for context in contexts.iter().filter(|context| context.len() > 1) {
            assert!(contexts.contains(&context[..context.len() - 1].to_vec()), "{context:?}");
        }
    }
}

#[test]
fn the_seed_decides_the_file() {
    let bytes = |seed| {
        Trainer::new().seed(seed).budget(12).epochs(4).train(&noise(1, 40)).unwrap().to_bytes()
    };
    assert!(bytes(7) == bytes(7));
    assert!(bytes(7) != bytes(8));
}

#[test]
fn training_stops_early_and_keeps_the_best_epoch() {
    let (dev, mut scores) = (noise(2, 40), Vec::new());
    let trainer = Trainer::new().epochs(500).dev(dev.clone());
    let tagger = trainer.train_with_progress(&noise(1, 40), |epoch| {
        scores.push(epoch.dev.unwrap().right);
        ControlFlow::Continue(())
    });
    let kept = tagger.unwrap().evaluate(&dev, Decoding::MinimumRisk).unwrap().tokens.right;
    assert!(scores.len() < 100, "{scores:?}");
    assert_eq!(Some(&kept), scores.iter().max());
    assert!(scores[scores.len() - 1] < kept, "{scores:?}");
}

#[test]
fn a_dev_corpus_that_tells_nothing_stops_training_and_leaves_the_last_epoch() {
    let (corpus, mut dev, mut epochs) = (noise(1, 20), Corpus::new(), 0);
    dev.push([("w1", "unknown")]).unwrap();
    let count = |_| {
        epochs += 1;
        ControlFlow::Continue(())
    };
    let stopped = Trainer::new().dev(dev).train_with_progress(&corpus, count).unwrap();
    assert_eq!(epochs, 14);
    assert!(stopped.to_bytes() == Trainer::new().epochs(14).train(&corpus).unwrap().to_bytes());
}

#[test]
fn a_progress_report_can_stop_training() {
    let stopped = Trainer::new().train_with_progress(&noise(1, 20), |_| ControlFlow::Break(()));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
}

/// Each string of tags with its probability, found by following the lattice's arcs.
fn distribution<'a>(tagger: &'a Tagger, words: &[String]) -> Vec<(Vec<&'a str>, f64)> {
    let lattice = tagger.lattice(words).unwrap();
    let mut paths =
        vec![(lattice.start(), Vec::new(), 1.0 / lattice.pathsum(Algorithm::Expand).unwrap().0)];
    for _ in words {
        for (state, tags, weight) in std::mem::take(&mut paths) {
            for tag in tagger.tags() {
                let chain =
                    std::iter::successors(Some(state), |&state| Some(lattice.fallback(state)?.0));
                let mut arcs = chain.flat_map(|state| lattice.arcs(state));
                let arc = arcs.find(|arc| tagger.tag_of(arc.label) == Some(tag)).unwrap();
                let weight = weight * lattice.weights()[arc.id.index()].0;
                paths.push((arc.target, [&tags[..], &[tag]].concat(), weight));
            }
        }
    }
    paths.into_iter().map(|(_, tags, probability)| (tags, probability)).collect()
}

#[test]
fn both_decodings_and_the_marginals_follow_from_the_distribution() {
    let (mut random, mut disagreements) = (fastrand::Rng::with_seed(3), 0);
    // With a budget of 2, two of the tags are left to the ρ arc.
    for budget in [2, 40] {
        let tagger = Trainer::new().budget(budget).epochs(6).train(&noise(1, 60)).unwrap();
        for _ in 0..40 {
            let words: Vec<_> = (0..4).map(|_| format!("w{}", random.u8(..40))).collect();
            let strings = distribution(&tagger, &words);
            let marginal = |token: usize, tag| -> f64 {
                strings.iter().filter(|(tags, _)| tags[token] == tag).map(|(_, share)| share).sum()
            };
            let safest = tagger.decoder(Decoding::MinimumRisk).tag(&words).unwrap();
            for (token, chosen) in safest.tags().enumerate() {
                for (tag, probability) in safest.marginals(token) {
                    assert!((probability - marginal(token, tag)).abs() < 1e-9);
                    assert!(probability < marginal(token, chosen) + 1e-9);
                }
            }
            let likeliest = tagger.decoder(Decoding::Viterbi).tag(&words).unwrap();
            let (_, best) =
                strings.iter().find(|(tags, _)| likeliest.tags().eq(tags.clone())).unwrap();
            assert!(strings.iter().all(|(_, other)| *other < best + 1e-9));
            disagreements += usize::from(safest.tags().ne(likeliest.tags()));
        }
    }
    assert!(disagreements > 0, "the cases cannot tell the decodings apart");
}

#[test]
fn the_smallest_corpus_trains_and_senseless_settings_are_refused() {
    let mut corpus = Corpus::new();
    assert_eq!(Trainer::new().train(&corpus).unwrap_err().kind(), ErrorKind::Invalid);
    assert!(corpus.push([("word", "two tags")]).is_err());
    corpus.push([("", "X")]).unwrap();
    let tagger = Trainer::new().train(&corpus).unwrap();
    let mut decoder = tagger.decoder(Decoding::Viterbi);
    assert!(decoder.tag(&["İİ", "", &"long".repeat(1000)]).unwrap().tags().eq(["X"; 3]));
    assert_eq!(decoder.tag(&[""; 0]).unwrap().tags().len(), 0);
    for trainer in [Trainer::new().budget(0), Trainer::new().epochs(0)] {
        assert_eq!(trainer.train(&corpus).unwrap_err().kind(), ErrorKind::Usage);
    }
}
