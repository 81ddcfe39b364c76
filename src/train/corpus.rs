//! The training data, as the cascade is to read and write them.

use std::collections::BTreeMap;
use std::sync::Arc as Shared;

use hashbrown::{HashMap, HashSet};

use super::Pairs;
use super::align::{Graphone, GraphoneId, align};
use super::letters::letter_model;
use super::text::{Token, sentence_ranges};
use crate::Result;
use crate::fst::Fst;
use crate::text::TextHandling;
use crate::text::case::{CaseRules, is_capital};

const LIST_LETTERS_ORDER: usize = 6;
/// The letter model of longer word lists is estimated from an even sample of about this size.
const MOST_SPELLED_WORDS: usize = 300_000;
/// Targets have capitals of their own if they give one to this share of the sources without any.
const OWN_CAPITALS_SHARE: f64 = 0.05;

/// Words, each with its count if it has one.
pub(super) type WordList = Vec<(String, Option<f64>)>;

/// A distinct pair.
#[derive(Clone)]
pub(super) struct Example {
    pub(super) source: String,
    pub(super) target: String,
    pub(super) count: u64,
    /// Empty if the pair was not aligned.
    pub(super) alignment: Vec<GraphoneId>,
}

#[derive(Clone)]
pub(super) struct Corpus {
    pub(super) casing: Casing,
    /// Sorted by source.
    pub(super) examples: Vec<Example>,
    pub(super) graphones: Vec<Graphone>,
    /// The words of the lists, each with how much rarer it is than the commonest, as a logarithm.
    pub(super) listed: Shared<BTreeMap<String, f64>>,
    pub(super) list_letters: Option<Fst>,
    /// For each source of two words, how often those stand side by side and are not joined.
    pub(super) apart: HashMap<String, u64>,
}

impl Corpus {
    pub(super) fn new(pairs: &Pairs, lists: &[WordList], language: Option<&str>) -> Result<Self> {
        let casing = Casing::new(pairs, lists, language);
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
            apart: apart(&examples, pairs, casing.of_sources),
            casing,
            examples,
            graphones: alignments.graphones,
            listed: Shared::new(listed),
            list_letters: list_letters?,
        })
    }

    /// The corpus as it would be if these sentences had not been among its pairs.
    pub(super) fn without(&self, sentences: &[&[Token]]) -> Self {
        let mut rest = self.clone();
        for Token { source, target } in sentences.iter().copied().flatten() {
            let compare =
                |example: &Example| (&example.source, &example.target).cmp(&(source, target));
            if let Ok(found) = rest.examples.binary_search_by(compare) {
                rest.examples[found].count -= 1;
            }
        }
        rest.examples.retain(|example| example.count > 0);
        rest
    }
}

fn apart(examples: &[Example], pairs: &Pairs, text: TextHandling) -> HashMap<String, u64> {
    let phrases = examples.iter().filter(|example| example.source.contains(' '));
    let mut counts: HashMap<_, _> = phrases.map(|example| (example.source.clone(), 0)).collect();
    if !counts.is_empty() {
        for ((first, ..), (second, ..)) in pairs.iter().zip(pairs.iter().skip(1)) {
            if let Some(count) = counts.get_mut(text.prepare(&format!("{first} {second}")).text()) {
                *count += 1;
            }
        }
    }
    counts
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
#[derive(Clone)]
pub(super) struct Casing {
    /// With the rules of the language, if it is named.
    folding: TextHandling,
    /// Sources are lowered, unless most targets drop their capitals: then case is a spelling.
    pub(super) of_sources: TextHandling,
    /// Word lists are lowered, unless targets have capitals of their own, as German nouns do.
    of_lists: TextHandling,
    /// Targets whose capitals are not only those of their source.
    capitalized: HashSet<String>,
}

impl Casing {
    fn new(pairs: &Pairs, lists: &[WordList], language: Option<&str>) -> Self {
        let keeping =
            TextHandling { case_rules: CaseRules::of(language), ..TextHandling::COMPOSING };
        let folding = TextHandling { fold_case: true, ..keeping };
        let has_capital = |word: &str| folding.prepare(word).was_folded();
        let pairs = pairs.iter().map(|(source, target, _)| (source, target));
        let (cased, lower): (Vec<_>, Vec<_>) = pairs.partition(|(source, _)| has_capital(source));
        let dropped = cased.iter().filter(|(_, target)| !has_capital(target)).count();
        if 2 * dropped > cased.len() {
            return Self {
                folding,
                of_sources: keeping,
                of_lists: keeping,
                capitalized: HashSet::new(),
            };
        }
        let mut capitalized: Vec<&str> =
            lower.iter().map(|pair| pair.1).filter(|target| has_capital(target)).collect();
        let has_own_capitals = capitalized.len() as f64 > OWN_CAPITALS_SHARE * lower.len() as f64;
        // A capital that a word gets only now and then is the sentence's, and not its own.
        let mut counts = HashMap::<&str, usize>::new();
        lower.iter().for_each(|(_, target)| *counts.entry(target).or_default() += 1);
        capitalized.retain(|word| {
            counts.get(folding.prepare(word).text()).is_none_or(|small| counts[word] >= *small)
        });
        if has_own_capitals {
            let words: HashSet<&str> = lists.iter().flatten().map(|(word, _)| &**word).collect();
            capitalized
                .extend(words.iter().filter(|word| !words.contains(folding.prepare(word).text())));
        }
        let capitalized =
            capitalized.iter().map(|word| keeping.prepare(word).text().to_owned()).collect();
        Self {
            folding,
            of_sources: folding,
            of_lists: if has_own_capitals { keeping } else { folding },
            capitalized,
        }
    }

    /// A pair as the cascade is to read and write it.
    fn token(&self, source: &str, target: &str) -> Token {
        // In PRINCES or QVoy the capitals are for show, and say nothing of those of the word.
        let is_display = self.of_sources.fold_case
            && source.chars().take(2).filter(|&letter| is_capital(letter)).count() == 2;
        let (source, target) =
            (self.of_sources.prepare(source), TextHandling::COMPOSING.prepare(target));
        let lowered = self.folding.prepare(target.text()).text().to_owned();
        let borrows_case = !self.capitalized.contains(target.text())
            && (is_display || source.restore(lowered.clone()) == target.text());
        let target = if borrows_case { lowered } else { target.text().to_owned() };
        Token { source: source.text().to_owned(), target }
    }

    /// The distinct pairs, sorted and not yet aligned.
    pub(super) fn examples(&self, pairs: &Pairs) -> Vec<Example> {
        let mut counts: BTreeMap<(String, String), u64> = BTreeMap::new();
        for (source, target, count) in pairs.iter() {
            let Token { source, target } = self.token(source, target);
            *counts.entry((source, target)).or_default() += u64::from(count);
        }
        let example =
            |((source, target), count)| Example { source, target, count, alignment: Vec::new() };
        counts.into_iter().map(example).collect()
    }

    /// The pairs in their order.
    pub(super) fn sentences(&self, pairs: &Pairs) -> Vec<Vec<Token>> {
        let mut tokens = pairs.iter().map(|(source, target, _)| self.token(source, target));
        sentence_ranges(pairs)
            .iter()
            .map(|range| tokens.by_ref().take(range.len()).collect())
            .collect()
    }
}
