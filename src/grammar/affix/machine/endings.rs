//! The suffixes of a dictionary, alone and in pairs, grouped by what they ask of a stem.
//!
//! A second suffix may strip or test more than the first one added. So a pair is composed into one
//! rule on the stem: `y → ies` after `0 → ify` asks nothing, and after an empty suffix asks for a `y`.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::dawg::{Dawg, Node};
use crate::grammar::affix::condition::Condition;
use crate::grammar::affix::flags::{Flag, FlagSet, FlagSets};
use crate::grammar::affix::source::AffixRule;

/// What a stem must look like: from the right, `strip`, then `more_strip`, then the rest.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape<'a> {
    strip: &'a str,
    /// On what comes before `strip`.
    condition: Condition<'a>,
    more_strip: &'a str,
    /// On what comes before `more_strip`.
    more_condition: Condition<'a>,
}

impl<'a> Shape<'a> {
    pub(super) fn fits(&self, stem: &str, may_strip_all: bool) -> bool {
        stem.strip_suffix(self.strip)
            .filter(|kept| (may_strip_all || !kept.is_empty()) && self.condition.holds_at_end(kept))
            .and_then(|kept| kept.strip_suffix(self.more_strip))
            .is_some_and(|kept| self.more_condition.holds_at_end(kept))
    }

    /// Whether a stem with this last letter may fit.
    fn may_end_in(&self, last: char) -> bool {
        match self.strip.chars().next_back() {
            Some(letter) => letter == last,
            None => self.condition.classes().next_back().is_none_or(|class| class.admits(last)),
        }
    }

    pub(super) fn stripped_letters(&self) -> usize {
        self.strip.chars().count() + self.more_strip.chars().count()
    }

    /// The shape for `second` after a suffix of this shape that adds `added`, and what is left of
    /// that. `None` if they never go together.
    fn then(self, added: &'a str, second: &Self) -> Option<(Self, &'a str)> {
        if let Some(left) = added.strip_suffix(second.strip) {
            return Some((Self { more_condition: second.condition.before(left)?, ..self }, left));
        }
        let more_strip = second.strip.strip_suffix(added)?;
        Some((Self { more_strip, more_condition: second.condition, ..self }, ""))
    }
}

/// The rules of a class that differ only in what they add.
#[derive(Clone, Copy)]
pub(super) struct Bundle<'a> {
    shape: Shape<'a>,
    pub(super) flags: FlagSet<'a>,
    pub(super) crosses: bool,
    /// What they add.
    pub(super) words: Node,
}

/// Endings with the same flags.
pub(super) struct Member<'a> {
    pub(super) first: BundleId,
    /// What is left of the first suffix, and the bundle that follows it.
    pub(super) second: Option<(&'a str, BundleId)>,
}

/// All endings of one class that ask the same of a stem.
pub(super) struct Group<'a> {
    pub(super) class: Flag,
    pub(super) shape: Shape<'a>,
    pub(super) members: Vec<Member<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BundleId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct GroupId(u32);

#[derive(Default)]
pub(super) struct Endings<'a> {
    bundles: Vec<Bundle<'a>>,
    groups: Vec<Group<'a>>,
    group_ids: HashMap<(Flag, Shape<'a>), GroupId>,
    by_class: HashMap<Flag, Vec<GroupId>>,
    /// The groups of a class that may fit a stem with some last letter, once they were asked for.
    by_last_letter: HashMap<(Flag, char), Vec<GroupId>>,
}

impl<'a> Endings<'a> {
    pub(super) fn new(rules: &'a [AffixRule], sets: &'a FlagSets, dawg: &mut Dawg) -> Self {
        let mut alike: BTreeMap<_, Vec<&str>> = BTreeMap::new();
        for rule in rules {
            let AffixRule { class, crosses, strip, condition, continuation, append } = rule;
            alike
                .entry((*class, strip, condition, *continuation, *crosses))
                .or_default()
                .push(append);
        }
        let mut endings = Self::default();
        let mut bundles_of: HashMap<Flag, Vec<BundleId>> = HashMap::new();
        for (&(class, strip, condition, continuation, crosses), added) in &alike {
            let shape = Shape { strip, condition: Condition(condition), ..Shape::default() };
            let words = added.iter().map(|text| dawg.prepend(text, Node::EMPTY_WORD)).collect();
            let id = BundleId(endings.bundles.len() as u32);
            let (flags, words) = (sets.get(continuation), dawg.union(words));
            endings.bundles.push(Bundle { shape, flags, crosses, words });
            bundles_of.entry(class).or_default().push(id);
            endings.add(class, shape, Member { first: id, second: None });
        }
        for ((&(class, ..), added), first) in alike.iter().zip((0..).map(BundleId)) {
            let followers = endings.bundle(first).flags.flags.iter();
            for &second in followers.filter_map(|flag| bundles_of.get(flag)).flatten() {
                if dawg.spend(added.len()) {
                    added.iter().for_each(|added| endings.add_pair(class, first, added, second));
                }
            }
        }
        endings
    }

    fn add_pair(&mut self, class: Flag, first: BundleId, added: &'a str, second: BundleId) {
        let composed = self.bundle(first).shape.then(added, &self.bundle(second).shape);
        if let Some((shape, left)) = composed {
            self.add(class, shape, Member { first, second: Some((left, second)) });
        }
    }

    fn add(&mut self, class: Flag, shape: Shape<'a>, member: Member<'a>) {
        let id = *self.group_ids.entry((class, shape)).or_insert_with(|| {
            let id = GroupId(self.groups.len() as u32);
            self.groups.push(Group { class, shape, members: Vec::new() });
            self.by_class.entry(class).or_default().push(id);
            id
        });
        self.groups[id.0 as usize].members.push(member);
    }

    pub(super) fn bundle(&self, id: BundleId) -> Bundle<'a> {
        self.bundles[id.0 as usize]
    }

    pub(super) fn group(&self, id: GroupId) -> &Group<'a> {
        &self.groups[id.0 as usize]
    }

    /// The groups of `class` that fit `stem`.
    pub(super) fn fitting(
        &mut self,
        class: Flag,
        stem: &str,
        may_strip_all: bool,
    ) -> impl Iterator<Item = GroupId> {
        let (groups, last) = (&self.groups, stem.chars().next_back().unwrap_or_default());
        let shape = |id: GroupId| &groups[id.0 as usize].shape;
        let candidates = self.by_last_letter.entry((class, last)).or_insert_with(|| {
            let all = self.by_class.get(&class).into_iter().flatten().copied();
            all.filter(|&id| shape(id).may_end_in(last)).collect()
        });
        candidates.iter().copied().filter(move |&id| shape(id).fits(stem, may_strip_all))
    }
}
