//! What each state of a stage charges for each common label, to the nearest quantum below.
//!
//! Most labels that a beam tries are too dear. Behind φ arcs it takes several reads of memory to
//! find that out, and here it takes one for all labels of a state.

use crate::Result;
use crate::fst::{Cost, Fst, Label, Properties, StateId};
use crate::search::lookahead::typical_edit;
use crate::storage::{SectionReader, SectionWriter, Table, damaged, prefetch};

/// Later labels count as free.
const PRICED_LABELS: usize = 32;
/// A larger stage goes without, since its table would take more than 8 MiB.
const MOST_STATES: usize = 1 << 18;
const QUANTA_PER_TYPICAL_COST: i64 = 24;

type Row = [u8; PRICED_LABELS];

pub(in crate::search) struct Prices {
    rows: Table<Row>,
    /// What one unit of a byte is worth, in millionths.
    quantum: u32,
}

/// The prices of one state.
#[derive(Clone, Copy)]
pub(super) struct PriceList<'a> {
    row: &'a Row,
    quantum: i64,
}

impl PriceList<'_> {
    pub(super) const FREE: Self = Self { row: &[0; PRICED_LABELS], quantum: 0 };

    /// No more than reading `label` costs, or zero if that is less.
    #[inline]
    pub(super) fn of(self, label: Label) -> Cost {
        let quanta = self.row.get(label.index()).copied().unwrap_or(0);
        Cost::from_units(i64::from(quanta) * self.quantum)
    }
}

impl Prices {
    /// For a deterministic stage. `None` if it has no φ arcs or is too large.
    pub(in crate::search) fn new(fst: &Fst) -> Option<Self> {
        if !fst.is(Properties::HAS_FALLBACK) || fst.state_count() > MOST_STATES {
            return None;
        }
        let quantum = typical_edit(fst).units() / QUANTA_PER_TYPICAL_COST;
        let quantum = quantum.clamp(1, u32::MAX.into());
        let price = |state, label: Label| {
            if !label.is_symbol() {
                return 0;
            }
            let cost = fst.only_arc(state, label).map_or(Cost::INFINITY, |arc| arc.cost);
            (cost.units() / quantum).clamp(0, u8::MAX.into()) as u8
        };
        let row = |state| std::array::from_fn(|label| price(state, Label::from_index(label)));
        let rows: Vec<Row> = fst.states().map(row).collect();
        Some(Self { rows: rows.into(), quantum: quantum as u32 })
    }

    #[inline]
    pub(super) fn at(&self, state: StateId) -> PriceList<'_> {
        PriceList { row: &self.rows[state.index()], quantum: self.quantum.into() }
    }

    #[inline]
    pub(super) fn prefetch(&self, state: StateId) {
        prefetch(&self.rows, state.index());
    }

    pub(in crate::search) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.rows);
        writer.value(self.quantum);
    }

    pub(in crate::search) fn read(reader: &mut SectionReader, fst: Option<&Fst>) -> Result<Self> {
        let read = Self { rows: reader.table()?, quantum: reader.value()? };
        if fst.is_some_and(|fst| fst.state_count() == read.rows.len()) {
            Ok(read)
        } else {
            Err(damaged("a stage's prices do not match its states"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::{Arc, FstBuilder};

    #[test]
    fn a_price_is_just_below_what_the_label_costs_through_the_fallbacks() {
        let cost = |value| Cost::new(value).unwrap();
        let mut builder = FstBuilder::new();
        let (context, root) = (builder.add_state(), builder.add_state());
        let [own, inherited, bonus, unread] = ["a", "b", "c", "d"].map(|name| builder.symbol(name));
        builder.set_fallback(context, root, cost(0.7)).unwrap();
        for (source, label, value) in
            [(context, own, 1.0), (root, own, 3.0), (root, inherited, 2.0), (root, bonus, -1.0)]
        {
            builder.add_arc(source, Arc::new(label, label, cost(value), root));
        }
        let prices = Prices::new(&builder.build().unwrap()).unwrap();
        let price = |label| prices.at(context).of(label).to_f64();
        for (label, charge) in [(own, 1.0), (inherited, 2.7), (bonus, 0.0), (Label::EPSILON, 0.0)] {
            assert!((charge - 0.15..=charge).contains(&price(label)), "{}", price(label));
        }
        assert!(price(unread) > 20.0);
    }
}
