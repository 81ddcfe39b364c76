//! A model's answer to each of some pairs, word by word or by their sentences.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::Pairs;
use super::distance::edit_distance;
use super::reading::{Choices, RIVALS, Sentence, ranked};
use super::text::sentence_ranges;
use crate::model::memory::Memory;
use crate::model::word_model::WordModel;
use crate::prose::decoder::Decoder;
use crate::{Lookup, Model, Options, Result, Status};

/// One pair with the model's answer.
pub(super) struct Case<'a> {
    pub(super) source: &'a str,
    pub(super) target: &'a str,
    pub(super) count: u64,
    pub(super) answer: &'a str,
    /// The edit distance of the answer from the target.
    pub(super) errors: u64,
    pub(super) confidence: f64,
    /// The best result without context.
    pub(super) answer_alone: &'a str,
    /// Whether the target is among the best k.
    pub(super) is_among_best: bool,
    pub(super) is_seen: bool,
    pub(super) is_truncated: bool,
}

struct Entry {
    lookup: Lookup,
    choices: Choices,
    is_seen: bool,
}

/// The results for each distinct source.
pub(super) struct Found<'a> {
    model: &'a Model,
    word_model: Option<&'a WordModel>,
    entries: BTreeMap<&'a str, Entry>,
}

impl<'a> Found<'a> {
    pub(super) fn new(
        model: &'a Model,
        word_model: Option<&'a WordModel>,
        pairs: &'a Pairs,
        options: &Options,
    ) -> Result<Self> {
        let sources =
            Vec::from_iter(pairs.iter().map(|(source, ..)| source).collect::<BTreeSet<_>>());
        let k = options.k.max(word_model.map(|_| RIVALS));
        let lookups = model.lookup_batch(&sources, &Options { k, ..options.clone() });
        let memory = Memory::of(model);
        let mut entries = BTreeMap::new();
        for (source, lookup) in sources.into_iter().zip(lookups) {
            let lookup = lookup?;
            let choices = Choices::new(source, &lookup, model, word_model);
            let is_seen =
                memory.as_ref().is_some_and(|memory| memory.contains(model.prepare(source).text()));
            entries.insert(source, Entry { lookup, choices, is_seen });
        }
        Ok(Self { model, word_model, entries })
    }

    /// A case for each of the same `pairs`, and whether they were read in context.
    pub(super) fn cases(&'a self, pairs: &'a Pairs, k: usize) -> (Vec<Case<'a>>, bool) {
        let choices: Vec<_> =
            pairs.iter().map(|(source, ..)| &self.entries[source].choices).collect();
        let sentences = |word_model| -> Vec<_> {
            let ranges = sentence_ranges(pairs).into_par_iter();
            ranges.map(|range| Sentence::new(choices[range].to_vec(), word_model)).collect()
        };
        let in_context = Some(sentences(self.word_model))
            .filter(|read| pairs.iter().all(|(.., count)| count == 1) && Sentence::are_text(read));
        let is_in_context = in_context.is_some();
        let (sentences, mut decoder) =
            (in_context.unwrap_or_else(|| sentences(None)), Decoder::default());
        let scales = &self.model.settings().scales;
        let posteriors =
            sentences.iter().flat_map(|sentence| sentence.posteriors(scales, &mut decoder));
        let cases =
            pairs.iter().zip(posteriors).map(|(pair, posteriors)| self.case(pair, &posteriors, k));
        (cases.collect(), is_in_context)
    }

    fn case(
        &'a self,
        (source, target, count): (&'a str, &'a str, u32),
        posteriors: &[f64],
        k: usize,
    ) -> Case<'a> {
        let Entry { lookup, is_seen, .. } = &self.entries[source];
        let output =
            |index: usize| lookup.results.get(index).map_or(source, |result| &result.output);
        let order = ranked(posteriors);
        Case {
            source,
            target,
            count: count.into(),
            answer: output(order[0]),
            errors: edit_distance(output(order[0]), target),
            confidence: self.model.settings().scales.confidence(posteriors[order[0]], *is_seen),
            answer_alone: output(0),
            is_among_best: order.iter().take(k.max(1)).any(|&index| output(index) == target),
            is_seen: *is_seen,
            is_truncated: lookup.status == Status::Truncated,
        }
    }
}
