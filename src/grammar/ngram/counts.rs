//! Counting n-grams, and interpolated modified Kneser-Ney smoothing (Chen and Goodman).

use super::{BackoffModel, GramId, Token, Trie, Weights};

/// The discounts for counts of one, two and more, where the data are too few to estimate them.
const DEFAULT_DISCOUNTS: [f64; 3] = [0.6, 1.0, 1.4];

/// How often each n-gram up to some order occurs in a set of sequences.
pub(crate) struct Counts {
    order: u32,
    pub(crate) trie: Trie,
    /// How often an n-gram was the longest that ended at some place.
    as_longest: Vec<u32>,
}

impl Counts {
    pub(crate) fn new(order: usize) -> Self {
        let mut trie = Trie::default();
        for token in [Token::begin(), Token::END, Token::UNKNOWN] {
            trie.extend(GramId::EMPTY, token);
        }
        Self { order: order as u32, as_longest: vec![0; trie.id_bound()], trie }
    }

    /// Counts one sequence, between its boundaries.
    pub(crate) fn add(&mut self, tokens: impl IntoIterator<Item = Token>) {
        let mut gram = self.trie.extend(GramId::EMPTY, Token::begin());
        for token in tokens.into_iter().chain([Token::END]) {
            let is_full = self.trie[gram].length == self.order;
            gram = self.trie.extend(if is_full { self.trie[gram].suffix } else { gram }, token);
            self.as_longest.resize(self.trie.id_bound(), 0);
            self.as_longest[gram.index()] += 1;
        }
    }

    /// How often each n-gram occurs.
    pub(crate) fn occurrences(&self) -> Vec<u32> {
        let mut counts = self.as_longest.clone();
        for (id, gram) in self.trie.iter().rev() {
            counts[gram.suffix.index()] += counts[id.index()];
        }
        counts
    }

    /// The smoothed model of the full order.
    pub(crate) fn into_model(self) -> BackoffModel {
        BackoffModel::from_parts(self.smooth(self.order as usize), self.trie)
    }

    /// The weights of a model of `order`. Longer n-grams get the costs that it gives them.
    pub(crate) fn smooth(&self, order: usize) -> Vec<Weights> {
        let counts = self.adjusted_counts(order as u32);
        let discounts = self.discounts(&counts);
        let discount = |id: GramId| match counts[id.index()] {
            0 => 0.0,
            count => discounts[self.trie[id].length as usize][count.min(3) as usize - 1],
        };
        let (mut totals, mut spared) = (vec![0.0; counts.len()], vec![0.0; counts.len()]);
        for (id, gram) in self.trie.iter() {
            totals[gram.context.index()] += f64::from(counts[id.index()]);
            spared[gram.context.index()] += discount(id);
        }
        let backoff = |context: usize| match totals[context] {
            0.0 => 1.0,
            total => spared[context] / total,
        };

        // The empty n-gram holds the uniform distribution, over every token but `<s>`.
        let predicted = self.trie.iter().filter(|(_, gram)| gram.length == 1).count() - 1;
        let mut probabilities = vec![1.0 / predicted as f64];
        for (id, gram) in self.trie.iter() {
            let context = gram.context.index();
            let own = (f64::from(counts[id.index()]) - discount(id)) / totals[context].max(1.0);
            probabilities.push(own + backoff(context) * probabilities[gram.suffix.index()]);
        }
        let weights = probabilities.iter().enumerate().map(|(index, probability)| Weights {
            cost: -probability.ln(),
            backoff: -backoff(index).ln(),
        });
        weights.collect()
    }

    /// Occurrences at the highest order and after `<s>`; elsewhere the number of left contexts.
    fn adjusted_counts(&self, order: u32) -> Vec<u32> {
        let occurrences = self.occurrences();
        let mut counts = vec![0; occurrences.len()];
        for (id, gram) in self.trie.iter().filter(|(_, gram)| gram.length <= order) {
            let own = if gram.length == order { &occurrences } else { &self.as_longest };
            counts[id.index()] += own[id.index()];
            counts[gram.suffix.index()] += 1;
        }
        counts
    }

    /// Indexed by length.
    fn discounts(&self, counts: &[u32]) -> Vec<[f64; 3]> {
        let mut counts_of_counts = vec![[0.0; 4]; self.order as usize + 1];
        for (id, gram) in self.trie.iter() {
            if let count @ 1..=4 = counts[id.index()] {
                counts_of_counts[gram.length as usize][count as usize - 1] += 1.0;
            }
        }
        counts_of_counts.iter().map(estimate_discounts).collect()
    }
}

fn estimate_discounts(counts_of_counts: &[f64; 4]) -> [f64; 3] {
    let base = counts_of_counts[0] / (counts_of_counts[0] + 2.0 * counts_of_counts[1]);
    std::array::from_fn(|index| {
        let count = index as f64 + 1.0;
        let ratio = counts_of_counts[index + 1] / counts_of_counts[index];
        let discount = count - (count + 1.0) * base * ratio;
        if discount > 0.0 && discount < count { discount } else { DEFAULT_DISCOUNTS[index] }
    })
}
