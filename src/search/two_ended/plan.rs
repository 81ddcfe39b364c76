//! What the search from both ends works out once for a cascade.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::word_index::{WordIndex, list_words};
use crate::Result;
use crate::fst::{ArcIter, Cost, Edge, Fst, PackedCost, ShortestDistances};
use crate::search::outlook::{relaxed_edges, typical_edit};
use crate::storage::{SectionReader, SectionWriter};

/// A round reaches this fraction of a typical edit beyond the best waiting path.
const ROUNDS_PER_EDIT: i64 = 2;

/// For a cascade of any first stage and one finite lexicon.
#[derive(Clone)]
pub(in crate::search) struct Plan {
    pub(super) forward: WordIndex,
    pub(super) backward: WordIndex,
    pub(super) costs: Costs,
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct Costs {
    /// Of the lexicon.
    pub(super) cheapest_word: PackedCost,
    /// Of the first stage: no path costs more.
    pub(super) dearest_path: PackedCost,
    /// Two paths through the first stage that differ in cost differ by at least this.
    pub(super) grain: PackedCost,
    /// How far a round reaches.
    pub(super) stride: PackedCost,
}

impl Plan {
    pub(in crate::search) fn new(first: &Fst, lexicon: &Fst) -> Option<Self> {
        let mut words = list_words(lexicon)?;
        let (forward, cheapest_word) = WordIndex::new(&words.minimize())?;
        words.reverse();
        let (backward, _) = WordIndex::new(&words.minimize())?;

        let edges = relaxed_edges(first);
        let mut prices: Vec<Cost> = edges.iter().map(|edge| edge.cost).collect();
        let stride = Cost::from_units(typical_edit(first).units() / ROUNDS_PER_EDIT);
        prices
            .extend(first.states().map(|state| first.final_cost(state)).filter(|c| c.is_finite()));
        let grain = prices.iter().fold(0, |grain, price| gcd(grain, price.units().abs()));
        let costs = Costs {
            cheapest_word: exactly(cheapest_word)?,
            dearest_path: exactly(dearest_path(first, edges))
                .unwrap_or(PackedCost::new(Cost::INFINITY)),
            grain: PackedCost::floor(Cost::from_units(grain)),
            stride: PackedCost::new(stride),
        };
        Some(Self { forward, backward, costs })
    }

    pub(in crate::search) fn write(&self, writer: &mut SectionWriter) {
        self.forward.write(writer);
        self.backward.write(writer);
        writer.value(self.costs);
    }

    pub(in crate::search) fn read(reader: &mut SectionReader) -> Result<Self> {
        let (forward, backward) = (WordIndex::read(reader)?, WordIndex::read(reader)?);
        Ok(Self { forward, backward, costs: reader.value()? })
    }
}

fn exactly(cost: Cost) -> Option<PackedCost> {
    Some(PackedCost::new(cost)).filter(|packed| packed.get() == cost)
}

/// The cheapest path when all signs are turned round; infinite if edits can pile up without end.
fn dearest_path(fst: &Fst, mut edges: Vec<Edge>) -> Cost {
    let negated = |cost: Cost| if cost.is_finite() { Cost::ZERO.minus(cost) } else { cost };
    for edge in &mut edges {
        edge.cost = negated(edge.cost);
    }
    let mut distances: Vec<Cost> =
        fst.states().map(|state| negated(fst.final_cost(state))).collect();
    match ShortestDistances::default().relax(&edges, &mut distances) {
        Ok(()) => negated(distances[fst.start().index()]),
        Err(_) => Cost::INFINITY,
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
