//! Rewriting the words of a text.

use super::candidates::Depth;
use super::passage::{Layout, Occurrence, Passage};
use super::pipeline::{Pipeline, Plan};
use super::readings::combined;
use super::report::{self, Alternative, Decision, NormalizedText, NormalizedWord, Report};
use super::sentence::{Choice, decide, readings};
use super::word::{Standing, Word};
use crate::model::word_model::History;
use crate::text::signs::APOSTROPHES;
use crate::text::tokenizer::TokenKind;
use crate::{Error, Model, Options, Result, Status};

/// Rewrites the words of a text with a model. All else in the text stays as it is.
///
/// A word that the model's lexicon has is right, and stays unless its neighbours speak against it.
/// Any other is changed if the change is likelier than a name or a rare word. What the model cannot
/// judge stays too: other scripts, numerals, code and addresses.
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
#[derive(Clone)]
pub struct Normalizer {
    pipeline: Pipeline,
    options: Options,
    threshold: f64,
    uses_context: bool,
}

/// How much is to be reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// The changed words, with a confidence that means nothing.
    Outputs,
    /// The changed words.
    Changes,
    /// All words, with their alternatives.
    Everything,
}

impl Normalizer {
    /// A normalizer that makes every change that is likelier than none.
    pub fn new(model: &Model) -> Self {
        Self {
            pipeline: Pipeline::new(model),
            options: Options::new(),
            threshold: 0.0,
            uses_context: true,
        }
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

    /// Whether a model that has a word model chooses by the neighbouring words, as by default.
    #[must_use]
    pub fn context(self, uses_context: bool) -> Self {
        Self { uses_context, ..self }
    }

    /// Writes `replacement` for `word`, whatever the model says. If the model ignores case, an
    /// exception in lower case also serves for the word with capitals, which are carried over.
    #[must_use]
    pub fn exception(mut self, word: &str, replacement: impl Into<String>) -> Self {
        self.pipeline.reader.vocabulary.exceptions.insert(word, replacement.into());
        self.pipeline.forget_words();
        self
    }

    /// Leaves `word` alone, or each word of a name of several. One in lower case stands for any
    /// case, and any other for itself and its upper case.
    #[must_use]
    pub fn keep(mut self, word: &str) -> Self {
        self.pipeline.keep(word);
        self
    }

    /// `text` with its words rewritten. This is quicker than [`analyze`](Self::analyze), since no
    /// alternatives are looked for.
    ///
    /// # Errors
    ///
    /// If the threshold or a limit makes no sense, or a lookup fails for another reason than the
    /// length of its word.
    pub fn rewrite(&mut self, text: &str) -> Result<String> {
        Ok(report::spliced(text, &self.words(Passage::whole(text), Detail::Outputs)?))
    }

    /// `text` with its words rewritten, and what became of each. Two words that were joined are
    /// reported as one.
    ///
    /// # Errors
    ///
    /// As [`rewrite`](Self::rewrite).
    pub fn analyze(&mut self, text: &str) -> Result<NormalizedText> {
        let words = self.words(Passage::whole(text), Detail::Everything)?;
        Ok(NormalizedText { output: report::spliced(text, &words), words })
    }

    /// The `k` likeliest ways to rewrite `text` as a whole, each with its cost and its probability.
    /// The threshold plays no part. It is meant for a sentence: the readings of a long text differ
    /// in only a word or two.
    ///
    /// # Errors
    ///
    /// As [`rewrite`](Self::rewrite).
    pub fn readings(&mut self, text: &str, k: usize) -> Result<Vec<Alternative>> {
        self.begin_document();
        let plan = self.plan(Passage::whole(text), Detail::Changes)?;
        let changes =
            self.decide(text, &plan, Detail::Changes).0.into_iter().map(Report::into_word);
        let changes = changes.collect::<Result<Vec<_>>>()?.into_iter();
        let settled = changes.filter(|word| word.decision == Decision::Exception);
        let settled: Vec<_> = settled.map(|word| (word.bytes, word.output)).collect();
        let best = combined(readings(&self.pipeline, &plan, k), k);
        let alternatives = best.into_iter().map(|reading| Alternative {
            cost: reading.cost,
            confidence: reading.probability,
            output: reading.applied_to(text, &settled),
        });
        Ok(alternatives.collect())
    }

    /// What becomes of `token`, taken as one word without neighbours. Its digits are never changed,
    /// and neither is a token with no character that the model knows, except by an exception.
    ///
    /// # Errors
    ///
    /// As [`rewrite`](Self::rewrite).
    pub fn token(&mut self, token: &str) -> Result<NormalizedWord> {
        let passage = Passage { layout: Layout::Token, ..Passage::whole(token) };
        let word = self.words(passage, Detail::Everything)?.pop();
        Ok(word.unwrap_or_else(|| NormalizedWord::unchanged(token, Status::Complete)))
    }

    /// The words of a passage that is a document of its own.
    pub(crate) fn words(
        &mut self,
        passage: Passage<'_>,
        detail: Detail,
    ) -> Result<Vec<NormalizedWord>> {
        self.begin_document();
        self.read(passage, detail)?.into_iter().map(Report::into_word).collect()
    }

    pub(crate) fn begin_document(&mut self) {
        self.pipeline.begin_document();
    }

    /// The words of a document's next passage. Their offsets count from its start.
    pub(crate) fn read(&mut self, passage: Passage<'_>, detail: Detail) -> Result<Vec<Report>> {
        let plan = self.plan(passage, detail)?;
        let reports;
        (reports, self.pipeline.history) = self.decide(passage.text, &plan, detail);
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

    pub(crate) fn check(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.threshold) {
            let threshold = self.threshold;
            return Err(Error::usage(format!("a threshold must be from 0 to 1, not {threshold}")));
        }
        self.options.check()
    }

    pub(crate) fn plan(&mut self, passage: Passage<'_>, detail: Detail) -> Result<Plan> {
        self.check()?;
        let uses_context = self.uses_context
            && passage.layout != Layout::Token
            && self.model().context_scales().is_some();
        self.pipeline.set_depth(Depth {
            options: self.options.clone(),
            is_best_enough: detail == Detail::Outputs && self.threshold == 0.0,
            shows_distant: detail == Detail::Everything,
            is_for_suggestions: false,
            uses_context,
        })?;
        let model = self.model().clone();
        Ok(self.pipeline.plan(passage, |place, word| {
            let may_change_listed =
                model.roles().changes_listed_words || word.is_remembered || uses_context;
            word.standing == Standing::Ordinary
                && !is_shielded(&model, place, word)
                && (word.listing.is_none() || may_change_listed)
        }))
    }

    pub(crate) fn decide(
        &self,
        text: &str,
        plan: &Plan,
        detail: Detail,
    ) -> (Vec<Report>, Option<History>) {
        let (mut reports, history) = decide(&self.pipeline, plan, |choice| {
            let word = self.pipeline.word(choice.places[0].word?);
            let has_error = choice.found.is_some_and(|found| found.error.is_some());
            let may_change = choice.ranked.first().is_some_and(|(chosen, _)| !chosen.is_written)
                || matches!(word.standing, Standing::Settled(_));
            let is_wanted = detail == Detail::Everything || has_error;
            let report = (is_wanted || may_change).then(|| self.report(text, word, &choice))?;
            (is_wanted || report.word.output != report.word.input).then_some(report)
        });
        report::count_chars(text, &mut reports);
        (reports, history)
    }

    fn report(&self, text: &str, word: &Word, choice: &Choice<'_>) -> Report {
        let (model, place) = (self.model(), &choice.places[0]);
        let mut report = Report::of(text, choice, self.options.k);
        let result = &mut report.word;
        // A word that is listed with other capitals is right all the same.
        let recased = choice.ranked.iter().find(|(candidate, _)| candidate.is_written);
        for shown in &mut result.alternatives {
            if recased.is_some_and(|(candidate, _)| candidate.output == shown.output) {
                shown.output.clone_from(&result.input);
            }
        }
        match (&word.standing, choice.ranked.first()) {
            (_, Some(&(_, confidence))) if confidence < self.threshold => {
                (result.decision, result.confidence) = (Decision::Doubtful, confidence);
            }
            (_, Some(&(chosen, confidence))) => {
                (result.decision, result.confidence) = (Decision::Model, confidence);
                if !chosen.is_written {
                    result.output =
                        without_doubled_apostrophes(&chosen.output, text, &result.bytes).to_owned();
                }
            }
            (Standing::Settled(output), _) if !is_shielded(model, place, word) => {
                (result.decision, result.confidence) = (Decision::Exception, 1.0);
                result.output.clone_from(output);
            }
            _ if is_shielded(model, place, word) => result.decision = Decision::Skipped,
            (Standing::NoWord | Standing::OtherScript, _) => result.decision = Decision::Skipped,
            _ => {
                if let Some(listing) = word.listing.as_ref().filter(|_| choice.found.is_none()) {
                    result.mark_as_right(listing.cost);
                }
            }
        }
        report
    }
}

/// Whether a word stays because of what stands around it.
fn is_shielded(model: &Model, place: &Occurrence, word: &Word) -> bool {
    let is_vouched_for = word.is_remembered || matches!(word.standing, Standing::Settled(_));
    model.roles().is_for_prose
        && (place.kind == TokenKind::Code
            || place.kind == TokenKind::DoubtfulWord && !is_vouched_for)
}

/// `output` without an apostrophe at an edge where `text` has one already, outside `bytes`.
fn without_doubled_apostrophes<'a>(
    output: &'a str,
    text: &str,
    bytes: &std::ops::Range<usize>,
) -> &'a str {
    let output = output
        .strip_prefix(APOSTROPHES)
        .filter(|_| text[..bytes.start].ends_with(APOSTROPHES))
        .unwrap_or(output);
    output
        .strip_suffix(APOSTROPHES)
        .filter(|_| text[bytes.end..].starts_with(APOSTROPHES))
        .unwrap_or(output)
}
