//! Labels, their names, and sets of them.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use hashbrown::HashMap;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

/// A symbol on an arc. It means something only together with the [`SymbolTable`] that issued it.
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
pub struct Label(u32);

impl Label {
    /// ε: as input, the arc reads nothing; as output, it writes nothing.
    pub const EPSILON: Self = Self(0);
    /// ρ: as input, any symbol for which the state has no arc; as output, the symbol that was read.
    pub const RHO: Self = Self(1);

    // The rest of the label space, in order: a table's symbols, flag diacritics, characters that
    // the table lacks, and longer symbols that it lacks.
    const FIRST_SYMBOL: u32 = 2;
    const FIRST_FLAG: u32 = 1 << 29;
    const FIRST_CHAR: u32 = 1 << 30;
    const FIRST_FOREIGN: u32 = 1 << 31;

    /// The label's place in an array over a symbol table, ε and ρ included.
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Whether this is a named symbol of a table.
    #[inline]
    pub(crate) fn is_symbol(self) -> bool {
        (Self::FIRST_SYMBOL..Self::FIRST_FLAG).contains(&self.0)
    }

    pub(crate) fn flag(index: usize) -> Self {
        Self(Self::FIRST_FLAG + index as u32)
    }

    /// Which of its machine's flag diacritics this is.
    #[inline]
    pub(crate) fn as_flag(self) -> Option<usize> {
        let is_flag = (Self::FIRST_FLAG..Self::FIRST_CHAR).contains(&self.0);
        is_flag.then(|| (self.0 - Self::FIRST_FLAG) as usize)
    }

    /// A symbol of several characters that the table lacks. Whoever made it keeps its name.
    pub(crate) fn foreign(index: usize) -> Self {
        Self(Self::FIRST_FOREIGN | index as u32)
    }

    pub(crate) fn as_foreign(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_FOREIGN).map(|index| index as usize)
    }
}

/// The names of a machine's symbols. Stages of a cascade are matched by these names.
#[derive(Clone, Debug)]
pub struct SymbolTable {
    /// Indexed by label. The character is there when the name has exactly one.
    names: Vec<(Box<str>, Option<char>)>,
    labels: HashMap<Box<str>, Label>,
    /// Indexed by code point, for the alphabets that spare us a hash: ε where there is no symbol.
    low_chars: Vec<Label>,
}

const LOW_CHARS: usize = 0x800;

impl Default for SymbolTable {
    fn default() -> Self {
        Self::new()
    }
}

impl SymbolTable {
    /// A table without symbols.
    pub fn new() -> Self {
        let names = vec![Default::default(); Label::FIRST_SYMBOL as usize];
        Self { names, labels: HashMap::new(), low_chars: Vec::new() }
    }

    /// A table whose labels have no names, for a machine that keeps them elsewhere.
    pub(crate) fn unnamed(label_bound: usize) -> Self {
        Self { names: vec![Default::default(); label_bound], ..Self::new() }
    }

    /// The label of `name`, which is added if it is new. The empty name is ε.
    pub fn intern(&mut self, name: &str) -> Label {
        if let Some(label) = self.label(name) {
            return label;
        }
        let label = Label::from_index(self.names.len());
        let character = only_char(name);
        self.names.push((name.into(), character));
        self.labels.insert(name.into(), label);
        if let Some(code) = character.map(|c| c as usize).filter(|&code| code < LOW_CHARS) {
            self.low_chars.resize(self.low_chars.len().max(code + 1), Label::EPSILON);
            self.low_chars[code] = label;
        }
        label
    }

    /// The label of a one-character symbol, which is added if it is new.
    pub fn intern_char(&mut self, character: char) -> Label {
        match self.char_label(character) {
            label if label.is_symbol() => label,
            _ => self.intern(character.encode_utf8(&mut [0; 4])),
        }
    }

    /// The label of `name`, if the table has it. The empty name is ε.
    pub fn label(&self, name: &str) -> Option<Label> {
        if name.is_empty() { Some(Label::EPSILON) } else { self.labels.get(name).copied() }
    }

    /// The label of any character, also one that the table lacks.
    #[inline]
    pub fn char_label(&self, character: char) -> Label {
        let known = if (character as usize) < LOW_CHARS {
            self.low_chars.get(character as usize).copied().filter(|label| label.is_symbol())
        } else {
            self.label(character.encode_utf8(&mut [0; 4]))
        };
        known.unwrap_or(Label(Label::FIRST_CHAR + character as u32))
    }

