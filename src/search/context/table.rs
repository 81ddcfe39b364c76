//! The least that a tail of acceptors charges for each label after each three others.

use super::{BOUNDARY, CLASSES, Cube, OTHERS, Row, class};
use crate::Result;
use crate::fst::{ArcIter, Cost, Fst, Label, StateId};
use crate::search::lookahead::Lookaheads;
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// A cascade with more labels gets no table, and a stage that takes more visits of a state to
/// tabulate is left out of it.
const MOST_LABELS: usize = 256;
const MOST_VISITS: usize = 4 << 20;

/// A finer scale rounds less away, and lets a byte saturate sooner.
const QUANTA_PER_EDIT: i64 = 200;

#[derive(Clone)]
pub(in crate::search) struct ContextTable {
    /// For each class read next, in quanta above the stages' own cost to go.
    pub(super) charges: Table<Cube>,
    /// The same, whatever the oldest label was.
    pub(super) least_charges: Table<Cube>,
    /// What one unit of a byte is worth, in millionths.
    pub(super) quantum: i64,
}

impl ContextTable {
    /// For deterministic acceptors. `edit` is the scale of the cascade's costs.
    pub(in crate::search) fn new<'a>(
        stages: impl Iterator<Item = (&'a Fst, &'a Lookaheads)>,
        edit: Cost,
    ) -> Option<Self> {
        let quantum = (edit.units() / QUANTA_PER_EDIT).clamp(1, u32::MAX.into());
        let tables =
            stages.filter_map(|(fst, lookaheads)| Tabulation::run(fst, lookaheads, quantum));
        let charges = tables.reduce(|mut total, table| {
            for (sum, charge) in bytes(&mut total).zip(table.iter().flatten().flatten().flatten()) {
                *sum = sum.saturating_add(*charge);
            }
            total
        })?;
        let least = |row: Row| row.into_iter().fold(u8::MAX, u8::min);
        let least_charges = std::array::from_fn(|next| charges[next].map(|rows| rows.map(least)));
        Some(Self { charges: charges.into(), least_charges: vec![least_charges].into(), quantum })
    }

    pub(in crate::search) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.charges);
        writer.table(&self.least_charges);
        writer.value(self.quantum as u32);
    }

    pub(in crate::search) fn read(reader: &mut SectionReader) -> Result<Self> {
        let (charges, least_charges) = (reader.table()?, reader.table()?);
        let quantum = reader.value::<u32>()?.into();
        if charges.len() == CLASSES && least_charges.len() == 1 && quantum > 0 {
            Ok(Self { charges, least_charges, quantum })
        } else {
            Err(damaged("its table of bounds has the wrong size"))
        }
    }
}

fn bytes(cubes: &mut [Cube]) -> impl Iterator<Item = &mut u8> {
    cubes.iter_mut().flatten().flatten().flatten()
}

/// Follows all histories through one stage, with the set of states in which each can leave it.
struct Tabulation<'a> {
    fst: &'a Fst,
    lookaheads: &'a Lookaheads,
    labels: Vec<Label>,
    /// For each state, what it charges for each class.
    rows: Vec<Row>,
    visits_left: usize,
}

impl<'a> Tabulation<'a> {
    fn run(fst: &'a Fst, lookaheads: &'a Lookaheads, quantum: i64) -> Option<Vec<Cube>> {
        if fst.symbols().label_bound() > MOST_LABELS {
            return None;
        }
        let labels =
            fst.symbols().iter().map(|(label, _)| label).chain([Label::foreign(0)]).collect();
        let mut tabulation =
            Self { fst, lookaheads, labels, rows: Vec::new(), visits_left: MOST_VISITS };
        tabulation.rows =
            fst.states().map(|state| tabulation.row(state, quantum)).collect::<Option<_>>()?;
        tabulation.charges()
    }

    fn charges(&mut self) -> Option<Vec<Cube>> {
        let mut charges = vec![[[[u8::MAX; CLASSES]; CLASSES]; CLASSES]; CLASSES];
        let all_states: Vec<StateId> = self.fst.states().collect();
        for (oldest, after_one) in self.successors(&all_states)?.iter().enumerate() {
            for (older, after_two) in self.successors(after_one)?.iter().enumerate() {
                for (newest, after_three) in self.successors(after_two)?.iter().enumerate() {
                    let mut least = [u8::MAX; CLASSES];
                    for state in after_three {
                        least = std::array::from_fn(|next| {
                            least[next].min(self.rows[state.index()][next])
                        });
                    }
                    for (cube, charge) in charges.iter_mut().zip(least) {
                        cube[newest][older][oldest] = charge;
                    }
                }
            }
        }
        Some(charges)
    }

    /// The passable arcs from `state` into live states, with the classes that they read.
    fn arcs(&self, state: StateId) -> impl Iterator<Item = (usize, Cost, StateId)> {
        let readable = self.lookaheads.of(state).next_labels;
        let labels = self.labels.iter().filter(move |&&label| readable.may_contain(label));
        let arcs = labels.flat_map(move |&label| self.fst.matching_arcs(state, label));
        arcs.map(|arc| {
            (class(arc.input), arc.cost + self.lookaheads.of(arc.target).cost_to_go, arc.target)
        })
        .filter(|(_, cost, _)| cost.is_finite())
    }

    /// `None` if rounding has left a charge below zero.
    fn row(&self, state: StateId, quantum: i64) -> Option<Row> {
        let mut row = [u8::MAX; CLASSES];
        let to_go = self.lookaheads.of(state).cost_to_go;
        if to_go.is_finite() {
            let arcs = self.arcs(state).map(|(class, cost, _)| (class, cost));
            for (class, cost) in arcs.chain([(BOUNDARY, self.fst.final_cost(state))]) {
                let quanta = u64::try_from(cost.minus(to_go).units()).ok()? / quantum as u64;
                row[class] = row[class].min(u8::try_from(quanta).unwrap_or(u8::MAX));
            }
        }
        Some(row)
    }

    /// For each class, the states that it leads to from `states`.
    fn successors(&mut self, states: &[StateId]) -> Option<[Vec<StateId>; CLASSES]> {
        self.visits_left = self.visits_left.checked_sub(states.len())?;
        let mut successors: [Vec<StateId>; CLASSES] = Default::default();
        successors[BOUNDARY].push(self.fst.start());
        for (class, _, target) in states.iter().flat_map(|&state| self.arcs(state)) {
            if successors[class].last() != Some(&target) {
                successors[class].push(target);
            }
        }
        for targets in &mut successors[OTHERS..] {
            targets.sort_unstable();
            targets.dedup();
        }
        Some(successors)
    }
}
