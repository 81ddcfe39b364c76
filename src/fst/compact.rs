//! The compact form of a machine in a compiled file: a column for each field, unpacked on opening.
//!
//! A state that backs off for some outputs of an input must list them all, so the same labels and
//! target recur at many costs. Each such effect is stored once, and an arc holds its rank.

use zerocopy::transmute;

use super::machine::{StoredArc, StoredState};
use super::{Fst, Label, LabelMask, Properties, StateId};
use crate::Result;
use crate::storage::{Column, SectionReader, SectionWriter, Table};

impl Fst {
    /// The same machine, to be stored in about a quarter of the room. In return it is copied into
    /// memory when its file is opened, and tables that would be larger than it are not stored.
    pub(crate) fn compact(self) -> Self {
        Self { properties: Properties(self.properties.0 | Properties::COMPACT.0), ..self }
    }

    pub(super) fn write_columns(&self, writer: &mut SectionWriter) {
        let (states, arcs) = (|| self.states.iter(), || self.arcs.iter());
        let effect = |arc: &StoredArc| (arc.target, arc.input, arc.output);
        let mut effects: Vec<_> = arcs().map(effect).collect();
        effects.sort_unstable();
        effects.dedup();
        Column::write(writer, effects.iter().map(|&(_, input, _)| transmute!(input)));
        Column::write(writer, effects.iter().map(|&(_, input, output)| output_code(input, output)));
        Column::write(writer, effects.iter().map(|(target, _, _)| target.number()));

        let rank = |arc| effects.partition_point(|&smaller| smaller < effect(arc)) as u32;
        Column::write(writer, arcs().map(rank));
        Column::write(writer, arcs().map(|arc| transmute!(arc.cost)));

        let arc_counts = self.states.windows(2).map(|pair| pair[1].first_arc - pair[0].first_arc);
        Column::write(writer, arc_counts.chain([0]));
        Column::write(writer, states().map(|state| transmute!(state.final_cost)));
        // This turns "no fallback", the largest number, into zero.
        Column::write(writer, states().map(|state| state.fallback.number().wrapping_add(1)));
        Column::write(writer, states().map(|state| transmute!(state.fallback_cost)));
    }
}

/// Zero for a copy, so that an acceptor's outputs take one bit each.
fn output_code(input: Label, output: Label) -> u32 {
    let (input, output): (u32, u32) = (transmute!(input), transmute!(output));
    input ^ output
}

/// The records are not checked.
pub(super) fn read_columns(
    reader: &mut SectionReader,
) -> Result<(Table<StoredState>, Table<StoredArc>)> {
    let [inputs, outputs, targets] = Column::read_all(reader)?;
    let effect =
        |index| [inputs.get(index), inputs.get(index) ^ outputs.get(index), targets.get(index)];
    let effects: Vec<[u32; 3]> = (0..inputs.len()).map(effect).collect();

    let [ranks, costs] = Column::read_all(reader)?;
    let arcs = Table::from_fn(ranks.len(), |index| {
        // A rank out of bounds gives an arc that is out of bounds.
        let [input, output, target] =
            *effects.get(ranks.get(index) as usize).unwrap_or(&[u32::MAX; 3]);
        let (cost, target) = (transmute!(costs.get(index)), StateId::new(target));
        StoredArc { input: transmute!(input), output: transmute!(output), cost, target }
    });

    let [arc_counts, final_costs, fallbacks, fallback_costs] = Column::read_all(reader)?;
    let mut end: u32 = 0;
    let state = |index| {
        let first_arc = end;
        end = end.saturating_add(arc_counts.get(index));
        let own = arcs.get(first_arc as usize..end as usize).unwrap_or_default();
        StoredState {
            inputs: own.iter().map(|arc| arc.input).collect::<LabelMask>(),
            first_arc,
            final_cost: transmute!(final_costs.get(index)),
            fallback: StateId::new(fallbacks.get(index).wrapping_sub(1)),
            fallback_cost: transmute!(fallback_costs.get(index)),
        }
    };
    Ok((Table::from_fn(arc_counts.len(), state), arcs))
}
