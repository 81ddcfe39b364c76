//! A cascade with all that is worked out once to speed up its lookups.

use std::sync::{LazyLock, OnceLock};

use super::beam::Prices;
use super::context::ContextTable;
use super::decoder::Branches;
use super::general::{ComputedTail, PackedTail};
use super::graph::Rewrites;
use super::linked::LinkedPlan;
use super::lookahead::{Lookaheads, typical_edit};
use super::two_ended::Plan;
use crate::Result;
use crate::cascade::{Cascade, Stage};
use crate::fst::{ArcIter, Cost, Fst, Label, Properties, targets_first};
use crate::storage::{SectionReader, SectionWriter};

/// The layout of the tables after the cascade in a compiled file. They all derive from the cascade,
/// so a file with another layout is still read whole: its tables are worked out again.
const TABLES_VERSION: u32 = 1;

/// Says whether an output of the cascade is a result.
pub(crate) type Filter = Box<dyn Fn(&str) -> bool + Send + Sync>;

pub(crate) struct Engine {
    pub(super) cascade: Cascade,
    /// For each stage that is stored and has bounds.
    pub(super) lookaheads: Vec<Option<Lookaheads>>,
    /// The number of stages that a word graph must cover for the others to have bounds.
    pub(crate) least_head: usize,
    /// The stages after the first, if they can be packed.
    pub(crate) packed_tail: Option<PackedTail>,
    /// The same if one of them is computed.
    pub(super) computed_tail: Option<ComputedTail>,
    pub(super) two_ended: Option<Plan>,
    pub(super) linked: Option<LinkedPlan>,
    /// It is not stored with the engine: the model that has one sets it.
    pub(crate) filter: Option<Filter>,
    /// The rest is worked out when a search first needs it, unless the file has it.
    rewrites: OnceLock<Option<Rewrites>>,
    branches: OnceLock<Branches>,
    last_stage_ranks: OnceLock<Option<Vec<u32>>>,
    context: OnceLock<Option<ContextTable>>,
    prices: OnceLock<Option<Prices>>,
}

impl Engine {
    pub(crate) fn new(cascade: Cascade) -> Result<Self> {
        let stages = cascade.stages();
        let lookaheads =
            stages.iter().map(|stage| stage.stored().and_then(Lookaheads::new)).collect();
        let two_ended = Plan::new(stages);
        let linked = LinkedPlan::new(stages);
        let engine = Self { two_ended, linked, ..Self::assemble(cascade, lookaheads) };
        if !engine.is_compact() {
            // Nearly every lookup needs them, and the first should not be slow.
            engine.first_stage();
        }
        Ok(engine)
    }

    fn assemble(cascade: Cascade, lookaheads: Vec<Option<Lookaheads>>) -> Self {
        let stages = cascade.stages();
        let is_unbounded = |(stage, lookaheads): (&Stage, &Option<Lookaheads>)| {
            lookaheads.is_none() && stage.arc_iter().has_negative_costs()
        };
        Self {
            least_head: stages
                .iter()
                .zip(&lookaheads)
                .rposition(is_unbounded)
                .map_or(0, |last| last + 1),
            packed_tail: PackedTail::new(&stages[1..], &lookaheads[1..]),
            computed_tail: ComputedTail::with_computed(&stages[1..], &lookaheads[1..]),
            rewrites: OnceLock::new(),
            branches: OnceLock::new(),
            last_stage_ranks: OnceLock::new(),
            two_ended: None,
            linked: None,
            filter: None,
            context: OnceLock::new(),
            prices: OnceLock::new(),
            lookaheads,
            cascade,
        }
    }

    pub(crate) fn cascade(&self) -> &Cascade {
        &self.cascade
    }

    /// Whether `output` passes the filter, if there is one.
    pub(crate) fn admits(&self, output: &str) -> bool {
        self.filter.as_ref().is_none_or(|filter| filter(output))
    }

    /// What the second of two stages charges for `word`, if it is an indexed lexicon. The index takes
    /// half the reads of memory that the machine does.
    pub(crate) fn indexed_price(&self, word: &[Label]) -> Option<Cost> {
        Some(self.two_ended.as_ref().filter(|_| self.cascade.stages().len() == 2)?.price(word))
    }

    /// The bounds of each stage. A stage without them is computed, or has a cycle of negative cost.
    pub(crate) fn lookaheads(&self) -> &[Option<Lookaheads>] {
        &self.lookaheads
    }

    /// The first stage and its rewrites, if it can have them.
    #[inline]
    pub(super) fn first_stage(&self) -> Option<(&Fst, &Rewrites)> {
        let fst = self.cascade.stages()[0].stored()?;
        let rewrites = self.rewrites.get_or_init(|| {
            Rewrites::new(fst, self.two_ended.is_some() || has_deterministic_tail(&self.cascade))
        });
        Some((fst, rewrites.as_ref()?))
    }

    /// The rewrites that the edges of a word graph refer to.
    #[inline]
    pub(super) fn rewrites(&self) -> &Rewrites {
        static NONE: LazyLock<Rewrites> = LazyLock::new(Rewrites::default);
        self.rewrites.get().and_then(Option::as_ref).unwrap_or_else(|| &NONE)
    }

