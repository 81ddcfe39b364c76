//! A trained model's cues, applied to the words of one sentence.

use super::candidates::Candidate;
use super::passage::Occurrence;
use super::pipeline::Pipeline;
use crate::Model;
use crate::model::word_model::cues::{Cues, Surroundings};

pub(super) struct CuedSentence<'a> {
    model: &'a Model,
    cues: &'a Cues,
    surroundings: Surroundings,
}

impl<'a> CuedSentence<'a> {
    /// `None` if the model has no cues, or context is not used.
    pub(super) fn new(
        pipeline: &'a Pipeline,
        places: &[Occurrence],
        is_open: &[bool],
    ) -> Option<Self> {
        let (model, cues) = (pipeline.model(), pipeline.finder().word_model?.cues.as_ref()?);
        let forms = places.iter().zip(is_open).map(|(place, &is_open)| {
            let query = place.word.map_or("", |word| &pipeline.word(word).query);
            let open = place.word.filter(|_| is_open);
            let best = open.and_then(|word| pipeline.candidates(word).list.first());
            [query, best.map_or(query, |best| &best.result)].map(|form| model.prepare(form))
        });
        let forms: Vec<_> = forms.collect();
        let surroundings =
            Surroundings::new(forms.iter().map(|[source, best]| (source.text(), best.text())));
        Some(Self { model, cues, surroundings })
    }

    /// What the `rivals` of the word at `index` cost once its surroundings have had their say.
    pub(super) fn costs(&self, index: usize, query: &str, rivals: &[Candidate]) -> Vec<f64> {
        let outputs: Vec<_> =
            rivals.iter().map(|rival| self.model.prepare(&rival.result)).collect();
        let mut costs: Vec<_> = rivals.iter().map(|rival| rival.cost).collect();
        let (source, outputs) =
            (self.model.prepare(query), outputs.iter().map(|output| output.text()));
        let scales = &self.model.settings().scales;
        self.cues.reweigh(&self.surroundings, (index, source.text()), outputs, &mut costs, scales);
        costs
    }
}
