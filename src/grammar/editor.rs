//! Edit models.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashSet;

use super::rules::{Edits, OpenEdit, Rewrite, Rules};
use crate::fst::{ArcIter, Cost, Fst, Label, SymbolTable};
use crate::{Error, Result};

/// Up to this many symbols each pair has arcs of its own, which is what searches fastest.
const MAX_PAIRED_SYMBOLS: usize = 128;

/// Builds a transducer that inserts, deletes and substitutes symbols and swaps neighbours.
///
/// Each edit costs 1 unless it is given another cost, and an infinite cost forbids it. No symbol is
/// edited twice. What is inserted, substituted or swapped comes from the alphabet; any other symbol
/// of the input can be copied, deleted or replaced.
///
/// ```
/// use phifst::grammar::{Editor, Lexicon};
///
/// let lexicon = Lexicon::new().words(["photo", "potato"]).build()?;
/// let editor = Editor::new().alphabet_of(&lexicon).rewrite("f", "ph", 0.5).max_edits(2).build()?;
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Editor {
    alphabet: BTreeSet<String>,
    insert: f64,
    delete: f64,
    substitute: f64,
    transpose: f64,
    rewrites: BTreeMap<(String, String), f64>,
    rules: Rules,
    max_edits: Option<u32>,
    change_cost: f64,
    start_cost: f64,
}

impl Default for Editor {
    fn default() -> Self {
        Self::new()
    }
}

impl Editor {
    /// Any number of edits at a cost of 1 each, over an alphabet that is still empty.
    pub fn new() -> Self {
        Self {
            alphabet: BTreeSet::new(),
            insert: 1.0,
            delete: 1.0,
            substitute: 1.0,
            transpose: 1.0,
            rewrites: BTreeMap::new(),
            rules: Rules::default(),
            max_edits: None,
            change_cost: 0.0,
            start_cost: 0.0,
        }
    }

    /// Adds each of these characters to the alphabet.
    pub fn alphabet(mut self, characters: &str) -> Self {
        self.alphabet.extend(characters.chars().map(String::from));
        self
    }

    /// Adds the symbols that `next`, usually the next stage, has arcs for.
    pub fn alphabet_of(mut self, next: &Fst) -> Self {
        let symbols = next.symbols();
        let mut is_read = vec![false; symbols.label_bound()];
        for arc in next.all_arcs() {
            is_read[arc.input.index()] = true;
        }
        let read = symbols.iter().filter(|(label, _)| is_read[label.index()]);
        self.alphabet.extend(read.map(|(_, name)| name.to_owned()));
        self
    }

    /// The cost of writing a symbol that the input lacks.
    pub fn insert(self, cost: f64) -> Self {
        Self { insert: cost, ..self }
    }

    /// The cost of dropping a symbol of the input.
    pub fn delete(self, cost: f64) -> Self {
        Self { delete: cost, ..self }
    }

    /// The cost of replacing a symbol with another.
    pub fn substitute(self, cost: f64) -> Self {
        Self { substitute: cost, ..self }
    }

    /// The cost of swapping two neighbours.
    pub fn transpose(self, cost: f64) -> Self {
        Self { transpose: cost, ..self }
    }

    /// Makes it one edit to rewrite the characters `from` as `to`. If that is an insertion,
    /// deletion, substitution or swap, `cost` replaces its usual cost.
    pub fn rewrite(mut self, from: &str, to: &str, cost: f64) -> Self {
        self.rewrites.insert((from.to_owned(), to.to_owned()), cost);
        self
    }

    /// Lets `rules` apply side by side with the edits. They do not count as edits.
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Allows no more than this many edits.
    pub fn max_edits(self, edits: u32) -> Self {
        Self { max_edits: Some(edits), ..self }
    }

    /// A cost that is paid once if any edit or rule is used. It favours leaving a word as it is,
    /// and keeps the order of its corrections.
    pub fn change_cost(self, cost: f64) -> Self {
        Self { change_cost: cost, ..self }
    }

    /// A cost that is added to each edit of the first symbol, and each insertion before it.
    pub fn start_cost(self, cost: f64) -> Self {
        Self { start_cost: cost, ..self }
    }

    /// The transducer.
    ///
    /// # Errors
    ///
    /// If it has no alphabet, a cost is out of range, or its rules cannot be compiled.
    pub fn build(&self) -> Result<Fst> {
        if self.alphabet.is_empty() {
            return Err(Error::usage("an editor needs an alphabet, or a next stage that has one"));
        }
        let mut symbols = SymbolTable::new();
        let alphabet: Vec<_> = self.alphabet.iter().map(|name| symbols.intern(name)).collect();
        let rewrites = self.own_rewrites(&mut symbols)?;
        for letter in self.rules.letters() {
            symbols.intern_char(letter);
        }
        let mut edits = Edits {
            symbols,
            rewrites,
            open_edits: Vec::new(),
            limit: self.max_edits,
            change_cost: Cost::new(self.change_cost)?,
            start_cost: Cost::new(self.start_cost)?,
        };
        self.add_plain_edits(&alphabet, &mut edits)?;
        edits.rewrites.retain(|rewrite| rewrite.cost.is_finite());
        edits.open_edits.retain(|edit| edit.cost.is_finite());
        self.rules.build_with(edits)
    }

    fn own_rewrites(&self, symbols: &mut SymbolTable) -> Result<Vec<Rewrite>> {
        let mut labels = |text: &str| text.chars().map(|c| symbols.intern_char(c)).collect();
        let changes = self.rewrites.iter().filter(|((from, to), _)| from != to);
        let rewrites = changes.map(|((from, to), &cost)| {
            Ok(Rewrite { from: labels(from), to: labels(to), cost: Cost::new(cost)? })
        });
        rewrites.collect()
    }

    /// Adds the edits of single symbols and pairs that `edits` has no rewrite for.
    fn add_plain_edits(&self, alphabet: &[Label], edits: &mut Edits) -> Result<()> {
        let (insert, delete) = (Cost::new(self.insert)?, Cost::new(self.delete)?);
        let (substitute, transpose) = (Cost::new(self.substitute)?, Cost::new(self.transpose)?);
        let inputs: Vec<_> =
            edits.symbols.iter().map(|(label, _)| label).chain([Label::RHO]).collect();
        let own = edits.rewrites.iter().map(|own| (own.from.clone(), own.to.clone()));
        let own: HashSet<_> = own.collect();
        let mut add = |from: &[Label], to: &[Label], cost| {
            let sides = (from.to_vec(), to.to_vec());
            if from != to && !own.contains(&sides) {
                edits.rewrites.push(Rewrite { from: sides.0, to: sides.1, cost });
            }
        };
        inputs.iter().for_each(|&input| add(&[input], &[], delete));
        for &symbol in alphabet {
            add(&[], &[symbol], insert);
            if alphabet.len() <= MAX_PAIRED_SYMBOLS {
                inputs.iter().for_each(|&input| add(&[input], &[symbol], substitute));
                alphabet.iter().for_each(|&next| add(&[symbol, next], &[next, symbol], transpose));
                continue;
            }
            for (is_swap, cost) in [(false, substitute), (true, transpose)] {
                let partners = own.iter().filter_map(|(from, to)| match (&from[..], &to[..]) {
                    (&[other], to) if !is_swap && to == [symbol] => Some(other),
                    (&[first, other], to) if is_swap && first == symbol && to == [other, first] => {
                        Some(other)
                    }
                    _ => None,
                });
                let except = partners.chain([symbol]).collect();
                edits.open_edits.push(OpenEdit { symbol, is_swap, except, cost });
            }
        }
        Ok(())
    }
}
