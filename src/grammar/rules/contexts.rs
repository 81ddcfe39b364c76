//! A deterministic automaton over the input that keeps track of the rules' contexts.
//!
//! A left context is known when a rule applies. A right context is not, so applying the rule makes
//! a promise, and the path dies if the input breaks it. Likewise, passing over the beginning of an
//! obligatory rule's match sets a ban, and the path dies if the match is completed. Nothing is
//! guessed but the applications themselves, so each choice of them is one path.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::{Context, LetterSet, Rule, Seen};

type Pattern<'a> = &'a [LetterSet];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WatchId(usize);

/// All that matters about the input so far.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Watch<'a> {
    /// Left contexts, each with how much of it the latest input matches.
    lefts: BTreeSet<(Pattern<'a>, usize)>,
    /// Of each promise, one alternative must come next.
    promises: BTreeSet<BTreeSet<Pattern<'a>>>,
    /// What must not come next: these letters, copied, and then this right context.
    bans: BTreeSet<(&'a str, Pattern<'a>)>,
}

impl Watch<'_> {
    fn follows(&self, context: &Context) -> bool {
        context.left.is_empty() || self.lefts.contains(&(&context.left[..], context.left.len()))
    }
}

pub(super) struct Contexts<'a> {
    lefts: BTreeSet<Pattern<'a>>,
    /// What the obligatory rules read, and where.
    obligations: Vec<(&'a str, &'a Context)>,
    watches: Vec<Watch<'a>>,
    ids: HashMap<Watch<'a>, WatchId>,
    steps: HashMap<(WatchId, Seen, bool), Option<WatchId>>,
}

impl<'a> Contexts<'a> {
    pub(super) fn new(rules: &'a [Rule]) -> Self {
        let lefts = rules.iter().flat_map(|rule| &rule.contexts).map(|context| &context.left[..]);
        let obligations = rules.iter().filter(|rule| rule.is_obligatory).flat_map(|rule| {
            let read = rule.rewrites.iter().map(|(from, _)| from.as_str());
            read.flat_map(|from| rule.contexts.iter().map(move |context| (from, context)))
        });
        Self {
            lefts: lefts.collect(),
            obligations: obligations.collect(),
            watches: Vec::new(),
            ids: HashMap::new(),
            steps: HashMap::new(),
        }
    }

    pub(super) fn start(&mut self) -> WatchId {
        let lefts = self.advance_lefts(&Watch::default(), Seen::Boundary);
        self.intern(Watch { lefts, ..Watch::default() })
    }

    /// Reads one position, which is either copied or rewritten.
    pub(super) fn read(&mut self, id: WatchId, seen: Seen, is_copied: bool) -> Option<WatchId> {
        if let Some(&next) = self.steps.get(&(id, seen, is_copied)) {
            return next;
        }
        let next = self.advance(&self.watches[id.0], seen, is_copied).map(|next| self.intern(next));
        self.steps.insert((id, seen, is_copied), next);
        next
    }

    pub(super) fn may_end(&mut self, id: WatchId) -> bool {
        let end = self.read(id, Seen::Boundary, false);
        end.is_some_and(|end| self.watches[end.0].promises.is_empty())
    }

    /// The right contexts that would let `rule` apply here: none if its left contexts all fail.
    pub(super) fn rights(&self, id: WatchId, rule: &'a Rule) -> BTreeSet<Pattern<'a>> {
        let open = rule.contexts.iter().filter(|context| self.watches[id.0].follows(context));
        open.map(|context| &context.right[..]).collect()
    }

    pub(super) fn promise(&mut self, id: WatchId, rights: &BTreeSet<Pattern<'a>>) -> WatchId {
        if rights.iter().any(|right| right.is_empty()) {
            return id;
        }
        let mut watch = self.watches[id.0].clone();
        watch.promises.insert(rights.clone());
        self.intern(watch)
    }

    /// Moves on without inserting anything here, unless an obligatory insertion forbids it.
    pub(super) fn skip_insertion(&mut self, id: WatchId) -> Option<WatchId> {
        let mut watch = self.watches[id.0].clone();
        let skipped: Vec<_> = self.matches(&watch).filter(|(from, _)| from.is_empty()).collect();
        if skipped.iter().any(|(_, right)| right.is_empty()) {
            return None;
        }
        watch.bans.extend(skipped);
        Some(self.intern(watch))
    }

    /// The matches of obligatory rules that may begin here.
    fn matches(&self, watch: &Watch<'a>) -> impl Iterator<Item = (&'a str, Pattern<'a>)> {
        let open = self.obligations.iter().filter(|(_, context)| watch.follows(context));
        open.map(|&(from, context)| (from, &context.right[..]))
    }

    fn advance(&self, watch: &Watch<'a>, seen: Seen, is_copied: bool) -> Option<Watch<'a>> {
        let mut promises = BTreeSet::new();
        for promise in &watch.promises {
            let rests: BTreeSet<_> =
                promise.iter().filter_map(|right| after(right, seen)).collect();
            // The empty pattern sorts first.
            if !rests.first()?.is_empty() {
                promises.insert(rests);
            }
        }
        let begun = self.matches(watch).filter(|(from, _)| !from.is_empty());
        let bans = watch.bans.iter().copied().chain(begun).filter_map(|(from, right)| match seen {
            _ if from.is_empty() => Some((from, after(right, seen)?)),
            Seen::Letter(letter) if is_copied => Some((from.strip_prefix(letter)?, right)),
            _ => None,
        });
        let bans: BTreeSet<_> = bans.collect();
        let is_allowed = !bans.contains(&("", &[][..]));
        is_allowed.then(|| Watch { lefts: self.advance_lefts(watch, seen), promises, bans })
    }

    fn advance_lefts(&self, watch: &Watch<'a>, seen: Seen) -> BTreeSet<(Pattern<'a>, usize)> {
        let begun = self.lefts.iter().map(|&left| (left, 0));
        let going = watch.lefts.iter().copied().chain(begun);
        let matching = going.filter(|&(left, length)| after(&left[length..], seen).is_some());
        matching.map(|(left, length)| (left, length + 1)).collect()
    }

    fn intern(&mut self, watch: Watch<'a>) -> WatchId {
        *self.ids.entry(watch).or_insert_with_key(|watch| {
            self.watches.push(watch.clone());
            WatchId(self.watches.len() - 1)
        })
    }
}

/// The rest of a pattern that begins with `seen`.
fn after(pattern: Pattern<'_>, seen: Seen) -> Option<Pattern<'_>> {
    pattern.split_first().filter(|(first, _)| first.contains(seen)).map(|(_, rest)| rest)
}
