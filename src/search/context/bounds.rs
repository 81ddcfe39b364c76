//! The backward pass over one word graph and the context table.

use super::{BOUNDARY, CLASSES, ContextTable, Cube, History, Row, class};
use crate::fst::{Cost, Label};
use crate::search::graph::{Edge, Output, Rewrites, VertexId, WordGraph};

/// Each vertex takes 33 KB, so larger graphs go without.
const MOST_VERTICES: usize = 1024;
/// How many insertions in a row are followed; more than that get a flat bound.
const MOST_INSERTIONS: i64 = 3;
const FULL: i64 = u8::MAX as i64;

/// One byte for each pair of a newest and an older label.
type Square = [Row; CLASSES];

/// The cost from one vertex to the end after each history, in quanta above `base`.
#[derive(Clone)]
#[repr(C, align(64))]
struct Slab {
    costs: Cube,
    /// The least of each row of `costs`.
    least: Square,
    base: i64,
    /// The least of all `costs`.
    floor: u8,
    is_done: bool,
}

impl Slab {
    const UNSET: Self = Self {
        costs: [[[u8::MAX; CLASSES]; CLASSES]; CLASSES],
        least: [[u8::MAX; CLASSES]; CLASSES],
        base: 0,
        floor: u8::MAX,
        is_done: false,
    };

    fn lowest(&self) -> i64 {
        self.base + i64::from(self.floor)
    }
}

#[derive(Default)]
pub(in crate::search) struct ContextBounds {
    slabs: Vec<Slab>,
    /// The slab being worked out, and a copy of it from which its loops read.
    drafts: Vec<Slab>,
    quantum: i64,
}

impl ContextBounds {
    pub(in crate::search) fn suits(graph: &WordGraph) -> bool {
        graph.vertices.len() <= MOST_VERTICES && graph.base.is_finite()
    }

    /// Works out the bounds, and moves each vertex's least into the slack of the edges that enter
    /// it. Fails, and changes nothing, unless every edge but a loop goes forward in `order`.
    #[must_use]
    pub(in crate::search) fn compute(
        &mut self,
        graph: &mut WordGraph,
        order: &[VertexId],
        (table, rewrites): (&ContextTable, &Rewrites),
    ) -> bool {
        self.quantum = table.quantum;
        self.slabs.resize(self.slabs.len().max(graph.vertices.len()), Slab::UNSET);
        self.drafts.resize(1, Slab::UNSET);
        self.slabs.iter_mut().for_each(|slab| slab.is_done = false);
        for &vertex in order.iter().rev() {
            let edges = graph.edges(vertex);
            let is_ready = |edge: &Edge| {
                edge.target == vertex
                    || self.slabs.get(edge.target.index()).is_none_or(|slab| slab.is_done)
            };
            if !edges.iter().all(is_ready) {
                return false;
            }
            Pass { table, rewrites, slabs: &mut self.slabs, draft: &mut self.drafts[0], vertex }
                .run_vectorized(edges);
        }
        let lowest = |slab: &Slab| Cost::from_units(slab.lowest().saturating_mul(table.quantum));
        graph.reweigh(&self.slabs[..graph.vertices.len()].iter().map(lowest).collect::<Vec<_>>());
        true
    }

    /// What a path at `vertex` must still pay beyond its cost and its tail's cost to go.
    #[inline]
    pub(in crate::search) fn to_go(&self, vertex: VertexId, history: History) -> Cost {
        let slab = &self.slabs[vertex.index()];
        Cost::from_units(
            i64::from(history.within(&slab.costs).saturating_sub(slab.floor)) * self.quantum,
        )
    }

    /// The same for a path that is yet to write `label` on its way to `vertex`.
    #[inline]
    pub(in crate::search) fn to_go_after(
        &self,
        table: &ContextTable,
        history: History,
        label: Label,
        vertex: VertexId,
    ) -> Cost {
        let charge = i64::from(history.within(&table.charges[class(label)])) * self.quantum;
        Cost::from_units(charge) + self.to_go(vertex, history.then(label))
    }
}

/// Works out the slab of one vertex from those of its edges' targets.
struct Pass<'a> {
    table: &'a ContextTable,
    rewrites: &'a Rewrites,
    slabs: &'a mut [Slab],
    draft: &'a mut Slab,
    vertex: VertexId,
}

