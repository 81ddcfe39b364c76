//! Entropy pruning (Stolcke): making a backoff model smaller where that changes it least.
//!
//! Without the n-gram `h w`, the word `w` after `h` backs off, and the backoff weight of `h` grows
//! to make room for it. The *loss* of the n-gram is the relative entropy between the model and the
//! model with this one change. If `b` is as likely after `a` as backing off would make it, the loss
//! of `a b` is zero however often it occurs. The n-grams of the least loss go.

use super::{BackoffModel, GramId, Token, Trie, Weights};

/// Keeps the logarithms finite where a model's rounded probabilities add up to one or more.
const LEAST_SHARE: f64 = 1e-9;

/// What the n-grams of one context leave to all other words.
#[derive(Clone, Copy)]
struct Unlisted {
    here: f64,
    /// The probability of those other words after the context's suffix.
    after_backoff: f64,
}

impl Unlisted {
    fn backoff_cost(self) -> f64 {
        -(self.here.max(LEAST_SHARE) / self.after_backoff.max(LEAST_SHARE)).ln()
    }
}

impl BackoffModel {
    /// The model with all its unigrams, and with as many longer n-grams as make `size` in all.
    pub(crate) fn pruned(self, size: usize) -> Self {
        let trie = self.trie();
        if trie.iter().count() <= size {
            return self;
        }
        let is_kept = self.selection(size);
        let unlisted = self.unlisted(|id| is_kept[id.index()]);
        let mut has_lost = vec![false; trie.id_bound()];
        for (id, gram) in trie.iter() {
            has_lost[gram.context.index()] |= !is_kept[id.index()];
        }

        let (mut kept, mut new_ids) = (Trie::default(), vec![GramId::EMPTY; trie.id_bound()]);
        let mut weights = vec![Weights { cost: 0.0, backoff: 0.0 }];
        for (id, gram) in trie.iter().filter(|(id, _)| is_kept[id.index()]) {
            // The context and the suffix are there already, so this adds exactly one n-gram.
            new_ids[id.index()] = kept.extend(new_ids[gram.context.index()], gram.last);
            let backoff = match has_lost[id.index()] {
                true => unlisted[id.index()].backoff_cost(),
                false => self.backoff(id),
            };
            weights.push(Weights { cost: self.cost(id), backoff });
        }
        Self::from_parts(weights, kept)
    }

    /// Which n-grams stay. The context and the suffix of one that stays do too.
    fn selection(&self, size: usize) -> Vec<bool> {
        let (trie, mut losses) = (self.trie(), self.losses());
        for (id, gram) in trie.iter().rev() {
            for part in [gram.context, gram.suffix] {
                losses[part.index()] = losses[part.index()].max(losses[id.index()]);
            }
        }
        let mut ranked: Vec<_> = trie.iter().map(|(id, _)| id).collect();
        // The sort is stable, so at equal loss the parts of an n-gram come before it.
        ranked.sort_by(|left, right| losses[right.index()].total_cmp(&losses[left.index()]));
        let mut is_kept = vec![false; trie.id_bound()];
        for (rank, id) in ranked.into_iter().enumerate() {
            is_kept[id.index()] = rank < size || trie[id].length == 1;
        }
        is_kept
    }

    fn losses(&self) -> Vec<f64> {
        let (trie, unlisted) = (self.trie(), self.unlisted(|_| true));
        // A sentence begins as often as one ends.
        let begin = trie.get(GramId::EMPTY, Token::END).map_or(1.0, |end| self.probability(end));
        let (mut chances, mut losses) = (vec![1.0], vec![f64::INFINITY]);
        for (id, gram) in trie.iter() {
            let (chance, before) = (chances[gram.context.index()], unlisted[gram.context.index()]);
            let probability = self.probability(id);
            chances.push(chance * if gram.last == Token::begin() { begin } else { probability });
            if gram.length == 1 {
                losses.push(f64::INFINITY);
                continue;
            }
            let after = Unlisted {
                here: before.here + probability,
                after_backoff: before.after_backoff + self.probability(gram.suffix),
            };
            let own = probability * (after.backoff_cost() + self.cost(gram.suffix) - self.cost(id));
            let others = before.here * (after.backoff_cost() - before.backoff_cost());
            // An impossible n-gram has no loss that is a number, and `max` makes that zero.
            losses.push((chance * (own + others)).clamp(0.0, f64::MAX).max(0.0));
        }
        losses
    }

