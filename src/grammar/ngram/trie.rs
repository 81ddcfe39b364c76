//! A set of n-grams that is closed under prefixes and suffixes.

use hashbrown::HashMap;

use crate::fst::Label;

/// One place of an n-gram: a symbol or a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Token(Label);

impl Token {
    /// `<s>`
    pub(crate) fn begin() -> Self {
        Self(Label::flag(0))
    }

    /// `</s>`
    pub(crate) const END: Self = Self(Label::EPSILON);
    /// `<unk>`: any symbol outside the vocabulary.
    pub(crate) const UNKNOWN: Self = Self(Label::RHO);

    pub(crate) fn symbol(label: Label) -> Self {
        Self(label)
    }

    /// The label of the arc that reads this token; a boundary has none.
    pub(crate) fn label(self) -> Option<Label> {
        (self != Self::END && self != Self::begin()).then_some(self.0)
    }
}

/// An n-gram of a [`Trie`]. It is numbered after its context and after its suffix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GramId(u32);

impl GramId {
    /// The n-gram of no tokens.
    pub(crate) const EMPTY: Self = Self(0);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Gram {
    /// The n-gram without its last token.
    pub(crate) context: GramId,
    /// The n-gram without its first token.
    pub(crate) suffix: GramId,
    pub(crate) last: Token,
    pub(crate) length: u32,
    /// Whether a longer n-gram begins with this one.
    pub(crate) is_context: bool,
}

#[derive(Clone)]
pub(crate) struct Trie {
    grams: Vec<Gram>,
    extensions: HashMap<(GramId, Token), GramId>,
}

impl Default for Trie {
    fn default() -> Self {
        let (context, suffix) = (GramId::EMPTY, GramId::EMPTY);
        let empty = Gram { context, suffix, last: Token::begin(), length: 0, is_context: true };
        Self { grams: vec![empty], extensions: HashMap::new() }
    }
}

impl std::ops::Index<GramId> for Trie {
    type Output = Gram;

    #[inline]
    fn index(&self, id: GramId) -> &Gram {
        &self.grams[id.index()]
    }
}

impl Trie {
    /// The length of an array that is indexed by n-grams.
    pub(crate) fn id_bound(&self) -> usize {
        self.grams.len()
    }

    /// All n-grams but the empty one, in order.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (GramId, &Gram)> {
        self.grams.iter().enumerate().skip(1).map(|(index, gram)| (GramId(index as u32), gram))
    }

    #[inline]
    pub(crate) fn get(&self, context: GramId, token: Token) -> Option<GramId> {
        self.extensions.get(&(context, token)).copied()
    }

    /// The n-gram of `context` and `token`, which is added with its suffixes if it is new.
    pub(crate) fn extend(&mut self, context: GramId, token: Token) -> GramId {
        if let Some(known) = self.get(context, token) {
            return known;
        }
        let suffix = match context {
            GramId::EMPTY => GramId::EMPTY,
            _ => self.extend(self[context].suffix, token),
        };
        let (id, length) = (GramId(self.grams.len() as u32), self[context].length + 1);
        self.grams.push(Gram { context, suffix, last: token, length, is_context: false });
        self.grams[context.index()].is_context = true;
        self.extensions.insert((context, token), id);
        id
    }
}
