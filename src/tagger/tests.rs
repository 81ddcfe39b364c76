//! Inference, against the definition of the model applied to every string of tags.

use fastrand::Rng;

use super::contexts::{Contexts, TagId};
use super::trellis::{Potentials, Trellis};
use crate::ErrorKind;

/// A model and the scores of one sentence.
#[derive(Clone, Debug)]
struct Case {
    contexts: Contexts,
    /// By context.
    weights: Vec<f64>,
    scores: Vec<f64>,
}

impl Case {
    /// Some tags may be left to the ρ arc, and the contexts are not closed under suffixes.
    fn random(random: &mut Rng, length: usize, spread: f64) -> Self {
        let tag_count = random.u16(1..=4);
        let own_tags = random.u16(1..=tag_count);
        let mut strings: Vec<_> = (0..own_tags).map(|tag| vec![TagId(tag)]).collect();
        for _ in 0..random.usize(..16) {
            let prefix = &strings[random.usize(..strings.len())];
            strings.push([prefix, &[TagId(random.u16(..own_tags))][..]].concat());
        }
        let contexts = Contexts::new(tag_count.into(), strings);
        let mut draw = |count| (0..count).map(|_| (random.f64() - 0.5) * spread).collect();
        Self {
            weights: draw(contexts.len()),
            scores: draw(length * contexts.column_count()),
            contexts,
        }
    }

    fn length(&self) -> usize {
        self.scores.len() / self.contexts.column_count()
    }

    fn strings(&self) -> Vec<Vec<TagId>> {
        (0..self.length()).fold(vec![Vec::new()], |shorter, _| {
            let extended = |string: Vec<_>| {
                self.contexts.tags().map(move |tag| [&string[..], &[tag]].concat())
            };
            shorter.into_iter().flat_map(extended).collect()
        })
    }

    fn score(&self, tags: &[TagId]) -> f64 {
        let mut score = 0.0;
        for (token, &tag) in tags.iter().enumerate() {
            score += self.scores[token * self.contexts.column_count() + self.contexts.column(tag)];
            let matches = self
                .contexts
                .ids()
                .filter(|&id| tags[..=token].ends_with(&self.contexts.string(id)));
            score += matches.map(|context| self.weights[context.index()]).sum::<f64>();
        }
        score
    }

    fn log_partition(&self) -> f64 {
        let scores: Vec<_> = self.strings().iter().map(|tags| self.score(tags)).collect();
        let best = scores.iter().copied().fold(f64::MIN, f64::max);
        best + scores.iter().map(|score| (score - best).exp()).sum::<f64>().ln()
    }

    fn with_potentials<T>(&self, run: impl FnOnce(Potentials) -> T) -> T {
        run(Potentials {
            factors: &self.contexts.factors(self.weights.clone()),
            scores: &self.scores,
        })
    }
}

fn small_cases(count: u64, spreads: &[f64]) -> impl Iterator<Item = (Rng, Case)> {
    (0..count).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let (length, spread) = (random.usize(..=5), spreads[random.usize(..spreads.len())]);
        let case = Case::random(&mut random, length, spread);
        (random, case)
    })
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, case: &Case) {
    assert!((found - expected).abs() <= tolerance, "{found} for {expected}: {case:?}");
}

#[test]
fn log_partition_and_expectations_agree_with_enumeration() {
    for (_, case) in small_cases(300, &[4.0, 60.0]) {
        let mut trellis = Trellis::new(&case.contexts);
        let found = case.with_potentials(|potentials| trellis.expectations(potentials)).unwrap();
        let log_partition = case.log_partition();
        assert_close(found.log_partition, log_partition, 1e-9, &case);

        let (mut columns, mut counts) =
            (vec![0.0; case.scores.len()], vec![0.0; case.weights.len()]);
        for tags in case.strings() {
            let probability = (case.score(&tags) - log_partition).exp();
            for (token, &tag) in tags.iter().enumerate() {
                columns[token * case.contexts.column_count() + case.contexts.column(tag)] +=
                    probability;
                for context in case.contexts.ids() {
                    if tags[..=token].ends_with(&case.contexts.string(context)) {
                        counts[context.index()] += probability;
                    }
                }
            }
        }
        let found = found.columns.into_iter().chain(found.contexts);
        for (found, expected) in found.zip(columns.into_iter().chain(counts)) {
            assert_close(found, expected, 1e-9, &case);
        }
    }
}