    /// The name of one of the table's symbols.
    pub fn name(&self, label: Label) -> Option<&str> {
        self.names.get(label.index()).filter(|_| label.is_symbol()).map(|(name, _)| &**name)
    }

    /// The character that `label` stands for, if it stands for exactly one.
    #[inline]
    pub fn character(&self, label: Label) -> Option<char> {
        match self.names.get(label.index()) {
            Some(&(_, character)) => character,
            None => char::from_u32(label.0.checked_sub(Label::FIRST_CHAR)?),
        }
    }

    /// The symbols with their names, in the order in which they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Label, &str)> {
        let symbols = self.names.iter().enumerate().skip(Label::FIRST_SYMBOL as usize);
        symbols.map(|(index, (name, _))| (Label::from_index(index), &**name))
    }

    /// The length of an array that is indexed by this table's labels.
    pub(crate) fn label_bound(&self) -> usize {
        self.names.len()
    }
}

/// The character of a one-character text.
pub(crate) fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}

/// Among such letters, ε is one of them and not the empty symbol.
pub(crate) fn is_greek(letter: char) -> bool {
    matches!(letter, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}')
}

/// A set of labels in one word. The first 63 labels have a bit each and all later ones share the
/// last, so the set may claim a rare label that it lacks, but never the reverse. A cascade numbers
/// its symbols by frequency to make the most of this.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, KnownLayout,
)]
#[repr(transparent)]
pub(crate) struct LabelMask(u64);

impl LabelMask {
    pub(crate) const BITS: usize = u64::BITS as usize;
    pub(crate) const EMPTY: Self = Self(0);
    pub(crate) const ALL: Self = Self(u64::MAX);
    /// In a set of the labels that may come next, ε stands for the end of the string.
    pub(crate) const END: Self = Self(1);
    /// The bit that all rare labels share.
    pub(crate) const RARE: Self = Self(1 << 63);

    #[inline]
    pub(crate) fn of(label: Label) -> Self {
        Self(1 << label.0.min(u64::BITS - 1))
    }

    #[inline]
    pub(crate) fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) fn may_contain(self, label: Label) -> bool {
        self.intersects(Self::of(label))
    }

    /// The set in half the bits: labels that lie 32 apart share one.
    #[inline]
    pub(crate) fn folded(self) -> u32 {
        (self.0 | self.0 >> u32::BITS) as u32
    }

    /// Every step of a search counts bits to find its arc, and x86-64's baseline has no instruction
    /// for that. Asking for it here spares all the callers a second compiled form.
    #[inline]
    pub(crate) fn len(self) -> usize {
        #[cfg(all(target_arch = "x86_64", not(target_feature = "popcnt")))]
        if std::arch::is_x86_feature_detected!("popcnt") {
            let mut bits = self.0;
            // SAFETY: the processor has just been found to have the instruction, which touches
            // only this register and the flags.
            unsafe {
                std::arch::asm!("popcnt {0}, {0}", inout(reg) bits, options(pure, nomem, nostack))
            };
            return bits as usize;
        }
        self.0.count_ones() as usize
    }

    #[inline]
    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// How many bits of the set come before that of `label`.
    #[inline]
    pub(crate) fn rank(self, label: Label) -> usize {
        Self(self.0 & (Self::of(label).0 - 1)).len()
    }

    /// [`rank`](Self::rank) for a caller that is compiled for the processor's own count of bits.
    #[inline(always)]
    pub(crate) fn native_rank(self, label: Label) -> usize {
        (self.0 & (Self::of(label).0 - 1)).count_ones() as usize
    }

    /// The first label of the first bit of a set that is not empty.
    #[inline]
    pub(crate) fn first(self) -> Label {
        Label(self.0.trailing_zeros())
    }

    /// The bits whose first label passes `test`, found without a branch on its outcome.
    #[inline(always)]
    pub(crate) fn retained(self, test: impl Fn(Label) -> bool) -> Self {
        let mut kept = 0;
        for label in self.iter() {
            kept |= u64::from(test(label)) << label.0;
        }
        Self(kept)
    }

    /// The first label of each bit, in order.
    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = Label> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            (bits != 0).then(|| {
                let label = Label(bits.trailing_zeros());
                bits &= bits - 1;
                label
            })
        })
    }
}

impl BitOr for LabelMask {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for LabelMask {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for LabelMask {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Label> for LabelMask {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        labels.into_iter().map(Self::of).fold(Self::EMPTY, BitOr::bitor)
    }
}
