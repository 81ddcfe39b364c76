//! The set of all forms that can play a role, built from stems and affix classes.
//!
//! The sorted stems are walked as a trie. Each hangs its paradigm's endings, which are shared nodes,
//! where they attach: `try` hangs {ε, ing} after `try` and {ied, ies} after `tr`. Prefixes then
//! work on whole sets of suffixed forms, as Hunspell tests their conditions on those.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::dawg::{Branch, Dawg, Key, Node};
use super::endings::{Endings, GroupId};
use super::paradigms::{Paradigm, Paradigms};
use super::roles::{Demand, Prefix, Role};
use crate::grammar::affix::condition::Condition;
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::source::{AffixRule, Source};
use crate::grammar::affix::tables::Dictionary;

/// How stems and affixes are joined. Each is smaller than the one before, and slower to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layout {
    /// In one deterministic graph.
    Merged,
    /// By links, from a prefix to its stems and from a stem to each of its classes of suffixes.
    Linked,
    /// The same, but all prefixes lead to all stems that take any. The verdict sorts that out.
    SharedStems,
}

/// Sets of endings, each with the number of letters that it takes off the stem.
type Attachments = Vec<(usize, Node)>;

pub(super) struct Forms<'a> {
    pub(super) dawg: Dawg,
    source: &'a Source,
    dictionary: &'a Dictionary,
    layout: Layout,
    endings: Endings<'a>,
    paradigms: Paradigms<'a>,
    group_words: HashMap<(GroupId, Demand), Node>,
    by_role: HashMap<Role, Node>,
}

impl<'a> Forms<'a> {
    pub(super) fn new(
        (source, dictionary): (&'a Source, &'a Dictionary),
        layout: Layout,
        mut dawg: Dawg,
    ) -> Self {
        let mut endings = Endings::new(&source.suffixes, &dictionary.flag_sets, &mut dawg);
        let paradigms = Paradigms::new(source, dictionary, &mut endings);
        let (group_words, by_role) = Default::default();
        Self { dawg, source, dictionary, layout, endings, paradigms, group_words, by_role }
    }

    pub(super) fn of(&mut self, role: Role) -> Node {
        if let Some(&known) = self.by_role.get(&role) {
            return known;
        }
        let mut bases = Vec::new();
        for (prefix, rules) in self.prefixes(role) {
            bases.push((self.suffixed(role, Some(prefix)), rules));
        }
        bases.retain(|&(base, _)| base != Node::NOTHING);
        if self.layout == Layout::SharedStems {
            let all = self.dawg.union(bases.iter().map(|&(base, _)| base).collect());
            bases.iter_mut().for_each(|(base, _)| *base = all);
        }
        let mut sets = vec![self.suffixed(role, None)];
        for (base, rules) in bases {
            sets.extend(rules.into_iter().map(|rule| self.prefixed(rule, base)));
        }
        let forms = self.dawg.union(sets);
        self.by_role.insert(role, forms);
        forms
    }

    fn prefixes(&self, role: Role) -> Vec<(Prefix<'a>, Vec<&'a AffixRule>)> {
        let mut alike: BTreeMap<_, Vec<&AffixRule>> = BTreeMap::new();
        for rule in &self.source.prefixes {
            alike.entry((rule.class, rule.crosses, rule.continuation)).or_default().push(rule);
        }
        let sets = &self.dictionary.flag_sets;
        let prefixes = alike.into_iter().map(|((class, crosses, continuation), rules)| {
            (Prefix { class, crosses, flags: sets.get(continuation) }, rules)
        });
        prefixes.filter(|(prefix, _)| role.admits_prefix(prefix.flags)).collect()
    }

    fn prefixed(&mut self, rule: &AffixRule, base: Node) -> Node {
        let classes: Vec<_> = Condition(&rule.condition).classes().collect();
        let kept = self.dawg.after(base, &rule.strip);
        let mut kept = self.dawg.restrict(kept, &classes);
        if self.layout >= Layout::Linked && !rule.append.is_empty() {
            kept = self.dawg.link(kept);
        }
        self.dawg.prepend(&rule.append, kept)
    }

    /// The forms that can take `prefix`, without it.
    fn suffixed(&mut self, role: Role, prefix: Option<Prefix<'_>>) -> Node {
        let paradigms = std::mem::take(&mut self.paradigms);
        let attachments: Vec<Attachments> =
            paradigms.all.iter().map(|it| self.attachments(it, role, prefix)).collect();
        let mut trie = OpenPath::new();
        for &(stem, paradigm) in &paradigms.stems {
            let attachments = &attachments[paradigm as usize];
            if !attachments.is_empty() {
                trie.move_to(stem, &mut self.dawg);
            }
            for &(stripped, endings) in attachments {
                let depth = trie.letters.len() - stripped;
                let links = self.layout >= Layout::Linked && depth > 0;
                trie.levels[depth].sets.push(if links { self.dawg.link(endings) } else { endings });
            }
        }
        self.paradigms = paradigms;
        trie.finish(&mut self.dawg)
    }

