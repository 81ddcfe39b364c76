//! Putting a model together in memory.

use std::sync::Arc as Shared;

use super::{Model, Normalization, Settings};
use crate::cascade::{Cascade, Source};
use crate::fst::{ArcIter, Fst};
use crate::search::Engine;
use crate::{Options, Result, Tokens};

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

    /// Matches the stages' symbols by name and works out the search's bounds.
    pub fn build(self) -> Result<Model> {
        self.settings.check()?;
        let engine = Engine::new(Cascade::new(self.sources, self.tokens)?)?;
        Ok(Model::new(engine, self.settings))
    }
}
