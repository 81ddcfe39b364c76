//! Putting a model together in memory.

use std::ops::Range;
use std::sync::Arc as Shared;

use super::roles::{Roles, usual_lexicon};
use super::word_model::{Context, ContextScales};
use super::{Model, Settings};
use crate::cascade::{Cascade, Source};
use crate::fst::{ArcIter, Fst, StateId};
use crate::search::Engine;
use crate::text::case::CaseRules;
use crate::{Normalization, Options, Result, Tokens};

/// Lists the stages and settings of a [`Model`].
///
/// ```
/// use phifst::Model;
/// use phifst::fst::{Arc, Cost, FstBuilder, Label};
///
/// let mut builder = FstBuilder::new();
/// let state = builder.add_state();
/// let (v, u) = (builder.symbol("v"), builder.symbol("u"));
/// builder.add_arc(state, Arc::new(v, u, Cost::new(0.3)?, state));
/// builder.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
/// builder.set_final(state, Cost::ZERO);
///
/// let model = Model::builder().stage("v to u", builder.build()?).fold_case(true).build()?;
/// assert_eq!(model.lookup("Vnto", 1)?.results[0].output, "Unto");
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct ModelBuilder {
    sources: Vec<(String, Source)>,
    tokens: Tokens,
    settings: Settings,
    /// What is `None` here is worked out from the stages.
    lexicon: Option<Range<usize>>,
    is_for_prose: Option<bool>,
    changes_listed_words: Option<bool>,
}

impl ModelBuilder {
    /// Adds a stage, which reads what the one before it wrote.
    pub fn stage(mut self, name: impl Into<String>, machine: Fst) -> Self {
        self.sources.push((name.into(), Source::Stored(machine)));
        self
    }

    /// Adds a stage whose arcs are computed. A model with such a stage cannot be saved.
    pub fn computed_stage(
        mut self,
        name: impl Into<String>,
        machine: impl ArcIter + 'static,
    ) -> Self {
        self.sources.push((name.into(), Source::Computed(Shared::new(machine))));
        self
    }

    /// Sets how the input is cut into symbols.
    pub fn tokens(mut self, tokens: Tokens) -> Self {
        self.tokens = tokens;
        self
    }

    /// Sets the Unicode normalization of the input.
    pub fn normalization(mut self, normalization: Normalization) -> Self {
        self.settings.text.normalization = normalization;
        self
    }

    /// Sets whether the input is lowered, and its case given back to the results. Results that
    /// become equal by that are merged.
    pub fn fold_case(mut self, fold: bool) -> Self {
        self.settings.text.fold_case = fold;
        self
    }

    /// Sets the limits that apply where a lookup's own options are silent.
    pub fn defaults(mut self, defaults: Options) -> Self {
        self.settings.defaults = Options::new().or(&defaults);
        self
    }

    /// Makes a lookup without results answer with the input itself, at this cost and marked as a
    /// [fallback](crate::Candidate::fallback). Only a lower cutoff of the caller's prevents that.
    pub fn fall_back_to_input(mut self, cost: f64) -> Self {
        self.settings.fallback_cost = Some(cost);
        self
    }

    /// Sets a line or two that say what the model is for.
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.settings.description = description.into();
        self
    }

    /// Sets the language, as a BCP 47 tag such as `tr` or `de-AT`. It selects the rules for
    /// capitals, and tells which parts of a document are foreign.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        let tag = tag.into();
        self.settings.text.case_rules = CaseRules::of(Some(&tag));
        self.settings.roles.language = Some(tag);
        self
    }

    /// Says which stages are the lexicon, counted from 0: a word is right if they accept it. By
    /// default they are the first acceptors without φ or ρ arcs that follow another kind of stage.
    /// With an empty range there is none, and a word is right if it is its own best result.
    pub fn lexicon(mut self, stages: Range<usize>) -> Self {
        self.lexicon = Some(stages);
        self
    }

    /// Sets whether running text has names, numerals and code that the model must not touch. By
    /// default it has if there is a lexicon; otherwise every word is the model's to rewrite.
    pub fn for_prose(mut self, is_for_prose: bool) -> Self {
        self.is_for_prose = Some(is_for_prose);
        self
    }

    /// Sets whether running text may get another word for a listed one, wherever the cascade ranks
    /// that higher: "bee" may be an old spelling of "be". By default it may only in a cascade of
    /// bare machines, which neither folds case nor names its [`lexicon`](Self::lexicon).
    pub fn change_listed_words(mut self, changes: bool) -> Self {
        self.changes_listed_words = Some(changes);
        self
    }

    /// Marks the model as trained: the first stage holds its training pairs from `memory` on.
    pub(crate) fn trained(mut self, memory: Option<StateId>) -> Self {
        self.settings.roles.trained_memory = memory;
        self.lexicon(0..0).for_prose(true)
    }

    pub(crate) fn context(mut self, context: Option<Context>, scales: ContextScales) -> Self {
        (self.settings.context, self.settings.scales) = (context, scales);
        self
    }

    /// For the roles that have no method of their own.
    pub(crate) fn roles_mut(&mut self) -> &mut Roles {
        &mut self.settings.roles
    }

    /// Gives the model a dictionary, which filters its results.
    #[cfg(feature = "formats")]
    pub(crate) fn verdicts(mut self, verdicts: super::dictionary::Verdicts) -> Self {
        self.settings.verdicts = Some(verdicts);
        self
    }

    /// Matches the stages' symbols by name and works out the search's bounds.
    ///
    /// # Errors
    ///
    /// Without a stage, and for a setting that makes no sense.
    pub fn build(mut self) -> Result<Model> {
        self.settings.check()?;
        let cascade = Cascade::new(self.sources, self.tokens)?;
        let roles = &mut self.settings.roles;
        let is_bare = self.lexicon.is_none() && !self.settings.text.fold_case;
        roles.changes_listed_words = self.changes_listed_words.unwrap_or(is_bare);
        roles.lexicon = self.lexicon.unwrap_or_else(|| usual_lexicon(&cascade));
        roles.is_for_prose = self.is_for_prose.unwrap_or(!roles.lexicon.is_empty());
        roles.check(&cascade)?;
        Ok(Model::new(Engine::new(cascade)?, self.settings))
    }
}