    fn attachments(
        &mut self,
        paradigm: &Paradigm<'_>,
        role: Role,
        prefix: Option<Prefix<'_>>,
    ) -> Attachments {
        let stem = paradigm.flags;
        if !role.admits_stem(stem) || !self.dawg.spend(1) {
            return Vec::new();
        }
        // Endings are united by what they strip, and where they are linked by their class too.
        let mut sets: BTreeMap<_, Vec<Node>> = BTreeMap::new();
        if role.admits_unsuffixed(stem, prefix) {
            sets.insert((0, None), vec![Node::EMPTY_WORD]);
        }
        if let Some(demand) = role.demand(stem, prefix) {
            let giver = prefix.filter(|_| demand.prefix_class.is_none()).map(|it| it.flags);
            for &id in &paradigm.groups {
                let group = self.endings.group(id);
                let (class, shape) = (group.class, group.shape);
                if (stem.contains(class) || giver.is_some_and(|flags| flags.contains(class)))
                    && let words = self.words_of(id, demand)
                    && words != Node::NOTHING
                {
                    let class = Some(class).filter(|_| self.layout >= Layout::Linked);
                    sets.entry((shape.stripped_letters(), class)).or_default().push(words);
                }
            }
        }
        sets.into_iter().map(|((stripped, _), sets)| (stripped, self.dawg.union(sets))).collect()
    }

    /// The endings of a group that meet `demand`.
    fn words_of(&mut self, id: GroupId, demand: Demand) -> Node {
        *self.group_words.entry((id, demand)).or_insert_with(|| {
            let inside_compounds = self.dictionary.settings.is(Switch::CompoundMoreSuffixes);
            let mut admitted: BTreeMap<&str, Vec<Node>> = BTreeMap::new();
            for member in &self.endings.group(id).members {
                let first = self.endings.bundle(member.first);
                match member.second.map(|(left, second)| (left, self.endings.bundle(second))) {
                    None if demand.admits_one(&first) => {
                        admitted.entry("").or_default().push(first.words);
                    }
                    Some((left, second))
                        if demand.admits_two((&first, &second), inside_compounds) =>
                    {
                        admitted.entry(left).or_default().push(second.words);
                    }
                    _ => {}
                }
            }
            let sets = admitted.into_iter().map(|(left, sets)| {
                let rest = self.dawg.union(sets);
                self.dawg.prepend(left, rest)
            });
            let sets = sets.collect();
            self.dawg.union(sets)
        })
    }
}

/// The part of a trie that later stems can still add to: the path of the latest one.
struct OpenPath {
    letters: Vec<char>,
    /// One for the root, and one after each letter.
    levels: Vec<Level>,
}

#[derive(Default)]
struct Level {
    finished_branches: Vec<Branch>,
    /// The endings that hang here.
    sets: Vec<Node>,
}

impl OpenPath {
    fn new() -> Self {
        Self { letters: Vec::new(), levels: vec![Level::default()] }
    }

    fn move_to(&mut self, stem: &str, dawg: &mut Dawg) {
        let shared = stem.chars().zip(&self.letters).take_while(|(a, b)| a == *b).count();
        self.close_down_to(shared, dawg);
        self.letters.extend(stem.chars().skip(shared));
        self.levels.resize_with(self.letters.len() + 1, Level::default);
    }

    fn close_down_to(&mut self, depth: usize, dawg: &mut Dawg) {
        while self.letters.len() > depth
            && let (Some(letter), Some(level)) = (self.letters.pop(), self.levels.pop())
        {
            let branch = (Key::Letter(letter), level.close(dawg));
            self.levels[self.letters.len()].finished_branches.push(branch);
        }
    }

    fn finish(mut self, dawg: &mut Dawg) -> Node {
        self.close_down_to(0, dawg);
        self.levels.pop().map_or(Node::NOTHING, |root| root.close(dawg))
    }
}

impl Level {
    fn close(mut self, dawg: &mut Dawg) -> Node {
        let endings = dawg.union(self.sets);
        if self.finished_branches.is_empty() {
            return endings;
        }
        self.finished_branches.extend(dawg.branches(endings));
        dawg.node(self.finished_branches)
    }
}
