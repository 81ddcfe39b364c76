//! A set of patterns as an Aho-Corasick machine.

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId};
use crate::{Error, Result, Tokens};

/// Builds the Aho-Corasick machine of a set of strings: their trie, with a φ arc from each state to
/// its longest proper suffix.
///
/// Taking a φ arc drops the beginning of the input, which a lookup must not do. So the φ arcs cost
/// infinity, and the machine accepts just the patterns, at no cost. A
/// [scan](crate::Model::scan) follows them to go from one span to the next, and so reads each
/// symbol once however many patterns there are.
///
/// ```
/// use phifst::grammar::{Editor, PatternSet};
/// use phifst::{Model, ScanOptions};
///
/// let names = PatternSet::new().patterns(["London", "Paris"]).build()?;
/// let editor = Editor::new().alphabet_of(&names).max_edits(1).build()?;
/// let model = Model::builder().stage("misreadings", editor).stage("names", names).build()?;
/// let found = model.scan("from L0ndon to Paris", &ScanOptions::new())?;
/// assert_eq!((&*found[0].input, &*found[0].output, found[0].cost), ("L0ndon", "London", 1.0));
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PatternSet {
    patterns: Vec<String>,
    tokens: Tokens,
    is_unanchored: bool,
}

/// The patterns' states, by their beginnings.
struct Trie {
    root: StateId,
    children: Vec<Vec<(Label, StateId)>>,
    edges: HashMap<(StateId, Label), StateId>,
}

impl PatternSet {
    /// A set without patterns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds patterns, which are plain strings.
    pub fn patterns(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.patterns.extend(patterns.into_iter().map(Into::into));
        self
    }

    /// What the symbols of a pattern are: its characters (the default) or its words.
    pub fn tokens(self, tokens: Tokens) -> Self {
        Self { tokens, ..self }
    }

    /// Makes the φ arcs free and lets the start copy any other symbol, as in the textbook machine.
    /// It then accepts every text that ends with a pattern, which suits lookups but not scans.
    pub fn unanchored(self, is_unanchored: bool) -> Self {
        Self { is_unanchored, ..self }
    }

    /// The acceptor.
    ///
    /// # Errors
    ///
    /// If a pattern is empty, or a cost is out of range.
    pub fn build(&self) -> Result<Fst> {
        let mut builder = FstBuilder::new();
        let trie = self.add_trie(&mut builder)?;
        let root = trie.root;
        if self.is_unanchored {
            builder.add_arc(root, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, root));
        }
        let cost = if self.is_unanchored { Cost::ZERO } else { Cost::INFINITY };
        let mut suffixes: Vec<Option<StateId>> = vec![None; trie.children.len()];
        let mut by_depth = VecDeque::from([root]);
        while let Some(parent) = by_depth.pop_front() {
            for &(label, child) in &trie.children[parent.index()] {
                let shorter = |state: &StateId| suffixes[state.index()];
                let mut candidates = std::iter::successors(shorter(&parent), shorter);
                let extended = candidates.find_map(|state| trie.edges.get(&(state, label)));
                let suffix = extended.copied().unwrap_or(root);
                suffixes[child.index()] = Some(suffix);
                builder.add_arc(parent, Arc::new(label, label, Cost::ZERO, child));
                builder.set_fallback(child, suffix, cost)?;
                by_depth.push_back(child);
            }
        }
        builder.build()
    }

    /// Adds the states and their final costs.
    fn add_trie(&self, builder: &mut FstBuilder) -> Result<Trie> {
        let root = builder.add_state();
        let mut trie = Trie { root, children: vec![Vec::new()], edges: HashMap::new() };
        for pattern in &self.patterns {
            let symbols = builder.symbols_mut();
            let labels: Vec<Label> = match self.tokens {
                Tokens::Words => {
                    pattern.split_whitespace().map(|word| symbols.intern(word)).collect()
                }
                Tokens::Characters => {
                    pattern.chars().map(|next| symbols.intern_char(next)).collect()
                }
            };
            if labels.is_empty() {
                return Err(Error::invalid("a pattern must not be empty"));
            }
            let end = labels.into_iter().fold(root, |parent, label| {
                *trie.edges.entry((parent, label)).or_insert_with(|| {
                    let child = builder.add_state();
                    trie.children[parent.index()].push((label, child));
                    trie.children.push(Vec::new());
                    child
                })
            });
            builder.set_final(end, Cost::ZERO);
        }
        Ok(trie)
    }
}
