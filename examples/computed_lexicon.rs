//! A lexicon that is computed from a sorted list of words, and tells the search what lies ahead of
//! each state: `cargo run --release --example computed_lexicon -- WORDS MISSPELLINGS`.
//!
//! WORDS has a word and its count on each line. The example times the same lookups with the computed
//! lexicon and with a stored one.

use std::time::Instant;

use phifst::fst::{Arc, ArcIter, Cost, Label, LabelSet, StateId, SymbolTable};
use phifst::grammar::{Editor, Lexicon};
use phifst::{Model, ModelBuilder, Options, Strategy};

/// A prefix of some words. Those that are one letter longer lie together.
struct Prefix {
    last: Label,
    longer: std::ops::Range<usize>,
    /// Of the prefix as a word, and of the cheapest word that begins with it.
    cost: Cost,
    least: Cost,
    next: LabelSet,
}

/// A state is the number of a prefix.
struct WordList {
    symbols: SymbolTable,
    prefixes: Vec<Prefix>,
    /// Without hints it has only the methods that every stage must have.
    gives_hints: bool,
}

impl WordList {
    fn new(words: &[(&str, Cost)], gives_hints: bool) -> Self {
        let mut symbols = SymbolTable::new();
        let mut spell =
            |word: &str| word.chars().map(|letter| symbols.intern(&letter.to_string())).collect();
        let mut words: Vec<(Vec<Label>, Cost)> =
            words.iter().map(|&(word, cost)| (spell(word), cost)).collect();
        words.sort();

        // Each prefix as its length and the words that begin with it.
        let (mut groups, mut prefixes) = (vec![(0, &words[..])], Vec::new());
        while let Some(&(length, group)) = groups.get(prefixes.len()) {
            let (ending, going_on) =
                group.split_at(group.partition_point(|(word, _)| word.len() == length));
            let first = groups.len();
            groups.extend(
                going_on
                    .chunk_by(|a, b| a.0[length] == b.0[length])
                    .map(|group| (length + 1, group)),
            );
            let next: LabelSet = going_on.iter().map(|(word, _)| word[length]).collect();
            prefixes.push(Prefix {
                last: length.checked_sub(1).map_or(Label::EPSILON, |last| group[0].0[last]),
                longer: first..groups.len(),
                cost: ending.first().map_or(Cost::INFINITY, |&(_, cost)| cost),
                least: group.iter().map(|&(_, cost)| cost).min().unwrap_or(Cost::INFINITY),
                next: if ending.is_empty() { next } else { next.with_end() },
            });
        }
        Self { symbols, prefixes, gives_hints }
    }

    fn prefix(&self, state: StateId) -> &Prefix {
        &self.prefixes[state.number() as usize]
    }
}

impl ArcIter for WordList {
    fn symbols(&self) -> &SymbolTable {
        &self.symbols
    }

    fn start(&self) -> StateId {
        StateId::new(0)
    }

    fn final_cost(&self, state: StateId) -> Cost {
        self.prefix(state).cost
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        let mut longer = self.prefix(state).longer.clone();
        if let Some(target) = longer.find(|&prefix| self.prefixes[prefix].last == input) {
            visit(Arc::new(input, input, Cost::ZERO, StateId::new(target as u32)));
        }
    }

    fn lower_bound(&self, state: StateId) -> Cost {
        if self.gives_hints { self.prefix(state).least } else { Cost::ZERO }
    }

    fn next_labels(&self, state: StateId) -> LabelSet {
        if self.gives_hints { self.prefix(state).next } else { LabelSet::ALL }
    }

    fn is_deterministic(&self) -> bool {
        self.gives_hints
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let [words, queries] = &paths[..] else {
        return Err("give a word list and misspellings".into());
    };
    let (words, queries) = (std::fs::read_to_string(words)?, std::fs::read_to_string(queries)?);
    let counts = words.lines().filter_map(|line| line.split_once([' ', '\t']));
    let counts: Vec<(&str, f64)> =
        counts.filter_map(|(word, count)| Some((word, count.parse().ok()?))).collect();
    let total: f64 = counts.iter().map(|(_, count)| count).sum();
    let cost = |&(word, count): &(_, f64)| Ok((word, Cost::new((total / count).ln())?));
    let words = counts.iter().map(cost).collect::<phifst::Result<Vec<_>>>()?;

    let stored = counts
        .iter()
        .fold(Lexicon::new(), |all, &(word, count)| all.counted_word(word, count))
        .build()?;
    let editor = Editor::new().alphabet_of(&stored).max_edits(2);
    let editor = editor.insert(20.0).delete(20.0).substitute(20.0).transpose(20.0).build()?;
    let edits = || Model::builder().stage("edits", editor.clone());
    let time = |name: &str, model: ModelBuilder, strategy| -> phifst::Result<Vec<_>> {
        let (mut searcher, options) =
            (model.build()?.searcher(), Options::new().k(10).strategy(strategy));
        let start = Instant::now();
        let results = queries.lines().map(|word| Ok(searcher.lookup(word, &options)?.results));
        let results = results.collect::<phifst::Result<Vec<_>>>()?;
        println!(
            "{name:32}{:7.0} µs a word",
            start.elapsed().as_secs_f64() * 1e6 / results.len() as f64
        );
        Ok(results)
    };
    let computed =
        |gives_hints| edits().computed_stage("words", WordList::new(&words, gives_hints));
    let answers = [
        time("computed, without hints", computed(false), Strategy::Fastest)?,
        time("computed", computed(true), Strategy::Fastest)?,
        time(
            "stored, by the same method",
            edits().stage("words", stored.clone()),
            Strategy::Dominance,
        )?,
        time("stored, searched from both ends", edits().stage("words", stored), Strategy::Fastest)?,
    ];
    let is_agreed = |&query: &usize| answers.iter().all(|all| all[query] == answers[0][query]);
    let agreed = (0..answers[0].len()).filter(is_agreed).count();
    println!("all four give the same results for {agreed} of {} words", answers[0].len());
    Ok(())
}
