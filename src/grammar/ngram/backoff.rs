//! A backoff n-gram model, and the acceptor with φ arcs that gives the same costs.

use super::{GramId, Token, Trie};
use crate::Result;
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId, SymbolTable};

/// The two negative natural logarithms that belong to an n-gram.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    /// Of its last token after its context.
    pub(crate) cost: f64,
    /// Of leaving it for its suffix, when it is the context.
    pub(crate) backoff: f64,
}

impl Weights {
    /// For an n-gram that is only there as a prefix or a suffix of another.
    const UNLISTED: Self = Self { cost: f64::NAN, backoff: 0.0 };

    fn is_listed(self) -> bool {
        !self.cost.is_nan()
    }
}

#[derive(Clone, Default)]
pub(crate) struct BackoffModel {
    trie: Trie,
    weights: Vec<Weights>,
}

impl BackoffModel {
    pub(crate) fn from_parts(weights: Vec<Weights>, trie: Trie) -> Self {
        Self { trie, weights }
    }

    /// Lists an n-gram, in any order; its prefixes and suffixes need not be listed. One of the
    /// highest order must have no backoff cost. Returns `false` if it was listed before.
    #[cfg(any(feature = "formats", test))]
    pub(crate) fn insert(&mut self, tokens: &[Token], weights: Weights) -> bool {
        let id = tokens.iter().fold(GramId::EMPTY, |id, &token| self.trie.extend(id, token));
        self.weights.resize(self.trie.id_bound(), Weights::UNLISTED);
        !std::mem::replace(&mut self.weights[id.index()], weights).is_listed()
    }

    /// Adds to each listed probability what backing off gives, for a model that lists only the
    /// discounted frequencies. A suffix is numbered before its n-gram, and so is done first.
    #[cfg(feature = "formats")]
    pub(crate) fn interpolate(&mut self) {
        for (id, gram) in self.trie.iter().filter(|(_, gram)| gram.length > 1) {
            let lower = self.backoff(gram.context) + self.cost(gram.suffix);
            let weights = &mut self.weights[id.index()];
            if weights.is_listed() {
                weights.cost = -((-weights.cost).exp() + (-lower).exp()).ln();
            }
        }
    }

    /// Gives `<unk>` the cost of the rarest word, unless it is listed.
    #[cfg(feature = "formats")]
    pub(crate) fn with_unknown_word(mut self) -> Self {
        /// ARPA files write "impossible" as a base-10 logarithm of -99.
        const IMPOSSIBLE: f64 = 98.0 * std::f64::consts::LN_10;

        let unknown = self.trie.get(GramId::EMPTY, Token::UNKNOWN);
        if !unknown.is_some_and(|id| self.weights[id.index()].is_listed()) {
            let words = self.trie.iter().filter(|(_, gram)| gram.length == 1);
            let costs = words.map(|(id, _)| self.cost(id)).filter(|&cost| cost < IMPOSSIBLE);
            let cost = costs.fold(0.0, f64::max);
            self.insert(&[Token::UNKNOWN], Weights { cost, backoff: 0.0 });
        }
        self
    }

    pub(super) fn trie(&self) -> &Trie {
        &self.trie
    }

    pub(super) fn backoff(&self, context: GramId) -> f64 {
        self.weights[context.index()].backoff
    }

    /// The acceptor, over the table that issued the tokens' labels. `<unk>` becomes ρ. In a model
    /// without `</s>` a text may end anywhere for free.
    pub(crate) fn to_fst(&self, symbols: SymbolTable) -> Result<Fst> {
        let mut builder = FstBuilder::with_symbols(symbols);
        let states = self.add_states(&mut builder)?;
        let begin = self.trie.get(GramId::EMPTY, Token::begin()).unwrap_or(GramId::EMPTY);
        builder.set_start(states[begin.index()]);
        for (id, gram) in self.trie.iter() {
            let (source, cost) = (states[gram.context.index()], Cost::new(self.cost(id))?);
            if let Some(label) = gram.last.label() {
                builder.add_arc(source, Arc::new(label, label, cost, states[id.index()]));
            } else if gram.last == Token::END {
                builder.set_final(source, cost);
            }
        }
        if self.trie.get(GramId::EMPTY, Token::END).is_none() {
            states.iter().for_each(|&state| builder.set_final(state, Cost::ZERO));
        }
        // Above the lowest order, ρ would otherwise take known symbols away from φ.
        if self.trie.iter().any(|(_, gram)| gram.length > 1 && gram.last == Token::UNKNOWN) {
            let unigrams = self.trie.iter().filter(|(_, gram)| gram.length == 1);
            let labels = unigrams.filter_map(|(_, gram)| gram.last.label());
            builder.close_alphabet(labels.filter(|&label| label != Label::RHO));
        }
        builder.build()
    }

    /// The state after each n-gram: that of its suffix, unless it makes a difference as a context.
    fn add_states(&self, builder: &mut FstBuilder) -> Result<Vec<StateId>> {
        let mut states = vec![builder.add_state()];
        for (id, gram) in self.trie.iter() {
            let (fallback, backoff) =
                (states[gram.suffix.index()], self.weights[id.index()].backoff);
            if gram.last != Token::END && (gram.is_context || backoff != 0.0) {
                let state = builder.add_state();
                builder.set_fallback(state, fallback, Cost::new(backoff)?)?;
                states.push(state);
            } else {
                states.push(fallback);
            }
        }
        Ok(states)
    }

    /// The cost of the n-gram's last token after its context, by backing off if it is not listed.
    pub(super) fn cost(&self, id: GramId) -> f64 {
        let (gram, weights) = (&self.trie[id], self.weights[id.index()]);
        if weights.is_listed() {
            weights.cost
        } else if gram.length == 1 {
            f64::INFINITY
        } else {
            self.weights[gram.context.index()].backoff + self.cost(gram.suffix)
        }
    }
}
