//! The editor of a dictionary: a transducer from what was written to what may have been meant.
//!
//! It has no limit on edits, which costs bound instead, and so it needs few states: one before the
//! first letter, where capitals can be written, one inside the word, and one after its end.

mod slips;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::casing::Casing;
use super::source::Source;
use crate::Result;
use crate::fst::{Arc, ArcIter, Cost, Fst, FstBuilder, Label, StateId};
use slips::{Anchors, Slips};

/// An initial capital may be the sentence's, and is given back to the result.
const LOWER_INITIAL: f64 = 0.5;
const RAISE_INITIAL: f64 = 2.5;
/// Next to nothing, since a word in capitals says nothing about the case of what was meant.
const LOWER_INSIDE: f64 = 0.05;
const RAISE_INSIDE: f64 = 3.5;
/// Writers seldom get the first letter wrong.
const AT_FIRST_LETTER: f64 = 1.0;
/// Longer slips are mostly whole words, and too many to have twice.
const LONGEST_SLIP_IN_CAPITALS: usize = 4;
/// The most letters that can be put in anywhere. Swaps grow with the square of this.
const MOST_COMMON_LETTERS: usize = 90;
/// A letter that `TRY` does not list is common if it has this share of the stems' and affixes' text.
const COMMON_SHARE: f64 = 0.001;
/// One that it lists needs only this share. The others come in by their accents, `MAP` or `REP`.
const TRIED_SHARE: f64 = 0.000_02;

pub(super) fn editor(source: &Source, lexicon: &Fst) -> Result<Fst> {
    let casing = source.settings.casing();
    let symbols = lexicon.symbols();
    let letters: Vec<char> = symbols.iter().filter_map(|(it, _)| symbols.character(it)).collect();
    let common = common_letters(source, casing);
    let mut slips = Slips::new(&source.hints, casing, &common, &letters);
    let first_letters = slips.0.keys().filter_map(|(written, ..)| written.chars().next());
    let cased = letters.iter().copied().filter(|&it| casing.small(it) != casing.capital(it));
    let known =
        first_letters.chain(cased).flat_map(|it| [it, casing.small(it), casing.capital(it)]);
    let known: BTreeSet<char> = known.collect();
    for &written in &known {
        for (meant, cost) in Slips::general_edits(&common) {
            slips.add(&[written], meant.as_slice(), cost);
        }
    }
    let mut draft = EditorBuilder::new(casing, letters);
    for ((written, meant, anchors), &cost) in &slips.0 {
        if meant.chars().all(|letter| draft.letters.contains(&letter)) {
            draft.add_slip(written, meant, *anchors, cost);
        }
    }
    known.iter().for_each(|&letter| draft.add_copies(letter));
    draft.finish(&common)
}

/// In the order of `TRY`, and then by frequency.
fn common_letters(source: &Source, casing: Casing) -> Vec<char> {
    let stems = source.entries.iter().map(|entry| &entry.word);
    let affixes = source.prefixes.iter().chain(&source.suffixes).map(|rule| &rule.append);
    let mut counts: HashMap<char, usize> = HashMap::new();
    for letter in stems.chain(affixes).flat_map(|text| text.chars()) {
        *counts.entry(casing.small(letter)).or_default() += 1;
    }
    let total = counts.values().sum::<usize>() as f64;
    let tried = casing.lower(&source.hints.letters);
    let is_common = |&(letter, count): &(char, usize)| {
        let share = if tried.contains(letter) { TRIED_SHARE } else { COMMON_SHARE };
        letter != ' ' && !letter.is_numeric() && count as f64 >= share * total
    };
    let mut common: Vec<(char, usize)> = counts.into_iter().filter(is_common).collect();
    common.sort_by_key(|&(letter, count)| (Reverse(count), letter));
    common.truncate(MOST_COMMON_LETTERS);
    common.sort_by_key(|&(letter, _)| tried.find(letter).unwrap_or(usize::MAX));
    common.into_iter().map(|(letter, _)| letter).collect()
}

/// A rewrite from a state: what it reads, what it writes, and its target.
type Rewrite = (StateId, String, String, StateId);

struct EditorBuilder {
    builder: FstBuilder,
    casing: Casing,
    /// Those of the lexicon.
    letters: BTreeSet<char>,
    start: StateId,
    inside: StateId,
    end: StateId,
    rewrites: std::collections::BTreeMap<Rewrite, f64>,
    /// The states that have only this left to read and to write, before they reach a target.
    remainders: HashMap<(String, String, StateId), StateId>,
}

impl EditorBuilder {
    fn new(casing: Casing, letters: Vec<char>) -> Self {
        let mut builder = FstBuilder::new();
        let [start, inside, end] = [(); 3].map(|()| builder.add_state());
        builder.set_final(inside, Cost::ZERO);
        builder.set_final(end, Cost::ZERO);
        let (letters, rewrites, remainders) = (letters.into_iter().collect(), [].into(), [].into());
        Self { builder, casing, letters, start, inside, end, rewrites, remainders }
    }

