//! Finding the wrong words of a text, and what they may stand for.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::added::AddedWords;
use super::candidates::Depth;
use super::passage::{Occurrence, Passage};
use super::pipeline::{Pipeline, Plan};
use super::report::{self, Decision, Misspelling, Report};
use super::sentence::{Choice, decide};
use super::vocabulary::WordIndex;
use super::word::{Standing, Word};
use crate::model::word_model::History;
use crate::text::offsets::{Cursor, Position};
use crate::text::signs::letter_count;
use crate::text::tokenizer::TokenKind;
use crate::{Model, Options, Result};

const DEFAULT_SUGGESTIONS: usize = 10;

/// A spell checker. It remembers the words that it has met, so keep one for many texts.
///
/// A word is right if the model's lexicon has it; for a model without one, if it is its own best
/// result. What the model cannot judge counts as right: other scripts, numerals, code and addresses.
///
/// ```
/// # #[cfg(feature = "builtin")] {
/// let mut checker = phifst::Checker::new(&phifst::Model::load("en")?);
/// assert!(checker.is_right("NASA")? && !checker.is_right("recieve")?);
/// assert_eq!(checker.suggestions("recieve")?[0], "receive");
///
/// checker.keep("Okonkwo");
/// let found = checker.check("😀 Okonkwo is wierd")?;
/// assert_eq!((&*found[0].word, found[0].utf16.clone()), ("wierd", 14..19));
/// # }
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone)]
pub struct Checker {
    pipeline: Pipeline,
    options: Options,
    added: AddedWords,
    uses_context: bool,
    finds_real_words: bool,
}

/// A word of a passage, and whether it is right.
pub(crate) struct Verdict {
    pub(crate) bytes: Range<usize>,
    pub(crate) is_right: bool,
}

impl Checker {
    /// A checker that gives up to ten suggestions for a word.
    pub fn new(model: &Model) -> Self {
        let (pipeline, options, added) =
            (Pipeline::new(model), Options::new(), AddedWords::default());
        Self { pipeline, options, added, uses_context: true, finds_real_words: false }
    }

    /// The limits of each search for suggestions. Their `k` is the most suggestions for a word.
    #[must_use]
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Whether [`check`](Self::check) orders suggestions by the neighbouring words, as by default,
    /// if the model has a word model.
    #[must_use]
    pub fn context(self, uses_context: bool) -> Self {
        Self { uses_context, ..self }
    }

    /// Whether [`check`](Self::check) also reports listed words that their neighbours speak
    /// against, such as "form" for "from". It needs context, and is off by default.
    #[must_use]
    pub fn real_words(self, finds_real_words: bool) -> Self {
        Self { finds_real_words, ..self }
    }

    /// Takes `word` as right, or each word of a name of several. One in lower case stands for any
    /// case, and any other for itself and its upper case.
    pub fn keep(&mut self, word: &str) {
        self.pipeline.keep(word);
    }

    /// As [`keep`](Self::keep), and suggests `word` for its own misspellings.
    pub fn add(&mut self, word: &str) {
        self.keep(word);
        self.added.insert(word);
    }

