//! The texts that paths have written so far, sharing their beginnings.

use std::cmp::Ordering;

use hashbrown::HashMap;

use crate::Tokens;
use crate::cascade::Cascade;
use crate::fst::Label;

/// Comparisons of texts longer than this are remembered. Two long texts that differ early and stay
/// tied would otherwise be walked anew for every character that they gain.
const LONG_TEXT: u32 = 64;

/// A text in [`Prefixes`]. Two ids may name equal texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PrefixId(u32);

impl PrefixId {
    pub(crate) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Default)]
struct Link {
    parent: u32,
    last: char,
    length: u32,
    hash: u32,
}

#[derive(Default)]
pub(crate) struct Prefixes {
    links: Vec<Link>,
    compared: HashMap<(u32, u32), Ordering>,
}

impl Prefixes {
    pub(crate) fn clear(&mut self) {
        self.links.clear();
        self.links.push(Link::default());
        self.compared.clear();
    }

    #[inline]
    pub(crate) fn append(&mut self, prefix: PrefixId, last: char) -> PrefixId {
        let parent = self.links[prefix.0 as usize];
        let hash = (parent.hash.rotate_left(5) ^ last as u32).wrapping_mul(0x9e37_79b9);
        self.links.push(Link { parent: prefix.0, last, length: parent.length + 1, hash });
        PrefixId(self.links.len() as u32 - 1)
    }

    /// Texts are kept as characters, because different symbols can spell the same text.
    #[inline]
    pub(crate) fn write<'a>(
        &mut self,
        cascade: &Cascade,
        mut text: PrefixId,
        label: Label,
        long_name: impl FnOnce() -> &'a str,
    ) -> PrefixId {
        if label == Label::EPSILON {
            return text;
        }
        text = match cascade.symbols().character(label) {
            Some(character) => self.append(text, character),
            None => long_name().chars().fold(text, |text, character| self.append(text, character)),
        };
        if cascade.tokens() == Tokens::Words { self.append(text, ' ') } else { text }
    }

    /// The result that a path has written.
    pub(crate) fn output(&self, cascade: &Cascade, text: PrefixId) -> String {
        let mut text = self.text(text);
        if cascade.tokens() == Tokens::Words {
            text.pop();
        }
        text
    }

    /// The memory in use, as `Budget::affords` counts it. Infinite when ids are running out.
    #[inline]
    pub(crate) fn work(&self) -> u64 {
        let links = self.links.len() as u64;
        if links < 1 << 31 { 2 * links } else { u64::MAX }
    }

    /// In characters.
    #[inline]
    pub(crate) fn length(&self, prefix: PrefixId) -> u32 {
        self.links[prefix.0 as usize].length
    }

    /// Equal for equal texts.
    #[inline]
    pub(crate) fn hash(&self, prefix: PrefixId) -> u32 {
        self.links[prefix.0 as usize].hash
    }

    /// Shorter texts first, then by code point. Appending the same text to two keeps their order.
    pub(crate) fn compare(&mut self, left: PrefixId, right: PrefixId) -> Ordering {
        let length = self.length(left);
        if length != self.length(right) {
            return length.cmp(&self.length(right));
        }
        let mut order = Ordering::Equal;
        let mut pair = (left.0, right.0);
        while pair.0 != pair.1 {
            let (left, right) = (self.links[pair.0 as usize], self.links[pair.1 as usize]);
            if left.length > LONG_TEXT
                && let Some(earlier) = self.compared.get(&pair)
            {
                order = earlier.then(order);
                break;
            }
            order = left.last.cmp(&right.last).then(order);
            pair = (left.parent, right.parent);
        }
        if length > LONG_TEXT && order.is_eq() {
            // From now on the two share their past, and so do all texts that grow from them.
            let (older, newer) = (left.0.min(right.0), left.0.max(right.0));
            self.links[newer as usize] = self.links[older as usize];
        } else if length > LONG_TEXT {
            self.compared.insert((left.0, right.0), order);
        }
        order
    }

    pub(crate) fn text(&self, prefix: PrefixId) -> String {
        let parent = |link: &Link| Some(self.links[link.parent as usize]);
        let links = std::iter::successors(Some(self.links[prefix.0 as usize]), parent);
        let reversed: Vec<char> =
            links.take_while(|link| link.length > 0).map(|l| l.last).collect();
        reversed.iter().rev().collect()
    }
}
