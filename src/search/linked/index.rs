//! A lexicon with links, packed for the search.

use hashbrown::HashMap;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::Result;
use crate::fst::{Label, LabelMask};
use crate::storage::{SectionReader, SectionWriter, Table};

/// In a [`IndexBuilder`], the label of the arc that stands for a final cost, and that of a link.
pub(super) const END: Label = Label::EPSILON;
pub(super) const LINK: Label = Label::RHO;
/// No chain of links is longer. That rules out a cycle of them, and bounds the recursion along them.
pub(super) const LONGEST_CHAIN: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct DraftArc {
    pub(super) label: Label,
    pub(super) target: u32,
    /// In millionths, above the cheapest way on from its source.
    pub(super) cost: u32,
}

/// A machine whose states are numbered in the order in which they are added.
#[derive(Default)]
pub(super) struct IndexBuilder {
    /// Those of a state are sorted by label, and only links repeat theirs.
    arcs: Vec<DraftArc>,
    ends: Vec<usize>,
}

impl IndexBuilder {
    pub(super) fn add_state(&mut self, arcs: &mut [DraftArc]) {
        arcs.sort_unstable_by_key(|arc| (arc.label, arc.cost, arc.target));
        self.arcs.extend(&*arcs);
        self.ends.push(self.arcs.len());
    }

    fn arcs(&self, state: usize) -> &[DraftArc] {
        &self.arcs[state.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[state]]
    }

    fn labels(&self, state: usize) -> LabelMask {
        self.arcs(state).iter().map(|arc| arc.label).collect()
    }

    /// For each state, what can be read next, after any links. `None` if a chain is too long.
    fn labels_ahead(&self) -> Option<Vec<LabelMask>> {
        let states = 0..self.ends.len();
        let own = states.clone().map(|state| self.labels(state).without(LabelMask::of(LINK)));
        let mut ahead: Vec<(LabelMask, u32)> = own.map(|labels| (labels, 0)).collect();
        loop {
            let mut has_changed = false;
            for state in states.clone() {
                for link in self.arcs(state).iter().filter(|arc| arc.label == LINK) {
                    let ((labels, chain), old) = (ahead[link.target as usize], ahead[state]);
                    ahead[state] = (old.0 | labels, old.1.max(chain + 1));
                    has_changed |= ahead[state] != old;
                }
                if ahead[state].1 > LONGEST_CHAIN {
                    return None;
                }
            }
            if !has_changed {
                return Some(ahead.into_iter().map(|(labels, _)| labels).collect());
            }
        }
    }
}

/// A state, by the place of its first cell.
#[derive(
    Clone, Copy, Default, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, KnownLayout,
)]
#[repr(transparent)]
pub(super) struct IndexState(u32);

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(super) struct Link {
    /// What can be read after it.
    pub(super) labels: LabelMask,
    pub(super) target: IndexState,
    pub(super) cost: u32,
}

/// A state is two cells with the mask of its labels, then a cell for each bit of that, so that a step
/// mostly touches one cache line. A letter's cell has its target, and below that its cost, rounded
/// down to a number of quanta. The cells for links and for rare letters number a span of those tables.
///
/// No access trusts the contents, so opening an index needs no pass over them.
#[derive(Clone)]
pub(super) struct Index {
    cells: Table<u32>,
    /// Each is a start and an end.
    spans: Table<[u32; 2]>,
    links: Table<Link>,
    rare_arcs: Table<DraftArc>,
    /// In millionths.
    quantum: u32,
    pub(super) root: IndexState,
}

/// A word can have exponentially many paths, so a quick trial gives up after this many steps.
const MOST_TRIAL_STEPS: usize = 1000;
const MASK_CELLS: usize = 2;
const COST_BITS: u32 = 8;
const MOST_QUANTA: u32 = (1 << COST_BITS) - 1;
const MOST_CELLS: usize = 1 << (u32::BITS - COST_BITS);