    /// Whether the first stage is [compact](Fst::compact). No tables but the bounds are stored then.
    fn is_compact(&self) -> bool {
        self.cascade.stages()[0].stored().is_some_and(|fst| fst.is(Properties::COMPACT))
    }

    /// The first stage and its branches, if approximate lookups are to do without a word graph.
    pub(super) fn for_decoder(&self) -> Option<(&Fst, &Branches)> {
        let fst = self.cascade.stages()[0].stored().filter(|fst| fst.flags().is_empty())?;
        self.is_compact().then(|| (fst, self.branches.get_or_init(|| Branches::of(fst))))
    }

    /// The last stage and a topological rank for each of its states, if it is finite and reads a
    /// named symbol on every arc.
    pub(crate) fn finite_last_stage(&self) -> Option<(&Fst, &[u32])> {
        let fst = self.cascade.stages().last()?.stored()?;
        let rank = || {
            let is_plain = !fst.is(Properties::HAS_EPSILON) && !fst.is(Properties::HAS_RHO);
            let order = is_plain.then(|| targets_first(fst, fst.start()))??;
            let mut ranks = vec![0; fst.state_count()];
            order.iter().rev().zip(0..).for_each(|(state, rank)| ranks[state.index()] = rank);
            Some(ranks)
        };
        Some((fst, self.last_stage_ranks.get_or_init(rank).as_ref()?))
    }

    /// Whether [`context`](Self::context) is worth asking for.
    pub(super) fn may_have_context(&self) -> bool {
        let has_acceptors =
            self.packed_tail.as_ref().is_some_and(|tail| tail.acceptors().is_some());
        // A first stage that backs off has many states at each position, too many for the bounds.
        let has_small_graphs =
            self.first_stage().is_some_and(|(fst, _)| !fst.is(Properties::HAS_FALLBACK));
        let is_possible = has_small_graphs && has_acceptors && self.lookaheads.len() > 1;
        is_possible && self.two_ended.is_none() && self.context.get().is_none_or(Option::is_some)
    }

    pub(super) fn context(&self) -> Option<&ContextTable> {
        let tabulate = || {
            let acceptors = self.packed_tail.as_ref()?.acceptors()?;
            let machines = self.cascade.stages().iter().filter_map(Stage::stored);
            ContextTable::new(acceptors, machines.map(typical_edit).max()?)
        };
        self.may_have_context().then(|| self.context.get_or_init(tabulate).as_ref())?
    }

    /// Those of the first stage of the packed tail.
    pub(super) fn prices(&self) -> Option<&Prices> {
        self.prices.get_or_init(|| Prices::new(self.packed_tail.as_ref()?.first_stage()?)).as_ref()
    }

    pub(crate) fn write(&self, writer: &mut SectionWriter) -> Result<()> {
        self.cascade.write(writer)?;
        writer.value(TABLES_VERSION);
        let machines = self.cascade.stages().iter().filter_map(Stage::stored);
        for (lookaheads, fst) in self.lookaheads.iter().zip(machines) {
            Lookaheads::write(lookaheads.as_ref(), fst, writer);
        }
        if self.is_compact() {
            return Ok(());
        }
        writer.optional(self.first_stage(), |writer, (_, rewrites)| rewrites.write(writer));
        Plan::write(self.two_ended.as_ref(), writer);
        writer.optional(self.context(), |writer, table| table.write(writer));
        writer.optional(self.prices(), |writer, prices| prices.write(writer));
        writer.optional(self.linked.as_ref(), |writer, plan| plan.write(writer));
        Ok(())
    }

    /// Nothing may be read after this, since it may leave sections unread.
    pub(crate) fn read(mut reader: SectionReader) -> Result<Self> {
        let cascade = Cascade::read(&mut reader)?;
        if reader.value::<u32>()? != TABLES_VERSION {
            return Self::new(cascade);
        }
        let machines: Vec<&Fst> = cascade.stages().iter().filter_map(Stage::stored).collect();
        let lookaheads = machines.iter().map(|fst| Lookaheads::read(&mut reader, fst));
        let lookaheads = lookaheads.collect::<Result<_>>()?;
        if machines[0].is(Properties::COMPACT) {
            return Ok(Self::assemble(cascade, lookaheads));
        }
        let rewrites = reader.optional(|reader| Rewrites::read(reader, machines[0]))?;
        let two_ended = Plan::read(&mut reader, cascade.stages())?;
        let context = OnceLock::from(reader.optional(ContextTable::read)?);
        let prices = reader.optional(|reader| Prices::read(reader, machines.get(1).copied()))?;
        // Files of the first format end here.
        let linked =
            if reader.format_version() > 1 { reader.optional(LinkedPlan::read)? } else { None };
        Ok(Self {
            two_ended,
            linked,
            context,
            prices: prices.into(),
            rewrites: rewrites.into(),
            ..Self::assemble(cascade, lookaheads)
        })
    }
}

/// Whether every stage after the first has one move at most for a symbol, and none for ε.
pub(super) fn has_deterministic_tail(cascade: &Cascade) -> bool {
    cascade.stages()[1..].iter().all(Stage::is_deterministic)
}
