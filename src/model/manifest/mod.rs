//! Manifests: a model's stages, text handling and default limits, in TOML.

mod context;
mod dictionary;
mod files;
mod roles;
mod stage;
mod table;
mod unlisted;

use std::path::Path;

use super::{MAX_K, Model, ModelBuilder};
use crate::formats::text::TextFile;
use crate::text::TextHandling;
use crate::text::case::CaseRules;
use crate::warning::amending;
use crate::{Error, Normalization, Options, Result, Tokens};
pub(super) use files::Folder;
use roles::RoleKeys;
use stage::{Built, Stage, Surroundings};
use table::Table;

const VERSION: u32 = 1;

pub(super) fn load(path: &Path) -> Result<Model> {
    let manifest = TextFile::open(path, None).map_err(Error::advising_utf8)?;
    let as_key =
        |advice: &str| format!("{advice} (in a manifest, as a key of the stage: name = \"value\")");
    let folder = Folder::Disk(path.parent().unwrap_or(Path::new("")));
    amending(|error| error.readvising(as_key), || read(&manifest, folder))
}

/// The model of a manifest whose paths start at `folder`.
pub(super) fn read(manifest: &TextFile, folder: Folder) -> Result<Model> {
    let model = Table::parse(manifest.text()).and_then(|table| builder(table, folder)?.build());
    model.map_err(|error| error.in_file(manifest.name()))
}

fn builder(mut table: Table, folder: Folder) -> Result<ModelBuilder> {
    table.take_with("version", check_version)?;
    let mut builder = table
        .set("description", Model::builder(), |builder, text: String| builder.description(text))?;
    if let Some(cost) = table.take_with("fall-back-to-input", finite)? {
        builder = builder.fall_back_to_input(cost);
    }
    let tokens = table.take("tokens")?;
    let normalization = table.take("normalization")?;
    let fold_case = table.take("fold-case")?.unwrap_or(false);
    let role_keys = RoleKeys::parse(&mut table, folder)?;
    let mut defaults =
        table.take_tables("defaults")?.into_iter().try_fold(Options::new(), limits)?;
    let unlisted = table.take_tables("unlisted")?;
    let stages = table.take_tables("stage")?;
    let contexts = table.take_tables("context")?;
    table.finish()?;
    if stages.is_empty() {
        return Err(Error::invalid("a manifest needs at least one [[stage]]"));
    }
    let stages = stages.into_iter().map(|stage| Stage::parse(stage, folder, tokens));
    let stages = stages.collect::<Result<Vec<_>>>()?;

    // A machine's symbols are taken as they are, so they decide what the input should look like.
    let machine_tokens = stages.iter().find_map(Stage::machine_tokens);
    let tokens = tokens.or(machine_tokens).unwrap_or_default();
    let usual_form = machine_tokens.map_or(Normalization::Nfc, |_| Normalization::None);
    let case_rules = CaseRules::of(role_keys.language.as_deref());
    let text =
        TextHandling { normalization: normalization.unwrap_or(usual_form), fold_case, case_rules };
    builder = context::add(builder, contexts, folder, text)?;
    builder.roles_mut().unlisted = unlisted::read(unlisted, folder, text)?;
    let machines = machines(stages, text, tokens)?;
    let marks: Vec<_> = machines.iter().map(|built| built.mark).collect();
    let lexicon = roles::lexicon(&marks)?;
    if roles::names_lexicon(&marks) {
        builder = builder.lexicon(lexicon.clone());
    }
    if let Some(first) = machines[lexicon].first() {
        builder.roles_mut().capitals = first.capitals.clone();
    }
    for Built { name, machine, dictionary, .. } in machines {
        builder = builder.stage(name, machine);
        if let Some((verdicts, limits)) = dictionary {
            (builder, defaults) = (builder.verdicts(verdicts), defaults.or(&limits));
        }
    }
    Ok(role_keys
        .apply(builder, text)?
        .tokens(tokens)
        .normalization(text.normalization)
        .fold_case(fold_case)
        .defaults(defaults))
}

/// Builds the last stage first, since an editor takes its alphabet from those after it.
fn machines(stages: Vec<Stage>, text: TextHandling, tokens: Tokens) -> Result<Vec<Built>> {
    let (mut later, is_alone) = (Vec::new(), stages.len() == 1);
    for stage in stages.into_iter().rev() {
        let built = stage.build(&Surroundings { text, tokens, is_alone, later: &later })?;
        later.splice(..0, built);
    }
    Ok(later)
}

fn limits(mut options: Options, mut table: Table) -> Result<Options> {
    options.k = table.take_with("k", check_k)?.or(options.k);
    options = table.set("max-steps", options, Options::max_steps)?;
    for (key, method) in [
        ("max-cost", Options::max_cost as fn(Options, f64) -> Options),
        ("max-cost-per-char", Options::max_cost_per_char),
        ("beam", Options::beam),
        ("approximate", Options::approximate),
    ] {
        let checked = |value| {
            let changed = method(options.clone(), value);
            changed.check().map(|()| changed).map_err(Error::invalid)
        };
        options = table.take_with(key, checked)?.unwrap_or(options);
    }
    table.finish().map(|()| options)
}

fn check_version(version: u32) -> Result<()> {
    if version == VERSION {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "this release reads manifests of version {VERSION}, and this one has version {version}"
    )))
}

fn finite(number: f64) -> Result<f64> {
    if number.is_finite() {
        Ok(number)
    } else {
        Err(Error::invalid(format!("the number must be finite, not {number}")))
    }
}

fn check_k(k: usize) -> Result<usize> {
    if (1..=MAX_K).contains(&k) {
        Ok(k)
    } else {
        Err(Error::invalid(format!("k must be from 1 to {MAX_K}, not {k}")))
    }
}
