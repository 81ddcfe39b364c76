//! Which paths are worth extending, given those that have been.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::prefix::{PrefixId, Prefixes};
use crate::fst::Cost;

/// A path as it comes to `place`, a state of the whole product.
#[derive(Clone, Copy)]
pub(crate) struct Arrival<State> {
    pub(crate) place: State,
    pub(crate) text: PrefixId,
    pub(crate) cost: Cost,
}

/// A path that was extended.
struct Visit<State> {
    place: State,
    text: PrefixId,
    text_hash: u32,
    cost: Cost,
}

/// The paths with distinct texts that were extended from one place.
struct Arrivals {
    size: usize,
    /// The last of them in the order of results.
    worst: (Cost, PrefixId),
}

pub(crate) struct Visited<State> {
    visits: HashTable<Visit<State>>,
    arrivals: HashMap<State, Arrivals>,
    hasher: DefaultHashBuilder,
}

impl<State> Default for Visited<State> {
    fn default() -> Self {
        let hasher = DefaultHashBuilder::default();
        Self { visits: HashTable::new(), arrivals: HashMap::new(), hasher }
    }
}

impl<State: Copy + Eq + Hash> Visited<State> {
    pub(crate) fn clear(&mut self) {
        self.visits.clear();
        self.arrivals.clear();
    }

    /// Whether `path` can lead to one of the best `k` results; if so it counts as visited. It
    /// cannot if its place was reached as cheaply with the same text, or with `k` better texts.
    #[inline]
    pub(crate) fn admit(
        &mut self,
        path: &Arrival<State>,
        k: Option<usize>,
        prefixes: &mut Prefixes,
    ) -> bool {
        let Some(k) = k else {
            return self.record(path, prefixes).is_some();
        };
        let place = path.place;
        let earlier = self
            .arrivals
            .entry(place)
            .or_insert(Arrivals { size: 0, worst: (path.cost, path.text) });
        let (worst_cost, worst_text) = earlier.worst;
        let rank = match path.cost.cmp(&worst_cost) {
            Ordering::Equal if path.text != worst_text => prefixes.compare(path.text, worst_text),
            rank => rank,
        };
        if earlier.size >= k && rank != Ordering::Less {
            return false;
        }
        if k == 1 {
            *earlier = Arrivals { size: 1, worst: (path.cost, path.text) };
            return true;
        }
        let Some(is_new) = record(&mut self.visits, &self.hasher, path, prefixes) else {
            return false;
        };
        if is_new {
            earlier.size += 1;
            if rank == Ordering::Greater {
                earlier.worst = (path.cost, path.text);
            }
        }
        true
    }

    fn record(&mut self, path: &Arrival<State>, prefixes: &mut Prefixes) -> Option<bool> {
        record(&mut self.visits, &self.hasher, path, prefixes)
    }
}

/// Whether the path's text is new at its place; `None` if it is neither new nor cheaper.
#[inline]
fn record<State: Copy + Eq + Hash>(
    visits: &mut HashTable<Visit<State>>,
    hasher: &DefaultHashBuilder,
    path: &Arrival<State>,
    prefixes: &mut Prefixes,
) -> Option<bool> {
    let (place, text_hash) = (path.place, prefixes.hash(path.text));
    let is_same = |visit: &Visit<State>| {
        (visit.place, visit.text_hash) == (place, text_hash)
            && prefixes.compare(visit.text, path.text).is_eq()
    };
    let rehash = |visit: &Visit<State>| hasher.hash_one((visit.place, visit.text_hash));
    match visits.entry(hasher.hash_one((place, text_hash)), is_same, rehash) {
        Entry::Occupied(entry) => {
            let visit = entry.into_mut();
            (path.cost < visit.cost).then(|| {
                visit.cost = path.cost;
                false
            })
        }
        Entry::Vacant(entry) => {
            entry.insert(Visit { place, text: path.text, text_hash, cost: path.cost });
            Some(true)
        }
    }
}