    /// Whether `word` is right. With a lexicon this takes no search. A word with hyphens is right if
    /// it is listed, or if each of its parts is.
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check).
    pub fn is_right(&mut self, word: &str) -> Result<bool> {
        self.begin_document();
        Ok(self.verdicts(Passage::whole(word))?.iter().all(|verdict| verdict.is_right))
    }

    /// What `word` may stand for, the likeliest first. It is never among them itself.
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check).
    pub fn suggestions(&mut self, word: &str) -> Result<Vec<String>> {
        self.pipeline.set_depth(self.depth(false))?;
        let index = self.pipeline.intern(word);
        let found = self.pipeline.candidates(index);
        found.error.clone().map_or(Ok(()), Err)?;
        let outputs = found.list.iter().map(|candidate| candidate.output.clone());
        let mut suggestions = outputs.filter(|output| output != word).collect();
        self.added.merge_into(
            &mut suggestions,
            self.pipeline.word(index),
            self.model(),
            String::as_str,
            |added| added,
        );
        suggestions.truncate(self.most_suggestions());
        Ok(suggestions)
    }

    /// The wrong words of `text`, in their order.
    ///
    /// # Errors
    ///
    /// If a limit makes no sense, or a lookup fails for another reason than the length of its word.
    pub fn check(&mut self, text: &str) -> Result<Vec<Misspelling>> {
        self.begin_document();
        let mut cursor = Cursor::new(text, Position::default());
        let misspelling = |report: Report| {
            let word = report.into_word()?;
            let Range { start, end } = cursor.span(&word.bytes);
            let suggestions = word.alternatives.into_iter().map(|one| one.output).collect();
            let (bytes, chars, utf16) = (word.bytes, word.chars, start.utf16..end.utf16);
            Ok(Misspelling { bytes, chars, utf16, word: word.input, suggestions })
        };
        self.read(Passage::whole(text))?.into_iter().map(misspelling).collect()
    }

    pub(crate) fn begin_document(&mut self) {
        self.pipeline.begin_document();
    }

    /// All words of a document's next passage, without suggestions.
    pub(crate) fn verdicts(&mut self, passage: Passage<'_>) -> Result<Vec<Verdict>> {
        self.pipeline.set_depth(self.depth(false))?;
        let plan = self.pipeline.plan(passage, |_, _| false);
        let mut verdicts = Vec::with_capacity(plan.occurrences.len());
        for place in plan.occurrences.iter().filter(|place| place.kind != TokenKind::Sign) {
            let Some(word) = place.word else { continue };
            let known = verdict_without_search(self.model(), place, self.pipeline.word(word));
            let is_right = known.map_or_else(|| self.is_its_best_result(word), Ok)?;
            verdicts.push(Verdict { bytes: place.bytes.clone(), is_right });
        }
        Ok(verdicts)
    }

    /// Whether the model or the user has `word` as a whole, whatever it looks like.
    pub(crate) fn has_whole(&mut self, word: &str) -> Result<bool> {
        self.pipeline.set_depth(self.depth(false))?;
        let index = self.pipeline.intern(word);
        let word = self.pipeline.word(index);
        match word.standing {
            Standing::Settled(_) => Ok(true),
            // A dictionary's verdict is on the very characters.
            _ if self.model().dictionary().is_some() => {
                Ok(word.listing.as_ref().is_some_and(|it| it.form.nfc().eq(word.written.nfc())))
            }
            _ if self.model().has_lexicon() => Ok(word.is_listed_as_written()),
            _ => self.is_its_best_result(index),
        }
    }

    /// The wrong words of a document's next passage. Their offsets count from its start.
    pub(crate) fn read(&mut self, passage: Passage<'_>) -> Result<Vec<Report>> {
        let plan = self.plan(passage)?;
        let reports;
        (reports, self.pipeline.history) = self.decide(passage.text, &plan);
        Ok(reports)
    }

    /// Has long passages decided on all cores.
    pub(crate) fn on_all_cores(mut self) -> Self {
        self.pipeline.is_parallel = true;
        self
    }

    pub(crate) fn pipeline(&self) -> &Pipeline {
        &self.pipeline
    }

    pub(crate) fn model(&self) -> &Model {
        self.pipeline.model()
    }

    pub(crate) fn plan(&mut self, passage: Passage<'_>) -> Result<Plan> {
        let uses_context = self.uses_context && self.model().context_scales().is_some();
        self.pipeline.set_depth(self.depth(uses_context))?;
        let (model, finds_real_words) =
            (self.model().clone(), uses_context && self.finds_real_words);
        let mut plan = self.pipeline.plan(passage, |place, word| {
            let is_listed_prose = place.kind == TokenKind::Word
                && word.standing == Standing::Ordinary
                && word.listing.is_some();
            verdict_without_search(&model, place, word) != Some(true)
                || finds_real_words && is_listed_prose
        });
        plan.may_join &= finds_real_words;
        Ok(plan)
    }

    pub(crate) fn decide(&self, text: &str, plan: &Plan) -> (Vec<Report>, Option<History>) {
        let (mut reports, history) = decide(&self.pipeline, plan, |choice| {
            let (place, word) = (&choice.places[0], choice.places[0].word?);
            let known = verdict_without_search(self.model(), place, self.pipeline.word(word));
            let is_right = known.unwrap_or_else(|| self.is_its_best_result(word).unwrap_or(false));
            let is_overruled = self.finds_real_words
                && choice.ranked.first().is_some_and(|(chosen, _)| !chosen.is_written);
            (!is_right || is_overruled).then(|| self.report(text, self.pipeline.word(word), choice))
        });
        report::count_chars(text, &mut reports);
        (reports, history)
    }

    fn report(&self, text: &str, word: &Word, choice: Choice<'_>) -> Report {
        let mut report = Report::of(text, &choice, Some(usize::MAX));
        let result = &mut report.word;
        result.alternatives.retain(|alternative| alternative.output != result.input);
        // Given that the word is wrong, its rivals share all the probability.
        let total: f64 = result.alternatives.iter().map(|alternative| alternative.confidence).sum();
        for alternative in result.alternatives.iter_mut().filter(|_| total > 0.0) {
            alternative.confidence /= total;
        }
        let cost = result.alternatives.first().map_or(0.0, |best| best.cost);
        let unranked = |output| crate::Alternative { output, cost, confidence: 0.0 };
        self.added.merge_into(
            &mut result.alternatives,
            word,
            self.model(),
            |one| &one.output,
            unranked,
        );
        result.alternatives.truncate(self.most_suggestions());
        if let Some(best) = result.alternatives.first() {
            (result.decision, result.confidence) = (Decision::Model, best.confidence);
            result.output.clone_from(&best.output);
        }
        report
    }

    fn is_its_best_result(&self, word: WordIndex) -> Result<bool> {
        let found = self.pipeline.candidates(word);
        found.error.clone().map_or(Ok(found.list.first().is_some_and(|best| best.is_written)), Err)
    }

    fn most_suggestions(&self) -> usize {
        self.options.k.unwrap_or(DEFAULT_SUGGESTIONS)
    }

    fn depth(&self, uses_context: bool) -> Depth {
        let options = self.options.clone().k(self.most_suggestions());
        Depth {
            options,
            is_best_enough: false,
            shows_distant: false,
            is_for_suggestions: true,
            uses_context,
        }
    }
}

