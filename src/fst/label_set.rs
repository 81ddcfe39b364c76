//! What a stage can read next.

use super::symbols::{Label, LabelMask};

/// Some labels of one stage, and perhaps the end of its input: see
/// [`ArcIter::next_labels`](super::ArcIter::next_labels).
///
/// It is one machine word. It tells apart the first 61 symbols of the stage's table, and holds all
/// others as soon as it holds one of them, so list the commonest symbols first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelSet(pub(crate) LabelMask);

impl LabelSet {
    /// No label, and not the end.
    pub const EMPTY: Self = Self(LabelMask::EMPTY);
    /// Every label, and the end.
    pub const ALL: Self = Self(LabelMask::ALL);

    /// This set and a symbol.
    #[must_use]
    #[inline]
    pub fn with(self, symbol: Label) -> Self {
        Self(self.0 | LabelMask::of(symbol))
    }

    /// This set and the end of the input.
    #[must_use]
    #[inline]
    pub fn with_end(self) -> Self {
        Self(self.0 | LabelMask::END)
    }
}

impl FromIterator<Label> for LabelSet {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Label>>(symbols: I) -> Self {
        symbols.into_iter().fold(Self::EMPTY, Self::with)
    }
}