impl Index {
    /// `None` if the draft is too large, or has too long a chain of links.
    pub(super) fn new(draft: &IndexBuilder, root: usize) -> Option<Self> {
        let ahead = draft.labels_ahead()?;
        let (mut places, mut size) = (Vec::with_capacity(ahead.len()), 0);
        for state in 0..ahead.len() {
            places.push(size as u32);
            size += MASK_CELLS + draft.labels(state).len();
        }
        if size > MOST_CELLS {
            return None;
        }
        let letter_costs = draft.arcs.iter().filter(|arc| arc.label != LINK).map(|arc| arc.cost);
        let quantum = letter_costs.max()?.div_ceil(MOST_QUANTA).max(1);
        let (mut cells, mut spans) = (Vec::with_capacity(size), Vec::new());
        let (mut links, mut rare_arcs) = (Vec::new(), Vec::new());
        let mut known_spans: HashMap<&[DraftArc], u32> = HashMap::new();
        let placed = |arc: &DraftArc| DraftArc { target: places[arc.target as usize], ..*arc };
        let share_a_bit = |a: &DraftArc, b: &DraftArc| LabelMask::of(a.label).may_contain(b.label);
        for state in 0..ahead.len() {
            let mask: [u32; MASK_CELLS] = zerocopy::transmute!(draft.labels(state));
            cells.extend(mask);
            for run in draft.arcs(state).chunk_by(share_a_bit) {
                let first = placed(&run[0]);
                if first.label != LINK && !LabelMask::RARE.may_contain(first.label) {
                    cells.push((first.target << COST_BITS) | (first.cost / quantum));
                    continue;
                }
                cells.push(*known_spans.entry(run).or_insert_with(|| {
                    let end = if first.label == LINK {
                        links.extend(run.iter().map(|arc| Link {
                            labels: ahead[arc.target as usize],
                            target: IndexState(placed(arc).target),
                            cost: arc.cost,
                        }));
                        links.len()
                    } else {
                        rare_arcs.extend(run.iter().map(placed));
                        rare_arcs.len()
                    };
                    spans.push([(end - run.len()) as u32, end as u32]);
                    spans.len() as u32 - 1
                }));
            }
        }
        Some(Self {
            cells: cells.into(),
            spans: spans.into(),
            links: links.into(),
            rare_arcs: rare_arcs.into(),
            quantum,
            root: IndexState(places[root]),
        })
    }

    /// The node's own labels, with `END` and `LINK`.
    #[inline]
    pub(super) fn labels(&self, node: IndexState) -> LabelMask {
        let mask = self.cells.get(node.0 as usize..).and_then(<[u32]>::first_chunk::<MASK_CELLS>);
        zerocopy::transmute!(mask.copied().unwrap_or_default())
    }

    #[inline]
    fn cell(&self, node: IndexState, labels: LabelMask, label: Label) -> Option<u32> {
        let rank = labels.may_contain(label).then(|| labels.rank(label))?;
        self.cells.get(node.0 as usize + MASK_CELLS + rank).copied()
    }

    /// The target and the cost of the arc for `label`, which may be `END`, from a node with `labels`.
    #[inline(always)]
    pub(super) fn arc(
        &self,
        node: IndexState,
        labels: LabelMask,
        label: Label,
    ) -> Option<(IndexState, u32)> {
        let cell = self.cell(node, labels, label)?;
        if LabelMask::RARE.may_contain(label) {
            return self.rare_arc(cell, label);
        }
        Some((IndexState(cell >> COST_BITS), (cell & MOST_QUANTA).saturating_mul(self.quantum)))
    }

    fn rare_arc(&self, span: u32, label: Label) -> Option<(IndexState, u32)> {
        let arcs = self.rare_arcs.get(self.span(span)?)?;
        let arc = arcs[arcs.binary_search_by_key(&label, |arc| arc.label).ok()?];
        Some((IndexState(arc.target), arc.cost))
    }

    /// The cheapest first.
    #[inline]
    pub(super) fn links(&self, node: IndexState, labels: LabelMask) -> &[Link] {
        let list = |span| self.links.get(self.span(span)?);
        self.cell(node, labels, LINK).and_then(list).unwrap_or_default()
    }

    /// False only if the index has no path for `word` that costs `most` or less.
    pub(super) fn may_have(&self, word: &[Label], most: i64) -> bool {
        let mut waiting = vec![(self.root, word, most)];
        for _ in 0..MOST_TRIAL_STEPS {
            let Some((node, rest, spare)) = waiting.pop() else { return false };
            let (labels, label) = (self.labels(node), rest.first().copied().unwrap_or(END));
            let within = |cost: u32| Some(spare - i64::from(cost)).filter(|&left| left >= 0);
            for link in self.links(node, labels).iter().filter(|it| it.labels.may_contain(label)) {
                waiting.extend(within(link.cost).map(|spare| (link.target, rest, spare)));
            }
            if let Some((target, cost)) = self.arc(node, labels, label)
                && let Some(spare) = within(cost)
            {
                let [_, rest @ ..] = rest else { return true };
                waiting.push((target, rest, spare));
            }
        }
        true
    }

    #[inline]
    fn span(&self, number: u32) -> Option<std::ops::Range<usize>> {
        self.spans.get(number as usize).map(|&[start, end]| start as usize..end as usize)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.cells);
        writer.table(&self.spans);
        writer.table(&self.links);
        writer.table(&self.rare_arcs);
        writer.value(self.quantum);
        writer.value(self.root);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self {
            cells: reader.table()?,
            spans: reader.table()?,
            links: reader.table()?,
            rare_arcs: reader.table()?,
            quantum: reader.value()?,
            root: reader.value()?,
        })
    }
}
