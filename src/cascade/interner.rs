//! Small ids for short slices.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Names a slice in the [`SliceInterner`] that issued it. Ids count up from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SliceId(u32);

impl SliceId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// Stores each distinct slice once, in one array. Clearing it keeps its memory.
#[derive(Clone)]
pub(crate) struct SliceInterner<T> {
    items: Vec<T>,
    /// Slice `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    ids: HashTable<SliceId>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for SliceInterner<T> {
    fn default() -> Self {
        let hasher = DefaultHashBuilder::default();
        Self { items: Vec::new(), bounds: vec![0], ids: HashTable::new(), hasher }
    }
}

impl<T: Copy + Eq + Hash> SliceInterner<T> {
    #[inline]
    pub(crate) fn intern(&mut self, slice: &[T]) -> SliceId {
        let stored =
            |id: &SliceId| &self.items[self.bounds[id.index()]..self.bounds[id.index() + 1]];
        let hash = self.hasher.hash_one(slice);
        let entry =
            self.ids.entry(hash, |id| stored(id) == slice, |id| self.hasher.hash_one(stored(id)));
        let append = || {
            self.items.extend_from_slice(slice);
            self.bounds.push(self.items.len());
            SliceId::from_index(self.bounds.len() - 2)
        };
        *entry.or_insert_with(append).get()
    }

    #[inline]
    pub(crate) fn get(&self, id: SliceId) -> &[T] {
        &self.items[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.bounds.truncate(1);
        self.ids.clear();
    }
}