/// Whether a word is right, unless it takes a search to tell. Any single letter is right, as for
/// ispell and Aspell.
fn verdict_without_search(model: &Model, place: &Occurrence, word: &Word) -> Option<bool> {
    match word.standing {
        _ if word.is_listed_as_written() || place.kind >= TokenKind::Code => Some(true),
        Standing::Settled(_) | Standing::NoWord | Standing::OtherScript => Some(true),
        _ if letter_count(&word.query) == 1 || model.alphabet().lacks_script_of(&word.query) => {
            Some(true)
        }
        Standing::Unreadable => Some(false),
        Standing::Ordinary => model.has_lexicon().then_some(false),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::{Editor, Lexicon};
    use crate::prose::{Coverage, Lookahead};

    #[test]
    fn leaving_out_right_words_changes_no_verdict_on_the_others() {
        let words = Lexicon::new().words(["a", "to", "day", "today", "th'", "'tis", "to-do"]);
        let words = words.build().unwrap();
        let edits = Editor::new().alphabet_of(&words).max_edits(1).build().unwrap();
        let model = Model::builder().stage("edits", edits).stage("words", words).fold_case(true);
        let model = model.build().unwrap();
        let pieces = "to|To|tO|day|dya|th|tis|do| | | | |\n|-\n|-|'|'|.|,|/|é|todaytodaytodaytoday";
        let pieces: Vec<&str> = pieces.split('|').collect();
        let (mut random, mut wrong_words) = (fastrand::Rng::with_seed(1), 0);
        for lookahead in [Lookahead::Line, Lookahead::Passage].repeat(500) {
            let mut text =
                || String::from_iter((0..20).filter_map(|_| random.choice(&pieces).copied()));
            let texts = [text(), text(), text()];
            let [all, suspects] = [Coverage::AllWords, Coverage::Suspects].map(|coverage| {
                let mut checker = Checker::new(&model);
                texts.each_ref().map(|text| {
                    let passage = Passage { lookahead, coverage, ..Passage::whole(text) };
                    let verdicts = checker.verdicts(passage).unwrap().into_iter();
                    Vec::from_iter(verdicts.filter(|it| !it.is_right).map(|it| it.bytes))
                })
            });
            assert_eq!(all, suspects, "{texts:?}");
            wrong_words += all.concat().len();
        }
        assert!(wrong_words > 1000);
    }
}
