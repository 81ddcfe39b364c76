//! What lies ahead of each state of a stage: a lower bound on the cost of finishing, and the labels
//! that it can read next. Both ignore flag diacritics, which only ever remove paths.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, transmute};

use crate::Result;
use crate::cascade::StageState;
use crate::fst::{ArcIter, Cost, Edge, Fst, Label, LabelMask, PackedCost, Properties};
use crate::fst::{ShortestDistances, StateId};
use crate::storage::{Column, SectionReader, SectionWriter, Table, damaged, prefetch};

/// φ arcs are expanded to find the bounds, which makes them tight, if that takes no more lookups and
/// arcs than this, and no chain of φ arcs is longer than that.
const MOST_EXPANDED_ARCS: usize = 4 << 20;
const LONGEST_EXPANDED_CHAIN: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lookahead {
    /// Infinite only for a dead state.
    pub(crate) cost_to_go: Cost,
    /// After any ε and φ arcs; with `LabelMask::END` if the input may end here.
    pub(crate) next_labels: LabelMask,
}

impl Lookahead {
    /// What is known of a stage that has no negative costs, without looking at it.
    pub(crate) const OPEN: Self = Self { cost_to_go: Cost::ZERO, next_labels: LabelMask::ALL };

    #[inline]
    pub(super) fn of(machine: &(impl ArcIter + ?Sized), state: StateId) -> Self {
        Self { cost_to_go: machine.lower_bound(state), next_labels: machine.next_labels(state).0 }
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C, packed(4))]
struct StoredLookahead {
    next_labels: LabelMask,
    cost_to_go: PackedCost,
}

/// The 32-bit words of that record.
const FIELDS: usize = 3;

/// The lookahead of every state of one stage.
#[derive(Clone)]
pub(crate) struct Lookaheads(Table<StoredLookahead>);

impl Lookaheads {
    /// `None` if there is no bound, because going round some cycle of the stage earns a bonus,
    /// or if it is too low to store.
    pub(super) fn new(fst: &Fst) -> Option<Self> {
        let can_be_stored = |&cost: &Cost| PackedCost::floor(cost).get() <= cost;
        let costs = costs_to_go(fst).filter(|costs| costs.iter().all(can_be_stored))?;
        let lookaheads = next_labels(fst, &costs).into_iter().zip(costs).map(|(labels, cost)| {
            StoredLookahead { next_labels: labels, cost_to_go: PackedCost::floor(cost) }
        });
        Some(Self(lookaheads.collect::<Vec<_>>().into()))
    }

    #[inline]
    pub(crate) fn of(&self, state: StateId) -> Lookahead {
        let stored = self.0[state.index()];
        Lookahead { cost_to_go: stored.cost_to_go.get(), next_labels: stored.next_labels }
    }

    #[inline]
    pub(super) fn prefetch(&self, state: StateId) {
        prefetch(&self.0, state.index());
    }

    /// Those of a compact stage are compact too.
    pub(super) fn write(lookaheads: Option<&Self>, fst: &Fst, writer: &mut SectionWriter) {
        let records = lookaheads.map_or(&[][..], |lookaheads| &lookaheads.0);
        if !fst.is(Properties::COMPACT) {
            return writer.table(records);
        }
        for field in 0..FIELDS {
            let fields = records.iter().map(|&record| -> [u32; FIELDS] { transmute!(record) });
            Column::write(writer, fields.map(|fields| fields[field]));
        }
    }

    pub(super) fn read(reader: &mut SectionReader, fst: &Fst) -> Result<Option<Self>> {
        let table: Table<StoredLookahead> = if fst.is(Properties::COMPACT) {
            let [low, high, cost] = Column::read_all::<FIELDS>(reader)?;
            let record = |index| transmute!([low.get(index), high.get(index), cost.get(index)]);
            Table::from_fn(cost.len(), record)
        } else {
            reader.table()?
        };
        match table.len() {
            0 => Ok(None),
            length if length == fst.state_count() => Ok(Some(Self(table))),
            _ => Err(damaged("a stage's bounds do not match its states")),
        }
    }
}

/// What stages in these `states` must still pay, each by itself.
#[inline]
pub(crate) fn cost_to_go(lookaheads: &[Option<Lookaheads>], states: &[StageState]) -> Cost {
    let known =
        lookaheads.iter().zip(states).filter_map(|(all, at)| Some(all.as_ref()?.of(at.state)));
    known.map(|lookahead| lookahead.cost_to_go).sum()
}

/// The scale of a machine's costs: the median of what its arcs cost above the cheapest, among those
/// that cost more.
pub(super) fn typical_edit(fst: &Fst) -> Cost {
    let costs = || fst.all_arcs().iter().map(|arc| arc.cost.get()).filter(|cost| cost.is_finite());
    let Some(cheapest) = costs().min() else { return Cost::ZERO };
    let mut dearer: Vec<Cost> = costs().filter(|&cost| cost > cheapest).collect();
    let middle = dearer.len() / 2;
    if dearer.is_empty() {
        Cost::ZERO
    } else {
        dearer.select_nth_unstable(middle).1.minus(cheapest)
    }
}

