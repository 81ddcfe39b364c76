//! A machine that reads the words of a linked lexicon backwards, and perhaps more.
//!
//! It is the subset construction on the reversed letter arcs. Links stay links, so cycles through
//! them need no unfolding. A *junction* is a state without letters that only links lead to, such as
//! the place between the parts of a compound. Each gets a subset of its own: the sources of its links.
//!
//! The other links, such as those from stems to their classes of suffixes, can be far too many for
//! that. They are *pooled*: going back over one leads to the sources of all its kind. With `cat → -s` and
//! `ox → -en`, the machine thus has `oxs` too. It never lacks a word or overprices one, so it is
//! enough that the search looks each result up in the real lexicon.
//!
//! Costs are first made relative to the cheapest way from the start. Every state of a subset can then
//! finish for free, and the cheapest member gives the subset's exact cost to go.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::index::{DraftArc, END, IndexBuilder, LINK};
use super::reversal::{Member, Reversal};
use crate::fst::{Cost, Fst};

/// The subsets may have so many members in all, and so many for each arc of the lexicon.
const MOST_MEMBERS: usize = 80 << 20;
const MOST_MEMBERS_PER_ARC: usize = 400;

/// The machine, whose root is state 0, and the cost of the cheapest word. `None` if it is too large.
pub(super) fn backward(lexicon: &Fst, reversal: &Reversal) -> Option<(IndexBuilder, Cost)> {
    let mut subsets = Subsets::default();
    let mut finals = reversal.finals.clone();
    let cheapest = normalize(&mut finals);
    subsets.number(&finals);
    let most_members = MOST_MEMBERS.min(MOST_MEMBERS_PER_ARC * lexicon.arc_count());
    let (mut draft, mut roots) = (IndexBuilder::default(), HashMap::new());
    let mut state = 0;
    while state < subsets.ends.len() {
        let mut steps = reversal.steps_from(subsets.members(state))?;
        steps.sort_unstable_by_key(|step| (step.label, step.target, step.cost));
        steps.dedup_by_key(|step| (step.label, step.target));
        let mut arcs = Vec::new();
        for run in steps.chunk_by(|a, b| a.label == b.label && a.label != LINK) {
            let DraftArc { label, target: place, cost } = run[0];
            let (target, cost) = match label {
                END => (0, cost),
                LINK => {
                    let (root, more) = *roots.entry(place).or_insert_with(|| {
                        let mut members = reversal.members_behind(place).to_vec();
                        let cheapest = normalize(&mut members);
                        (subsets.number(&members), cheapest)
                    });
                    (root, cost.checked_add(more)?)
                }
                _ => {
                    let mut members: Vec<_> = run.iter().map(|it| (it.target, it.cost)).collect();
                    let cheapest = normalize(&mut members);
                    (subsets.number(&members), cheapest)
                }
            };
            // The pool can hold a state that a pooled link leads to. That loop adds nothing.
            if label != LINK || target as usize != state {
                arcs.push(DraftArc { label, target, cost });
            }
        }
        draft.add_state(&mut arcs);
        state += 1;
        if subsets.members.len() > most_members {
            return None;
        }
    }
    Some((draft, reversal.least_final + Cost::from_units(cheapest.into())))
}

/// Sorts `members`, leaves the cheapest for each state, and takes the least cost off all.
fn normalize(members: &mut Vec<Member>) -> u32 {
    members.sort_unstable();
    members.dedup_by_key(|&mut (state, _)| state);
    let cheapest = members.iter().map(|&(_, cost)| cost).min().unwrap_or(0);
    members.iter_mut().for_each(|(_, cost)| *cost -= cheapest);
    cheapest
}

/// Numbers subsets in the order in which they are met.
#[derive(Default)]
struct Subsets {
    members: Vec<Member>,
    ends: Vec<usize>,
    numbers: HashTable<(u64, u32)>,
    hasher: DefaultHashBuilder,
}

impl Subsets {
    fn members(&self, number: usize) -> &[Member] {
        &self.members
            [number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    fn number(&mut self, members: &[Member]) -> u32 {
        let hash = self.hasher.hash_one(members);
        let is_same = |&(other, number): &(u64, u32)| {
            other == hash && self.members(number as usize) == members
        };
        if let Some(&(_, known)) = self.numbers.find(hash, is_same) {
            return known;
        }
        let number = self.ends.len() as u32;
        self.numbers.insert_unique(hash, (hash, number), |&(hash, _)| hash);
        self.members.extend(members);
        self.ends.push(self.members.len());
        number
    }
}