    /// For each context, if only the n-grams that `is_listed` accepts were listed.
    fn unlisted(&self, is_listed: impl Fn(GramId) -> bool) -> Vec<Unlisted> {
        let mut shares = vec![Unlisted { here: 1.0, after_backoff: 1.0 }; self.trie().id_bound()];
        for (id, gram) in self.trie().iter().filter(|&(id, gram)| gram.length > 1 && is_listed(id))
        {
            shares[gram.context.index()].here -= self.probability(id);
            shares[gram.context.index()].after_backoff -= self.probability(gram.suffix);
        }
        shares
    }

    fn probability(&self, id: GramId) -> f64 {
        (-self.cost(id)).exp()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::{ArcIter, Fst, Label, StateId, SymbolTable};
    use crate::grammar::Counts;

    /// Of a text in which a letter mostly follows the one before it in the alphabet.
    fn model(order: usize) -> (BackoffModel, SymbolTable) {
        let mut random = fastrand::Rng::with_seed(5);
        let (mut symbols, mut counts) = (SymbolTable::new(), Counts::new(order));
        let labels: Vec<_> = ('a'..='f').map(|letter| symbols.intern_char(letter)).collect();
        for _ in 0..200 {
            let mut place = 0;
            counts.add((0..random.usize(1..9)).map(|_| {
                place += if random.bool() { 1 } else { random.usize(..6) };
                Token::symbol(labels[place % 6])
            }));
        }
        (counts.into_model(), symbols)
    }

    /// Of the end, of the unknown word and of each letter.
    fn probabilities(fst: &Fst, state: StateId) -> Vec<f64> {
        let labels = (1..fst.symbols().label_bound()).map(Label::from_index);
        let costs = labels.map(|label| fst.matching_arcs(state, label).next().unwrap().cost);
        [fst.final_cost(state)]
            .into_iter()
            .chain(costs)
            .map(|cost| (-cost.to_f64()).exp())
            .collect()
    }

    #[test]
    fn a_pruned_model_has_the_size_and_its_probabilities_add_up_to_one() {
        let (full, symbols) = model(4);
        for size in [0, 20, 60, 300] {
            let pruned = full.clone().pruned(size);
            assert_eq!(pruned.trie().iter().count(), size.max(9));
            let fst = pruned.to_fst(symbols.clone()).unwrap();
            for state in fst.states() {
                let total: f64 = probabilities(&fst, state).iter().sum();
                assert!((total - 1.0).abs() < 1e-4, "{size}: {total}");
            }
        }
    }

    #[test]
    fn the_loss_of_the_first_to_go_is_the_relative_entropy_summed_word_by_word() {
        let (full, symbols) = model(2);
        let pruned = full.clone().pruned(full.trie().iter().count() - 3);
        let losses = full.losses();
        let mut least = losses.clone();
        least.sort_by(f64::total_cmp);
        let (before, after) =
            (full.to_fst(symbols.clone()).unwrap(), pruned.to_fst(symbols).unwrap());
        // The states after the root are those of the start and of each letter.
        let mut chances = probabilities(&before, StateId::new(0));
        chances.remove(1);
        let mut entropy = 0.0;
        for (state, chance) in before.states().skip(1).zip(chances) {
            let pairs = probabilities(&before, state).into_iter().zip(probabilities(&after, state));
            entropy += chance * pairs.map(|(old, new)| old * (old / new).ln()).sum::<f64>();
        }
        let predicted: f64 = least[..3].iter().sum();
        assert!((entropy / predicted - 1.0).abs() < 0.3, "{entropy} {predicted}");
    }
}
