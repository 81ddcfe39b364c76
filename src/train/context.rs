//! Learning a word model, and tuning how much say it has on sentences that it has not seen.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use rayon::prelude::*;

use super::calibrate::{Answer, calibrated};
use super::cues;
use super::reading::{Choices, RIVALS, Sentence, ranked};
use super::text::Token;
use crate::model::memory::Memory;
use crate::model::word_model::{ContextScales, WordModel};
use crate::prose::decoder::Decoder;
use crate::text::TextHandling;
use crate::{Lookup, Model, Options, Result, Stats, Status};

/// With fewer words than this, trigrams choose no better than bigrams, and take twice the room.
const WORDS_FOR_TRIGRAMS: usize = 500_000;
/// About 40 MB.
const MOST_NGRAMS: usize = 2_000_000;
/// The numbers that are tuned, before any evidence: the scale, by how much the discount of priors
/// exceeds it, and the scales of the three kinds of cues. Most corpora end up close to these.
const PRIORS: Point = [0.4, 0.0, 0.3, 0.3, 0.2];
const PRIOR_SPREAD: f64 = 0.3;
const STEPS: [f64; 3] = [0.32, 0.12, 0.04];
/// No held-out word weighs more than one with this posterior, since some targets are slips.
const LEAST_POSTERIOR: f64 = 1e-4;

type Point = [f64; 5];

/// The word model of the targets of `sentences` and of `texts`, whose words are prepared.
pub(super) fn word_model(
    sentences: &[&[Token]],
    texts: &[Vec<String>],
    handling: TextHandling,
) -> Result<WordModel> {
    let words_of = |sentence: &&[Token]| {
        let words = sentence.iter().flat_map(|token| token.target.split_whitespace());
        words.map(|word| handling.prepare(word).text().to_owned()).collect()
    };
    let own: Vec<Vec<String>> = sentences.iter().map(words_of).collect();
    let all = || own.iter().chain(texts);
    let order = if all().map(Vec::len).sum::<usize>() < WORDS_FOR_TRIGRAMS { 2 } else { 3 };
    let (model, cues) = rayon::join(
        || WordModel::estimate(all(), order, MOST_NGRAMS),
        || (!sentences.is_empty()).then(|| cues::learn(sentences, handling)),
    );
    let mut model = model?;
    model.cues = cues;
    Ok(model)
}

fn at([scale, excess, near, wide, endings]: Point, base: ContextScales) -> ContextScales {
    let [scale, near_cues, wide_cues, ending_cues] =
        [scale, near, wide, endings].map(|scale| scale.max(0.0));
    ContextScales {
        scale,
        prior_discount: scale + excess,
        near_cues,
        wide_cues,
        ending_cues,
        ..base
    }
}

/// What tuning came to.
pub(super) struct Tuned {
    pub(super) scales: ContextScales,
    pub(super) words: usize,
    pub(super) right_in_context: usize,
    pub(super) right_alone: usize,
}

impl Tuned {
    /// `base`, with the scales for when there are no sentences to tune on.
    pub(super) fn untried(base: ContextScales) -> Self {
        Self { scales: at(PRIORS, base), words: 0, right_in_context: 0, right_alone: 0 }
    }
}

/// A held-out word.
struct Case {
    /// Which of its choices is the target, and which is the source, if any.
    right: Option<usize>,
    unchanged: Option<usize>,
    is_remembered: bool,
}

