//! Flags, sets of them, and the meanings that an affix file gives to some.

use std::ops::{BitAnd, BitOr};

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::texts::span;
use crate::Result;
use crate::storage::{SectionReader, SectionWriter, Table};

/// The name of an affix class, or a mark on a stem or an affix.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    FromBytes,
    IntoBytes,
    Immutable,
    KnownLayout,
)]
#[repr(transparent)]
pub(crate) struct Flag(pub(crate) u16);

impl Flag {
    /// Carries [`Traits::ALL_CAPITALS_ONLY`]. Numbered flags end at 65,000, and no character has
    /// this code.
    pub(super) const ALL_CAPITALS_ONLY: Self = Self(u16::MAX);
}

/// A set of flags, by its number among the distinct sets of a dictionary.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    FromBytes,
    IntoBytes,
    Immutable,
    KnownLayout,
)]
#[repr(transparent)]
pub(crate) struct FlagSetId(u32);

/// What the flags of a stem or an affix mean. Most are named after the directive that declares them.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    FromBytes,
    IntoBytes,
    Immutable,
    KnownLayout,
)]
#[repr(transparent)]
pub(crate) struct Traits(u32);

impl Traits {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const FORBIDDEN: Self = Self(1);
    pub(crate) const NEED_AFFIX: Self = Self(1 << 1);
    pub(crate) const CIRCUMFIX: Self = Self(1 << 2);
    pub(crate) const KEEP_CASE: Self = Self(1 << 3);
    pub(crate) const NO_SUGGEST: Self = Self(1 << 4);
    pub(crate) const SUBSTANDARD: Self = Self(1 << 5);
    pub(crate) const WARN: Self = Self(1 << 6);
    pub(crate) const ONLY_IN_COMPOUND: Self = Self(1 << 7);
    pub(crate) const COMPOUND: Self = Self(1 << 8);
    pub(crate) const COMPOUND_BEGIN: Self = Self(1 << 9);
    pub(crate) const COMPOUND_MIDDLE: Self = Self(1 << 10);
    pub(crate) const COMPOUND_END: Self = Self(1 << 11);
    pub(crate) const COMPOUND_PERMIT: Self = Self(1 << 12);
    pub(crate) const COMPOUND_FORBID: Self = Self(1 << 13);
    pub(crate) const COMPOUND_ROOT: Self = Self(1 << 14);
    pub(crate) const FORCE_CAPITAL: Self = Self(1 << 15);
    /// Marks the copy `Ipod` of `iPod`, by which `IPODS` is recognized and `Ipods` is not.
    pub(crate) const ALL_CAPITALS_ONLY: Self = Self(1 << 16);

    /// Whether any of `others` is among these.
    pub(crate) fn has(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Traits {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// The flags of one stem or affix.
#[derive(Clone, Copy, Default)]
pub(super) struct FlagSet<'a> {
    /// Sorted.
    pub(super) flags: &'a [Flag],
    pub(super) traits: Traits,
}

impl FlagSet<'_> {
    pub(super) fn contains(&self, flag: Flag) -> bool {
        self.flags.binary_search(&flag).is_ok()
    }

    pub(super) fn has(&self, traits: Traits) -> bool {
        self.traits.has(traits)
    }
}

/// Numbers sets of flags as they are read.
#[derive(Default)]
pub(crate) struct FlagSetInterner {
    ids: hashbrown::HashMap<Vec<Flag>, FlagSetId>,
    flags: Vec<Flag>,
    ends: Vec<u32>,
}

impl FlagSetInterner {
    pub(crate) fn intern(&mut self, mut flags: Vec<Flag>) -> FlagSetId {
        flags.sort_unstable();
        flags.dedup();
        *self.ids.entry(flags).or_insert_with_key(|flags| {
            self.flags.extend(flags);
            self.ends.push(self.flags.len() as u32);
            FlagSetId(self.ends.len() as u32 - 1)
        })
    }

    pub(super) fn flags(&self, id: FlagSetId) -> &[Flag] {
        &self.flags[span(&self.ends, id.0 as usize)]
    }

    pub(super) fn finish(self, meanings: &[(Flag, Traits)]) -> FlagSets {
        let traits_of = |index| {
            let set = FlagSet { flags: &self.flags[span(&self.ends, index)], traits: Traits::NONE };
            let present = meanings.iter().filter(|(flag, _)| set.contains(*flag));
            present.fold(Traits::NONE, |all, &(_, traits)| all | traits)
        };
        let traits: Vec<Traits> = (0..self.ends.len()).map(traits_of).collect();
        FlagSets { flags: self.flags.into(), ends: self.ends.into(), traits: traits.into() }
    }
}

/// All sets of a dictionary. A number that is out of bounds names the empty set.
pub(super) struct FlagSets {
    flags: Table<Flag>,
    ends: Table<u32>,
    traits: Table<Traits>,
}

impl FlagSets {
    pub(super) fn get(&self, id: FlagSetId) -> FlagSet<'_> {
        FlagSet {
            flags: self.flags.get(span(&self.ends, id.0 as usize)).unwrap_or_default(),
            traits: self.traits.get(id.0 as usize).copied().unwrap_or_default(),
        }
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.table(&self.flags);
        writer.table(&self.ends);
        writer.table(&self.traits);
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        Ok(Self { flags: reader.table()?, ends: reader.table()?, traits: reader.table()? })
    }
}
