//! What words cost. The known ones are listed with costs of their own, and all other forms share one,
//! so that the large graph of forms needs no weights and stays small.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::dawg::{Dawg, Node};
use super::pieces::{Junction, Piece};
use crate::grammar::affix::casing::Capitals;
use crate::grammar::affix::condition::Class;
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::source::{Source, mirrored};
use crate::grammar::affix::tables::Dictionary;

/// People misspell rare words more often than common ones, so −ln p is scaled down.
const FREQUENCY_SCALE: f64 = 0.7;
/// What a form that was not counted costs above the rarest one that was.
const UNCOUNTED: f64 = 1.5;
/// Even after a short list, an uncounted word is no likelier than one in this many.
const FEWEST_WORDS: f64 = 1e5;
/// What the parts of a compound cost, as shares of the cost of an uncounted form. Any compound costs
/// more than that form.
const FIRST_PART: f64 = 0.9;
const MIDDLE_PART: f64 = 0.55;
const LAST_PART: f64 = 0.4;
/// Rules mostly spell numbers, which have many short parts.
const PART_BY_RULE: f64 = 0.2;
/// A part with fewer letters than `LONG_PART` costs this share more: such parts can spell nearly
/// anything.
const SHORT_PART: f64 = 0.45;
const LONG_PART: usize = 3;
/// Lists are often in lower case. `Rose` gets this share of the count of `rose` if both are words.
const SHARE_OF_NAME: f64 = 0.3;
/// Lists count `l'` and `homme` apart. Each elided form gets this share of the word's count, if the
/// word is among so many of the most frequent.
const SHARE_OF_ELISION: f64 = 0.1;
const MOST_WORDS_WITH_ELISIONS: usize = 10_000;
/// No more words than this get a cost of their own, which bounds the size of a model.
const MOST_LISTED_WORDS: usize = 200_000;
/// Without counts, so many stems get an estimate.
const MOST_ESTIMATES: usize = 50_000;
/// An estimate says less than a count, so its differences are flattened by this power.
const ESTIMATE_POWER: f64 = 0.7;

pub(super) struct Weights {
    /// Forms of the dictionary with their costs.
    pub(super) listed: Vec<(String, f64)>,
    pub(super) other_form: f64,
}

impl Weights {
    /// `counts` may be empty. A count is finite and not negative.
    pub(super) fn new(source: &Source, dictionary: &Dictionary, counts: &[(String, f64)]) -> Self {
        let mut listed = match counts {
            [] => estimates(source, dictionary),
            _ => counted_forms(source, dictionary, counts),
        };
        sort_by_count(&mut listed);
        listed.truncate(MOST_LISTED_WORDS);
        let total: f64 = listed.iter().map(|(_, count)| count).sum();
        for (_, weight) in &mut listed {
            *weight = FREQUENCY_SCALE * (total.ln() - weight.ln());
        }
        let rarest = listed.last().map_or(0.0, |&(_, cost)| cost);
        let floor = rarest.max(FREQUENCY_SCALE * FEWEST_WORDS.ln());
        if counts.is_empty() {
            // That a dictionary is small does not make its entries likelier than their forms.
            listed.iter_mut().for_each(|(_, cost)| *cost += floor - rarest);
        }
        Self { listed, other_form: floor + UNCOUNTED }
    }

    /// The piece with its cost, or its long and its short forms with theirs.
    pub(super) fn price(&self, piece: Piece, dawg: &mut Dawg) -> Vec<(Piece, f64)> {
        let is_by_flags = piece.from == Junction::INSIDE || piece.to == Junction::INSIDE;
        let share = match (piece.from, piece.to) {
            (Junction::START, Junction::END) => return vec![(piece, self.other_form)],
            (Junction::START, _) => FIRST_PART,
            (_, Junction::END) => LAST_PART,
            _ if is_by_flags => MIDDLE_PART,
            _ => PART_BY_RULE,
        };
        if !is_by_flags {
            return vec![(piece, share * self.other_form)];
        }
        let long = (dawg.restrict(piece.words, &[Class::ANY; LONG_PART]), share);
        let short = (dawg.shorter_than(piece.words, LONG_PART), share + SHORT_PART);
        let sets = [long, short].into_iter().filter(|&(words, _)| words != Node::NOTHING);
        sets.map(|(words, share)| (Piece { words, ..piece }, share * self.other_form)).collect()
    }
}

fn sort_by_count(words: &mut [(String, f64)]) {
    words.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
}

/// The counted words that the dictionary has, in the capitals that it has them in.
fn counted_forms(
    source: &Source,
    dictionary: &Dictionary,
    counts: &[(String, f64)],
) -> Vec<(String, f64)> {
    let casing = dictionary.settings.casing();
    let mut totals: HashMap<String, f64> = HashMap::new();
    for (word, count) in counts.iter().filter(|(_, count)| *count > 0.0) {
        let word = dictionary.internal(word);
        let mut spellings = vec![word.to_string()];
        match casing.capitals(&word) {
            Capitals::None => spellings.extend([casing.capitalize(&word), casing.upper(&word)]),
            _ if !dictionary.offers_form(&word) => spellings = vec![casing.lower(&word)],
            _ => {}
        }
        spellings.dedup();
        let forms = spellings.into_iter().filter(|form| dictionary.offers_form(form));
        for (form, share) in forms.zip([1.0, SHARE_OF_NAME, SHARE_OF_NAME]) {
            *totals.entry(form).or_default() += share * count;
        }
    }
    let mut forms = Vec::from_iter(totals);
    sort_by_count(&mut forms);
    let elided = elisions(source, dictionary, &forms[..forms.len().min(MOST_WORDS_WITH_ELISIONS)]);
    forms.extend(elided);
    forms
}

fn elisions(
    source: &Source,
    dictionary: &Dictionary,
    forms: &[(String, f64)],
) -> Vec<(String, f64)> {
    let is_article =
        |text: &&str| text.ends_with(['\'', '’']) && text.starts_with(char::is_lowercase);
    let added = source.prefixes.iter().map(|rule| rule.append.as_str());
    let articles: BTreeSet<&str> = added.filter(is_article).collect();
    let elided = forms.iter().flat_map(|(form, count)| {
        articles.iter().map(move |&article| ([article, form].concat(), SHARE_OF_ELISION * count))
    });
    elided.filter(|(form, _)| dictionary.offers_form(form)).collect()
}

/// Stand-ins for counts. A common word is short, takes many affixes, and begins many other entries.
fn estimates(source: &Source, dictionary: &Dictionary) -> Vec<(String, f64)> {
    let is_mirrored = dictionary.settings.is(Switch::ComplexPrefixes);
    let mut estimates = Vec::new();
    let mut rest = source.entries.as_slice();
    for homonyms in source.entries.chunk_by(|a, b| a.word == b.word) {
        let word = &homonyms[0].word;
        let family = rest.partition_point(|entry| entry.word.starts_with(word));
        let flags: usize =
            homonyms.iter().map(|entry| dictionary.flag_sets.get(entry.flags).flags.len()).sum();
        let length = word.chars().count();
        let estimate = (family * (1 + flags)) as f64 / (length * length) as f64;
        let word = if is_mirrored { mirrored(word) } else { word.clone() };
        estimates.push((word, estimate.powf(ESTIMATE_POWER)));
        rest = &rest[homonyms.len()..];
    }
    sort_by_count(&mut estimates);
    let offered = estimates.into_iter().filter(|(word, _)| dictionary.offers_form(word));
    offered.take(MOST_ESTIMATES).collect()
}
