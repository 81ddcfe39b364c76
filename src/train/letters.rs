//! A stage that knows how target words are spelled.
//!
//! The joint model already pays for short runs of letters, and a plain letter model would pay for
//! them again. This one charges what a long context makes of a letter, less most of what a short one
//! does. The difference is raised and then cut off at zero, since bonuses would slow the search.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;

use crate::Result;
use crate::fst::{Fst, SymbolTable};
use crate::grammar::{BackoffModel, Counts, GramId, Token, Trie, Weights};

const SHORT_ORDER: usize = 3;
const SHORT_SHARE: f64 = 0.7;
const RAISE: f64 = 0.4;
/// This halves the model of a list of 180,000 German words, at no loss of accuracy.
const MOST_NGRAMS: usize = 300_000;

pub(super) fn letter_model<'a>(order: usize, words: impl Iterator<Item = &'a str>) -> Result<Fst> {
    let (mut symbols, mut counts) = (SymbolTable::new(), Counts::new(order));
    for word in words {
        counts.add(word.chars().map(|letter| Token::symbol(symbols.intern_char(letter))));
    }
    let (long, short) = (counts.smooth(order), counts.smooth(SHORT_ORDER));
    let weights = long.iter().zip(short).map(|(long, short)| Weights {
        cost: (long.cost - SHORT_SHARE * short.cost + RAISE).max(0.0),
        backoff: (long.backoff - SHORT_SHARE * short.backoff).max(0.0),
    });
    pruned(&counts, weights.collect()).to_fst(symbols)
}

/// Keeps the n-grams whose loss would change the cost of the words most (Seymore and Rosenfeld's
/// weighted difference), with their contexts and suffixes. Entropy would need probabilities.
fn pruned(counts: &Counts, weights: Vec<Weights>) -> BackoffModel {
    let (trie, occurrences) = (&counts.trie, counts.occurrences());
    let mut losses = vec![0.0; trie.id_bound()];
    for (id, gram) in trie.iter().rev() {
        let backed_off = weights[gram.context.index()].backoff + weights[gram.suffix.index()].cost;
        let own =
            f64::from(occurrences[id.index()]) * (weights[id.index()].cost - backed_off).abs();
        let loss = if gram.length == 1 { f64::INFINITY } else { own.max(losses[id.index()]) };
        for part in [id, gram.context, gram.suffix] {
            losses[part.index()] = loss.max(losses[part.index()]);
        }
    }
    let mut ranked = losses.clone();
    ranked.sort_unstable_by_key(|&loss| Reverse(OrderedFloat(loss)));
    let greatest_dropped = ranked.get(MOST_NGRAMS).copied().unwrap_or(f64::NEG_INFINITY);

    let (mut kept, mut new_ids) = (Trie::default(), vec![GramId::EMPTY; trie.id_bound()]);
    let mut kept_weights = vec![weights[GramId::EMPTY.index()]];
    for (id, gram) in trie.iter().filter(|(id, _)| losses[id.index()] > greatest_dropped) {
        // The context and the suffix are there already, so this adds exactly one n-gram.
        new_ids[id.index()] = kept.extend(new_ids[gram.context.index()], gram.last);
        kept_weights.push(weights[id.index()]);
    }
    // An n-gram that nothing continues any more is no context, and needs no state.
    for (id, _) in kept.iter().filter(|(_, gram)| !gram.is_context) {
        kept_weights[id.index()].backoff = 0.0;
    }
    BackoffModel::from_parts(kept_weights, kept)
}