#[test]
fn the_gradient_of_the_loss_agrees_with_finite_differences() {
    const NUDGE: f64 = 1e-5;
    for (mut random, case) in small_cases(40, &[4.0]) {
        let tags = random.choice(case.strings()).unwrap();
        let loss = |case: &Case| case.log_partition() - case.score(&tags);
        let mut trellis = Trellis::new(&case.contexts);
        let gradient =
            case.with_potentials(|potentials| trellis.gradient(potentials, &tags)).unwrap();
        assert_close(gradient.loss, loss(&case), 1e-9, &case);
        for (place, &slope) in gradient.contexts.iter().chain(&gradient.scores).enumerate() {
            let nudged = |by: f64| {
                let mut case = case.clone();
                *case.weights.iter_mut().chain(&mut case.scores).nth(place).unwrap() += by;
                loss(&case)
            };
            assert_close(slope, (nudged(NUDGE) - nudged(-NUDGE)) / (2.0 * NUDGE), 1e-7, &case);
        }
    }
}

#[test]
fn viterbi_finds_a_best_string() {
    for (_, case) in small_cases(300, &[4.0, 60.0]) {
        let mut trellis = Trellis::new(&case.contexts);
        let tags = case.with_potentials(|potentials| trellis.viterbi(potentials)).unwrap();
        let best = case.strings().iter().map(|tags| case.score(tags)).fold(f64::MIN, f64::max);
        assert_eq!(tags.len(), case.length());
        assert_close(case.score(&tags), best, 1e-9, &case);
    }
}

/// The forward algorithm in logarithms, over every pair of a context and a tag.
fn dense_log_partition(case: &Case) -> f64 {
    let add = |left: f64, right: f64| left.max(right) + (-(left - right).abs()).exp().ln_1p();
    let strings: Vec<_> =
        case.contexts.ids().map(|context| case.contexts.string(context)).collect();
    let mut forward = vec![f64::MIN; strings.len()];
    forward[0] = 0.0;
    for scores in case.scores.chunks(case.contexts.column_count()) {
        let mut next = vec![f64::MIN; strings.len()];
        for (string, before) in strings.iter().zip(forward) {
            for tag in case.contexts.tags() {
                let longer = [string, &[tag][..]].concat();
                let matches =
                    || (0..strings.len()).filter(|&other| longer.ends_with(&strings[other]));
                let weight: f64 = matches().map(|other| case.weights[other]).sum();
                let target = matches().next_back().unwrap();
                next[target] =
                    add(next[target], before + weight + scores[case.contexts.column(tag)]);
            }
        }
        forward = next;
    }
    forward.into_iter().fold(f64::MIN, add)
}

#[test]
fn long_sentences_with_extreme_weights_keep_their_precision() {
    for seed in 0..12 {
        let whole = Case::random(&mut Rng::with_seed(seed), 900, 60.0);
        let (mut trellis, width) = (Trellis::new(&whole.contexts), whole.contexts.column_count());
        // Each length is served by a lattice that still holds the weights of a longer sentence.
        for length in [900, 600, 4, 3] {
            let case = Case { scores: whole.scores[..length * width].to_vec(), ..whole.clone() };
            let found =
                case.with_potentials(|potentials| trellis.expectations(potentials)).unwrap();
            assert_close(found.log_partition, dense_log_partition(&case), 1e-7, &case);
            for token in found.columns.chunks(width) {
                assert_close(token.iter().sum(), 1.0, 1e-8, &case);
            }
        }
    }
}

#[test]
fn a_lattice_has_one_arc_for_each_token_and_context() {
    for (_, case) in small_cases(50, &[1.0]) {
        let trellis = Trellis::new(&case.contexts);
        let lattice = case.with_potentials(|potentials| trellis.lattice(potentials)).unwrap();
        assert_eq!(lattice.arc_count(), case.length() * case.contexts.len());
    }
}

#[test]
fn a_sentence_past_the_limit_is_refused() {
    let contexts = Contexts::new(1, (1..1024).map(|length| vec![TagId(0); length]).collect());
    let case = Case { weights: vec![0.0; 1024], scores: vec![0.0; 16_385], contexts };
    let mut trellis = Trellis::new(&case.contexts);
    let error = case.with_potentials(|potentials| trellis.viterbi(potentials)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn windows_of_any_length_give_the_results_of_the_whole_lattice() {
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let (length, window) = (random.usize(1..40), random.usize(1..9));
        let case = Case::random(&mut random, length, [1.0, 10.0][seed as usize % 2]);
        let layer = super::layer::Layer::new(&case.contexts);
        let mut windows = super::windows::Windows::new(&layer, window).unwrap();
        let mut trellis = Trellis::new(&case.contexts);
        let whole = case.with_potentials(|potentials| trellis.expectations(potentials)).unwrap();
        let found = case.with_potentials(|potentials| windows.expectations(potentials)).unwrap();
        assert_close(found.log_partition, whole.log_partition, 1e-9, &case);
        for (found, whole) in found.columns.iter().zip(&whole.columns) {
            assert_close(*found, *whole, 1e-9, &case);
        }
        let tags = case.with_potentials(|potentials| windows.viterbi(potentials)).unwrap();
        assert_eq!(tags, case.with_potentials(|potentials| trellis.viterbi(potentials)).unwrap());
    }
}
