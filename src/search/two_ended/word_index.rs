//! A finite lexicon, laid out to be read from either end.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::suffixes::Suffixes;
use crate::Result;
use crate::fst::{ArcIter, Cost, Fst, Label, LabelMask, MinimalAcceptor, Properties};
use crate::fst::{StateId, StringSet};
use crate::storage::{SectionReader, SectionWriter, Table, prefetch};

/// A machine is indexed only if listing its words takes no more than this many steps in all, and
/// for each of its arcs.
const MOST_STEPS: usize = 64 << 20;
const MOST_STEPS_PER_ARC: usize = 1000;
/// Most states have no more branches than fit into this many cache lines.
const PREFETCHED_LINES: usize = 4;
const BRANCHES_PER_LINE: usize = 2;

/// An arc, with all that is needed to go on from its target: states have no records of their own,
/// so a step touches one cache line. A state's branches lie together, sorted by label, and its final
/// cost is a branch with the label ε.
#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C, packed(4))]
pub(super) struct Branch {
    /// The labels of the target's branches, and the index of the first.
    pub(super) next_labels: LabelMask,
    pub(super) next: u32,
    /// In millionths, above the cheapest way on from its source.
    pub(super) cost: u32,
    /// How many words go through the branches before this one. The sum along a path numbers its
    /// word, so the search need not keep what a path has written.
    pub(super) words_before: u32,
    /// The label, with `LAST` set on a state's last branch.
    label: u32,
    /// What can follow it.
    pub(super) suffixes: Suffixes,
}

impl Branch {
    const LAST: u32 = 1 << 31;

    #[inline]
    fn label(&self) -> Label {
        Label::from_index((self.label & !Self::LAST) as usize)
    }
}

/// The minimal acceptor of the words, or of the reversed words. No access trusts its contents, so
/// opening it needs no pass over them.
#[derive(Clone)]
pub(super) struct WordIndex {
    branches: Table<Branch>,
    /// A branch into the start.
    pub(super) root: Branch,
}

impl WordIndex {
    /// Also gives the cost of the cheapest word. [`Suffixes`] keep track of the `counted` labels.
    /// `None` if the costs lie too far apart.
    pub(super) fn new(acceptor: &MinimalAcceptor, counted: LabelMask) -> Option<(Self, Cost)> {
        let mut branches: Vec<Branch> = Vec::new();
        // For each state, a branch into it, and how many words go through it.
        let mut entrances: Vec<(Branch, u32)> = Vec::with_capacity(acceptor.state_count());
        let mut cheapest = Cost::ZERO;
        for state in (0..acceptor.state_count()).map(StateId::from_index) {
            let end = Some(acceptor.final_cost(state)).filter(|cost| cost.is_finite());
            let end = end.map(|cost| (Label::EPSILON, cost, (Branch::default(), 1)));
            let onward = acceptor.branches(state).iter();
            let onward = onward.map(|arc| (arc.label, arc.cost, entrances[arc.target.index()]));
            let ways = end.into_iter().chain(onward);
            cheapest = ways.clone().map(|(_, cost, _)| cost).min()?;

            let mut entrance =
                Branch { next: u32::try_from(branches.len()).ok()?, ..Branch::default() };
            let mut words_before = 0;
            for (label, cost, (into_target, words)) in ways {
                let cost = u32::try_from(cost.minus(cheapest).units()).ok()?;
                branches.push(Branch {
                    cost,
                    words_before,
                    label: label.index() as u32,
                    ..into_target
                });
                let suffixes = into_target.suffixes.after(label, counted);
                entrance.suffixes =
                    if words_before == 0 { suffixes } else { suffixes.union(entrance.suffixes) };
                let labels_before = entrance.next_labels;
                entrance.next_labels = labels_before | LabelMask::of(label);
                words_before += words;
            }
            branches.last_mut()?.label |= Branch::LAST;
            entrances.push((entrance, words_before));
        }
        Some((Self { branches: branches.into(), root: entrances.pop()?.0 }, cheapest))
    }

