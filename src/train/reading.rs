//! Reading sentences whose words are given one by one, to tune on them or to score them.

use crate::model::word_model::cues::{REACHES, Surroundings, add_cue_costs};
use crate::model::word_model::{ContextScales, WordId, WordModel};
use crate::prose::decoder::{Decoder, WordLattice};
use crate::{Lookup, Model};

/// Context chooses among so many results for each word, as it does in running text.
pub(super) const RIVALS: usize = 8;

/// The results for one source, as the word model sees them.
pub(super) struct Choices {
    source: String,
    outputs: Vec<String>,
    words: Vec<Vec<WordId>>,
    costs: Vec<f64>,
}

impl Choices {
    /// There is one for each result of `lookup`. Without any, the source stands in.
    pub(super) fn new(
        source: &str,
        lookup: &Lookup,
        model: &Model,
        word_model: Option<&WordModel>,
    ) -> Self {
        let prepare = |text: &str| model.prepare(text).text().to_owned();
        let results = lookup.results.iter().map(|result| (prepare(&result.output), result.cost));
        let stand_in = lookup.results.is_empty().then(|| (prepare(source), 0.0));
        let (outputs, costs): (Vec<_>, _) = results.chain(stand_in).unzip();
        let words =
            |output: &String| word_model.iter().flat_map(|model| model.words(output)).collect();
        Self { source: prepare(source), words: outputs.iter().map(words).collect(), outputs, costs }
    }
}

/// A sentence with all that does not depend on the scales.
pub(super) struct Sentence<'a> {
    words: Vec<&'a Choices>,
    word_model: Option<&'a WordModel>,
    /// For each word and each of its choices. Empty for a word that has no cues.
    cue_costs: Vec<Vec<[f64; REACHES]>>,
}

impl<'a> Sentence<'a> {
    pub(super) fn new(words: Vec<&'a Choices>, word_model: Option<&'a WordModel>) -> Self {
        let mut cue_costs = vec![Vec::new(); words.len()];
        if let Some(cues) = word_model.and_then(|model| model.cues.as_ref()) {
            let surroundings =
                Surroundings::new(words.iter().map(|word| (&*word.source, &*word.outputs[0])));
            for (position, word) in
                words.iter().enumerate().filter(|(_, word)| word.costs.len() > 1)
            {
                let outputs = word.outputs.iter().map(String::as_str);
                cue_costs[position] = cues.costs(&surroundings, (position, &word.source), outputs);
            }
        }
        Self { words, word_model, cue_costs }
    }

    /// For each word, the posterior of each of its choices.
    pub(super) fn posteriors(
        &self,
        scales: &ContextScales,
        decoder: &mut Decoder,
    ) -> Vec<Vec<f64>> {
        let (mut lattice, mut costs, mut ids) = (WordLattice::default(), Vec::new(), Vec::new());
        for (position, (word, cue_costs)) in self.words.iter().zip(&self.cue_costs).enumerate() {
            costs.clone_from(&word.costs);
            if !cue_costs.is_empty() {
                add_cue_costs(&mut costs, cue_costs, scales);
            }
            for (words, &cost) in word.words.iter().zip(&costs) {
                let cost = cost * scales.cascade_scale;
                ids.push(lattice.add(position..position + 1, words.iter().copied(), cost));
            }
        }
        let decoded = decoder.decode(&lattice, self.word_model, scales);
        let mut posteriors = ids.into_iter().map(|id| decoded.map_or(0.0, |all| all.posterior(id)));
        self.words.iter().map(|word| posteriors.by_ref().take(word.costs.len()).collect()).collect()
    }

    /// Whether the word model finds the best results likelier in their order than one by one, which
    /// it does not for a list.
    pub(super) fn are_text(sentences: &[Self]) -> bool {
        let mut gain = 0.0;
        for sentence in sentences {
            let Some(model) = sentence.word_model else { continue };
            let mut history = model.start();
            for &word in sentence.words.iter().flat_map(|word| &word.words[0]) {
                let cost;
                (history, cost) = model.step(history, word);
                gain += model.unigram_cost(word) - cost;
            }
        }
        gain > 0.0
    }
}

/// The choices of a word in the order of their posteriors. Of equal ones the earlier comes first.
pub(super) fn ranked(posteriors: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..posteriors.len()).collect();
    order.sort_by(|&left, &right| posteriors[right].total_cmp(&posteriors[left]));
    order
}
