//! A linked lexicon's arcs by their targets, with its links sorted into pools.
//! [`backward`](super::backward) says why.

use hashbrown::HashMap;

use super::index::{DraftArc, END, LINK};
use crate::fst::{Arc, ArcIter, Cost, Edge, Fst, Label, ShortestDistances, StateId};

/// A state of the lexicon, and what it costs above the cheapest of its subset.
pub(super) type Member = (u32, u32);

/// Links whose sources are gone back to together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pool {
    IntoJunction(StateId),
    OutOfJunction(StateId),
    /// The other links, by the junction that they lead on to, and by whether another of them can
    /// come before that. Otherwise a prefix's link would lead back to all stems again, and for free.
    Inner {
        exit: i64,
        is_last: bool,
    },
}

pub(super) struct Reversal {
    /// For each state, the steps back from it. The target of a `LINK` is the number of a pool.
    steps: Vec<Vec<DraftArc>>,
    pools: Vec<Vec<Member>>,
    pool_numbers: HashMap<Pool, u32>,
    /// Their costs are above `least_final`.
    pub(super) finals: Vec<Member>,
    pub(super) least_final: Cost,
}

impl Reversal {
    /// `None` if the lexicon has no word, or its costs lie too far apart.
    pub(super) fn new(lexicon: &Fst) -> Option<Self> {
        let from_start = distances_from_start(lexicon)?;
        let live = || lexicon.states().filter(|state| from_start[state.index()].is_finite());
        let total = |state: StateId| from_start[state.index()] + lexicon.final_cost(state);
        let mut reversal = Self {
            steps: vec![Vec::new(); lexicon.state_count()],
            pools: Vec::new(),
            pool_numbers: HashMap::new(),
            finals: Vec::new(),
            least_final: live().map(total).min().filter(|cost| cost.is_finite())?,
        };
        let above = |cost: Cost, floor: Cost| u32::try_from(cost.minus(floor).units()).ok();
        let pool_of = pools(lexicon)?;
        reversal.steps[lexicon.start().index()].push(DraftArc { label: END, target: 0, cost: 0 });
        for state in live() {
            if total(state).is_finite() {
                reversal.finals.push((state.number(), above(total(state), reversal.least_final)?));
            }
            let mut links = Vec::new();
            for arc in lexicon.arcs(state).filter(|arc| arc.cost.is_finite()) {
                let reached = from_start[state.index()] + arc.cost;
                let cost = above(reached, from_start[arc.target.index()])?;
                if arc.input == Label::EPSILON {
                    links.push((reversal.number(pool_of(state, arc.target)), cost, arc.target));
                } else {
                    let step = DraftArc { label: arc.input, target: state.number(), cost };
                    reversal.steps[arc.target.index()].push(step);
                }
            }
            reversal.add_links(state, links);
        }
        for steps in &mut reversal.steps {
            steps.sort_unstable_by_key(|step| (step.label, step.target, step.cost));
            steps.dedup_by_key(|step| (step.label, step.target));
        }
        Some(reversal)
    }

    fn number(&mut self, pool: Pool) -> u32 {
        *self.pool_numbers.entry(pool).or_insert_with(|| {
            self.pools.push(Vec::new());
            self.pools.len() as u32 - 1
        })
    }

    /// A link is a pool, a cost and a target. The source owes the least cost of its links in a pool,
    /// and the step back over each pays the rest.
    fn add_links(&mut self, source: StateId, mut links: Vec<(u32, u32, StateId)>) {
        links.sort_unstable();
        for same_pool in links.chunk_by(|a, b| a.0 == b.0) {
            let (pool, least, _) = same_pool[0];
            self.pools[pool as usize].push((source.number(), least));
            for &(_, cost, target) in same_pool {
                let step = DraftArc { label: LINK, target: pool, cost: cost - least };
                self.steps[target.index()].push(step);
            }
        }
    }

    /// Whether going back over a link can lead to the source of another.
    pub(super) fn has_inner_pools(&self) -> bool {
        self.pool_numbers.keys().any(|pool| matches!(pool, Pool::Inner { .. }))
    }

    /// `None` if a cost is too high.
    pub(super) fn steps_from(&self, members: &[Member]) -> Option<Vec<DraftArc>> {
        let mut steps = Vec::new();
        for &(state, owed) in members {
            for step in &self.steps[state as usize] {
                steps.push(DraftArc { cost: step.cost.checked_add(owed)?, ..*step });
            }
        }
        Some(steps)
    }

    pub(super) fn members_behind(&self, pool: u32) -> &[Member] {
        &self.pools[pool as usize]
    }
}

/// The pool of a link, from its source and its target.
fn pools(lexicon: &Fst) -> Option<impl Fn(StateId, StateId) -> Pool> {
    let mut is_junction = vec![true; lexicon.state_count()];
    for (source, arc) in arcs(lexicon).filter(|(_, arc)| arc.input != Label::EPSILON) {
        (is_junction[source.index()], is_junction[arc.target.index()]) = (false, false);
    }
    let is_inner = |source: StateId, arc: &Arc| {
        !is_junction[source.index()] && !is_junction[arc.target.index()]
    };
    // With free edges, a state's distance is the least mark among the states that it can reach.
    let free =
        |(source, arc): (StateId, Arc)| Edge { source, target: arc.target, cost: Cost::ZERO };
    let edges: Vec<Edge> =
        arcs(lexicon).filter(|(from, arc)| is_inner(*from, arc)).map(free).collect();
    let mut to_inner_link = vec![Cost::INFINITY; lexicon.state_count()];
    let mut exits = to_inner_link.clone();
    for (source, arc) in arcs(lexicon).filter(|(_, arc)| arc.input == Label::EPSILON) {
        if is_inner(source, &arc) {
            to_inner_link[source.index()] = Cost::ZERO;
        } else {
            exits[source.index()] = Cost::from_units(arc.target.number().into());
        }
    }
    ShortestDistances::default().relax(&edges, &mut to_inner_link).ok()?;
    ShortestDistances::default().relax(&edges, &mut exits).ok()?;
    Some(move |source: StateId, target: StateId| {
        if is_junction[target.index()] {
            Pool::IntoJunction(target)
        } else if is_junction[source.index()] {
            Pool::OutOfJunction(source)
        } else {
            let is_last = !to_inner_link[target.index()].is_finite();
            Pool::Inner { exit: exits[target.index()].units(), is_last }
        }
    })
}

fn distances_from_start(lexicon: &Fst) -> Option<Vec<Cost>> {
    let turned =
        |(state, arc): (StateId, Arc)| Edge { source: arc.target, target: state, cost: arc.cost };
    let edges: Vec<Edge> = arcs(lexicon).map(turned).filter(|edge| edge.cost.is_finite()).collect();
    let mut distances = vec![Cost::INFINITY; lexicon.state_count()];
    distances[lexicon.start().index()] = Cost::ZERO;
    ShortestDistances::default().relax(&edges, &mut distances).ok()?;
    Some(distances)
}

fn arcs(lexicon: &Fst) -> impl Iterator<Item = (StateId, Arc)> {
    lexicon.states().flat_map(|state| lexicon.arcs(state).map(move |arc| (state, arc)))
}
