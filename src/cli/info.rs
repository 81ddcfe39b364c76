//! `phifst info`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::Outcome;
use super::tsv::Field;
use crate::fst::{ArcIter, Fst, Properties};
use crate::{Model, Tokens};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let model = Model::load(&self.model)?;
        let mut out = io::stdout().lock();
        for (name, value) in facts(&model) {
            writeln!(out, "{name:<19}{}", Field(&value))?;
        }
        Ok(())
    }
}

fn facts(model: &Model) -> Vec<(String, String)> {
    let (settings, cascade) = (model.settings(), model.cascade());
    let defaults = &settings.defaults;
    let number = |value: Option<f64>| value.map(|value| value.to_string());
    let tokens = if cascade.tokens() == Tokens::Words { "words" } else { "characters" };
    let choice = model.engine().choice(defaults);
    let general = [
        ("description", Some(settings.description.clone()).filter(|text| !text.is_empty())),
        ("tokens", Some(tokens.to_owned())),
        ("symbols", Some(cascade.symbols().iter().len().to_string())),
        ("normalization", Some(format!("{:?}", settings.text.normalization).to_lowercase())),
        ("fold-case", Some(settings.text.fold_case.to_string())),
        ("k", Some(defaults.k.unwrap_or(1).to_string())),
        ("max-cost", number(defaults.max_cost)),
        ("max-cost-per-char", number(defaults.max_cost_per_char)),
        ("beam", number(defaults.beam)),
        ("max-steps", Some(defaults.max_steps.unwrap_or(defaults.step_cap()).to_string())),
        ("approximate", number(defaults.approximate)),
        (
            "context",
            model
                .context_scales()
                .map(|scales| format!("a word model at scale {:.2}", scales.scale)),
        ),
        ("fallback cost", number(settings.fallback_cost)),
        ("search", Some(choice.method.to_owned())),
        ("not two-ended", choice.obstacle),
    ];
    let general = general.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let stages = (1..).zip(cascade.stages()).map(|(number, stage)| {
        let machine = stage.stored().map_or("computed".to_owned(), describe);
        (format!("stage {number}"), format!("{}: {machine}", stage.name))
    });
    general.chain(stages).collect()
}

fn describe(fst: &Fst) -> String {
    let kind = if fst.is(Properties::ACCEPTOR) { "acceptor" } else { "transducer" };
    let fallbacks = fst.states().filter(|&state| fst.fallback(state).is_some()).count();
    let mut parts = vec![format!("{kind}, {} states, {} arcs", fst.state_count(), fst.arc_count())];
    let traits = [
        (fallbacks > 0, format!("{fallbacks} φ arcs")),
        (fst.is(Properties::HAS_EPSILON), "ε arcs".to_owned()),
        (fst.is(Properties::HAS_RHO), "ρ arcs".to_owned()),
        (!fst.flags().is_empty(), format!("{} flag diacritics", fst.flags().len())),
        (fst.is(Properties::DETERMINISTIC), "deterministic".to_owned()),
        (fst.has_negative_costs(), "negative costs".to_owned()),
    ];
    parts.extend(traits.into_iter().filter_map(|(holds, text)| holds.then_some(text)));
    parts.join(", ")
}
