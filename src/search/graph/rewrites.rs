//! The first stage, prepared so that its word graphs are small and quick to build.
//!
//! A chain of states with one arc each becomes one rewrite that reads and writes several symbols.
//! Arcs that differ only in what they write, at similar costs, become one fan.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::Output;
use crate::Result;
use crate::fst::{Cost, Fst, Label, LabelMask, PackedCost, StateId, StoredArc};
use crate::storage::{SectionReader, SectionWriter, Table, damaged};

/// The most symbols that a rewrite reads, and the most that it writes.
pub(super) const LONGEST_REWRITE: usize = 7;
/// The arcs of a would-be fan are cut into this many ranges of cost, so that each fan's least cost
/// is a fair bound for all its arcs.
const FAN_TIERS: i64 = 4;

/// Up to `LONGEST_REWRITE` labels in a row in [`Rewrites::labels`].
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub(in crate::search) struct Span(u32);

impl Span {
    /// The low bits hold the length, and the others the start.
    const LENGTH_BITS: u32 = 3;
    const MOST_LABELS: usize = 1 << (u32::BITS - Self::LENGTH_BITS);

    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        let start = (self.0 >> Self::LENGTH_BITS) as usize;
        let length = self.0 as usize % (1 << Self::LENGTH_BITS);
        start..start + length
    }
}

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct Rewrite {
    /// What it can write first.
    pub(super) labels: LabelMask,
    pub(super) cost: PackedCost,
    pub(super) target: StateId,
    /// What it reads after the input of its first arc, and the first label of that, or ε.
    pub(super) more_input: Span,
    pub(super) next_input: Label,
    kind: u32,
    payload: u32,
}

impl Rewrite {
    const NOTHING: u32 = 0;
    const ONE: u32 = 1;
    const FAN: u32 = 2;
    const STRING: u32 = 3;

    /// `Output::One(Label::RHO)` stands for a copy of the input.
    #[inline]
    pub(super) fn output(&self) -> Output {
        match self.kind {
            Self::ONE => Output::One(Label::from_index(self.payload as usize)),
            Self::FAN => Output::Fan(self.payload),
            Self::STRING => Output::String(Span(self.payload)),
            _ => Output::Nothing,
        }
    }
}

/// The rewrites that begin with one state's arcs for one input.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
struct InputRun {
    input: Label,
    first_rewrite: u32,
}

#[derive(Clone, Default)]
pub(in crate::search) struct Rewrites {
    /// Where each state's runs begin, and where the last state's end.
    first_runs: Table<u32>,
    /// By state, then by input. One more ends the rewrites of the last.
    runs: Table<InputRun>,
    rewrites: Table<Rewrite>,
    labels: Table<Label>,
    /// In millionths, for each label of each fan in order.
    surcharges: Table<u32>,
}

impl Rewrites {
    /// No rewrite writes several symbols unless `writes_strings`. `None` if the machine has flag
    /// diacritics or is too large.
    pub(in crate::search) fn new(fst: &Fst, writes_strings: bool) -> Option<Self> {
        let spans_fit = fst.arc_count() < Span::MOST_LABELS / (2 * LONGEST_REWRITE);
        if !fst.flags().is_empty() || !spans_fit {
            return None;
        }
        let most_outputs = if writes_strings { LONGEST_REWRITE } else { 1 };
        let mut draft = RewritesBuilder::default();
        for state in fst.states() {
            draft.first_runs.push(draft.runs.len() as u32);
            for run in fst.stored_arcs(state).chunk_by(|a, b| a.input == b.input) {
                draft.runs.push(InputRun {
                    input: run[0].input,
                    first_rewrite: draft.rewrites.len() as u32,
                });
                let chains = run.iter().map(|arc| Chain::follow(fst, arc, most_outputs));
                draft.add_run(chains.filter(|chain| chain.cost.is_finite()).collect());
            }
        }
        draft.first_runs.push(draft.runs.len() as u32);
        draft
            .runs
            .push(InputRun { input: Label::EPSILON, first_rewrite: draft.rewrites.len() as u32 });
        Some(Self {
            first_runs: draft.first_runs.into(),
            runs: draft.runs.into(),
            rewrites: draft.rewrites.into(),
            labels: draft.labels.into(),
            surcharges: draft.surcharges.into(),
        })
    }

    /// The rewrites that begin with the state's own arcs for `input`; `None` if it has no such arc.
    #[inline]
    pub(super) fn own(&self, fst: &Fst, state: StateId, input: Label) -> Option<&[Rewrite]> {
        let inputs = fst.inputs(state);
        if !inputs.may_contain(input) {
            return None;
        }
        // Each bit of the mask but the last stands for exactly one run.
        let mut run = self.first_runs[state.index()] as usize + inputs.rank(input);
        if LabelMask::RARE.may_contain(input) {
            let rare = self.runs.get(run..self.first_runs[state.index() + 1] as usize)?;
            run += rare.binary_search_by_key(&input, |run| run.input).ok()?;
        }
        let [run, next] = self.runs.get(run..run + 2)? else { return None };
        self.rewrites.get(run.first_rewrite as usize..next.first_rewrite as usize)
    }

    #[inline]
    pub(in crate::search) fn labels(&self, span: Span) -> &[Label] {
        &self.labels[span.range()]
    }

    /// What writing `label` costs on top of the cheapest label of a fan.
    #[inline]
    pub(in crate::search) fn surcharge(&self, fan: u32, labels: LabelMask, label: Label) -> Cost {
        Cost::from_units(self.surcharges[fan as usize + labels.rank(label)].into())
    }

