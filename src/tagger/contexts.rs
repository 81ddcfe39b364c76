//! The set W of §2.2: the strings of tags that have a weight.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::Result;
use crate::fst::Label;
use crate::storage::{SectionReader, SectionWriter, damaged};

/// A tag, by its rank in the training data: the commonest is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TagId(pub(super) u16);

/// The most tags that a tagger can have. One number is left over to mean none.
pub(super) const MAX_TAGS: usize = u16::MAX as usize;

impl TagId {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    pub(super) fn label(self) -> Label {
        Label::from_index(Label::RHO.index() + 1 + self.index())
    }

    pub(super) fn of_label(label: Label) -> Option<Self> {
        label.index().checked_sub(Self(0).label().index())?.try_into().ok().map(Self)
    }
}

/// A context, by its place in the order of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ContextId(u32);

impl ContextId {
    pub(super) const EMPTY: Self = Self(0);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A context that is not empty, as the context before its last tag, and that tag.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, FromBytes, IntoBytes, Immutable, KnownLayout,
)]
#[repr(C)]
struct Link {
    prefix: u32,
    tag: u32,
}

/// A set of strings of tags that is closed under prefixes, and so holds the empty one.
///
/// The first tags are contexts by themselves. Any others occur in no context: they are read by the
/// ρ arc, and share one *column* of the feature weights, where each of the first has its own.
#[derive(Clone, Debug)]
pub(super) struct Contexts {
    tag_count: usize,
    /// How many tags are contexts.
    own_tags: usize,
    /// Sorted, which puts shorter contexts first. Entry `n` is context `n + 1`.
    links: Vec<Link>,
    /// By context: its longest proper suffix in the set.
    suffixes: Vec<ContextId>,
}

impl Contexts {
    /// The set of `strings`, which must hold all their own prefixes, and each of their tags alone.
    pub(super) fn new(tag_count: usize, mut strings: Vec<Vec<TagId>>) -> Self {
        let by_length =
            |left: &[TagId], right: &[TagId]| (left.len(), left).cmp(&(right.len(), right));
        strings.push(Vec::new());
        strings.sort_unstable_by(|left, right| by_length(left, right));
        strings.dedup();
        let links = strings.iter().filter_map(|string| {
            let (tag, prefix) = string.split_last()?;
            let prefix = strings.partition_point(|other| by_length(other, prefix).is_lt());
            Some(Link { prefix: prefix as u32, tag: tag.0.into() })
        });
        Self::linked(tag_count, links.collect())
    }

    fn linked(tag_count: usize, links: Vec<Link>) -> Self {
        let own_tags = links.partition_point(|link| link.prefix == 0);
        let mut contexts = Self { tag_count, own_tags, links, suffixes: vec![ContextId::EMPTY] };
        for context in contexts.ids().skip(1) {
            let suffix = match contexts.split(context) {
                Some((ContextId::EMPTY, _)) | None => ContextId::EMPTY,
                Some((prefix, tag)) => contexts.advance(contexts.suffix(prefix), tag),
            };
            contexts.suffixes.push(suffix);
        }
        contexts
    }

    /// The number of contexts, with the empty one.
    pub(super) fn len(&self) -> usize {
        self.links.len() + 1
    }

    /// All contexts, shortest first.
    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = ContextId> + use<> {
        (0..self.len() as u32).map(ContextId)
    }

    pub(super) fn tags(&self) -> impl Iterator<Item = TagId> + use<> {
        (0..self.tag_count as u16).map(TagId)
    }

    /// The number of tags that are contexts, which are the ones that come right after the empty one.
    pub(super) fn own_tags(&self) -> usize {
        self.own_tags
    }

    pub(super) fn column_count(&self) -> usize {
        self.tag_count.min(self.own_tags + 1)
    }

    #[inline]
    pub(super) fn column(&self, tag: TagId) -> usize {
        tag.index().min(self.own_tags)
    }

    /// How many tags share the column of `tag`.
    pub(super) fn sharers(&self, tag: TagId) -> usize {
        if tag.index() < self.own_tags { 1 } else { self.tag_count - self.own_tags }
    }

    /// The context without its last tag, and that tag; `None` for the empty context.
    #[inline]
    pub(super) fn split(&self, context: ContextId) -> Option<(ContextId, TagId)> {
        let link = self.links[context.index().checked_sub(1)?];
        Some((ContextId(link.prefix), TagId(link.tag as u16)))
    }

    pub(super) fn string(&self, context: ContextId) -> Vec<TagId> {
        let splits = std::iter::successors(self.split(context), |&(prefix, _)| self.split(prefix));
        let mut tags: Vec<_> = splits.map(|(_, tag)| tag).collect();
        tags.reverse();
        tags
    }

    /// The longest proper suffix in the set; for the empty context, itself.
    #[inline]
    pub(super) fn suffix(&self, context: ContextId) -> ContextId {
        self.suffixes[context.index()]
    }

    /// The context and all its suffixes in the set, longest first.
    pub(super) fn suffixes(&self, context: ContextId) -> impl Iterator<Item = ContextId> {
        std::iter::successors(Some(context), |&context| {
            (context != ContextId::EMPTY).then(|| self.suffix(context))
        })
    }

    /// `context` followed by `tag`, if that is in the set.
    pub(super) fn extension(&self, context: ContextId, tag: TagId) -> Option<ContextId> {
        let found = self.links.binary_search(&Link { prefix: context.0, tag: tag.0.into() });
        found.ok().map(|place| ContextId(place as u32 + 1))
    }

    /// The longest suffix in the set of `context` followed by `tag`.
    pub(super) fn advance(&self, context: ContextId, tag: TagId) -> ContextId {
        let mut extensions =
            self.suffixes(context).filter_map(|suffix| self.extension(suffix, tag));
        extensions.next().unwrap_or(ContextId::EMPTY)
    }

    /// Whether the context is the prefix of another, so that a lattice needs states for it.
    pub(super) fn is_history(&self, context: ContextId) -> bool {
        context == ContextId::EMPTY
            || self.links.binary_search_by_key(&context.0, |link| link.prefix).is_ok()
    }

    /// By context: the exponential of the summed `weights` of the context and its suffixes.
    pub(super) fn factors(&self, weights: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut factors = Vec::with_capacity(self.len());
        for (suffix, weight) in self.suffixes.iter().zip(weights) {
            factors.push(weight.exp() * factors.get(suffix.index()).unwrap_or(&1.0));
        }
        factors
    }

    /// Turns counts of where each context is the longest into counts of where it occurs.
    pub(super) fn count_suffixes(&self, counts: &mut [f64]) {
        for context in (1..self.len()).rev() {
            counts[self.suffixes[context].index()] += counts[context];
        }
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.links);
    }

    pub(super) fn read(reader: &mut SectionReader, tag_count: usize) -> Result<Self> {
        let links = reader.table::<Link>()?.to_vec();
        let own_tags = links.iter().take_while(|link| link.prefix == 0).count();
        let is_sound = |(place, link): (usize, &Link)| {
            link.prefix as usize <= place && (link.tag as usize) < own_tags
        };
        if own_tags > tag_count
            || !links.is_sorted_by(|left, right| left < right)
            || !links.iter().enumerate().all(is_sound)
        {
            return Err(damaged("the contexts are not a tree of tags"));
        }
        Ok(Self::linked(tag_count, links))
    }
}
