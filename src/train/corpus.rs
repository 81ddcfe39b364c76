//! The training data, as the cascade is to read and write them.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::Pairs;
use super::align::{Graphone, GraphoneId, align};
use super::letters::letter_model;
use crate::Result;
use crate::fst::Fst;
use crate::text::TextHandling;

const LIST_LETTERS_ORDER: usize = 6;
/// The letter model of longer word lists is estimated from an even sample of about this size.
const MOST_SPELLED_WORDS: usize = 300_000;
/// Targets have capitals of their own if they give one to this share of the sources without any.
const OWN_CAPITALS_SHARE: f64 = 0.05;

const FOLDING: TextHandling = TextHandling { fold_case: true, ..KEEPING };
const KEEPING: TextHandling = TextHandling::COMPOSING;

/// Words, each with its count if it has one.
pub(super) type WordList = Vec<(String, Option<f64>)>;

/// A distinct pair.
pub(super) struct Example {
    pub(super) source: String,
    pub(super) target: String,
    pub(super) count: u64,
    /// Empty if the pair was not aligned.
    pub(super) alignment: Vec<GraphoneId>,
}

pub(super) struct Corpus {
    pub(super) casing: Casing,
    /// Sorted by source.
    pub(super) examples: Vec<Example>,
    pub(super) graphones: Vec<Graphone>,
    /// The words of the lists, each with how much rarer it is than the commonest, as a logarithm.
    pub(super) listed: BTreeMap<String, f64>,
    pub(super) list_letters: Option<Fst>,
}

impl Corpus {
    pub(super) fn new(pairs: &Pairs, lists: &[WordList]) -> Result<Self> {
        let casing = Casing::new(pairs, lists);
        let mut examples = casing.examples(pairs);
        let listed = rarities(lists, casing.of_lists);
        let (alignments, list_letters) = rayon::join(
            || align(examples.iter().map(|example| (&*example.source, &*example.target))),
            || list_letters(&listed),
        );
        for (example, path) in examples.iter_mut().zip(alignments.paths) {
            example.alignment = path;
        }
        Ok(Self {
            casing,
            examples,
            graphones: alignments.graphones,
            listed,
            list_letters: list_letters?,
        })
    }
}

fn list_letters(listed: &BTreeMap<String, f64>) -> Result<Option<Fst>> {
    let sample = listed.keys().step_by(listed.len() / MOST_SPELLED_WORDS + 1);
    (!listed.is_empty())
        .then(|| letter_model(LIST_LETTERS_ORDER, sample.map(String::as_str)))
        .transpose()
}

/// A word without a count is taken to be as rare as the median of those that have one.
fn rarities(lists: &[WordList], text: TextHandling) -> BTreeMap<String, f64> {
    let mut entries = Vec::new();
    for list in lists {
        let counts = list.iter().filter_map(|(_, count)| count.filter(|&count| count > 0.0));
        let (least, most) = (counts.clone().reduce(f64::min), counts.reduce(f64::max));
        let rarity = |count: Option<f64>| Some(most?.ln() - count?.max(least?).ln());
        entries.extend(list.iter().map(|(word, count)| (word, rarity(*count))));
    }
    let mut known: Vec<f64> = entries.iter().filter_map(|&(_, rarity)| rarity).collect();
    known.sort_unstable_by(f64::total_cmp);
    let median = known.get(known.len() / 2).copied().unwrap_or(0.0);

    let mut listed = BTreeMap::new();
    for (word, rarity) in entries.into_iter().filter(|(word, _)| !word.is_empty()) {
        let least = listed.entry(text.prepare(word).text().to_owned()).or_insert(f64::INFINITY);
        *least = rarity.unwrap_or(median).min(*least);
    }
    listed
}

/// What becomes of capitals, as the pairs suggest.
pub(super) struct Casing {
    /// Sources are lowered, unless most targets drop their capitals: then case is a spelling.
    pub(super) of_sources: TextHandling,
    /// Word lists are lowered, unless targets have capitals of their own, as German nouns do.
    of_lists: TextHandling,
    /// Targets whose capitals are not only those of their source.
    capitalized: HashSet<String>,
}

impl Casing {
    fn new(pairs: &Pairs, lists: &[WordList]) -> Self {
        let has_capital = |word: &str| FOLDING.prepare(word).was_folded();
        let pairs = pairs.iter().map(|(source, target, _)| (source, target));
        let (cased, lower): (Vec<_>, Vec<_>) = pairs.partition(|(source, _)| has_capital(source));
        let dropped = cased.iter().filter(|(_, target)| !has_capital(target)).count();
        if 2 * dropped > cased.len() {
            return Self { of_sources: KEEPING, of_lists: KEEPING, capitalized: HashSet::new() };
        }
        let mut capitalized: Vec<&str> =
            lower.iter().map(|pair| pair.1).filter(|target| has_capital(target)).collect();
        let has_own_capitals = capitalized.len() as f64 > OWN_CAPITALS_SHARE * lower.len() as f64;
        if has_own_capitals {
            let words: HashSet<&str> = lists.iter().flatten().map(|(word, _)| &**word).collect();
            capitalized
                .extend(words.iter().filter(|word| !words.contains(FOLDING.prepare(word).text())));
        }
        let capitalized =
            capitalized.iter().map(|word| KEEPING.prepare(word).text().to_owned()).collect();
        Self {
            of_sources: FOLDING,
            of_lists: if has_own_capitals { KEEPING } else { FOLDING },
            capitalized,
        }
    }

    /// The distinct pairs, sorted and not yet aligned.
    pub(super) fn examples(&self, pairs: &Pairs) -> Vec<Example> {
        let mut counts: BTreeMap<(String, String), u64> = BTreeMap::new();
        for (source, target, count) in pairs.iter() {
            let (source, target) = (self.of_sources.prepare(source), KEEPING.prepare(target));
            let lowered = FOLDING.prepare(target.text()).text().to_owned();
            let borrows_case = !self.capitalized.contains(target.text())
                && source.restore(lowered.clone()) == target.text();
            let target = if borrows_case { lowered } else { target.text().to_owned() };
            *counts.entry((source.text().to_owned(), target)).or_default() += u64::from(count);
        }
        let example =
            |((source, target), count)| Example { source, target, count, alignment: Vec::new() };
        counts.into_iter().map(example).collect()
    }
}
