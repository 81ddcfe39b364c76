//! Running text: finding its words, and changing nothing but them.

mod report;
mod tokenize;

use std::ops::Range;

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub use report::{Alternative, Decision, NormalizedText, NormalizedWord};
pub use tokenize::word_spans;

pub(crate) use tokenize::{APOSTROPHES, HYPHENS, is_single_letter, is_word_part};

use super::memory::Memory;
use crate::{Error, ErrorKind, Model, Options, Result, Searcher, Status};
use tokenize::{is_abbreviation, is_letter};

/// Confidence is shared among at least this many results.
const RIVALS: usize = 5;
const CACHED_WORDS: usize = 50_000;

/// Where a word stands in a text.
pub(crate) struct Place {
    pub(crate) bytes: Range<usize>,
    /// Whether it stays as it is without the model being asked.
    pub(crate) is_skipped: bool,
}

impl From<Range<usize>> for Place {
    fn from(bytes: Range<usize>) -> Self {
        Self { bytes, is_skipped: false }
    }
}

/// Rewrites the words of a text with a model. All else in the text stays as it is.
///
/// A hyphenated word is taken whole if the model has a hyphen among its symbols, and else in parts.
///
/// ```
/// use phifst::fst::{Arc, Cost, FstBuilder, Label};
/// use phifst::{Model, Normalizer};
///
/// // A model that turns every v into u.
/// let mut stage = FstBuilder::new();
/// let (state, v, u) = (stage.add_state(), stage.symbol("v"), stage.symbol("u"));
/// stage.add_arc(state, Arc::new(v, u, Cost::ZERO, state));
/// stage.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
/// stage.set_final(state, Cost::ZERO);
/// let model = Model::builder().stage("v to u", stage.build()?).fold_case(true).build()?;
///
/// let mut normalizer = Normalizer::new(&model).exception("vp", "upwards");
/// assert_eq!(normalizer.rewrite("Vnto  vs, VP!")?, "Unto  us, UPWARDS!");
/// let words = normalizer.analyze("¿vs?")?.words;
/// assert_eq!((words[0].bytes.clone(), words[0].chars.clone()), (2..4, 1..3));
/// # Ok::<(), phifst::Error>(())
/// ```
pub struct Normalizer {
    model: Model,
    searcher: Searcher,
    options: Options,
    threshold: f64,
    exceptions: HashMap<String, String>,
}

impl Normalizer {
    /// A normalizer that always takes the best result of `model`.
    pub fn new(model: &Model) -> Self {
        let (options, exceptions) = (Options::new(), HashMap::new());
        let searcher = model.searcher().with_cache(CACHED_WORDS);
        Self { model: model.clone(), searcher, options, threshold: 0.0, exceptions }
    }

    /// The limits of each lookup. Their `k` is the most alternatives of a word; five if unset.
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Leaves a word alone unless the best result has at least this confidence, from 0 to 1.
    #[must_use]
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// Writes `replacement` for `word`, whatever the model says. If the model ignores case, an
    /// exception in lower case also serves for the word with capitals, which are carried over.
    #[must_use]
    pub fn exception(mut self, word: &str, replacement: impl Into<String>) -> Self {
        self.exceptions.insert(plain(word), replacement.into());
        self
    }

    /// `text` with its [words](word_spans) rewritten. Without a threshold this is quicker than
    /// [`analyze`](Self::analyze), since only the best result is looked for.
    pub fn rewrite(&mut self, text: &str) -> Result<String> {
        Ok(self.rewrite_at(text, self.places(text), false)?.output)
    }

    /// `text` with its [words](word_spans) rewritten, and what became of each.
    pub fn analyze(&mut self, text: &str) -> Result<NormalizedText> {
        self.rewrite_at(text, self.places(text), true)
    }

