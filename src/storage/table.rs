//! Immutable arrays that live either on the heap or inside a mapped file.

use std::any::Any;
use std::fs::File;
use std::ops::{Deref, Range};
use std::path::Path;
use std::ptr::NonNull;
use std::sync::Arc;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::{Error, Result};

/// A plain value for which every bit pattern is valid, so that it can be read from a file in place.
pub(crate) trait Record:
    FromBytes + IntoBytes + Immutable + KnownLayout + Copy + Send + Sync + 'static
{
}

impl<T: FromBytes + IntoBytes + Immutable + KnownLayout + Copy + Send + Sync + 'static> Record
    for T
{
}

#[cfg(target_os = "linux")]
const HUGE_PAGE: usize = 2 << 20;
#[cfg(target_os = "linux")]
const SMALLEST_ON_HUGE_PAGES: usize = HUGE_PAGE / 2;

/// A shared, immutable slice. Reading it costs what reading a `&[T]` costs, whatever owns it.
#[derive(Clone)]
pub(crate) struct Table<T: Record> {
    records: NonNull<[T]>,
    owner: Arc<dyn Any + Send + Sync>,
}

/// The contents of a file, aligned for every [`Record`] type.
pub(crate) type Bytes = Table<u8>;

// SAFETY: a table is a shared reference to `Sync` records that `owner`, itself `Send + Sync`,
// keeps alive.
unsafe impl<T: Record> Send for Table<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Record> Sync for Table<T> {}

impl<T: Record> Deref for Table<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: `records` was a valid slice of memory that belongs to `owner`, which is still
        // alive and neither moves that memory nor hands out a mutable reference to it.
        unsafe { self.records.as_ref() }
    }
}

impl<T: Record> From<Vec<T>> for Table<T> {
    fn from(mut records: Vec<T>) -> Self {
        records.shrink_to_fit();
        let owner = Arc::new(records);
        Self { records: NonNull::from(owner.as_slice()), owner }
    }
}

impl<T: Record> Table<T> {
    /// The table of `record(0)` to `record(length - 1)`, for one that is read at random. On Linux a
    /// large one asks for huge pages, which spare it most page faults and misses of the TLB.
    pub(crate) fn from_fn(length: usize, mut record: impl FnMut(usize) -> T) -> Self {
        #[cfg(target_os = "linux")]
        if let size @ SMALLEST_ON_HUGE_PAGES.. = length * size_of::<T>()
            && let Ok(mut map) = memmap2::MmapMut::map_anon(size.next_multiple_of(HUGE_PAGE))
            && map.advise(memmap2::Advice::HugePage).is_ok()
            && let Ok(records) = <[T]>::mut_from_bytes(&mut map[..size])
        {
            records.iter_mut().enumerate().for_each(|(index, place)| *place = record(index));
            return Self { records: NonNull::from(&*records), owner: Arc::new(map) };
        }
        (0..length).map(&mut record).collect::<Vec<_>>().into()
    }

    /// The records, which are copied only if they are shared or lie in a file.
    pub(crate) fn into_vec(self) -> Vec<T> {
        let is_whole = |owned: &Vec<T>| std::ptr::eq(owned.as_slice(), &*self);
        if !self.owner.downcast_ref().is_some_and(is_whole) {
            return self.to_vec();
        }
        self.owner.downcast().map(Arc::unwrap_or_clone).unwrap_or_default()
    }
}

impl<T: Record> Default for Table<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Bytes {
    /// Maps a regular file into memory, and reads anything else (a pipe, say).
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let failed = |cause| Error::io(path, cause);
        if !path.metadata().map_err(failed)?.is_file() {
            return Self::read(path);
        }
        let file = File::open(path).map_err(failed)?;
        // SAFETY: the mapping is sound while nobody changes the file in place. This crate replaces
        // files by renaming, which leaves a mapping intact, and documents that others must too.
        let map = unsafe { memmap2::Mmap::map(&file) }.map_err(failed)?;
        let owner = Arc::new(map);
        Ok(Self { records: NonNull::from(&owner[..]), owner })
    }

    /// Has the first `length` bytes of a mapped file brought in at once, which is quicker than
    /// page by page.
    pub(crate) fn prefault(&self, length: usize) {
        #[cfg(target_os = "linux")]
        if let Some(map) = self.owner.downcast_ref::<memmap2::Mmap>() {
            let offset = self.as_ptr().addr() - map.as_ptr().addr();
            // An old kernel refuses the advice, and the pages then come as they are touched.
            let _ = map.advise_range(memmap2::Advice::PopulateRead, offset, length);
        }
        #[cfg(not(target_os = "linux"))]
        let _ = length;
    }

    pub(crate) fn read(path: &Path) -> Result<Self> {
        Ok(Self::copied(&std::fs::read(path).map_err(|cause| Error::io(path, cause))?))
    }

    /// Copies bytes to aligned memory.
    pub(crate) fn copied(bytes: &[u8]) -> Self {
        let mut words = vec![0u64; bytes.len().div_ceil(size_of::<u64>())];
        words.as_mut_bytes()[..bytes.len()].copy_from_slice(bytes);
        let owner = Arc::new(words);
        Self { records: NonNull::from(&owner.as_bytes()[..bytes.len()]), owner }
    }

    /// A range of the bytes as records; `None` if it is out of bounds, misaligned or ragged.
    pub(crate) fn view<T: Record>(&self, range: Range<usize>) -> Option<Table<T>> {
        let records = <[T]>::ref_from_bytes(self.get(range)?).ok()?;
        Some(Table { records: NonNull::from(records), owner: Arc::clone(&self.owner) })
    }
}
