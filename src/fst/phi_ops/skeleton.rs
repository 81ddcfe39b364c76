//! Which states and arcs of a graph with φ arcs are needed (Allauzen and Riley, §3.3).

use std::ops::Range;

use crate::fst::{Label, StateId};

/// An arc without its weight. One without a target only keeps its label from the φ and ρ arcs.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) label: Label,
    pub(crate) target: Option<StateId>,
}

/// What trimming needs to know of a machine or a lattice.
#[derive(Default)]
pub(crate) struct Skeleton {
    states: Vec<SkeletonState>,
    links: Vec<Link>,
}

struct SkeletonState {
    links: Range<usize>,
    fallback: Option<StateId>,
    is_final: bool,
}

/// What becomes of a link.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Dropped,
    /// It stays, and this is its target's new number.
    Leads(StateId),
    /// It leads nowhere, but without it a φ or ρ arc would take its label.
    Blocks,
}

/// A state that stays.
#[derive(Clone, Copy)]
pub(crate) struct KeptState {
    /// The new number. States keep their order.
    pub(crate) id: StateId,
    /// Whether paths reach it other than by φ arcs, so that they may end in it.
    pub(crate) is_entered: bool,
    /// The new number of its fallback, if that stays.
    pub(crate) fallback: Option<StateId>,
}

pub(crate) struct Trimming<'a> {
    skeleton: &'a Skeleton,
    access: Vec<Access>,
    ids: Vec<Option<StateId>>,
    verdicts: Vec<Verdict>,
}

impl Trimming<'_> {
    /// The states that stay, in order, each with the verdicts of its links. The start always stays.
    pub(crate) fn kept_states(&self) -> impl Iterator<Item = (StateId, KeptState, &[Verdict])> {
        self.skeleton.states.iter().enumerate().filter_map(|(state, record)| {
            let kept = KeptState {
                id: self.ids[state]?,
                is_entered: self.access[state] == Access::Entered,
                fallback: record.fallback.and_then(|fallback| self.ids[fallback.index()]),
            };
            Some((StateId::from_index(state), kept, &self.verdicts[record.links.clone()]))
        })
    }
}

/// How far paths from the start get into a state.
#[derive(Clone, PartialEq)]
enum Access {
    None,
    /// Only by φ arcs, and never to read one of these labels, which are sorted.
    Except(Vec<Label>),
    Entered,
}

impl Access {
    fn allows(&self, label: Label) -> bool {
        match self {
            Self::None => false,
            Self::Except(barred) => {
                label != Label::EPSILON && barred.binary_search(&label).is_err()
            }
            Self::Entered => true,
        }
    }
}

impl Skeleton {
    /// Adds the next state. Its `links` must be sorted by label.
    pub(crate) fn push(
        &mut self,
        links: impl IntoIterator<Item = Link>,
        fallback: Option<StateId>,
        is_final: bool,
    ) {
        let first = self.links.len();
        self.links.extend(links);
        self.states.push(SkeletonState { links: first..self.links.len(), fallback, is_final });
    }

