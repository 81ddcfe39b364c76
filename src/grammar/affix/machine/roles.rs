//! Which stems and affixes may go together in each place of a word.
//!
//! These are the rules of `verdict::affixes`, read as conditions on flags. They may allow a little
//! more, since results are checked, but should never allow less.

use super::endings::Bundle;
use crate::grammar::affix::flags::{Flag, FlagSet, Traits};

/// The place of a form in a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Word,
    First,
    Middle,
    Last,
    /// A stem with this flag of a `COMPOUNDRULE`, without affixes.
    InRule(Flag),
    /// The same at the end of a rule, where it may have affixes.
    EndOfRule(Flag),
}

/// The rules of a prefix class that have the same flags.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'a> {
    pub(super) class: Flag,
    pub(super) crosses: bool,
    pub(super) flags: FlagSet<'a>,
}

impl Role {
    /// What the stem or an affix must have, if anything.
    fn marks(self) -> Option<Traits> {
        match self {
            Self::First => Some(Traits::COMPOUND | Traits::COMPOUND_BEGIN),
            Self::Middle => Some(Traits::COMPOUND | Traits::COMPOUND_MIDDLE),
            Self::Last => Some(Traits::COMPOUND | Traits::COMPOUND_END),
            Self::Word | Self::InRule(_) | Self::EndOfRule(_) => None,
        }
    }

    fn is_marked_by(self, traits: Traits) -> bool {
        self.marks().is_none_or(|marks| traits.has(marks))
    }

    pub(super) fn admits_stem(self, stem: FlagSet<'_>) -> bool {
        match self {
            Self::Word => !stem.has(Traits::ONLY_IN_COMPOUND),
            Self::InRule(flag) | Self::EndOfRule(flag) => stem.contains(flag),
            Self::First | Self::Middle | Self::Last => true,
        }
    }

    pub(super) fn admits_prefix(self, prefix: FlagSet<'_>) -> bool {
        match self {
            Self::Word => !prefix.has(Traits::ONLY_IN_COMPOUND),
            Self::First | Self::Middle => !prefix.has(Traits::COMPOUND_FORBID),
            Self::Last | Self::EndOfRule(_) => prefix.has(Traits::COMPOUND_PERMIT),
            Self::InRule(_) => false,
        }
    }

    /// Whether `stem` is a form without a suffix.
    pub(super) fn admits_unsuffixed(self, stem: FlagSet<'_>, prefix: Option<Prefix<'_>>) -> bool {
        let Some(Prefix { class, flags, .. }) = prefix else {
            let barred = match self {
                Self::Word => Traits::SUBSTANDARD,
                Self::First | Self::Middle | Self::InRule(_) => Traits::COMPOUND_FORBID,
                Self::Last | Self::EndOfRule(_) => Traits::NONE,
            };
            return !stem.has(barred | Traits::NEED_AFFIX) && self.is_marked_by(stem.traits);
        };
        stem.contains(class)
            && !flags.has(Traits::NEED_AFFIX)
            && self.is_marked_by(stem.traits | flags.traits)
    }

    /// What is left for the suffixes of `stem` to satisfy. `None` if it can have none.
    pub(super) fn demand(self, stem: FlagSet<'_>, prefix: Option<Prefix<'_>>) -> Option<Demand> {
        let takes_suffixes = !matches!(self, Self::InRule(_)) && prefix.is_none_or(|it| it.crosses);
        let relevant = Traits::CIRCUMFIX | Traits::NEED_AFFIX;
        takes_suffixes.then(|| Demand {
            role: self,
            is_marked: self.is_marked_by(stem.traits),
            prefix: prefix.map(|prefix| prefix.flags.traits & relevant),
            prefix_class: prefix.map(|prefix| prefix.class).filter(|&class| !stem.contains(class)),
        })
    }
}

/// All that decides which suffixes suit a stem. Few are distinct, so the answers can be kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    role: Role,
    /// Whether the stem has the role's marks, so that the suffix need not.
    is_marked: bool,
    prefix: Option<Traits>,
    /// The class of the prefix, if a suffix must allow it because the stem does not.
    pub(super) prefix_class: Option<Flag>,
}

impl Demand {
    pub(super) fn admits_one(&self, suffix: &Bundle<'_>) -> bool {
        let may_stand = match self.role {
            Role::Word => !suffix.flags.has(Traits::ONLY_IN_COMPOUND),
            Role::First | Role::Middle => {
                suffix.flags.has(Traits::COMPOUND_PERMIT)
                    && !suffix.flags.has(Traits::COMPOUND_FORBID)
            }
            _ => true,
        };
        let is_complete = !suffix.flags.has(Traits::NEED_AFFIX)
            || self.prefix.is_some_and(|prefix| !prefix.has(Traits::NEED_AFFIX));
        may_stand && is_complete && self.admits_inner(suffix)
    }

    /// `inside_compounds` is `COMPOUNDMORESUFFIXES`.
    pub(super) fn admits_two(
        &self,
        (first, second): (&Bundle<'_>, &Bundle<'_>),
        inside_compounds: bool,
    ) -> bool {
        let is_leading = matches!(self.role, Role::First | Role::Middle);
        let frees_prefix = self.prefix_class.is_some_and(|class| second.flags.contains(class));
        let rest =
            if frees_prefix { Self { prefix: None, prefix_class: None, ..*self } } else { *self };
        (!is_leading || (inside_compounds && self.prefix.is_none()))
            && (second.crosses || self.prefix.is_none())
            && !first.flags.has(Traits::ONLY_IN_COMPOUND)
            && rest.admits_inner(first)
    }

    fn admits_inner(&self, suffix: &Bundle<'_>) -> bool {
        let opens_circumfix = self.prefix.is_some_and(|prefix| prefix.has(Traits::CIRCUMFIX));
        opens_circumfix == suffix.flags.has(Traits::CIRCUMFIX)
            && (suffix.crosses || self.prefix.is_none())
            && (self.is_marked || self.role.is_marked_by(suffix.flags.traits))
            && self.prefix_class.is_none_or(|class| suffix.flags.contains(class))
    }
}
