//! Equivalent lattices without useless parts, without φ arcs, or without needless cycles.

use super::chain_walk::ChainWalk;
use super::{Lattice, LatticeArc, LatticeBuilder};
use crate::error::Advice;
use crate::fst::phi_ops::{Link, Skeleton, Verdict};
use crate::fst::{Label, StateId};
use crate::semiring::Semiring;
use crate::{Error, Result};

/// The most arcs that expanding φ arcs may give: one to two gigabytes.
const MAX_EXPANDED_ARCS: usize = 50_000_000;

pub(super) fn check_expanded_size(arc_count: usize) -> Result<()> {
    if arc_count > MAX_EXPANDED_ARCS {
        return Err(Error::limit(format!(
            "expanding the lattice's φ arcs gives more than {MAX_EXPANDED_ARCS} arcs"
        )));
    }
    Ok(())
}

impl<W: Clone> Lattice<W> {
    /// The lattice without the parts that lie on no path whose weights are all `passable`.
    pub(super) fn trimmed(&self, passable: impl Fn(&W) -> bool) -> Result<Self> {
        let fallback = |state| self.fallback(state).filter(|(_, weight)| passable(weight));
        let final_weight = |state| self.final_weight(state).filter(|weight| passable(weight));
        let mut skeleton = Skeleton::default();
        for state in self.states() {
            let links = self.arcs_and_blocks(state).map(|(label, arc)| {
                let arc = arc.filter(|arc| passable(&self.weights[arc.id.index()]));
                Link { label, target: arc.map(|arc| arc.target) }
            });
            skeleton.push(links, fallback(state).map(|(to, _)| to), final_weight(state).is_some());
        }
        let trimming = skeleton.trim(self.start);

        let mut builder = LatticeBuilder::new();
        for (state, kept, verdicts) in trimming.kept_states() {
            builder.add_state();
            for ((label, arc), &verdict) in self.arcs_and_blocks(state).zip(verdicts) {
                match (verdict, arc) {
                    (Verdict::Leads(target), Some(arc)) => {
                        builder.add_arc(
                            kept.id,
                            label,
                            self.weights[arc.id.index()].clone(),
                            target,
                        );
                    }
                    (Verdict::Blocks, _) => builder.block(kept.id, label),
                    _ => {}
                }
            }
            if let Some((target, (_, weight))) = kept.fallback.zip(fallback(state)) {
                builder.set_fallback(kept.id, target, weight.clone());
            }
            if let Some(weight) = final_weight(state).filter(|_| kept.is_entered) {
                builder.set_final(kept.id, weight.clone());
            }
            if state == self.start {
                builder.set_start(kept.id);
            }
        }
        builder.build()
    }

    fn arcs_and_blocks(&self, state: StateId) -> impl Iterator<Item = (Label, Option<LatticeArc>)> {
        self.shape.runs(state).flat_map(move |(label, steps)| {
            let block = steps.is_empty().then_some((label, None));
            let arcs = self.shape.steps[steps].iter().map(move |step| {
                (label, Some(LatticeArc { id: step.arc, label, target: step.target }))
            });
            arcs.chain(block)
        })
    }
}

/// An arc that a state has or inherits.
pub(super) struct Reading<'a, W> {
    pub(super) label: Label,
    /// Its place in the shape.
    pub(super) step: usize,
    /// The product of the φ arcs on the way to it.
    pub(super) detour: &'a W,
}

impl<V> Lattice<V> {
    /// Visits every arc that a path can take in `state`. `weigh` gives the weights of φ arcs.
    pub(super) fn for_each_reading<W: Semiring>(
        &self,
        state: StateId,
        walk: &mut ChainWalk,
        weigh: impl Fn(&V) -> W,
        mut visit: impl FnMut(Reading<'_, W>),
    ) {
        let mut detour = W::one();
        for step in self.shape.epsilon_steps(state) {
            visit(Reading { label: Label::EPSILON, step, detour: &detour });
        }
        walk.begin(self.shape.forest(), state);
        for holder in self.shape.chain(state) {
            for group in walk.unhidden(&self.shape, holder) {
                let label = self.shape.groups[group].label;
                for step in self.shape.group_steps(group) {
                    visit(Reading { label, step, detour: &detour });
                }
            }
            if let Some((_, weight)) = self.fallback(holder) {
                detour = detour.times(&weigh(weight));
            }
        }
    }
}

/// Where a weight of an expanded lattice comes from: a step taken in a state, or an end in it.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) state: StateId,
    pub(super) step: Option<usize>,
}

impl<W: Semiring> Lattice<W> {
    /// The lattice without φ arcs and without any state that lies on no path. If that has a cycle,
    /// the paths are truly infinite in number. Each weight passes through `tag` with its origin.
    pub(super) fn expanded<T: Clone>(&self, tag: impl Fn(W, Origin) -> T) -> Result<Lattice<T>> {
        let nodes = &self.shape.forest().nodes;
        check_expanded_size(nodes.iter().map(|node| node.width as usize).sum())?;
        let (mut builder, mut walk, mut size) = (LatticeBuilder::new(), ChainWalk::default(), 0);
        for state in self.states() {
            builder.add_state();
            self.for_each_reading(state, &mut walk, W::clone, |reading| {
                let step = self.shape.steps[reading.step];
                let weight = reading.detour.times(&self.weights[step.arc.index()]);
                if weight != W::zero() {
                    let origin = Origin { state, step: Some(reading.step) };
                    builder.add_arc(state, reading.label, tag(weight, origin), step.target);
                    size += 1;
                }
            });
            check_expanded_size(size)?;
            if let Some(weight) = self.final_weight(state).filter(|&weight| *weight != W::zero()) {
                builder.set_final(state, tag(weight.clone(), Origin { state, step: None }));
            }
        }
        builder.set_start(self.start);
        builder.build()?.trimmed(|_| true)
    }

    /// The lattice without useless parts and arcs of weight zero.
    pub(super) fn without_zeros(&self) -> Result<Self> {
        self.trimmed(|weight| *weight != W::zero())
    }

    /// An equivalent lattice without cycles, if this one's are useless or exist only through φ
    /// arcs (Svete et al., appendix F).
    pub(super) fn untangled(&self) -> Result<Option<Self>> {
        let mut lattice = self.without_zeros()?;
        if !lattice.shape.order().is_acyclic() && lattice.shape.has_fallbacks() {
            lattice = lattice.expanded(|weight, _| weight).map_err(|_| cyclic())?;
        }
        Ok(lattice.shape.order().is_acyclic().then_some(lattice))
    }
}

/// The error of a pathsum algorithm that needs an acyclic lattice.
pub(super) fn cyclic() -> Error {
    Error::usage("the lattice is cyclic").advising(
        Advice::from("sum it with ")
            .setting("algorithm", "shortest-distance")
            .text(", or with ")
            .setting("algorithm", "closure")
            .text(" if it is small"),
    )
}
