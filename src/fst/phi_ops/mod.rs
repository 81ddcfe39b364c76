//! Intersection, removal and trimming for whole machines with φ arcs, after Allauzen and Riley,
//! "Algorithms for Weighted Finite Automata with Failure Transitions".

mod intersection;
mod skeleton;

pub(crate) use skeleton::{Link, Skeleton, Verdict};

use super::project::ArcBudget;
use super::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, StateId};
use crate::Result;

impl Fst {
    /// The same weighted relation without φ arcs: each state gets the arcs that it inherited.
    ///
    /// # Errors
    ///
    /// If spelling out what its arcs stand for passes the limit on arcs.
    pub fn without_fallbacks(&self) -> Result<Self> {
        let mut budget = ArcBudget::of(self);
        self.with_arcs(FstBuilder::like(self), |builder, state| {
            for arc in self.own_arcs(state, Label::EPSILON) {
                builder.add_arc(state, arc.unpack());
            }
            for label in self.labels_down_the_chain(state) {
                let (detour, arcs) = self.resolve(state, label);
                budget.spend(arcs.len())?;
                for arc in arcs.iter().filter(|arc| arc.input == label).map(|arc| arc.unpack()) {
                    builder.add_arc(state, Arc { cost: detour + arc.cost, ..arc });
                }
            }
            Ok(())
        })
    }

    /// The same weighted relation without the states and arcs that no path uses. An arc that leads
    /// nowhere but keeps its symbol from a φ or ρ arc stays, with an infinite cost.
    ///
    /// # Errors
    ///
    /// Only for a machine from a forged file, which [`FstBuilder::build`] would have refused.
    pub fn trimmed(&self) -> Result<Self> {
        let fallback = |state| self.fallback(state).filter(|(_, cost)| cost.is_finite());
        let mut skeleton = Skeleton::default();
        for state in self.states() {
            let links = self.arcs(state).map(|arc| Link {
                label: arc.input,
                target: arc.cost.is_finite().then_some(arc.target),
            });
            let is_final = self.final_cost(state).is_finite();
            skeleton.push(links, fallback(state).map(|(target, _)| target), is_final);
        }
        let trimming = skeleton.trim(self.start());

        let mut builder = FstBuilder::like(self);
        for (state, kept, verdicts) in trimming.kept_states() {
            builder.add_state();
            for (arc, verdict) in self.arcs(state).zip(verdicts) {
                match verdict {
                    Verdict::Leads(target) => {
                        builder.add_arc(kept.id, Arc { target: *target, ..arc })
                    }
                    Verdict::Blocks => builder.add_arc(kept.id, blocker(arc.input, kept.id)),
                    Verdict::Dropped => {}
                }
            }
            if let Some((target, (_, cost))) = kept.fallback.zip(fallback(state)) {
                builder.set_fallback(kept.id, target, cost)?;
            }
            let final_cost = if kept.is_entered { self.final_cost(state) } else { Cost::INFINITY };
            builder.set_final(kept.id, final_cost);
            if state == self.start() {
                builder.set_start(kept.id);
            }
        }
        builder.build()
    }

    /// The inputs other than ε of the arcs of `state` and of its fallbacks, sorted.
    fn labels_down_the_chain(&self, state: StateId) -> Vec<Label> {
        let mut labels = self.inputs_down_the_chain(state);
        labels.retain(|&label| label != Label::EPSILON);
        labels
    }
}

/// An arc that cannot be taken, and only keeps `input` from the φ and ρ arcs of `state`.
fn blocker(input: Label, state: StateId) -> Arc {
    Arc::new(input, input, Cost::INFINITY, state)
}
