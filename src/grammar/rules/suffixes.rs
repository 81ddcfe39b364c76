//! Sets of patterns, followed through the input one position at a time.
//!
//! A *suffix* is what remains of a pattern to be matched, and a *set* holds the suffixes of
//! patterns that began at one position. Reading `a` turns the set {`ab`, `ac`, `bc`} into {`b`, `c`}:
//! its Brzozowski derivative. Equal suffixes and equal sets have one number, and each derivative is
//! worked out once, so a step does not cost more for there being more patterns.

use std::hash::Hash;

use hashbrown::HashMap;

use super::{LetterSet, Seen};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SuffixId(usize);

/// A set that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SetId(usize);

/// What a pattern reports when it has matched. Patterns with different marks never merge.
pub(super) type Mark = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Suffix<'a> {
    End(Mark),
    /// This letter, not rewritten, and then the rest.
    Copied(char, SuffixId),
    AnyOf(&'a LetterSet, SuffixId),
}

/// Values with a number for each distinct one.
pub(super) struct Numbered<T> {
    pub(super) values: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub(super) fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

#[derive(Default)]
pub(super) struct Suffixes<'a> {
    suffixes: Numbered<Suffix<'a>>,
    /// Each is sorted.
    sets: Numbered<Vec<SuffixId>>,
    /// By set: the marks of its patterns that have matched.
    matched: Vec<Vec<Mark>>,
    derivatives: HashMap<(SetId, Seen, bool), Option<SetId>>,
}

impl<'a> Suffixes<'a> {
    /// The pattern of the letters `copied`, and then of `context`.
    pub(super) fn pattern(
        &mut self,
        copied: &str,
        context: &'a [LetterSet],
        mark: Mark,
    ) -> SuffixId {
        let mut add = |suffix| SuffixId(self.suffixes.number(suffix));
        let end = add(Suffix::End(mark));
        let context = context.iter().rfold(end, |rest, letters| add(Suffix::AnyOf(letters, rest)));
        copied.chars().rfold(context, |rest, letter| add(Suffix::Copied(letter, rest)))
    }

    pub(super) fn set(&mut self, mut members: Vec<SuffixId>) -> Option<SetId> {
        if members.is_empty() {
            return None;
        }
        members.sort_unstable();
        members.dedup();
        let number = self.sets.number(members);
        if number == self.matched.len() {
            let mark = |member: &SuffixId| match self.suffixes.values[member.0] {
                Suffix::End(mark) => Some(mark),
                _ => None,
            };
            self.matched.push(self.sets.values[number].iter().filter_map(mark).collect());
        }
        Some(SetId(number))
    }

    pub(super) fn matched(&self, set: SetId) -> &[Mark] {
        &self.matched[set.0]
    }

    /// What remains of `set` after one position, which is either copied or rewritten.
    pub(super) fn after(&mut self, set: SetId, seen: Seen, is_copied: bool) -> Option<SetId> {
        if let Some(&known) = self.derivatives.get(&(set, seen, is_copied)) {
            return known;
        }
        let rest = |member: &SuffixId| match self.suffixes.values[member.0] {
            Suffix::Copied(letter, rest) if is_copied && seen == Seen::Letter(letter) => Some(rest),
            Suffix::AnyOf(letters, rest) if letters.contains(seen) => Some(rest),
            _ => None,
        };
        let derivative = self.set(self.sets.values[set.0].iter().filter_map(rest).collect());
        self.derivatives.insert((set, seen, is_copied), derivative);
        derivative
    }
}
