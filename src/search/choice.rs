//! Which method a model's lookups get, and what keeps them from a faster one, in words.

use super::two_ended::lexicon;
use super::{Engine, Options};
use crate::cascade::Stage;
use crate::fst::{ArcIter, Fst, Properties};

pub(crate) struct Choice {
    /// What lookups begin with. One that it does not suit goes on to the general method.
    pub(crate) method: &'static str,
    /// Why it is not the two-ended search, which is the fastest exact one.
    pub(crate) obstacle: Option<String>,
}

impl Engine {
    /// The choice for lookups with these options.
    pub(crate) fn choice(&self, options: &Options) -> Choice {
        let is_approximate =
            options.approximate.is_some_and(f64::is_finite) && self.packed_tail.is_some();
        let has_graph = || self.least_head <= 1 && self.first_stage().is_some();
        let exact = |method| Choice { method, obstacle: None };
        let method = if matches!(self.lookaheads[..], [Some(_)]) {
            return exact("exhaustive");
        } else if is_approximate && self.for_decoder().is_some() {
            "beam decoder (approximate)"
        } else if !has_graph() {
            "general"
        } else if self.two_ended.is_some() {
            return exact("two-ended");
        } else if self.linked.is_some() {
            return exact("two-ended, through the lexicon's ε arcs");
        } else if is_approximate {
            "beam (approximate)"
        } else if self.may_have_context() {
            "general, with context bounds for hard words"
        } else {
            "general"
        };
        Choice { method, obstacle: Some(self.obstacle()) }
    }

    fn obstacle(&self) -> String {
        let stages = self.cascade.stages();
        let blame = |stage: &Stage, fault: &str| format!("stage {:?} {fault}", stage.name);
        if let Some(computed) = stages.iter().find(|stage| stage.stored().is_none()) {
            return blame(computed, "is computed");
        } else if self.least_head > 1 || stages.len() == 1 {
            return blame(
                &stages[self.least_head.saturating_sub(1)],
                "has a cycle of negative cost",
            );
        } else if stages[0].stored().is_some_and(|fst| !fst.flags().is_empty()) {
            return blame(&stages[0], "has flag diacritics");
        }
        let is_cyclic = |fst: &Fst| crate::fst::targets_first(fst, fst.start()).is_none();
        match lexicon(stages) {
            Some(fst) if is_cyclic(fst) => "the lexicon is cyclic".to_owned(),
            Some(_) if stages.len() > 2 => {
                "the lexicon has too many words, the other stages have too many paths for them, \
                 or the model was compiled by an older phifst"
                    .to_owned()
            }
            Some(_) => "the lexicon has no word, too many, or costs too far apart".to_owned(),
            None => blame(&stages[1], stages[1].stored().map_or("is computed", fault_as_lexicon)),
        }
    }
}

fn fault_as_lexicon(fst: &Fst) -> &'static str {
    if !fst.is(Properties::ACCEPTOR) {
        "is no lexicon: it does not write what it reads"
    } else if fst.is(Properties::HAS_FALLBACK) {
        "is no finite lexicon: it has φ arcs"
    } else if fst.is(Properties::HAS_RHO) {
        "is no finite lexicon: it has ρ arcs"
    } else {
        "is not deterministic"
    }
}
