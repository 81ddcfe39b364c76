//! A dictionary's words as a small graph whose edges are whole sets of forms.
//!
//! Compounds by flags are `start →first→ inside →middle→ inside →last→ end`. A `COMPOUNDRULE` has a
//! junction for each of its tails, which rules that end alike share.

use hashbrown::HashMap;

use super::dawg::Node;
use super::forms::Forms;
use super::roles::Role;
use crate::grammar::affix::condition::Class;
use crate::grammar::affix::flags::Traits;
use crate::grammar::affix::settings::{RuleStep, Settings, Switch};

/// No part is longer than this, whatever `COMPOUNDMIN` asks.
const LONGEST_PART: u32 = 1000;

/// A place between the parts of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Junction(pub(super) usize);

impl Junction {
    pub(super) const START: Self = Self(0);
    pub(super) const END: Self = Self(1);
    pub(super) const INSIDE: Self = Self(2);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Piece {
    pub(super) from: Junction,
    pub(super) words: Node,
    pub(super) to: Junction,
}

pub(super) fn pieces(forms: &mut Forms<'_>, settings: &Settings) -> Vec<Piece> {
    let mut pieces = compounds_by_flags(forms, settings);
    pieces.extend(compounds_by_rules(forms, settings));
    let shortest = vec![Class::ANY; settings.shortest_part.min(LONGEST_PART) as usize];
    for piece in &mut pieces {
        piece.words = forms.dawg.restrict(piece.words, &shortest);
        if piece.to == Junction::INSIDE || piece.from == Junction::INSIDE {
            piece.words = with_simplified_joints(forms, settings, *piece);
        }
    }
    let words = forms.of(Role::Word);
    let words = forms.dawg.restrict(words, &[Class::ANY]);
    pieces.push(Piece { from: Junction::START, words, to: Junction::END });
    pieces.retain(|piece| piece.words != Node::NOTHING);
    if settings.is(Switch::ComplexPrefixes) {
        let opposite = |junction| match junction {
            Junction::START => Junction::END,
            Junction::END => Junction::START,
            other => other,
        };
        for piece in &mut pieces {
            let words = forms.dawg.mirror(piece.words);
            *piece = Piece { from: opposite(piece.to), words, to: opposite(piece.from) };
        }
    }
    pieces
}

fn compounds_by_flags(forms: &mut Forms<'_>, settings: &Settings) -> Vec<Piece> {
    if !settings.compounds_by_flags() {
        return Vec::new();
    }
    let has_middles = (settings.most_parts > 2 || settings.most_syllables > 0)
        && settings.declared.has(Traits::COMPOUND | Traits::COMPOUND_MIDDLE);
    let edges = [
        Some((Junction::START, Role::First, Junction::INSIDE)),
        has_middles.then_some((Junction::INSIDE, Role::Middle, Junction::INSIDE)),
        Some((Junction::INSIDE, Role::Last, Junction::END)),
    ];
    let piece = |(from, role, to)| Piece { from, words: forms.of(role), to };
    edges.into_iter().flatten().map(piece).collect()
}

/// Adds the parts as `SIMPLIFIEDTRIPLE` and the replacements of `CHECKCOMPOUNDPATTERN` write them.
/// Whether both sides of such a joint agree is left to the verdict.
fn with_simplified_joints(forms: &mut Forms<'_>, settings: &Settings, piece: Piece) -> Node {
    let dawg = &mut forms.dawg;
    let patterns = || settings.joint_patterns.iter().filter(|it| !it.replacement.is_empty());
    let mut words = piece.words;
    if piece.from == Junction::INSIDE {
        let rests = patterns().map(|pattern| dawg.after(words, &pattern.begin));
        let sets = rests.chain([words]).collect();
        words = dawg.union(sets);
    }
    if piece.to == Junction::INSIDE {
        let mut sets = vec![words];
        sets.extend(patterns().map(|it| dawg.replace_ending(words, &it.end, &it.replacement)));
        if settings.is(Switch::SimplifiedTriple) {
            for letter in dawg.letters(words) {
                let single = letter.to_string();
                sets.push(dawg.replace_ending(words, &single.repeat(2), &single));
            }
        }
        words = dawg.union(sets);
    }
    words
}

fn compounds_by_rules(forms: &mut Forms<'_>, settings: &Settings) -> Vec<Piece> {
    let mut junctions: HashMap<&[RuleStep], Junction> = HashMap::new();
    let rules = settings.compound_rules.iter();
    let mut waiting: Vec<_> = rules.map(|rule| (Junction::START, rule.as_slice())).collect();
    let mut pieces = Vec::new();
    while let Some((from, steps)) = waiting.pop() {
        for (flag, rest) in RuleStep::choices(steps) {
            // One part alone is no compound.
            if from != Junction::START && rest.iter().all(RuleStep::is_optional) {
                let words = forms.of(Role::EndOfRule(flag));
                pieces.push(Piece { from, words, to: Junction::END });
            }
            if !rest.is_empty() {
                let unused = Junction(Junction::INSIDE.0 + 1 + junctions.len());
                let to = *junctions.entry(rest).or_insert_with(|| {
                    waiting.push((unused, rest));
                    unused
                });
                pieces.push(Piece { from, words: forms.of(Role::InRule(flag)), to });
            }
        }
    }
    pieces
}