/// The scales under which the targets of `held_out` are likeliest. Neither model has seen it.
pub(super) fn tune(
    model: &Model,
    word_model: &WordModel,
    held_out: &[&[Token]],
    base: ContextScales,
) -> Tuned {
    let tokens = || held_out.iter().copied().flatten();
    let sources = Vec::from_iter(tokens().map(|token| &*token.source).collect::<BTreeSet<_>>());
    let mut found = HashMap::new();
    for (&source, lookup) in
        sources.iter().zip(model.lookup_batch(&sources, &Options::new().k(RIVALS)))
    {
        // A word that is too long to look up has no results.
        let lookup = lookup.unwrap_or_else(|_| no_results());
        let is_remembered = Memory::of(model).is_some_and(|memory| memory.contains(source));
        found.insert(
            source,
            (Choices::new(source, &lookup, model, Some(word_model)), lookup, is_remembered),
        );
    }
    let sentence = |tokens: &&[Token]| {
        let words = tokens.iter().map(|token| &found[&*token.source].0);
        Sentence::new(words.collect(), Some(word_model))
    };
    let sentences: Vec<_> = held_out.par_iter().map(sentence).collect();
    let case = |token: &Token| {
        let (_, lookup, is_remembered) = &found[&*token.source];
        let place = |text: &str| lookup.results.iter().position(|result| result.output == text);
        Case {
            right: place(&token.target),
            unchanged: place(&token.source),
            is_remembered: *is_remembered,
        }
    };
    let cases: Vec<_> = tokens().map(case).collect();

    let likeliest = minimum(|point| loss(&sentences, &cases, point));
    let tried = |share: f64| {
        let scales = at(likeliest.map(|scale| share * scale), base);
        summary(&cases, &posteriors(&sentences, &scales), scales)
    };
    // With little text, the likeliest scales may get fewer words right than none at all.
    let mut shrunk = [1.0, 0.5].into_iter().map(tried);
    shrunk.find(|tuned| tuned.right_in_context >= tuned.right_alone).unwrap_or_else(|| tried(0.0))
}

fn no_results() -> Lookup {
    Lookup { results: Vec::new(), status: Status::Truncated, stats: Stats::default() }
}

fn summary(cases: &[Case], posteriors: &[Vec<f64>], scales: ContextScales) -> Tuned {
    let (mut changes, mut right_in_context) = (Vec::new(), 0);
    for (case, posteriors) in cases.iter().zip(posteriors) {
        let best = ranked(posteriors)[0];
        let (is_right, is_remembered) = (case.right == Some(best), case.is_remembered);
        right_in_context += usize::from(is_right);
        if case.unchanged != Some(best) {
            changes.push(Answer { posterior: posteriors[best], is_remembered, is_right });
        }
    }
    let right_alone = cases.iter().filter(|case| case.right == Some(0)).count();
    Tuned {
        scales: calibrated(scales, &changes),
        words: cases.len(),
        right_in_context,
        right_alone,
    }
}

/// For each word of all sentences.
fn posteriors(sentences: &[Sentence], scales: &ContextScales) -> Vec<Vec<f64>> {
    let decode = |decoder: &mut Decoder, sentence: &Sentence| sentence.posteriors(scales, decoder);
    sentences.par_iter().map_init(Decoder::default, decode).flatten_iter().collect()
}

fn loss(sentences: &[Sentence], cases: &[Case], point: Point) -> f64 {
    let posteriors = posteriors(sentences, &at(point, ContextScales::default()));
    let surprises = cases
        .iter()
        .zip(posteriors)
        .filter_map(|(case, posteriors)| Some(-posteriors[case.right?].max(LEAST_POSTERIOR).ln()));
    let strain =
        point.iter().zip(PRIORS).map(|(value, prior)| ((value - prior) / PRIOR_SPREAD).powi(2));
    surprises.sum::<f64>() + strain.sum::<f64>() / 2.0
}

/// Walks along one axis after the other for as long as that helps, and then with shorter steps.
/// The prior in the loss keeps every walk finite.
fn minimum(loss: impl Fn(Point) -> f64) -> Point {
    let (mut point, mut least) = (PRIORS, loss(PRIORS));
    for step in STEPS {
        for axis in 0..point.len() {
            let origin = point;
            for step in [step, -step] {
                loop {
                    let mut next = point;
                    next[axis] += step;
                    match loss(next) {
                        lower if lower < least => (point, least) = (next, lower),
                        _ => break,
                    }
                }
                if point != origin {
                    break;
                }
            }
        }
    }
    point
}
