//! What the search of a linked lexicon works out once for a cascade.

use super::backward::backward;
use super::index::{DraftArc, END, Index, IndexBuilder, LINK};
use super::reversal::Reversal;
use crate::Result;
use crate::cascade::Stage;
use crate::fst::{ArcIter, Cost, Edge, Fst, Label, PackedCost, Properties};
use crate::fst::{ShortestDistances, StateId};
use crate::search::lookahead::{relaxed_edges, typical_edit};
use crate::storage::{SectionReader, SectionWriter};

/// A round reaches this fraction of a typical edit beyond the best waiting path.
const ROUNDS_PER_EDIT: i64 = 3;

#[derive(Clone)]
pub(in crate::search) struct LinkedPlan {
    pub(super) forward: Index,
    pub(super) backward: Index,
    /// Whether the backward index has more words than the lexicon.
    pub(super) is_pooled: bool,
    pub(super) cheapest_word: PackedCost,
    /// How far a round reaches.
    pub(super) stride: PackedCost,
}

impl LinkedPlan {
    /// `None` unless there are two stages, of which the second is an acceptor with ε arcs that is
    /// otherwise deterministic.
    pub(in crate::search) fn new(stages: &[Stage]) -> Option<Self> {
        let [first, last] = stages else { return None };
        let (first, lexicon) = (first.stored()?, last.stored().filter(|it| is_linked_lexicon(it))?);
        let reversal = Reversal::new(lexicon)?;
        let (reversed, cheapest) = backward(lexicon, &reversal)?;
        Some(Self {
            is_pooled: reversal.has_inner_pools(),
            backward: Index::new(&reversed, 0)?,
            forward: Index::new(&forward(lexicon)?, lexicon.start().index())?,
            cheapest_word: Some(PackedCost::new(cheapest)).filter(|it| it.get() == cheapest)?,
            stride: PackedCost::new(Cost::from_units(
                typical_edit(first).units() / ROUNDS_PER_EDIT,
            )),
        })
    }

    pub(in crate::search) fn write(&self, writer: &mut SectionWriter) {
        self.forward.write(writer);
        self.backward.write(writer);
        writer.value([self.cheapest_word, self.stride]);
        writer.value(u32::from(self.is_pooled));
    }

    pub(in crate::search) fn read(reader: &mut SectionReader) -> Result<Self> {
        let (forward, backward) = (Index::read(reader)?, Index::read(reader)?);
        let [cheapest_word, stride] = reader.value::<[PackedCost; 2]>()?;
        let is_pooled = reader.value::<u32>()? != 0;
        Ok(Self { forward, backward, is_pooled, cheapest_word, stride })
    }
}

fn is_linked_lexicon(fst: &Fst) -> bool {
    let has_twin_letters = |state: StateId| {
        let mut pairs = fst.stored_arcs(state).windows(2);
        pairs.any(|pair| pair[0].input == pair[1].input && pair[0].input != Label::EPSILON)
    };
    let unwanted = [Properties::HAS_FALLBACK, Properties::HAS_RHO, Properties::HAS_NEGATIVE];
    fst.is(Properties::ACCEPTOR)
        && fst.is(Properties::HAS_EPSILON)
        && !unwanted.into_iter().any(|property| fst.is(property))
        && !fst.states().any(has_twin_letters)
}

/// The lexicon with its costs pushed towards the start. `None` if they lie too far apart.
fn forward(lexicon: &Fst) -> Option<IndexBuilder> {
    let edges: Vec<Edge> = relaxed_edges(lexicon);
    let mut to_end: Vec<Cost> = lexicon.states().map(|state| lexicon.final_cost(state)).collect();
    ShortestDistances::default().relax(&edges, &mut to_end).ok()?;
    let mut draft = IndexBuilder::default();
    for state in lexicon.states() {
        let onward = lexicon.arcs(state).map(|arc| {
            let label = if arc.input == Label::EPSILON { LINK } else { arc.input };
            (label, arc.target.number(), arc.cost + to_end[arc.target.index()])
        });
        let ways = onward.chain([(END, 0, lexicon.final_cost(state))]);
        let arcs = ways.filter(|(_, _, cost)| cost.is_finite()).map(|(label, target, cost)| {
            let cost = cost.minus(to_end[state.index()]).units().try_into().ok()?;
            Some(DraftArc { label, target, cost })
        });
        draft.add_state(&mut arcs.collect::<Option<Vec<_>>>()?);
    }
    Some(draft)
}