    pub(in crate::search) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.first_runs);
        writer.table(&self.runs);
        writer.table(&self.rewrites);
        writer.table(&self.labels);
        writer.table(&self.surcharges);
    }

    pub(in crate::search) fn read(reader: &mut SectionReader, fst: &Fst) -> Result<Self> {
        let read = Self {
            first_runs: reader.table()?,
            runs: reader.table()?,
            rewrites: reader.table()?,
            labels: reader.table()?,
            surcharges: reader.table()?,
        };
        let is_sound = read.first_runs.len() == fst.state_count() + 1
            && read.rewrites.iter().all(|rewrite| read.is_sound(rewrite, fst));
        if is_sound { Ok(read) } else { Err(damaged("a rewrite is out of bounds")) }
    }

    fn is_sound(&self, rewrite: &Rewrite, fst: &Fst) -> bool {
        let fits = |span: Span| span.range().end <= self.labels.len();
        let output_fits = match rewrite.output() {
            Output::Fan(fan) => fan as usize + rewrite.labels.len() <= self.surcharges.len(),
            Output::String(span) => fits(span),
            _ => true,
        };
        output_fits
            && fits(rewrite.more_input)
            && rewrite.more_input.range().len() < LONGEST_REWRITE
            && rewrite.target.index() < fst.state_count()
    }
}

/// An arc and the forced arcs after it.
struct Chain {
    more_input: Vec<Label>,
    output: Vec<Label>,
    cost: Cost,
    target: StateId,
}

impl Chain {
    fn follow(fst: &Fst, first: &StoredArc, most_outputs: usize) -> Self {
        let symbol = |label: Label| Some(label).filter(|&label| label != Label::EPSILON);
        let mut chain = Self {
            more_input: Vec::new(),
            output: symbol(first.output).into_iter().collect(),
            cost: first.cost.get(),
            target: first.target,
        };
        for _ in 1..LONGEST_REWRITE {
            let Some(arc) = fst.forced_arc(chain.target) else { break };
            let cost = chain.cost + arc.cost.get();
            let is_full = chain.output.len() >= most_outputs || first.output == Label::RHO;
            if (is_full && arc.output != Label::EPSILON) || PackedCost::new(cost).get() != cost {
                break;
            }
            chain.more_input.extend(symbol(arc.input));
            chain.output.extend(symbol(arc.output));
            (chain.cost, chain.target) = (cost, arc.target);
        }
        chain
    }

    /// The one label that it writes, if it can be part of a fan.
    fn fan_label(&self) -> Option<Label> {
        match self.output[..] {
            [label] if label.is_symbol() && !LabelMask::RARE.may_contain(label) => Some(label),
            _ => None,
        }
    }
}

#[derive(Default)]
struct RewritesBuilder {
    first_runs: Vec<u32>,
    runs: Vec<InputRun>,
    rewrites: Vec<Rewrite>,
    labels: Vec<Label>,
    surcharges: Vec<u32>,
}

impl RewritesBuilder {
    fn add_run(&mut self, mut chains: Vec<Chain>) {
        fn group(chain: &Chain) -> (&[Label], StateId, bool) {
            (&chain.more_input, chain.target, chain.fan_label().is_some())
        }
        fn effect(chain: &Chain) -> (&[Label], StateId, &[Label]) {
            (&chain.more_input, chain.target, &chain.output)
        }
        // Of chains with the same effect, only the cheapest can be on a best path.
        chains.sort_by(|a, b| (effect(a), a.cost).cmp(&(effect(b), b.cost)));
        chains.dedup_by(|dearer, cheaper| effect(dearer) == effect(cheaper));
        chains.sort_by(|a, b| (group(a), a.cost).cmp(&(group(b), b.cost)));
        for mut rest in chains.chunk_by(|a, b| group(a) == group(b) && a.fan_label().is_some()) {
            let spread = rest[rest.len() - 1].cost.minus(rest[0].cost).units();
            let width = Cost::from_units((spread / FAN_TIERS).min(u32::MAX.into()));
            while let Some(cheapest) = rest.first() {
                let size = rest.partition_point(|chain| chain.cost <= cheapest.cost + width);
                self.add_tier(&rest[..size]);
                rest = &rest[size..];
            }
        }
    }

    /// Adds one chain, or a fan of several that are sorted by cost.
    fn add_tier(&mut self, tier: &[Chain]) {
        let chain = &tier[0];
        let (labels, kind, payload) = match chain.output[..] {
            _ if tier.len() > 1 => {
                let fan = self.surcharges.len() as u32;
                (self.add_surcharges(tier), Rewrite::FAN, fan)
            }
            [] => (LabelMask::ALL, Rewrite::NOTHING, 0),
            [label] => (LabelMask::of(label), Rewrite::ONE, label.index() as u32),
            [first, ..] => (LabelMask::of(first), Rewrite::STRING, self.span(&chain.output).0),
        };
        let rewrite = Rewrite {
            labels,
            cost: PackedCost::new(chain.cost),
            target: chain.target,
            more_input: self.span(&chain.more_input),
            next_input: chain.more_input.first().copied().unwrap_or(Label::EPSILON),
            kind,
            payload,
        };
        self.rewrites.push(rewrite);
    }

    fn add_surcharges(&mut self, tier: &[Chain]) -> LabelMask {
        let labels: LabelMask = tier.iter().filter_map(Chain::fan_label).collect();
        let cheapest_with = |label| tier.iter().find(|chain| chain.fan_label() == Some(label));
        let chains = labels.iter().filter_map(cheapest_with);
        self.surcharges.extend(chains.map(|chain| chain.cost.minus(tier[0].cost).units() as u32));
        labels
    }

    fn span(&mut self, labels: &[Label]) -> Span {
        let span = Span((self.labels.len() << Span::LENGTH_BITS | labels.len()) as u32);
        self.labels.extend(labels);
        span
    }
}
