//! What a word may stand for, wherever it occurs: the model's results, in the word's own form.

use unicode_normalization::UnicodeNormalization;

use super::recase::recased;
use super::spelling::Spelling;
use super::word::{Standing, Word};
use crate::model::lexicon::LetterMatch;
use crate::model::word_model::{WordId, WordModel};
use crate::text::case::CasePattern;
use crate::text::signs::{is_letter, letter_count};
use crate::{Error, ErrorKind, Options, Result, Status};

/// A sentence is chosen, and confidence is shared, among this many results for each word.
const RIVALS: usize = 5;
/// Context can lift a result from further down.
const RIVALS_IN_CONTEXT: usize = 8;
/// Each part of a split word has at least this many letters, unless it is a word of one letter that
/// costs at most `COMMON_WORD_COST`.
const SHORTEST_PART: usize = 2;
const COMMON_WORD_COST: f64 = 5.0;

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    /// With the capitals and the typography of the written word.
    pub(super) output: String,
    /// As the model spells it.
    pub(super) result: String,
    pub(super) cost: f64,
    /// Its words, as the word model knows them.
    pub(super) words: Vec<WordId>,
    /// Whether it is the written word itself, if perhaps with other capitals.
    pub(super) is_written: bool,
    /// Whether the lexicon has it only with a capital.
    pub(super) is_name: bool,
}

impl Candidate {
    /// An unlisted word as its own candidate.
    pub(super) fn as_written(word: &Word, cost: f64, words: &[WordId]) -> Self {
        let (output, result, words) = (word.written.clone(), word.query.clone(), words.to_vec());
        Self { output, result, cost, words, is_written: true, is_name: false }
    }
}

/// The outcome of one word's search.
#[derive(Clone, Debug)]
pub(crate) struct Candidates {
    /// The cheapest first.
    pub(super) list: Vec<Candidate>,
    /// So many of them may be chosen. The others are only shown.
    pub(super) rivals: usize,
    /// An unlisted word in today's letters, if those differ, at the cost of the rules alone.
    pub(super) respelled: Option<Candidate>,
    pub(super) status: Status,
    /// Why there was no search, or none to its end.
    pub(super) error: Option<Error>,
}

impl Candidates {
    pub(crate) fn failed(error: Error) -> Self {
        Self {
            list: Vec::new(),
            rivals: 0,
            respelled: None,
            status: Status::Truncated,
            error: Some(error),
        }
    }

    pub(crate) fn is_truncated(&self) -> bool {
        self.status == Status::Truncated
    }
}

/// How much is searched for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Depth {
    /// The caller's limits. Their `k` is how many results are to be shown.
    pub(super) options: Options,
    /// Whether only the best result is needed, and nothing of its confidence.
    pub(super) is_best_enough: bool,
    /// Whether results outside the model's beam are shown too.
    pub(super) shows_distant: bool,
    /// Whether they are a checker's suggestions: all that are shown are ranked, and wrong capitals
    /// make a word wrong.
    pub(super) is_for_suggestions: bool,
    pub(super) uses_context: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub(super) spelling: Spelling<'a>,
    pub(super) word_model: Option<&'a WordModel>,
    pub(super) depth: &'a Depth,
}

