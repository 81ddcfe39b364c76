//! A deterministic automaton over the input that keeps track of the rules' contexts.
//!
//! A left context is known when a rule applies. A right context is not, so applying the rule makes
//! a promise, and the path dies if the input breaks it. Likewise, passing over the beginning of an
//! obligatory rule's match sets a ban, and the path dies if the match is completed. Nothing is
//! guessed but the applications themselves, so each choice of them is one path.

use std::rc::Rc;

use hashbrown::HashMap;

use super::suffixes::{Mark, Numbered, SetId, SuffixId, Suffixes};
use super::{Rule, Seen};

/// For promises and bans it does not matter which pattern has matched.
const UNMARKED: Mark = Mark::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WatchId(usize);

/// All that matters about the input so far. Each list is sorted.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Watch {
    /// The left contexts that the latest input begins or completes, by where they began.
    lefts: Vec<SetId>,
    /// Of each promise, one alternative must come next.
    promises: Vec<SetId>,
    /// What must not come next: some letters, copied, and then a right context.
    bans: Vec<SetId>,
}

/// One context of one rule. The mark of its left side is its number.
struct Site {
    rule: usize,
    right: SuffixId,
    /// For an obligatory rule, what it reads together with the right context.
    matches: Vec<SuffixId>,
    is_obligatory_insertion: bool,
}

/// A rule whose left context holds.
#[derive(Clone, Copy)]
pub(super) struct OpenRule {
    pub(super) index: usize,
    /// The right contexts that go with those left ones; `None` if one of them is empty.
    rights: Option<SetId>,
}

/// What may begin at a position, as far as the left contexts decide.
#[derive(Clone)]
struct Openings {
    /// In the order of the file.
    rules: Rc<[OpenRule]>,
    /// The matches of obligatory rules that read something.
    matches: Option<SetId>,
    /// The right contexts of obligatory insertions.
    insertions: Option<SetId>,
}

pub(super) struct Contexts<'a> {
    suffixes: Suffixes<'a>,
    sites: Vec<Site>,
    all_lefts: Option<SetId>,
    /// By the sets of left contexts that have matched.
    openings: HashMap<Vec<SetId>, Openings>,
    watches: Numbered<Watch>,
    steps: HashMap<(WatchId, Seen, bool), Option<WatchId>>,
}

impl<'a> Contexts<'a> {
    pub(super) fn new(rules: &'a [Rule]) -> Self {
        let (mut suffixes, mut sites, mut lefts) = (Suffixes::default(), Vec::new(), Vec::new());
        for (index, rule) in rules.iter().enumerate() {
            let read = rule.rewrites.iter().map(|(from, _)| from).filter(|_| rule.is_obligatory);
            for context in &rule.contexts {
                lefts.push(suffixes.pattern("", &context.left, sites.len()));
                let mut pattern = |from: &str| suffixes.pattern(from, &context.right, UNMARKED);
                sites.push(Site {
                    rule: index,
                    right: pattern(""),
                    matches: read
                        .clone()
                        .filter(|from| !from.is_empty())
                        .map(|from| pattern(from))
                        .collect(),
                    is_obligatory_insertion: read.clone().any(String::is_empty),
                });
            }
        }
        let all_lefts = suffixes.set(lefts);
        let (openings, watches, steps) = Default::default();
        Self { suffixes, sites, all_lefts, openings, watches, steps }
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
        let next = self.advance(&self.watch(id), seen, is_copied).map(|next| self.intern(next));
        self.steps.insert((id, seen, is_copied), next);
        next
    }

    pub(super) fn may_end(&mut self, id: WatchId) -> bool {
        let end = self.read(id, Seen::Boundary, false);
        end.is_some_and(|end| self.watches.values[end.0].promises.is_empty())
    }

    /// The rules that their left contexts let apply here.
    pub(super) fn open_rules(&mut self, id: WatchId) -> Rc<[OpenRule]> {
        self.openings(&self.watch(id)).rules
    }

    /// The watch after `rule` has been applied and has read what it rewrites.
    pub(super) fn promise(&mut self, id: WatchId, rule: OpenRule) -> WatchId {
        let Some(rights) = rule.rights else { return id };
        let mut watch = self.watch(id);
        watch.promises.push(rights);
        self.intern(watch)
    }

    /// Moves on without inserting anything here, unless an obligatory insertion forbids it.
    pub(super) fn skip_insertion(&mut self, id: WatchId) -> Option<WatchId> {
        let mut watch = self.watch(id);
        let Some(skipped) = self.openings(&watch).insertions else { return Some(id) };
        watch.bans.push(skipped);
        (!self.has_matched(skipped)).then(|| self.intern(watch))
    }

    fn openings(&mut self, watch: &Watch) -> Openings {
        // Among all left contexts, the empty ones have matched before anything is read.
        let lefts = watch.lefts.iter().copied().chain(self.all_lefts);
        let matched = Vec::from_iter(lefts.filter(|&set| self.has_matched(set)));
        if let Some(known) = self.openings.get(&matched) {
            return known.clone();
        }
        let mut marks =
            Vec::from_iter(matched.iter().flat_map(|&set| self.suffixes.matched(set)).copied());
        marks.sort_unstable();
        let sites = Vec::from_iter(marks.into_iter().map(|mark| &self.sites[mark]));
        let open_rule = |sites: &[&Site]| {
            let rights = self.suffixes.set(sites.iter().map(|site| site.right).collect());
            let rights = rights.filter(|&rights| self.suffixes.matched(rights).is_empty());
            OpenRule { index: sites[0].rule, rights }
        };
        let rules = sites.chunk_by(|left, right| left.rule == right.rule).map(open_rule).collect();
        let matches = sites.iter().flat_map(|site| &site.matches).copied().collect();
        let insertions = sites.iter().filter(|site| site.is_obligatory_insertion);
        let openings = Openings {
            rules,
            matches: self.suffixes.set(matches),
            insertions: self.suffixes.set(insertions.map(|site| site.right).collect()),
        };
        self.openings.insert(matched, openings.clone());
        openings
    }

    fn advance(&mut self, watch: &Watch, seen: Seen, is_copied: bool) -> Option<Watch> {
        let mut promises = Vec::new();
        for &promise in &watch.promises {
            let rest = self.suffixes.after(promise, seen, false)?;
            promises.extend((!self.has_matched(rest)).then_some(rest));
        }
        let bans = watch.bans.iter().copied().chain(self.openings(watch).matches);
        let bans = Vec::from_iter(bans.filter_map(|ban| self.suffixes.after(ban, seen, is_copied)));
        let is_allowed = !bans.iter().any(|&ban| self.has_matched(ban));
        is_allowed.then(|| Watch { lefts: self.advance_lefts(watch, seen), promises, bans })
    }

    fn advance_lefts(&mut self, watch: &Watch, seen: Seen) -> Vec<SetId> {
        let going = watch.lefts.iter().copied().chain(self.all_lefts);
        going.filter_map(|lefts| self.suffixes.after(lefts, seen, false)).collect()
    }

    fn has_matched(&self, set: SetId) -> bool {
        !self.suffixes.matched(set).is_empty()
    }

    fn watch(&self, id: WatchId) -> Watch {
        self.watches.values[id.0].clone()
    }

    fn intern(&mut self, mut watch: Watch) -> WatchId {
        for sets in [&mut watch.lefts, &mut watch.promises, &mut watch.bans] {
            sets.sort_unstable();
            sets.dedup();
        }
        WatchId(self.watches.number(watch))
    }
}
