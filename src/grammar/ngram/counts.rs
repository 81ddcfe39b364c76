//! Counting n-grams, and interpolated modified Kneser-Ney smoothing (Chen and Goodman).

use super::{BackoffModel, Gram, GramId, Token, Trie, Weights};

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
        self.smooth_by(order, |gram| (gram.context.index(), gram.suffix))
    }

    /// Weights whose sum over a whole sequence is, but for a constant, its cost in a model that
    /// reads from right to left. Either kind of model is a sum over the n-grams that occur, so one
    /// machine can hold both.
    #[cfg(feature = "train")]
    pub(crate) fn smooth_backwards(&self, order: usize) -> Vec<Weights> {
        let mut reversed = self.smooth_by(order, |gram| (gram.suffix.index(), gram.context));
        reversed[GramId::EMPTY.index()] = Weights { cost: 0.0, backoff: 0.0 };
        let mut weights = vec![reversed[GramId::EMPTY.index()]];
        for (id, gram) in self.trie.iter() {
            let own = reversed[id.index()];
            let replaced =
                reversed[gram.context.index()].cost + reversed[gram.suffix.index()].backoff;
            let cost = weights[gram.suffix.index()].cost + own.cost + own.backoff - replaced;
            weights.push(Weights { cost, backoff: 0.0 });
        }
        weights
    }

    /// Smoothing in general. For each n-gram, `split` gives the number of the group within which
    /// probabilities sum to one, and the shorter n-gram that it is interpolated with. Backoff costs
    /// are found at the numbers of the groups.
    pub(crate) fn smooth_by(
        &self,
        order: usize,
        mut split: impl FnMut(&Gram) -> (usize, GramId),
    ) -> Vec<Weights> {
        let splits: Vec<_> = self.trie.iter().map(|(_, gram)| split(gram)).collect();
        let grams = || self.trie.iter().zip(&splits).map(|((id, gram), &split)| (id, gram, split));
        let counts = self.adjusted_counts(order as u32, splits.iter().map(|&(_, shorter)| shorter));
        let discounts = self.discounts(&counts);
        let discount = |id: GramId| match counts[id.index()] {
            0 => 0.0,
            count => discounts[self.trie[id].length as usize][count.min(3) as usize - 1],
        };
        let (mut totals, mut spared) = (vec![0.0; counts.len()], vec![0.0; counts.len()]);
        for (id, _, (group, _)) in grams() {
            totals[group] += f64::from(counts[id.index()]);
            spared[group] += discount(id);
        }
        let backoff = |group: usize| match totals[group] {
            0.0 => 1.0,
            total => spared[group] / total,
        };

        // The empty n-gram holds the uniform distribution, over every token but one boundary.
        let predicted = self.trie.iter().filter(|(_, gram)| gram.length == 1).count() - 1;
        let mut probabilities = vec![1.0 / predicted as f64];
        for (id, _, (group, shorter)) in grams() {
            let own = (f64::from(counts[id.index()]) - discount(id)) / totals[group].max(1.0);
            probabilities.push(own + backoff(group) * probabilities[shorter.index()]);
        }
        let weights = probabilities.iter().enumerate().map(|(index, probability)| Weights {
            cost: -probability.ln(),
            backoff: -backoff(index).ln(),
        });
        weights.collect()
    }

    /// For each n-gram up to `order`, how many longer ones are interpolated with it; where none is,
    /// at that order or at a boundary, how often it occurs.
    fn adjusted_counts(&self, order: u32, shorter: impl Iterator<Item = GramId>) -> Vec<u32> {
        let mut counts = vec![0; self.trie.id_bound()];
        let occurrences = self.occurrences();
        let occurs = |id: GramId| occurrences[id.index()] > 0 && self.trie[id].length <= order;
        for (_, shorter) in self.trie.iter().zip(shorter).filter(|((id, _), _)| occurs(*id)) {
            counts[shorter.index()] += 1;
        }
        for (id, gram) in self.trie.iter().filter(|(id, _)| occurs(*id)) {
            // The boundary that the model starts from is never predicted.
            let is_start = gram.length == 1 && order > 1;
            if counts[id.index()] == 0 && !is_start {
                counts[id.index()] = occurrences[id.index()];
            }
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

#[cfg(all(test, feature = "train"))]
mod tests {
    use super::*;
    use crate::fst::{ArcIter, Fst, SymbolTable};

    fn model(
        words: impl Iterator<Item = String>,
        smooth: fn(&Counts, usize) -> Vec<Weights>,
    ) -> Fst {
        let (mut symbols, mut counts) = (SymbolTable::new(), Counts::new(4));
        for word in words {
            counts.add(word.chars().map(|letter| Token::symbol(symbols.intern_char(letter))));
        }
        BackoffModel::from_parts(smooth(&counts, 4), counts.trie).to_fst(symbols).unwrap()
    }

    fn cost(fst: &Fst, word: &str) -> f64 {
        let (mut state, mut cost) = (fst.start(), 0.0);
        for letter in word.chars() {
            let arc = fst.matching_arcs(state, fst.symbols().char_label(letter)).next().unwrap();
            (state, cost) = (arc.target, cost + arc.cost.to_f64());
        }
        cost + fst.final_cost(state).to_f64()
    }

    #[test]
    fn backward_weights_score_as_a_model_of_the_reversed_words() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut word = || (0..random.usize(1..7)).map(|_| random.char('a'..='e')).collect();
        let words: Vec<String> = (0..160).map(|_| word()).collect();
        let reversed = |word: &String| word.chars().rev().collect::<String>();
        let backwards = model(words[..80].iter().cloned(), Counts::smooth_backwards);
        let of_reversed = model(words[..80].iter().map(reversed), Counts::smooth);
        let gap = |word: &String| cost(&backwards, word) - cost(&of_reversed, &reversed(word));
        for word in &words {
            assert!((gap(word) - gap(&words[0])).abs() < 1e-4, "{word}");
        }
    }
}