    /// The branch for `label` of the state whose branches begin at `first` and have `labels`.
    #[inline(always)]
    pub(super) fn branch(&self, first: u32, labels: LabelMask, label: Label) -> Option<&Branch> {
        let index = first as usize + labels.native_rank(label);
        if !labels.may_contain(label) {
            None
        } else if LabelMask::RARE.may_contain(label) {
            self.rare_branch(index, label)
        } else {
            self.branches.get(index)
        }
    }

    #[inline(never)]
    fn rare_branch(&self, from: usize, label: Label) -> Option<&Branch> {
        self.rest_of_state(from).find(|branch| branch.label() == label)
    }

    /// Asks for the first branches of a state.
    #[inline]
    pub(super) fn prefetch(&self, first: u32) {
        for line in 0..PREFETCHED_LINES {
            prefetch(&self.branches, first as usize + line * BRANCHES_PER_LINE);
        }
    }

    fn rest_of_state(&self, from: usize) -> impl Iterator<Item = &Branch> {
        let mut has_ended = false;
        let rest = self.branches.get(from..).unwrap_or_default().iter();
        rest.take_while(move |branch| {
            !std::mem::replace(&mut has_ended, branch.label & Branch::LAST != 0)
        })
    }

    /// The labels of the word with this number.
    pub(super) fn word(&self, mut number: u32) -> impl Iterator<Item = Label> {
        let mut first = self.root.next;
        let labels = std::iter::from_fn(move || {
            let branches = self.rest_of_state(first as usize);
            let branch = branches.take_while(|branch| branch.words_before <= number).last()?;
            // Targets come before their sources, which also ends the walk in a damaged index.
            (branch.label() != Label::EPSILON && branch.next < first).then(|| {
                (first, number) = (branch.next, number - branch.words_before);
                branch.label()
            })
        });
        labels.fuse()
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.branches);
        writer.value(self.root);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { branches: reader.table()?, root: reader.value()? })
    }
}

/// Whether `fst` is a deterministic acceptor without ρ or φ arcs.
pub(super) fn is_plain_acceptor(fst: &Fst) -> bool {
    fst.is(Properties::DETERMINISTIC)
        && fst.is(Properties::ACCEPTOR)
        && !fst.is(Properties::HAS_FALLBACK)
        && !fst.is(Properties::HAS_RHO)
}

/// The words of a plain acceptor, each at the cost that `price` makes of it and its own cost. `None`
/// if they are too many, or if `price` gives up.
pub(super) fn list_words(
    fst: &Fst,
    mut price: impl FnMut(&[Label], Cost) -> Option<Cost>,
) -> Option<StringSet> {
    let mut steps_left = MOST_STEPS.min(MOST_STEPS_PER_ARC * fst.arc_count());
    let mut words = StringSet::default();
    let mut list = |word: &[Label], cost: Cost| {
        if cost.is_finite() {
            words.insert(word.iter().copied(), price(word, cost)?);
        }
        Some(())
    };
    list(&[], fst.final_cost(fst.start()))?;
    let mut word: Vec<Label> = Vec::new();
    let mut path = vec![(fst.arcs(fst.start()), Cost::ZERO)];
    while let Some((arcs, cost)) = path.last_mut() {
        let Some(arc) = arcs.next() else {
            path.pop();
            word.pop();
            continue;
        };
        let (cost, end) = (*cost + arc.cost, fst.final_cost(arc.target));
        word.push(arc.input);
        steps_left = steps_left.checked_sub(if end.is_finite() { word.len() } else { 1 })?;
        if word.len() >= fst.state_count() {
            // Only a cycle makes a path this long.
            return None;
        }
        list(&word, cost + end)?;
        path.push((fst.arcs(arc.target), cost));
    }
    Some(words)
}
