//! What the search from both ends works out once for a cascade.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::rescoring::Rescorer;
use super::suffixes::counted_labels;
use super::word_index::{WordIndex, is_plain_acceptor, list_words};
use crate::Result;
use crate::cascade::Stage;
use crate::fst::{
    ArcIter, Cost, Edge, Fst, Label, LabelMask, PackedCost, Properties, ShortestDistances,
};
use crate::search::lookahead::{relaxed_edges, typical_edit};
use crate::storage::{SectionReader, SectionWriter};

/// A round reaches this fraction of a typical edit beyond the best waiting path.
const ROUNDS_PER_EDIT: i64 = 3;

/// Pricing the words by the other stages may take this much work, or some seconds.
const MOST_PRICING_WORK: u64 = 1 << 28;

/// What a plan's first section holds in a compiled file.
const NO_PLAN: u32 = 0;
const LAYOUT: u32 = 2;
const SECTIONS_OF_FIRST_LAYOUT: usize = 5;

/// For a cascade in which a finite lexicon reads what the first stage writes. The indexes hold each
/// word at the least that all stages after the first charge for it.
#[derive(Clone)]
pub(in crate::search) struct Plan {
    pub(super) forward: WordIndex,
    pub(super) backward: WordIndex,
    pub(super) costs: Costs,
    /// The labels that the indexes keep track of in their suffixes.
    pub(super) counted: LabelMask,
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
    /// `None` if the cascade does not have that form, or is too large.
    pub(in crate::search) fn new(stages: &[Stage]) -> Option<Self> {
        let (first, tail) = (stages.first()?.stored()?, &stages[1..]);
        let (lexicon, mut rescorer, mut work) = (lexicon(stages)?, Rescorer::default(), 0);
        let mut words = list_words(lexicon, |word, own_cost| {
            if tail.len() == 1 {
                return Some(own_cost);
            }
            let mut least = Cost::INFINITY;
            work += rescorer.outputs(tail, word, |_, cost| least = least.min(cost))?;
            (work <= MOST_PRICING_WORK).then_some(least)
        })?;
        let counted = counted_labels(lexicon);
        let (forward, cheapest_word) = WordIndex::new(&words.minimize(), counted)?;
        words.reverse();
        let (backward, _) = WordIndex::new(&words.minimize(), counted)?;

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
        Some(Self { forward, backward, costs, counted })
    }

    /// The least that the stages after the first charge for a word; infinite if they refuse it.
    pub(in crate::search) fn price(&self, word: &[Label]) -> Cost {
        let (mut branch, mut cost) = (&self.forward.root, self.costs.cheapest_word.get());
        for &label in word.iter().chain([&Label::EPSILON]) {
            let Some(next) = self.forward.branch(branch.next, branch.next_labels, label) else {
                return Cost::INFINITY;
            };
            (branch, cost) = (next, cost + Cost::from_units(next.cost.into()));
        }
        cost
    }

    pub(in crate::search) fn write(plan: Option<&Self>, writer: &mut SectionWriter) {
        let Some(plan) = plan else { return writer.value(NO_PLAN) };
        writer.value(LAYOUT);
        plan.forward.write(writer);
        plan.backward.write(writer);
        writer.value(plan.costs);
        writer.value(plan.counted);
    }

    /// A plan in the first layout is worked out again from `stages`.
    pub(in crate::search) fn read(
        reader: &mut SectionReader,
        stages: &[Stage],
    ) -> Result<Option<Self>> {
        match reader.value::<u32>()? {
            NO_PLAN => Ok(None),
            LAYOUT => {
                let (forward, backward) = (WordIndex::read(reader)?, WordIndex::read(reader)?);
                Ok(Some(Self {
                    forward,
                    backward,
                    costs: reader.value()?,
                    counted: reader.value()?,
                }))
            }
            _ => {
                (0..SECTIONS_OF_FIRST_LAYOUT).try_for_each(|_| reader.table::<u8>().map(drop))?;
                Ok(Self::new(stages))
            }
        }
    }
}

/// The first plain acceptor that reads just what the first stage writes, if all stages are stored.
pub(in crate::search) fn lexicon(stages: &[Stage]) -> Option<&Fst> {
    let machines: Vec<&Fst> = stages.iter().map(Stage::stored).collect::<Option<_>>()?;
    let mut acceptors = machines.into_iter().skip(1).take_while(|fst| fst.is(Properties::ACCEPTOR));
    acceptors.find(|fst| is_plain_acceptor(fst))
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
