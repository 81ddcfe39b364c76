//! The peers that are Rust libraries, as programs that answer words as `phifst lookup` does, and
//! phifst's own latency, which only a caller in the same process can see. `compare.py` runs it.
//!
//!     phifst-peers symspell WORDS EDIT_COST K
//!     phifst-peers fst-build WORDS MAP
//!     phifst-peers fst MAP EDIT_COST K
//!     phifst-peers latency MODEL MAX_COST K
//!
//! `WORDS` has a word and its cost on each line, sorted by their bytes.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::time::Instant;

use fst::automaton::Levenshtein;
use fst::{IntoStreamer, Map, MapBuilder, Streamer};
use phifst::{Model, Options};
use symspell_rs::{SymSpell, Verbosity};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Results = Vec<(String, f64)>;

const MAX_EDITS: usize = 2;
const PREFIX_LENGTH: usize = 7;
/// SymSpell ranks by whole counts: a word of cost 0 gets this one.
const FULL_COUNT: f64 = 1e17;
/// The fst crate stores whole numbers.
const UNITS_PER_COST: f64 = 1e6;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["symspell", words, edit_cost, k] => symspell(words, edit_cost.parse()?, k.parse()?),
        ["fst-build", words, map] => build_map(words, map),
        ["fst", map, edit_cost, k] => levenshtein(map, edit_cost.parse()?, k.parse()?),
        ["latency", model, max_cost, k] => latency(model, max_cost.parse()?, k.parse()?),
        _ => Err("bad arguments: see the top of main.rs".into()),
    }
}

fn for_each_word(path: &str, mut visit: impl FnMut(&str, f64) -> Outcome) -> Outcome {
    std::fs::read_to_string(path)?.lines().try_for_each(|line| {
        let (word, cost) = line.split_once('\t').ok_or("a word without a cost")?;
        visit(word, cost.parse()?)
    })
}

fn answer_lines(mut lookup: impl FnMut(&str) -> Outcome<Results>) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    for word in io::read_to_string(io::stdin())?.lines() {
        for (output, cost) in lookup(word)? {
            writeln!(out, "{word}\t{output}\t{cost}")?;
        }
    }
    Ok(out.flush()?)
}

fn symspell(words: &str, edit_cost: f64, k: usize) -> Outcome {
    let mut speller = SymSpell::new(MAX_EDITS, None, PREFIX_LENGTH, 1);
    for_each_word(words, |word, cost| {
        speller.create_dictionary_entry(word, (FULL_COUNT * (-cost).exp()) as usize);
        Ok(())
    })?;
    answer_lines(|word| {
        let verbosity = if k == 1 { Verbosity::Top } else { Verbosity::All };
        let found = speller.lookup(word, verbosity, MAX_EDITS, &None, Some(k), false).into_iter();
        let cost = |distance, count| distance as f64 * edit_cost - (count as f64 / FULL_COUNT).ln();
        Ok(found.map(|found| (found.term, cost(found.distance, found.count))).collect())
    })
}

fn build_map(words: &str, map: &str) -> Outcome {
    let mut builder = MapBuilder::new(BufWriter::new(std::fs::File::create(map)?))?;
    for_each_word(words, |word, cost| Ok(builder.insert(word, (cost * UNITS_PER_COST) as u64)?))?;
    Ok(builder.finish()?)
}

/// The automaton does not tell a match's distance, so it is asked for one distance after another.
fn levenshtein(map: &str, edit_cost: f64, k: usize) -> Outcome {
    let map = Map::new(std::fs::read(map)?)?;
    answer_lines(|word| {
        let mut results = Results::new();
        for distance in 0..=MAX_EDITS as u32 {
            let mut matches = map.search(Levenshtein::new(word, distance)?).into_stream();
            let nearer = results.len();
            while let Some((bytes, units)) = matches.next() {
                let output = std::str::from_utf8(bytes)?;
                if results[..nearer].iter().all(|(known, _)| known != output) {
                    let cost = f64::from(distance) * edit_cost + units as f64 / UNITS_PER_COST;
                    results.push((output.to_owned(), cost));
                }
            }
            if results.len() >= k {
                break;
            }
        }
        results.sort_by(|a, b| a.1.total_cmp(&b.1));
        results.truncate(k);
        Ok(results)
    })
}

/// Prints the microseconds that each word takes.
fn latency(model: &str, max_cost: f64, k: usize) -> Outcome {
    let mut searcher = Model::load(model)?.searcher();
    let options = Options::new().k(k).max_cost(max_cost).max_steps(0);
    let mut out = BufWriter::new(io::stdout().lock());
    for word in io::read_to_string(io::stdin())?.lines() {
        let start = Instant::now();
        std::hint::black_box(searcher.lookup(word, &options)?);
        writeln!(out, "{}", start.elapsed().as_secs_f64() * 1e6)?;
    }
    Ok(out.flush()?)
}
