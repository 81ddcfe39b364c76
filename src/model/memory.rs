//! Finding out which words a trained model has seen.

use hashbrown::HashSet;

use crate::Model;
use crate::fst::{ArcIter, Fst, Label, StateId};

/// The name of a trained model's first stage. In format version 1 nothing else marks such a model.
pub(crate) const TRAINED_STAGE: &str = "memory-and-channel";

/// Of the two branches at the start of that stage, the one with the higher state holds the training
/// pairs.
pub(crate) fn memory_branch(stage: &Fst) -> Option<StateId> {
    stage.arcs(stage.start()).map(|arc| arc.target).max()
}

/// The memory within a trained model.
pub(crate) struct Memory<'a> {
    stage: &'a Fst,
    start: StateId,
}

impl<'a> Memory<'a> {
    /// `None` for a model that was not trained.
    pub(crate) fn of(model: &'a Model) -> Option<Self> {
        let stage = model.cascade().stages().first()?.stored()?;
        Some(Self { stage, start: model.roles().trained_memory? })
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
