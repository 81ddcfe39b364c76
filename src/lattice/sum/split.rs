//! The best places to split the failure trees, chosen in advance (Svete et al., appendix E).
//!
//! At worst the aggregator comes to each state all the way from the root of its tree, and visits
//! every state in between. Splitting at a state makes it a root, for the price of one copy. This
//! finds the splits with the least sum of copies and worst-case visits.
//!
//! In a chain `a ← b ← c ← d` where a visit costs 2 and a copy 3, the states cost 0 + 2 + 4 + 6
//! without a split. Split at `c`, they cost 0 + 2 + 3 + 2.
//!
//! A subtree's cost depends only on how far away its root is. From the leaves on, each state gets a
//! table of what *not* splitting there saves, for each distance. The saving falls with the distance,
//! and the table ends where it reaches zero, so its length is at most the price of a copy.

use crate::fst::StateId;

/// A forest, and what each of its states costs.
pub(super) trait Prices {
    fn fallback(&self, state: StateId) -> Option<StateId>;
    /// Of updating an aggregator from the fallback. At least one.
    fn visit(&self, state: StateId) -> u64;
    /// Of making an aggregator for the state from that of its fallback.
    fn copy(&self, state: StateId) -> u64;
}

/// For each of `state_count` states, whether to split there. `states` are those that count, each
/// after its fallback.
pub(super) fn optimal_splits(
    prices: &impl Prices,
    states: &[StateId],
    state_count: usize,
) -> Vec<bool> {
    // By state: what its children save if the root is this many φ arcs below it.
    let mut gains: Vec<Vec<u64>> = vec![Vec::new(); state_count];
    // By state: up to how many φ arcs from the root it is better not split.
    let mut reaches = vec![0; state_count];
    for &state in states.iter().rev() {
        let own = std::mem::take(&mut gains[state.index()]);
        let Some(fallback) = prices.fallback(state) else { continue };
        let gain = |hops: usize| own.get(hops).copied().unwrap_or(0);
        let (mut way, mut above) = (0, state);
        while let Some(below) = prices.fallback(above) {
            let hops = reaches[state.index()] + 1;
            (way, above) = (way + prices.visit(above), below);
            let saving = (prices.copy(state) + gain(hops)).saturating_sub(way + gain(0));
            if saving == 0 {
                break;
            }
            let table = &mut gains[fallback.index()];
            table.resize(table.len().max(hops), 0);
            table[hops - 1] += saving;
            reaches[state.index()] = hops;
        }
    }

    let (mut distances, mut splits) = (vec![0; state_count], vec![false; state_count]);
    for &state in states {
        if let Some(fallback) = prices.fallback(state) {
            let hops = distances[fallback.index()] + 1;
            splits[state.index()] = hops > reaches[state.index()];
            distances[state.index()] = if splits[state.index()] { 0 } else { hops };
        }
    }
    splits
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fallback, the visit and the copy of each state.
    struct Forest(Vec<(Option<StateId>, u64, u64)>);

    impl Prices for Forest {
        fn fallback(&self, state: StateId) -> Option<StateId> {
            self.0[state.index()].0
        }

        fn visit(&self, state: StateId) -> u64 {
            self.0[state.index()].1
        }

        fn copy(&self, state: StateId) -> u64 {
            self.0[state.index()].2
        }
    }

    impl Forest {
        fn cost(&self, is_split: impl Fn(usize) -> bool) -> u64 {
            let of_state = |mut state: usize| {
                let mut cost = if is_split(state) { self.0[state].2 } else { 0 };
                while let (Some(fallback), visit, _) = self.0[state]
                    && !is_split(state)
                {
                    (state, cost) = (fallback.index(), cost + visit);
                }
                cost
            };
            (0..self.0.len()).map(of_state).sum()
        }
    }

    #[test]
    fn no_other_set_of_splits_is_cheaper() {
        let mut partly_split = 0;
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (size, spread) = (random.usize(1..11), random.usize(1..5));
            let state = |index: usize| {
                let has_fallback = index > 0 && random.u8(..10) > 0;
                let fallback =
                    has_fallback.then(|| random.usize(index.saturating_sub(spread)..index));
                (fallback.map(StateId::from_index), random.u64(1..8), random.u64(1..30))
            };
            let forest = Forest((0..size).map(state).collect());
            let states: Vec<_> = (0..size).map(StateId::from_index).collect();
            let splits = optimal_splits(&forest, &states, size);
            let least =
                (0..1 << size).map(|set: u32| forest.cost(|state| set >> state & 1 == 1)).min();
            assert_eq!(Some(forest.cost(|state| splits[state])), least, "seed {seed}");
            partly_split += usize::from(splits.contains(&true) && splits[1..].contains(&false));
        }
        assert!(partly_split > 100);
    }
}