    /// Adds a slip between small letters also for a word in capitals, and at the start of a word
    /// for one that has or needs an initial capital.
    fn add_slip(&mut self, written: &str, meant: &str, anchors: Anchors, cost: f64) {
        let casing = self.casing;
        let target = if anchors.at_end { self.end } else { self.inside };
        let is_short = written.chars().count() <= LONGEST_SLIP_IN_CAPITALS;
        let upper = if is_short { casing.upper(written) } else { written.to_owned() };
        let capitalized = casing.capitalize(written);
        if !anchors.at_start {
            self.add((self.inside, written.into(), meant.into(), target), cost);
            self.add((self.inside, upper.clone(), meant.into(), target), cost);
            // For acronyms. Only swaps and the like, since all slips would double the editor.
            if written.chars().count() == 2 {
                self.add((self.inside, upper.clone(), casing.upper(meant), target), cost);
            }
        }
        let keeps_initial = written.chars().next() == meant.chars().next();
        let cost = cost + if keeps_initial || anchors.at_start { 0.0 } else { AT_FIRST_LETTER };
        let name = casing.capitalize(meant);
        // After a stray first letter the word still begins.
        let target = if meant.is_empty() && !anchors.at_end { self.start } else { target };
        self.add((self.start, written.into(), meant.into(), target), cost);
        self.add((self.start, written.into(), name.clone(), target), cost + RAISE_INITIAL);
        for written in [capitalized, upper].into_iter().filter(|other| other != written) {
            self.add((self.start, written.clone(), meant.into(), target), cost + LOWER_INITIAL);
            self.add((self.start, written, name.clone(), target), cost);
        }
    }

    fn add_copies(&mut self, letter: char) {
        let (small, capital) = (self.casing.small(letter), self.casing.capital(letter));
        let places =
            [(self.start, LOWER_INITIAL, RAISE_INITIAL), (self.inside, LOWER_INSIDE, RAISE_INSIDE)];
        for (state, lower, raise) in places {
            for (copy, cost) in [(letter, 0.0), (small, lower), (capital, raise)] {
                self.add((state, letter.into(), copy.into(), self.inside), cost);
            }
        }
    }

    fn add(&mut self, rewrite: Rewrite, cost: f64) {
        if rewrite.2.chars().all(|letter| self.letters.contains(&letter)) {
            let least = self.rewrites.entry(rewrite).or_insert(cost);
            *least = least.min(cost);
        }
    }

    fn finish(mut self, common: &[char]) -> Result<Fst> {
        for ((source, written, meant, target), cost) in std::mem::take(&mut self.rewrites) {
            let (input, output, next) = self.first_step(&written, &meant, target);
            self.builder.add_arc(source, Arc::new(input, output, Cost::saturating(cost), next));
        }
        // Any other character is copied, replaced or dropped.
        for source in [self.start, self.inside] {
            self.builder.add_arc(source, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, self.inside));
            for (meant, cost) in Slips::general_edits(common) {
                let (output, cost) = (self.label(meant), Cost::saturating(cost));
                self.builder.add_arc(source, Arc::new(Label::RHO, output, cost, self.inside));
            }
        }
        self.builder.build()
    }

    /// The labels and the target of a rewrite's first arc. It reads all before it writes a second
    /// letter, so that the search leaves a rewrite that does not apply at once.
    fn first_step(
        &mut self,
        written: &str,
        meant: &str,
        target: StateId,
    ) -> (Label, Label, StateId) {
        let (mut written, mut meant) = (written.chars(), meant.chars());
        let (input, output) = (self.label(written.next()), self.label(meant.next()));
        let mut next = target;
        let (written, meant) = (written.as_str(), meant.as_str());
        for (start, letter) in meant.char_indices().rev() {
            let output = self.label(Some(letter));
            next = self.remainder(("", &meant[start..], target), (Label::EPSILON, output, next));
        }
        for (start, letter) in written.char_indices().rev() {
            let input = self.label(Some(letter));
            next =
                self.remainder((&written[start..], meant, target), (input, Label::EPSILON, next));
        }
        (input, output, next)
    }

    fn remainder(
        &mut self,
        (written, meant, target): (&str, &str, StateId),
        (input, output, next): (Label, Label, StateId),
    ) -> StateId {
        *self.remainders.entry((written.into(), meant.into(), target)).or_insert_with(|| {
            let state = self.builder.add_state();
            self.builder.add_arc(state, Arc::new(input, output, Cost::ZERO, next));
            state
        })
    }

    fn label(&mut self, letter: Option<char>) -> Label {
        letter.map_or(Label::EPSILON, |letter| self.builder.symbols_mut().intern_char(letter))
    }
}