impl Finder<'_> {
    /// A word that is past a limit has no candidates, and that is no error.
    pub(super) fn find(self, word: &Word) -> Candidates {
        if matches!(word.standing, Standing::OtherScript | Standing::Unreadable) {
            return Candidates {
                list: Vec::new(),
                rivals: 0,
                respelled: None,
                status: Status::Complete,
                error: None,
            };
        }
        match self.search(word) {
            Ok(found) => found,
            Err(error) if error.kind() == ErrorKind::Limit => {
                Candidates { error: None, ..Candidates::failed(error) }
            }
            Err(error) => Candidates::failed(error),
        }
    }

    /// The words of a text, as the word model knows them.
    pub(super) fn words(self, text: &str) -> Vec<WordId> {
        let Some(word_model) = self.word_model else { return Vec::new() };
        let prepared = self.spelling.model.prepare(text);
        let whole = word_model.word(prepared.text());
        if whole.is_known() {
            return vec![whole];
        }
        prepared.text().split(' ').map(|word| word_model.word(word)).collect()
    }

    fn search(self, word: &Word) -> Result<Candidates> {
        let (model, depth) = (self.spelling.model, self.depth);
        let roles = model.roles();
        let has_costs = self.word_model.is_some() || roles.unlisted.is_some();
        let shown = depth.options.k.unwrap_or(RIVALS);
        let rivals = match (has_costs, depth.is_for_suggestions, depth.is_best_enough) {
            (true, true, _) => RIVALS_IN_CONTEXT.max(shown),
            (true, false, _) => RIVALS_IN_CONTEXT,
            (false, _, true) => 1,
            (false, _, false) => RIVALS.max(shown),
        };
        let neighbour_beam = model.context_scales().map(|scales| scales.neighbour_beam);
        let is_right =
            word.is_listed_as_written() || word.listing.is_some() && !depth.is_for_suggestions;
        let stays = is_right && !roles.changes_listed_words;
        let beam =
            depth.options.beam.or(neighbour_beam.filter(|_| stays)).or(roles.suggestion_beam);
        let mut options =
            depth.options.clone().k(if depth.is_best_enough { rivals } else { rivals.max(shown) });
        if stays || !depth.shows_distant {
            options.beam = beam;
        }

        let (mut list, status) = self.results(word, &options)?;
        let dearest = list.first().zip(beam).map_or(f64::INFINITY, |(best, beam)| best.cost + beam);
        let distant =
            list.split_off(list.partition_point(|found| found.cost <= dearest).min(rivals));
        for extra in self.itself(word).into_iter().chain(self.split(word)) {
            if !list.iter().any(|known| known.output == extra.output) {
                list.insert(list.partition_point(|known| known.cost <= extra.cost), extra);
            }
        }
        for confused in self.confused(word) {
            list.retain(|known| known.output != confused.output || known.cost < confused.cost);
            if !list.iter().any(|known| known.output == confused.output) {
                list.insert(list.partition_point(|known| known.cost <= confused.cost), confused);
            }
        }
        let rivals = list.len();
        for candidate in distant {
            if !list.iter().any(|known| known.output == candidate.output) {
                list.push(candidate);
            }
        }
        Ok(Candidates { list, rivals, respelled: self.respelled(word), status, error: None })
    }

    /// The cascade's results. Digits are never changed.
    fn results(self, word: &Word, options: &Options) -> Result<(Vec<Candidate>, Status)> {
        let digits = |text: &str| text.matches(char::is_numeric).collect::<String>();
        let (mut list, mut status) = (Vec::new(), Status::Complete);
        let queries = self.queries(word);
        let own_form = word.listing.as_ref().map_or(&queries[0], |listing| &listing.form);
        for query in &queries {
            let lookup = self.spelling.model.lookup_with(query, options)?;
            if status != Status::Truncated {
                status = lookup.status;
            }
            for result in lookup.results {
                if !result.fallback && digits(&result.output) == digits(query) {
                    let is_written = result.output.nfc().eq(own_form.nfc());
                    list.push(self.candidate(word, &result.output, result.cost, is_written));
                }
            }
        }
        list.sort_by(|left, right| left.cost.total_cmp(&right.cost));
        let mut distinct: Vec<Candidate> = Vec::with_capacity(list.len());
        for candidate in list {
            if !distinct.iter().any(|known| known.output == candidate.output) {
                distinct.push(candidate);
            }
        }
        Ok((distinct, status))
    }

    /// A lexicon with its own capitals is also asked about a capitalized word in lower case.
    fn queries(self, word: &Word) -> Vec<String> {
        let (model, rules) = (self.spelling.model, self.spelling.case_rules());
        let mut queries = vec![model.prepare(&word.query).text().to_owned()];
        if model.has_lexicon()
            && model.speller().is_none()
            && !model.settings().text.fold_case
            && word.pattern != CasePattern::Lower
        {
            let lower = rules.lower(&word.query);
            queries.extend((word.pattern != CasePattern::Title).then(|| rules.capitalize(&lower)));
            queries.push(lower);
        }
        queries
    }

    fn candidate(self, word: &Word, result: &str, cost: f64, is_written: bool) -> Candidate {
        let spelling = self.spelling;
        let has_wrong_case = word.listing.is_some() && !word.is_listed_as_written();
        let output = if is_written && !has_wrong_case {
            word.written.clone()
        } else {
            let cased = recased(spelling.model, word, result, is_written);
            spelling.typography(&word.written).apply_to(&cased, |hyphen| spelling.knows(hyphen))
        };
        let mut forms = spelling.model.roles().capitals.get(result).peekable();
        let is_name = forms.peek().is_some() && forms.all(|form| form != result);
        Candidate {
            output,
            result: result.to_owned(),
            cost,
            words: self.words(result),
            is_written,
            is_name,
        }
    }

    /// A listed word as its own candidate, at the lexicon's cost.
    fn itself(self, word: &Word) -> Option<Candidate> {
        let listing = word.listing.as_ref()?;
        Some(self.candidate(word, &listing.form, listing.cost, true))
    }

    fn respelled(self, word: &Word) -> Option<Candidate> {
        let model = self.spelling.model;
        let costs = model.roles().unlisted.as_ref().filter(|_| word.listing.is_none())?;
        let (result, cost) = costs.respelled(model.prepare(&word.query).text())?;
        Some(self.candidate(word, &result, cost, false))
    }

    /// The listed words that `word` is often written for, for context to judge.
    fn confused(self, word: &Word) -> Vec<Candidate> {
        let model = self.spelling.model;
        let Some(scales) = model.context_scales().filter(|_| self.word_model.is_some()) else {
            return Vec::new();
        };
        let candidate = |other| {
            let cost = model.lexicon_cost(other, LetterMatch::Exact)? + scales.confusion_cost;
            Some(self.candidate(word, other, cost, false))
        };
        model
            .roles()
            .confusions
            .get(model.prepare(&word.query).text())
            .filter_map(candidate)
            .collect()
    }

    /// The cheapest way to read an unlisted word as two listed ones, for context to judge.
    fn split(self, word: &Word) -> Option<Candidate> {
        let model = self.spelling.model;
        let scales =
            model.context_scales().filter(|_| self.word_model.is_some() && !word.is_known())?;
        let prepared = model.prepare(&word.query);
        let text = prepared.text();
        let cost = |part: &str| {
            let cost = model.lexicon_cost(part, LetterMatch::Exact)?;
            (letter_count(part) >= SHORTEST_PART || cost <= COMMON_WORD_COST).then_some(cost)
        };
        let cuts = text.char_indices().skip(1).filter(|&(_, next)| is_letter(next));
        let splits =
            cuts.filter_map(|(cut, _)| Some((cut, cost(&text[..cut])? + cost(&text[cut..])?)));
        let (cut, cost) = splits.min_by(|left, right| left.1.total_cmp(&right.1))?;
        let result = format!("{} {}", &text[..cut], &text[cut..]);
        Some(self.candidate(word, &result, cost + scales.split_cost, false))
    }
}