impl Pass<'_> {
    fn run_vectorized(&mut self, edges: &[Edge]) {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_avx2(pass: &mut Pass<'_>, edges: &[Edge]) {
                pass.run(edges);
            }
            // SAFETY: the processor has just been found to support AVX2.
            return unsafe { with_avx2(self, edges) };
        }
        self.run(edges);
    }

    #[inline(always)]
    fn run(&mut self, edges: &[Edge]) {
        let (vertex, quantum) = (self.vertex, self.table.quantum);
        let quanta = |edge: &Edge| edge.slack.units() / quantum;
        let onward = edges.iter().filter(|edge| edge.target != vertex);
        let loops = edges.iter().filter(|edge| edge.target == vertex);
        let through = |edge: &Edge| {
            quanta(edge).saturating_add(self.slabs.get(edge.target.index()).map_or(0, Slab::lowest))
        };

        *self.draft = Slab::UNSET;
        self.draft.base = onward.clone().map(through).min().unwrap_or(0).min(i64::MAX / 2);
        for edge in onward {
            self.relax_edge(edge);
        }
        self.draft.floor = self.draft.least.as_flattened().iter().copied().fold(u8::MAX, u8::min);
        self.slabs[vertex.index()].clone_from(self.draft);

        let cheapest_loop = loops.clone().map(quanta).min().unwrap_or(FULL).min(FULL);
        let mut unfollowed = i64::from(self.draft.floor) + cheapest_loop;
        let mut least = self.draft.least;
        for _ in 0..MOST_INSERTIONS {
            if unfollowed >= FULL {
                break;
            }
            // Only what the last round has lowered can lower anything in this one.
            self.draft.least = Slab::UNSET.least;
            for edge in loops.clone() {
                self.relax_edge(edge);
            }
            (0..CLASSES).for_each(|newest| lower(&mut least[newest], &self.draft.least[newest]));
            self.slabs[vertex.index()].clone_from(self.draft);
            unfollowed += cheapest_loop;
        }
        let slab = &mut self.slabs[vertex.index()];
        (slab.least, slab.is_done) = (least, true);
        if let Ok(flat) = u8::try_from(unfollowed) {
            for row in slab.costs.as_flattened_mut().iter_mut().chain(&mut slab.least) {
                lower(row, &[flat; CLASSES]);
            }
        }
    }

    #[inline(always)]
    fn relax_edge(&mut self, edge: &Edge) {
        let table = self.table;
        let Some(target) = self.slabs.get(edge.target.index()) else {
            let Some(offset) = byte(edge.slack.units() / table.quantum - self.draft.base) else {
                return;
            };
            for newest in 0..CLASSES {
                relax_row(self.draft, table, BOUNDARY, newest, &[offset; CLASSES]);
            }
            return;
        };
        // What is added to the target's costs after its floor is taken off them.
        let base = self.draft.base;
        let offset = |slack: Cost| {
            byte((slack.units() / table.quantum).saturating_add(target.lowest() - base))
        };
        let Some(edge_offset) = offset(edge.slack) else { return };
        match edge.output {
            Output::End | Output::Nothing => relax_silently(self.draft, target, edge_offset),
            Output::One(label) => relax_label(self.draft, table, target, class(label), edge_offset),
            Output::Fan(fan) => {
                for label in edge.labels.iter() {
                    if let Some(offset) =
                        offset(edge.slack + self.rewrites.surcharge(fan, edge.labels, label))
                    {
                        relax_label(self.draft, table, target, class(label), offset);
                    }
                }
            }
            Output::String(span) => {
                relax_string(self.draft, table, target, self.rewrites.labels(span), edge_offset)
            }
        }
    }
}

/// A number of quanta as a byte, unless it is too large to lower anything.
#[inline(always)]
fn byte(quanta: i64) -> Option<u8> {
    (quanta < FULL).then_some(quanta.max(0) as u8)
}

/// Builds a row lane by lane. A plain loop of fixed length is what compilers vectorize reliably.
#[inline(always)]
#[expect(clippy::needless_range_loop)]
fn lanes(lane: impl Fn(usize) -> u8) -> Row {
    let mut row = [0; CLASSES];
    for index in 0..CLASSES {
        row[index] = lane(index);
    }
    row
}

#[inline(always)]
fn lower(costs: &mut Row, offers: &Row) {
    *costs = lanes(|lane| if offers[lane] < costs[lane] { offers[lane] } else { costs[lane] });
}

#[inline(always)]
fn rebased(row: &Row, floor: u8, offset: u8) -> Row {
    lanes(|lane| row[lane].saturating_sub(floor).saturating_add(offset))
}

/// Takes in the ways on that write `next` after `newest` and then cost `after`, by the older label.
#[inline(always)]
fn relax_row(draft: &mut Slab, table: &ContextTable, next: usize, newest: usize, after: &Row) {
    let (costs, charges) = (&mut draft.costs[newest], &table.charges[next][newest]);
    for older in 0..CLASSES {
        lower(&mut costs[older], &rebased(&charges[older], 0, after[older]));
    }
    let least_charges = &table.least_charges[0][next][newest];
    lower(
        &mut draft.least[newest],
        &lanes(|older| least_charges[older].saturating_add(after[older])),
    );
}

#[inline(always)]
fn relax_label(draft: &mut Slab, table: &ContextTable, target: &Slab, next: usize, offset: u8) {
    let least = rebased(&target.least[next], target.floor, offset);
    for (newest, least) in least.into_iter().enumerate() {
        if least < u8::MAX {
            relax_row(
                draft,
                table,
                next,
                newest,
                &rebased(&target.costs[next][newest], target.floor, offset),
            );
        }
    }
}

#[inline(always)]
fn relax_silently(draft: &mut Slab, target: &Slab, offset: u8) {
    for newest in 0..CLASSES {
        for older in 0..CLASSES {
            lower(
                &mut draft.costs[newest][older],
                &rebased(&target.costs[newest][older], target.floor, offset),
            );
        }
        lower(&mut draft.least[newest], &rebased(&target.least[newest], target.floor, offset));
    }
}

#[inline(always)]
fn relax_string(
    draft: &mut Slab,
    table: &ContextTable,
    target: &Slab,
    labels: &[Label],
    offset: u8,
) {
    let [first, second, rest @ ..] = labels else { return };
    let (first, second) = (class(*first), class(*second));
    // The cost from the third label on, by the label before the string.
    let after: Row = match rest {
        [] => rebased(&target.costs[second][first], target.floor, offset),
        [third, later @ ..] => {
            let mut history =
                labels[..3].iter().fold(History::default(), |history, &label| history.then(label));
            let mut offset = offset;
            for &label in later {
                offset = offset.saturating_add(history.within(&table.charges[class(label)]));
                history = history.then(label);
            }
            let offset =
                offset.saturating_add(history.within(&target.costs).saturating_sub(target.floor));
            rebased(&table.charges[class(*third)][second][first], 0, offset)
        }
    };
    for (newest, &after) in after.iter().enumerate().filter(|&(_, &after)| after < u8::MAX) {
        relax_row(
            draft,
            table,
            first,
            newest,
            &rebased(&table.charges[second][first][newest], 0, after),
        );
    }
}
