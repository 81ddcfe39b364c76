//! The rounds in which both directions extend their paths.

use hashbrown::HashMap;

use super::index::{END, LINK, LONGEST_CHAIN};
use super::plan::LinkedPlan;
use super::price::price;
use super::side::{LinkedPath, Prospect, Rate, Side};
use crate::fst::{Cost, Fst, Label, LabelMask};
use crate::search::graph::{Edge, Output};
use crate::search::two_ended::WAITING_PER_STEP;
use crate::search::{Budget, Found, Request, Task, shortlist};

/// Nothing here prunes ties, so a search with more than this goes to the general method.
const MOST_COMPLETE_PATHS: usize = 50_000;
const DEEPEST_RECURSION: u32 = 128;
/// The ids of texts have 32 bits, and a step may make several.
const MOST_STEPS: u64 = u32::MAX as u64 / 4;

pub(super) struct LinkedRun<'a> {
    task: Task<'a>,
    /// The task's request, with the beam that holds among the results that pass the filter.
    request: Request,
    budget: &'a mut Budget,
    lexicon: &'a Fst,
    plan: &'a LinkedPlan,
    /// What the first stage charges besides slack.
    base: Cost,
    found: Vec<Found>,
    /// What the lexicon charges for each word that was completed; infinite if it is no result.
    prices: HashMap<Vec<Label>, Cost>,
    /// No wanted result costs more.
    ceiling: i64,
    /// Paths with a higher bound wait for a later round. Never above `ceiling`.
    reach: i64,
    last_step: u64,
    complete_paths: usize,
}

impl<'a> LinkedRun<'a> {
    pub(super) fn new(
        task: Task<'a>,
        (lexicon, plan): (&'a Fst, &'a LinkedPlan),
        base: Cost,
        budget: &'a mut Budget,
    ) -> Self {
        let beam = task.request.beam.min(task.request.filtered_beam);
        Self {
            task,
            request: Request { beam, ..task.request.clone() },
            lexicon,
            plan,
            base,
            found: Vec::new(),
            prices: HashMap::new(),
            ceiling: task.request.cutoff.units(),
            reach: i64::MIN,
            // If this fails, the general method still has half the budget.
            last_step: budget.stats.steps + (budget.steps_left() / 2).min(MOST_STEPS),
            complete_paths: 0,
            budget,
        }
    }

    pub(super) fn start(&mut self, side: &mut Side<'_>, path: LinkedPath) {
        self.arrive(side, path, None, &Prospect::at(side, path.vertex), (0, 0));
    }