fn costs_to_go(fst: &Fst) -> Option<Vec<Cost>> {
    let final_costs = || fst.states().map(|state| fst.final_cost(state));
    if is_unweighted(fst) {
        return Some(vec![Cost::ZERO; fst.state_count()]);
    }
    let edges = expanded_edges(fst).unwrap_or_else(|| relaxed_edges(fst));
    let mut costs: Vec<Cost> = final_costs().collect();
    if ShortestDistances::default().relax(&edges, &mut costs).is_ok() {
        return Some(costs);
    }
    // The cycle may be one that no input can follow, as with a backoff weight above one.
    let cheapest_end = final_costs().min()?;
    (!has_negative_step(fst)).then(|| vec![cheapest_end; fst.state_count()])
}

fn is_unweighted(fst: &Fst) -> bool {
    let is_free = |cost: Cost| cost == Cost::ZERO || !cost.is_finite();
    !fst.is(Properties::HAS_FALLBACK)
        && fst.all_arcs().iter().all(|arc| is_free(arc.cost.get()))
        && fst.states().all(|state| is_free(fst.final_cost(state)))
}

/// The machine's graph with each φ arc as one that may always be taken.
pub(super) fn relaxed_edges(fst: &Fst) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(fst.arc_count());
    for source in fst.states() {
        let arcs = fst.arcs(source).map(|arc| (arc.target, arc.cost)).chain(fst.fallback(source));
        let passable = arcs.filter(|(_, cost)| cost.is_finite());
        edges.extend(passable.map(|(target, cost)| Edge { source, target, cost }));
    }
    edges
}

/// The machine's graph with the arcs that each state inherits in place of its φ arc.
fn expanded_edges(fst: &Fst) -> Option<Vec<Edge>> {
    if !fst.is(Properties::HAS_FALLBACK) {
        return None;
    }
    // Any one symbol without arcs of its own stands for all that ρ reads.
    let mut has_arcs = vec![false; fst.symbols().label_bound()];
    fst.all_arcs().iter().for_each(|arc| has_arcs[arc.input.index()] = true);
    let read = fst.symbols().iter().map(|(label, _)| label).filter(|label| has_arcs[label.index()]);
    let inputs: Vec<Label> = read.chain([Label::EPSILON, Label::foreign(0)]).collect();
    if fst.state_count().saturating_mul(inputs.len()) > MOST_EXPANDED_ARCS
        || fst.states().any(|state| fst.fallback_chain(state).nth(LONGEST_EXPANDED_CHAIN).is_some())
    {
        return None;
    }
    let mut edges = Vec::new();
    for source in fst.states() {
        let arcs = inputs.iter().flat_map(|&input| fst.matching_arcs(source, input));
        edges.extend(arcs.map(|arc| Edge { source, target: arc.target, cost: arc.cost }));
        if edges.len() > MOST_EXPANDED_ARCS {
            return None;
        }
    }
    Some(edges)
}

/// Whether any state can take an arc at a negative cost, the φ arcs on the way included.
fn has_negative_step(fst: &Fst) -> bool {
    let cheapest_arc = |state| fst.arcs(state).map(|arc| arc.cost).min().unwrap_or(Cost::INFINITY);
    let cheapest_arcs: Vec<Cost> = fst.states().map(cheapest_arc).collect();
    fst.states().any(|state| {
        let onward = |&(ancestor, detour): &(StateId, Cost)| {
            fst.fallback(ancestor).map(|(fallback, cost)| (fallback, detour + cost))
        };
        std::iter::successors(Some((state, Cost::ZERO)), onward)
            .filter(|&(ancestor, detour)| detour + cheapest_arcs[ancestor.index()] < Cost::ZERO)
            .flat_map(|(ancestor, detour)| {
                fst.arcs(ancestor).filter(move |arc| detour + arc.cost < Cost::ZERO)
            })
            .map(|arc| if arc.input == Label::RHO { None } else { Some(arc.input) })
            .any(|input| {
                input.is_none_or(|input| {
                    fst.matching_arcs(state, input).any(|arc| arc.cost < Cost::ZERO)
                })
            })
    })
}

fn next_labels(fst: &Fst, costs_to_go: &[Cost]) -> Vec<LabelMask> {
    let mut labels = vec![LabelMask::EMPTY; fst.state_count()];
    // Pairs of a state and one that reaches it without reading.
    let mut silent: Vec<(StateId, StateId)> = Vec::new();
    for state in fst.states() {
        let own = &mut labels[state.index()];
        if fst.final_cost(state).is_finite() {
            *own |= LabelMask::END;
        }
        for arc in fst.arcs(state).filter(|arc| costs_to_go[arc.target.index()].is_finite()) {
            match arc.input {
                Label::EPSILON => silent.push((arc.target, state)),
                Label::RHO => *own |= LabelMask::ALL.without(LabelMask::END),
                symbol => *own |= LabelMask::of(symbol),
            }
        }
        let passable = fst.fallback(state).filter(|(_, cost)| cost.is_finite());
        silent.extend(passable.map(|(fallback, _)| (fallback, state)));
    }
    silent.sort_unstable();
    let mut changed: Vec<StateId> = silent.iter().map(|&(target, _)| target).collect();
    changed.dedup();
    while let Some(target) = changed.pop() {
        let first = silent.partition_point(|&(other, _)| other < target);
        for &(_, source) in silent[first..].iter().take_while(|&&(other, _)| other == target) {
            let merged = labels[source.index()] | labels[target.index()];
            if std::mem::replace(&mut labels[source.index()], merged) != merged {
                changed.push(source);
            }
        }
    }
    labels
}