    pub(crate) fn trim(&self, start: StateId) -> Trimming<'_> {
        let access = self.access(start);
        let useful = self.reaching_an_end(&access);
        let mut numbers = (0..).map(StateId::new);
        let stays = |state: usize| useful[state] || state == start.index();
        let number = |state| if stays(state) { numbers.next() } else { None };
        let ids: Vec<_> = (0..self.states.len()).map(number).collect();
        let mut verdicts = vec![Verdict::Dropped; self.links.len()];
        let useful_states = || (0..self.states.len()).filter(|&state| useful[state]);
        for state in useful_states() {
            for index in self.states[state].links.clone() {
                let Link { label, target } = self.links[index];
                let target = target.filter(|to| useful[to.index()] && access[state].allows(label));
                if let Some(id) = target.and_then(|target| ids[target.index()]) {
                    verdicts[index] = Verdict::Leads(id);
                }
            }
        }
        for state in useful_states() {
            self.keep_blockers(StateId::from_index(state), &access[state], &mut verdicts);
        }
        Trimming { skeleton: self, access, ids, verdicts }
    }

    fn links(&self, state: StateId) -> &[Link] {
        &self.links[self.states[state.index()].links.clone()]
    }

    fn links_reading(&self, state: StateId, label: Label) -> Range<usize> {
        let (links, first) = (self.links(state), self.states[state.index()].links.start);
        let before = links.partition_point(|link| link.label < label);
        first + before..first + links.partition_point(|link| link.label <= label)
    }

    fn access(&self, start: StateId) -> Vec<Access> {
        let mut access = vec![Access::None; self.states.len()];
        access[start.index()] = Access::Entered;
        let mut agenda = vec![start];
        while let Some(state) = agenda.pop() {
            for link in self.links(state) {
                if let Some(target) = link.target
                    && access[target.index()] != Access::Entered
                    && access[state.index()].allows(link.label)
                {
                    access[target.index()] = Access::Entered;
                    agenda.push(target);
                }
            }
            if let Some(fallback) = self.states[state.index()].fallback
                && let Some(barred) = self.barred_after(state, fallback, &access)
            {
                access[fallback.index()] = Access::Except(barred);
                agenda.push(fallback);
            }
        }
        access
    }

    /// The labels that stay barred in `fallback` now that `state` leads to it, if that has changed.
    fn barred_after(
        &self,
        state: StateId,
        fallback: StateId,
        access: &[Access],
    ) -> Option<Vec<Label>> {
        let here = &access[state.index()];
        match &access[fallback.index()] {
            Access::Entered => None,
            Access::None => {
                // A ρ arc stands for other symbols in each state, so it bars no other ρ arc.
                let own = self.links(state).iter().map(|link| link.label);
                let mut barred: Vec<_> = own.filter(|&label| label > Label::RHO).collect();
                if let Access::Except(earlier) = here {
                    barred.extend(earlier);
                }
                barred.sort_unstable();
                barred.dedup();
                Some(barred)
            }
            Access::Except(before) => {
                let is_barred = |&label: &Label| {
                    !here.allows(label) || !self.links_reading(state, label).is_empty()
                };
                let barred: Vec<_> = before.iter().copied().filter(is_barred).collect();
                (barred.len() < before.len()).then_some(barred)
            }
        }
    }

    /// The accessible states that lead to an end. As in the paper, a φ arc counts as leading
    /// wherever its fallback does, so a state whose own arcs hide every way on is not found out.
    fn reaching_an_end(&self, access: &[Access]) -> Vec<bool> {
        const END_OF_LIST: u32 = u32::MAX;
        let mut first_incoming = vec![END_OF_LIST; self.states.len()];
        let mut incoming = Vec::with_capacity(self.links.len());
        let mut agenda = Vec::new();
        for (source, record) in self.states.iter().enumerate() {
            let links = self.links[record.links.clone()].iter();
            let taken = links.filter(|link| access[source].allows(link.label));
            let fallback = record.fallback.filter(|_| access[source] != Access::None);
            for target in taken.filter_map(|link| link.target).chain(fallback) {
                let next =
                    std::mem::replace(&mut first_incoming[target.index()], incoming.len() as u32);
                incoming.push((StateId::from_index(source), next));
            }
            if record.is_final && access[source] == Access::Entered {
                agenda.push(StateId::from_index(source));
            }
        }
        let mut useful = vec![false; self.states.len()];
        while let Some(state) = agenda.pop() {
            if !std::mem::replace(&mut useful[state.index()], true) {
                let mut next = first_incoming[state.index()];
                while let Some(&(source, after)) = incoming.get(next as usize) {
                    agenda.push(source);
                    next = after;
                }
            }
        }
        useful
    }

    /// Keeps one dead link for each label that would otherwise be read by a ρ arc or further down.
    fn keep_blockers(&self, state: StateId, access: &Access, verdicts: &mut [Verdict]) {
        let record = &self.states[state.index()];
        let mut first = record.links.start;
        for run in self.links(state).chunk_by(|left, right| left.label == right.label) {
            let label = run[0].label;
            let is_dead = !any_leads(&verdicts[first..first + run.len()]);
            if is_dead && access.allows(label) && self.would_be_inherited(state, label, verdicts) {
                verdicts[first] = Verdict::Blocks;
            }
            first += run.len();
        }
    }

    /// Whether a kept link might read `label` in `state` if the state had no link for it.
    fn would_be_inherited(&self, state: StateId, label: Label, verdicts: &[Verdict]) -> bool {
        let keeps = |state, label| any_leads(&verdicts[self.links_reading(state, label)]);
        let fallback = |state: &StateId| self.states[state.index()].fallback;
        match label {
            Label::EPSILON => false,
            Label::RHO => fallback(&state).is_some(),
            _ => std::iter::successors(Some(state), fallback)
                .any(|holder| keeps(holder, label) || keeps(holder, Label::RHO)),
        }
    }
}

fn any_leads(verdicts: &[Verdict]) -> bool {
    verdicts.iter().any(|verdict| matches!(verdict, Verdict::Leads(_)))
}