    /// `None` if the search is overwhelmed.
    pub(super) fn search(
        mut self,
        sides: &mut [Side<'_>; 2],
        mut stride: i64,
    ) -> Option<Vec<Found>> {
        while let Some(floor) =
            sides.iter().flat_map(|side| &side.memory.deferred).map(|waiting| waiting.0).min()
            && floor <= self.ceiling
        {
            self.reach = floor.saturating_add(stride).min(self.ceiling);
            let steps_before = self.budget.stats.steps;
            sides.iter_mut().for_each(|side| self.round(side));
            if self.budget.is_spent() {
                self.found.retain(|result| result.cost.units() < floor);
                break;
            }
            if self.is_overwhelmed() {
                return None;
            }
            // Each round looks at all waiting paths, so it must not take up just a few of many.
            let waiting: usize = sides.iter().map(|side| side.memory.deferred.len()).sum();
            if waiting as u64 > WAITING_PER_STEP * (self.budget.stats.steps - steps_before) {
                stride = stride.saturating_mul(2);
            }
        }
        self.found.retain(|result| result.cost.units() <= self.ceiling);
        (!self.is_overwhelmed()).then_some(self.found)
    }

    fn round(&mut self, side: &mut Side<'_>) {
        let mut due = std::mem::take(&mut side.memory.due);
        side.memory.deferred.retain(|&(bound, path)| {
            if bound <= self.reach {
                due.push(path);
            }
            self.reach < bound && bound <= self.ceiling
        });
        for path in due.drain(..) {
            self.extend(side, path, 0);
        }
        side.memory.due = due;
    }

    #[inline]
    fn is_overwhelmed(&self) -> bool {
        self.complete_paths > MOST_COMPLETE_PATHS || self.budget.stats.steps >= self.last_step
    }

    fn extend(&mut self, side: &mut Side<'_>, path: LinkedPath, depth: u32) {
        let (graph, own_labels) = (side.graph, side.index.labels(path.node));
        let vertex = &graph.vertices[path.vertex.index()];
        let bound = path.bound().max(path.cost.saturating_add(vertex.owed.units()));
        if bound > self.reach || depth > DEEPEST_RECURSION {
            return self.defer(side, path, bound);
        }
        if self.is_overwhelmed() || !self.budget.step() {
            return;
        }
        let rate = side.rate(path.vertex);
        let edges = &graph.edges[vertex.edge_indices()];
        for (cursor, edge) in (path.cursor..).zip(&edges[path.cursor as usize..]) {
            if edge.labels.intersects(letters(own_labels)) {
                let paid = path.paying(edge.slack, rate);
                if paid.bound() > self.reach {
                    return self.defer(side, LinkedPath { cursor, ..path }, paid.bound());
                }
                let moved = LinkedPath { vertex: edge.target, cursor: 0, ..paid };
                self.follow(side, moved, (own_labels, edge, rate), depth + 1);
            }
        }
    }

    /// Goes along `edge`, whose slack `path` has paid, from a node with `labels`.
    #[inline]
    fn follow(
        &mut self,
        side: &mut Side<'_>,
        path: LinkedPath,
        (labels, edge, rate): (LabelMask, &Edge, Rate),
        depth: u32,
    ) {
        let index = side.index;
        if let Output::End = edge.output {
            if let Some(end) = index.arc(path.node, labels, END) {
                self.complete(side, &path.to(end));
            }
            return;
        }
        let (prospect, rewrites) = (Prospect::at(side, edge.target), self.task.engine.rewrites());
        match edge.output {
            Output::One(label) => {
                if let Some(arc) = index.arc(path.node, labels, label) {
                    self.arrive(side, path.to(arc), Some(label), &prospect, (depth, 0));
                }
            }
            Output::Fan(fan) => {
                for label in (edge.labels & labels).iter() {
                    let path = path.paying(rewrites.surcharge(fan, edge.labels, label), rate);
                    if let Some(arc) = index.arc(path.node, labels, label) {
                        self.arrive(side, path.to(arc), Some(label), &prospect, (depth, 0));
                    }
                }
            }
            // The links of this node were taken when the path reached it.
            _ if prospect.admits(&path, letters(labels), self.ceiling) => {
                self.extend(side, path, depth);
            }
            _ => {}
        }
    }

    /// Goes on from a node that `path` has just reached, by `label` if any, and from those that its
    /// links lead to.
    #[inline]
    fn arrive(
        &mut self,
        side: &mut Side<'_>,
        mut path: LinkedPath,
        label: Option<Label>,
        prospect: &Prospect,
        (depth, chain): (u32, u32),
    ) {
        if path.bound() > self.ceiling {
            return;
        }
        let labels = side.index.labels(path.node);
        let may_go_on = prospect.admits(&path, letters(labels), self.ceiling);
        if let Some(label) = label.filter(|_| may_go_on || labels.may_contain(LINK)) {
            path.text = side.memory.append(path.text, label);
        }
        if may_go_on {
            self.extend(side, path, depth);
        }
        if labels.may_contain(LINK) && chain < LONGEST_CHAIN {
            self.take_links(side, path, prospect, (depth, chain + 1));
        }
    }

    fn take_links(
        &mut self,
        side: &mut Side<'_>,
        path: LinkedPath,
        prospect: &Prospect,
        depths: (u32, u32),
    ) {
        let index = side.index;
        let useful = prospect.useful_labels(&path, self.ceiling);
        let links = index.links(path.node, index.labels(path.node));
        for link in links.iter().filter(|link| link.labels.intersects(useful)) {
            let linked = path.to((link.target, link.cost));
            if linked.bound() > self.ceiling || self.is_overwhelmed() {
                return;
            }
            if prospect.admits(&linked, link.labels, self.ceiling) && self.budget.step() {
                self.arrive(side, linked, None, prospect, depths);
            }
        }
    }

    #[inline]
    fn defer(&mut self, side: &mut Side<'_>, path: LinkedPath, bound: i64) {
        if bound <= self.ceiling && bound < i64::MAX && self.budget.push() {
            side.memory.deferred.push((bound, path));
        }
    }

    fn complete(&mut self, side: &Side<'_>, path: &LinkedPath) {
        if path.cost > self.ceiling {
            return;
        }
        self.complete_paths += 1;
        let mut word: Vec<Label> = side.memory.labels(path.text).collect();
        if !side.is_backward() {
            word.reverse();
        }
        let (engine, paid) = (self.task.engine, self.base + Cost::from_units(path.slack));
        let spell = |word: &[Label]| engine.cascade.spell(word.iter().copied(), self.task.input);
        let is_wanted = |cost: Cost| cost.is_finite() && cost.units() <= self.ceiling;
        let spare = self.ceiling.saturating_sub((paid + self.plan.cheapest_word.get()).units());
        if side.is_backward() && !self.plan.forward.may_have(&word, spare) {
            return;
        }
        let price = match self.prices.get(&word) {
            Some(&known) => known,
            None => {
                let price = price(self.lexicon, &word);
                // The filter is dear, so it is asked only about a word that would be listed.
                if price.is_finite() && !is_wanted(paid + price) {
                    return;
                }
                let passes = price.is_finite() && engine.admits(&spell(&word));
                *self.prices.entry(word.clone()).or_insert(if passes {
                    price
                } else {
                    Cost::INFINITY
                })
            }
        };
        if is_wanted(paid + price) {
            let found = Found { output: spell(&word), cost: paid + price };
            shortlist::enter(&mut self.found, found, self.request.k);
            self.ceiling = shortlist::ceiling(&self.found, &self.request).units();
            self.reach = self.reach.min(self.ceiling);
        }
    }
}

/// A node's labels without the mark for its links.
#[inline]
fn letters(labels: LabelMask) -> LabelMask {
    labels.without(LabelMask::of(LINK))
}
