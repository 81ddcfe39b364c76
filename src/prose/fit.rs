//! Sparing the search for the neighbours of listed words that fit their sentence, as most do.

use super::passage::Occurrence;
use super::pipeline::Pipeline;
use crate::model::word_model::{ContextScales, History, WordId};

/// Closes each right word of `places` that the word model is not surprised by. The surprise is what
/// the word and the one after it cost where they stand, less what they cost by themselves.
pub(super) fn close_fitting_words(
    pipeline: &Pipeline,
    scales: &ContextScales,
    places: &[Occurrence],
    history: Option<History>,
    is_open: &mut [bool],
) {
    let is_speller =
        pipeline.model().has_lexicon() && !pipeline.model().roles().changes_listed_words;
    let Some(word_model) = pipeline.finder().word_model.filter(|_| is_speller) else { return };
    let mut history = history.unwrap_or(word_model.start());
    let mut surprise_of = |place: &Occurrence| {
        let words = place.word.map_or(&[WordId::UNKNOWN][..], |word| pipeline.context_words(word));
        words.iter().fold(0.0, |surprise, &word| {
            let cost;
            (history, cost) = word_model.step(history, word);
            surprise + cost - word_model.unigram_cost(word)
        })
    };
    let surprises: Vec<f64> = places.iter().map(&mut surprise_of).collect();
    for (index, place) in places.iter().enumerate() {
        let Some(word) = place.word.map(|word| pipeline.word(word)) else { continue };
        let surprise = surprises[index] + surprises.get(index + 1).unwrap_or(&0.0);
        let fits = surprise < scales.neighbour_surprise;
        is_open[index] &= !(fits && word.is_listed_as_written() && !word.is_remembered);
    }
}
