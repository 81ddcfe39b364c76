//! A cascade with all that is worked out once to speed up its lookups.

use std::sync::OnceLock;

use super::beam::Prices;
use super::context::ContextTable;
use super::general::PackedTail;
use super::graph::Rewrites;
use super::linked::LinkedPlan;
use super::outlook::{Outlooks, typical_edit};
use super::two_ended::Plan;
use crate::Result;
use crate::cascade::{Cascade, Stage};
use crate::fst::{Fst, Properties};
use crate::storage::{SectionReader, SectionWriter};

/// The layout of the tables after the cascade in a compiled file. They all derive from the cascade,
/// so a file with another layout is still read whole: its tables are worked out again.
const TABLES_VERSION: u32 = 1;

/// Says whether an output of the cascade is a result.
pub(crate) type Filter = Box<dyn Fn(&str) -> bool + Send + Sync>;

pub(crate) struct Engine {
    pub(super) cascade: Cascade,
    /// For each stage that is stored and has bounds.
    pub(super) outlooks: Vec<Option<Outlooks>>,
    /// The number of stages that a word graph must cover for the others to have bounds.
    pub(crate) least_head: usize,
    /// Those of the first stage; empty unless `has_rewrites`.
    pub(super) rewrites: Rewrites,
    has_rewrites: bool,
    /// The stages after the first, if they can be packed.
    pub(crate) packed_tail: Option<PackedTail>,
    pub(super) two_ended: Option<Plan>,
    pub(super) linked: Option<LinkedPlan>,
    /// It is not stored with the engine: the model that has one sets it.
    pub(crate) filter: Option<Filter>,
    /// These two are worked out when a search first needs them, since most models never do.
    context: OnceLock<Option<ContextTable>>,
    prices: OnceLock<Option<Prices>>,
}

impl Engine {
    pub(crate) fn new(cascade: Cascade) -> Result<Self> {
        let stages = cascade.stages();
        let outlooks = stages.iter().map(|stage| stage.stored().and_then(Outlooks::new)).collect();
        let two_ended = Plan::new(stages);
        let writes_strings = two_ended.is_some() || has_deterministic_tail(&cascade);
        let rewrites = stages[0].stored().and_then(|fst| Rewrites::new(fst, writes_strings));
        let linked = LinkedPlan::new(stages);
        Ok(Self { two_ended, linked, ..Self::assemble(cascade, outlooks, rewrites) })
    }

    fn assemble(
        cascade: Cascade,
        outlooks: Vec<Option<Outlooks>>,
        rewrites: Option<Rewrites>,
    ) -> Self {
        let stages = cascade.stages();
        let is_unbounded = |(stage, outlooks): (&Stage, &Option<Outlooks>)| {
            outlooks.is_none() && stage.arc_iter().has_negative_costs()
        };
        Self {
            least_head: stages
                .iter()
                .zip(&outlooks)
                .rposition(is_unbounded)
                .map_or(0, |last| last + 1),
            packed_tail: PackedTail::new(&stages[1..], &outlooks[1..]),
            has_rewrites: rewrites.is_some(),
            rewrites: rewrites.unwrap_or_default(),
            two_ended: None,
            linked: None,
            filter: None,
            context: OnceLock::new(),
            prices: OnceLock::new(),
            outlooks,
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

    /// The bounds of each stage. A stage without them is computed, or has a cycle of negative cost.
    pub(crate) fn outlooks(&self) -> &[Option<Outlooks>] {
        &self.outlooks
    }

    /// The first stage and its rewrites, if it has them.
    pub(super) fn first_stage(&self) -> Option<(&Fst, &Rewrites)> {
        self.cascade.stages()[0]
            .stored()
            .filter(|_| self.has_rewrites)
            .map(|fst| (fst, &self.rewrites))
    }

    /// Whether [`context`](Self::context) is worth asking for.
    pub(super) fn may_have_context(&self) -> bool {
        let has_acceptors =
            self.packed_tail.as_ref().is_some_and(|tail| tail.acceptors().is_some());
        // A first stage that backs off has many states at each position, too many for the bounds.
        let has_small_graphs =
            self.first_stage().is_some_and(|(fst, _)| !fst.is(Properties::HAS_FALLBACK));
        let is_possible = has_small_graphs && has_acceptors && self.outlooks.len() > 1;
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
        for outlooks in &self.outlooks {
            Outlooks::write(outlooks.as_ref(), writer);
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
        let outlooks = machines.iter().map(|fst| Outlooks::read(&mut reader, fst));
        let outlooks = outlooks.collect::<Result<_>>()?;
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
            ..Self::assemble(cascade, outlooks, rewrites)
        })
    }
}

/// Whether every stage after the first has one move at most for a symbol, and none for ε.
pub(super) fn has_deterministic_tail(cascade: &Cascade) -> bool {
    let is_deterministic = |fst: &Fst| fst.is(Properties::DETERMINISTIC);
    cascade.stages()[1..].iter().all(|stage| stage.stored().is_some_and(is_deterministic))
}