    /// What becomes of `token`, taken as one word. Its digits are never changed, and neither is a
    /// token without letters or with no character that the model knows, except by an exception.
    pub fn token(&mut self, token: &str) -> Result<NormalizedWord> {
        self.check()?;
        self.decide(token, self.rivals())
    }

    /// The words of `text`. For a model that knows no hyphen, each part of a word is one.
    pub(crate) fn places(&self, text: &str) -> Vec<Place> {
        let keeps_hyphens = HYPHENS.iter().any(|&hyphen| self.knows(hyphen));
        let mut spans = Vec::new();
        for mut span in word_spans(text) {
            let (start, word) = (span.start, &text[span.clone()]);
            if !keeps_hyphens && word.contains(HYPHENS) && self.exception_for(word).is_none() {
                for (offset, hyphen) in word.match_indices(HYPHENS) {
                    spans.push(span.start..start + offset);
                    span.start = start + offset + hyphen.len();
                }
            }
            spans.push(span);
        }
        let place = |bytes: Range<usize>| Place {
            is_skipped: is_abbreviation(text, &bytes) && self.would_spoil(&text[bytes.clone()]),
            bytes,
        };
        spans.into_iter().map(place).collect()
    }

    /// A cascade for prose forces an abbreviation into its lexicon. But a trained one knows what to
    /// do with those that it has seen, and with accents.
    fn would_spoil(&self, abbreviation: &str) -> bool {
        let model = &self.model;
        let is_for_prose = model.settings().text.fold_case && model.stage_names().len() > 1;
        let has_learned = |memory: Memory<'_>| {
            memory.contains(model.prepare(abbreviation).text())
                || abbreviation.nfd().any(is_combining_mark)
        };
        is_for_prose
            && self.exception_for(abbreviation).is_none()
            && !Memory::of(model).is_some_and(has_learned)
    }

    fn knows(&self, character: char) -> bool {
        self.model.cascade().symbols().char_label(character).is_symbol()
    }

    fn rivals(&self) -> usize {
        self.options.k.map_or(RIVALS, |k| k.max(RIVALS))
    }

    pub(crate) fn check(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.threshold) {
            return Err(Error::usage(format!(
                "a threshold must be from 0 to 1, not {}",
                self.threshold
            )));
        }
        self.options.check()
    }

    /// Rewrites the given parts of `text`. Confidence means something only with alternatives.
    pub(crate) fn rewrite_at(
        &mut self,
        text: &str,
        places: impl IntoIterator<Item = Place>,
        needs_alternatives: bool,
    ) -> Result<NormalizedText> {
        self.check()?;
        let rivals = if needs_alternatives || self.threshold > 0.0 { self.rivals() } else { 1 };
        let (mut output, mut words) = (String::with_capacity(text.len()), Vec::new());
        let (mut bytes_done, mut chars_done) = (0, 0);
        for Place { mut bytes, is_skipped } in places {
            let input = &text[bytes.clone()];
            let mut word = if is_skipped {
                NormalizedWord::skipped(input)
            } else {
                self.decide(input, rivals)?
            };
            // An apostrophe before a word belongs to it if the model takes the two as they are.
            let before = text[bytes_done..bytes.start].strip_suffix(APOSTROPHES);
            if let Some(before) = before
                && word.decision == Decision::Model
                && word.output != word.input
            {
                let start = bytes_done + before.len();
                let elided = self.decide(&text[start..bytes.end], rivals)?;
                if elided.decision == Decision::Model && elided.output == elided.input {
                    (bytes.start, word) = (start, elided);
                }
            }
            let between = &text[bytes_done..bytes.start];
            output.extend([between, &word.output]);
            let first_char = chars_done + between.chars().count();
            (bytes_done, chars_done) = (bytes.end, first_char + word.chars.end);
            words.push(NormalizedWord { bytes, chars: first_char..chars_done, ..word });
        }
        Ok(NormalizedText { output: output + &text[bytes_done..], words })
    }

    fn decide(&mut self, input: &str, rivals: usize) -> Result<NormalizedWord> {
        let mut word = NormalizedWord::unchanged(input, Status::Complete);
        if let Some(output) = self.exception_for(input) {
            return Ok(NormalizedWord {
                output,
                decision: Decision::Exception,
                confidence: 1.0,
                ..word
            });
        }
        let forms = self.model.prepare(input).text().to_owned() + &plain(input);
        if input.contains(is_letter) && forms.contains(|character| self.knows(character)) {
            (word.alternatives, word.status) = self.alternatives(input, rivals)?;
        }
        if let Some(best) = word.alternatives.first() {
            word.confidence = best.confidence;
            if best.confidence >= self.threshold {
                (word.decision, word.output) = (Decision::Model, best.output.clone());
            } else {
                word.decision = Decision::Doubtful;
            }
        }
        word.alternatives.truncate(self.options.k.unwrap_or(RIVALS));
        Ok(word)
    }

    fn exception_for(&self, input: &str) -> Option<String> {
        if self.exceptions.is_empty() {
            return None;
        }
        let word = plain(input);
        let replacement = self.exceptions.get(&word).cloned().or_else(|| {
            let prepared = self.model.prepare(&word);
            Some(prepared.restore(self.exceptions.get(&plain(prepared.text()))?.clone()))
        })?;
        Some(if plain(&replacement) == word { input.to_owned() } else { replacement })
    }

    fn alternatives(&mut self, input: &str, rivals: usize) -> Result<(Vec<Alternative>, Status)> {
        // A typographic sign is looked up in its plain form, and then put back. Only a hyphen that
        // the model knows, such as ⸗, is a spelling to be normalized.
        let used = |form: &&char| input.contains(**form);
        let apostrophe = APOSTROPHES[1..].iter().find(used).map(|&form| (APOSTROPHES[0], form));
        let hyphen = HYPHENS[1..].iter().find(used).filter(|&&form| !self.knows(form));
        let signs = [apostrophe, hyphen.map(|&form| (HYPHENS[0], form))];
        let signs = || signs.iter().flatten().copied();
        let query = signs()
            .filter(|&(plain, form)| self.knows(plain) || !self.knows(form))
            .fold(input.to_owned(), |text, (plain, form)| replaced(&text, form, plain));
        let mut lookup = match self.searcher.lookup(&query, &self.options.clone().k(rivals)) {
            Err(error) if error.kind() == ErrorKind::Limit => {
                return Ok((Vec::new(), Status::Truncated));
            }
            outcome => outcome?,
        };
        let digits = |text: &str| text.matches(char::is_numeric).collect::<String>();
        lookup.results.retain(|result| !result.fallback && digits(&result.output) == digits(input));

        let costs: Vec<f64> = lookup.results.iter().map(|result| result.cost).collect();
        let alternatives = lookup.results.iter().zip(shares(&costs)).map(|(result, confidence)| {
            let output = if result.output.nfc().eq(query.nfc()) {
                input.to_owned()
            } else {
                signs()
                    .fold(result.output.clone(), |text, (plain, form)| replaced(&text, plain, form))
            };
            Alternative { output, cost: result.cost, confidence }
        });
        Ok((alternatives.collect(), lookup.status))
    }
}

fn replaced(text: &str, from: char, to: char) -> String {
    text.replace(from, to.encode_utf8(&mut [0; 4]))
}

/// The form in which exceptions are matched: composed, with plain apostrophes and hyphens.
pub(crate) fn plain(word: &str) -> String {
    word.nfc().collect::<String>().replace(APOSTROPHES, "'").replace(HYPHENS, "-")
}

/// Each cost's share of the sum of exp(−cost).
pub(crate) fn shares(costs: &[f64]) -> Vec<f64> {
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    let odds = costs.iter().map(|cost| (least - cost).exp());
    let total: f64 = odds.clone().sum();
    odds.map(|odds| odds / total).collect()
}
