//! Finding out which words a trained model has seen.

use hashbrown::HashSet;

use crate::Model;
use crate::fst::{ArcIter, Fst, Label, StateId};

/// The name of a trained model's first stage. Of the two branches at its start, the one with the
/// higher state holds the training pairs. Stored models depend on both facts.
pub(crate) const TRAINED_STAGE: &str = "memory-and-channel";

/// The memory within a trained model.
pub(crate) struct Memory<'a> {
    stage: &'a Fst,
    start: StateId,
}

impl<'a> Memory<'a> {
    /// `None` for a model that was not trained.
    pub(crate) fn of(model: &'a Model) -> Option<Self> {
        let first = model.cascade().stages().first()?;
        let stage = first.stored().filter(|_| first.name == TRAINED_STAGE)?;
        Some(Self { stage, start: stage.arcs(stage.start()).map(|arc| arc.target).max()? })
    }

    /// Whether `word`, as the model prepares it, is a source of the training pairs.
    pub(crate) fn contains(&self, word: &str) -> bool {
        let labels: Vec<_> =
            word.chars().map(|letter| self.stage.symbols().char_label(letter)).collect();
        let mut agenda = vec![(self.start, 0)];
        let mut visited = HashSet::new();
        while let Some((state, read)) = agenda.pop() {
            if read == labels.len() && self.stage.final_cost(state).is_finite() {
                return true;
            }
            let next = labels.get(read).map(|&label| (label, read + 1));
            for (input, read) in next.into_iter().chain([(Label::EPSILON, read)]) {
                let places = self.stage.own_arcs(state, input).iter().map(|arc| (arc.target, read));
                agenda.extend(places.filter(|&place| visited.insert(place)));
            }
        }
        false
    }
}
