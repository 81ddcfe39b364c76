//! A stage that knows how target words are spelled.
//!
//! The joint model already pays for short runs of letters, and a plain letter model would pay for
//! them again. This one charges what a long context makes of a letter, less most of what a short one
//! does. The difference is raised and then cut off at zero, since bonuses would slow the search.

use crate::Result;
use crate::fst::{Fst, SymbolTable};
use crate::grammar::{BackoffModel, Counts, Token, Weights};

const SHORT_ORDER: usize = 3;
const SHORT_SHARE: f64 = 0.7;
const RAISE: f64 = 0.4;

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
    BackoffModel::from_parts(weights.collect(), counts.trie).to_fst(symbols)
}
