//! N-gram language models as acceptors whose φ arcs are the backoffs.

mod backoff;
mod counts;
mod prune;
mod trie;

pub(crate) use backoff::{BackoffModel, Weights};
pub(crate) use counts::Counts;
pub(crate) use trie::{Gram, GramId, Token, Trie};

use crate::fst::{Fst, SymbolTable};
use crate::{Error, Result, Tokens};

const MAX_ORDER: usize = 16;

/// Estimates an n-gram model with interpolated modified Kneser-Ney smoothing.
///
/// The result is a deterministic acceptor. The cost of a text is the negative natural logarithm of
/// its probability, its end included. All symbols that the examples lack share one probability,
/// on a ρ arc, so every text is accepted.
///
/// ```
/// use phifst::grammar::Ngram;
///
/// let letters = Ngram::new(3).build(["banana", "bandana", "cabana"])?;
/// assert!(letters.states().any(|state| letters.fallback(state).is_some()));
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ngram {
    order: usize,
    tokens: Tokens,
}

impl Ngram {
    /// A model of characters in which each depends on the `order - 1` before it. The order must
    /// be from 1 to 16.
    pub fn new(order: usize) -> Self {
        Self { order, tokens: Tokens::Characters }
    }

    /// Whether the symbols are characters or words.
    pub fn tokens(mut self, tokens: Tokens) -> Self {
        self.tokens = tokens;
        self
    }

    /// The model of `texts`, such as the words of a list or the sentences of a corpus. A text
    /// counts as often as it is given.
    ///
    /// # Errors
    ///
    /// If there is no text, or the order is out of range.
    pub fn build(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Fst> {
        check_order(self.order)?;
        let mut texts = texts.into_iter().peekable();
        if texts.peek().is_none() {
            return Err(Error::invalid("there is no text to estimate an n-gram model from"));
        }
        let (mut symbols, mut counts) = (SymbolTable::new(), Counts::new(self.order));
        for text in texts {
            let text = text.as_ref();
            match self.tokens {
                Tokens::Characters => counts
                    .add(text.chars().map(|letter| Token::symbol(symbols.intern_char(letter)))),
                Tokens::Words => counts
                    .add(text.split_whitespace().map(|word| Token::symbol(symbols.intern(word)))),
            }
        }
        counts.into_model().to_fst(symbols)
    }
}

pub(crate) fn check_order(order: usize) -> Result<usize> {
    if (1..=MAX_ORDER).contains(&order) {
        return Ok(order);
    }
    Err(Error::usage(format!(
        "the order of an n-gram model must be from 1 to {MAX_ORDER}, not {order}"
    )))
}
