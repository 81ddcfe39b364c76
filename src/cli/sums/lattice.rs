//! `phifst lattice`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::{LatticeArguments, lattice_of_file};
use crate::cli::outcome::{Outcome, warn};
use crate::cli::output_file::check_output;
use crate::cli::tsv::Field;
use crate::formats::att::{self, Spaces};
use crate::formats::{Listing, dot};
use crate::lattice::{ComposedLattice, ForwardBackward};
use crate::semiring::Log;
use crate::storage::write_atomically;
use crate::{Model, Result};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    /// The word
    #[arg(required_unless_present = "input_lattice")]
    word: Option<String>,

    /// Take the strings of this acceptor instead of a word; `<rho>` is a wild card
    #[arg(long, value_name = "FILE", conflicts_with = "word")]
    input_lattice: Option<PathBuf>,

    /// What to write
    #[arg(long, default_value = "att")]
    format: Format,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    lattice: LatticeArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// AT&T text
    Att,
    /// A Graphviz drawing
    Dot,
    /// Source, target, input, output, cost and posterior probability of each arc and each end
    Posteriors,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let options = self.lattice.options()?;
        self.protect_inputs()?;
        let model = Model::load(&self.model)?;
        let lattice = match &self.input_lattice {
            Some(path) => lattice_of_file(&model, path, &options)?,
            None => model.lattice(self.word.as_deref().unwrap_or_default(), &options)?,
        };
        let text = match self.format {
            Format::Att => att::write(&Listing::new(&lattice.to_fst()?)?, Spaces::Escaped)?,
            Format::Dot => dot::write(&lattice.to_fst()?)?,
            Format::Posteriors => posteriors(&lattice)?,
        };
        if matches!(self.format, Format::Posteriors) && lattice.is_pruned() {
            warn("the posteriors are those of the pruned lattice");
        }
        match &self.output {
            Some(path) => Ok(write_atomically(path, text.as_bytes())?),
            None => Ok(io::stdout().write_all(text.as_bytes())?),
        }
    }

    fn protect_inputs(&self) -> Result<()> {
        let inputs = || std::iter::once(&self.model).chain(&self.input_lattice);
        self.output.iter().try_for_each(|output| check_output(output, inputs()))
    }
}

/// One row for each arc and φ arc, and one with an empty target and labels for each end.
fn posteriors(composed: &ComposedLattice) -> Result<String> {
    let (lattice, mut posteriors) = (composed.weighted::<Log>(), ForwardBackward::new());
    posteriors.run(&lattice)?;
    let mut table = String::new();
    for state in lattice.states() {
        let mut row =
            |target: Option<u32>, input: &str, output: &str, Log(cost): Log, posterior: f64| {
                let (source, target) =
                    (state.number(), target.map(|to| to.to_string()).unwrap_or_default());
                let (input, output) = (Field(input), Field(output));
                table +=
                    &format!("{source}\t{target}\t{input}\t{output}\t{cost}\t{posterior:.9}\n");
            };
        for (arc, posterior) in posteriors.leaving(&lattice, state) {
            let (input, output) = (composed.input(arc.id), composed.output(arc.id));
            row(
                Some(arc.target.number()),
                &input,
                &output,
                lattice.weights()[arc.id.index()],
                posterior,
            );
        }
        if let Some((target, &cost)) = lattice.fallback(state) {
            row(Some(target.number()), "<phi>", "<phi>", cost, posteriors.fallback(state));
        }
        if let Some(&cost) = lattice.final_weight(state) {
            row(None, "", "", cost, posteriors.ending(state));
        }
    }
    Ok(table)
}
