//! Weighted rewrite rules with contexts.

mod compile;
mod contexts;
mod parse;
mod pattern;
mod suffixes;

use std::str::FromStr;

use crate::fst::{Cost, Fst};
use crate::{Error, Result};
pub(crate) use compile::{Edits, OpenEdit, Rewrite};

/// Weighted rewrite rules, parsed from the text of a rules file.
///
/// All rules apply in parallel and read their contexts in the input. A path through the machine is
/// one choice of applications that do not overlap, with at most one insertion between two letters;
/// the remaining letters are copied for free. A rule written with `->` is optional. One written
/// with `=>` rules out every choice that leaves a match of it untouched.
///
/// ```
/// use phifst::grammar::Rules;
///
/// let rules: Rules = "
///     <vowel> = [aeiou]
///     v -> u / # _ : 0.3                # at the start of a word
///     u -> v / <vowel> _ <vowel> : 0.5  # between vowels
///     ſ => s : 0                        # always
/// "
/// .parse()?;
/// let stage = rules.build()?;
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Rules {
    rules: Vec<Rule>,
}

impl Rules {
    /// Parses a rules file, passing the letters in it through `prepare`.
    pub(crate) fn parse_with(text: &str, prepare: &dyn Fn(&str) -> String) -> Result<Self> {
        Ok(Self { rules: parse::rules(text, prepare)? })
    }

    /// These rules and `more`, all applying side by side.
    #[must_use]
    pub fn joined(mut self, more: Self) -> Self {
        self.rules.extend(more.rules);
        self
    }

    /// The transducer. It copies the symbols that no rule mentions.
    ///
    /// # Errors
    ///
    /// If the rules need more states or arcs than the limits allow.
    pub fn build(&self) -> Result<Fst> {
        self.build_with(Edits::default())
    }

    /// The letters that the rules read or look at, with repeats.
    pub(crate) fn letters(&self) -> impl Iterator<Item = char> {
        self.rules.iter().flat_map(Rule::letters)
    }

    /// The transducer that may also make `edits`.
    pub(crate) fn build_with(&self, edits: Edits) -> Result<Fst> {
        compile::compile(&self.rules, edits)
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &str::to_owned)
    }
}

/// One line of a rules file, with its classes spelled out.
#[derive(Clone, Debug)]
struct Rule {
    /// Distinct pairs of what is read and what is written.
    rewrites: Vec<(String, String)>,
    /// Alternatives: the rule applies, once, where any of them holds.
    contexts: Vec<Context>,
    cost: Cost,
    is_obligatory: bool,
}

#[derive(Clone, Debug, Default)]
struct Context {
    left: Vec<LetterSet>,
    right: Vec<LetterSet>,
}

/// What may stand at one position of a context.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LetterSet {
    /// Sorted.
    letters: Vec<char>,
    /// Whether the set is every symbol but `letters`.
    is_negated: bool,
    has_boundary: bool,
}

/// One position of the input, which has a boundary at each end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Seen {
    Boundary,
    Letter(char),
    /// A symbol that no rule mentions.
    Other,
}

impl LetterSet {
    fn contains(&self, seen: Seen) -> bool {
        match seen {
            Seen::Boundary => self.has_boundary,
            Seen::Letter(letter) => self.letters.binary_search(&letter).is_ok() != self.is_negated,
            Seen::Other => self.is_negated,
        }
    }
}

impl Rule {
    /// The letters that the rule reads or looks at.
    fn letters(&self) -> impl Iterator<Item = char> {
        let sets =
            self.contexts.iter().flat_map(|context| context.left.iter().chain(&context.right));
        let read = self.rewrites.iter().flat_map(|(from, _)| from.chars());
        read.chain(sets.flat_map(|set| set.letters.iter().copied()))
    }
}
