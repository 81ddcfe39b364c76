//! The values of a stage's flag features along one path.

use super::{SliceId, SliceInterner};
use crate::fst::{FeatureId, Flag, FlagValue};

/// Names one assignment of values to features. The default has every feature unset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RegistersId(SliceId);

/// The assignments that a lookup has met, each as a sorted list of the features that are set.
#[derive(Clone, Default)]
pub(super) struct Registers {
    assignments: SliceInterner<(FeatureId, FlagValue)>,
    draft: Vec<(FeatureId, FlagValue)>,
}

impl Registers {
    /// The assignment after `flag`, or `None` if the flag blocks the path.
    pub(super) fn apply(&mut self, id: RegistersId, flag: &Flag) -> Option<RegistersId> {
        if self.assignments.len() == 0 {
            self.assignments.intern(&[]);
        }
        let assignment = self.assignments.get(id.0);
        let place = assignment.binary_search_by_key(&flag.feature, |&(feature, _)| feature);
        let current = place.map_or(0, |index| assignment[index].1);
        let value = flag.apply(current)?;
        if value == current {
            return Some(id);
        }
        let (before, after) = place.map_or_else(|gap| (gap, gap), |index| (index, index + 1));
        self.draft.clear();
        self.draft.extend(&assignment[..before]);
        self.draft.extend((value != 0).then_some((flag.feature, value)));
        self.draft.extend(&assignment[after..]);
        Some(RegistersId(self.assignments.intern(&self.draft)))
    }

    pub(super) fn clear(&mut self) {
        self.assignments.clear();
    }
}
