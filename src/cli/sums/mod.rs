//! `phifst pathsum` and `phifst lattice`.

mod lattice;
mod pathsum;

use std::path::Path;

use super::{Outcome, input_lattice};
use crate::lattice::{ComposedLattice, LatticeOptions};
use crate::{Model, Result};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Sum over all paths of words
    Pathsum(pathsum::Arguments),
    /// Write or draw the lattice of a word's paths
    Lattice(lattice::Arguments),
}

impl Command {
    pub(super) fn run(self) -> Outcome {
        match self {
            Self::Pathsum(arguments) => arguments.run(),
            Self::Lattice(arguments) => arguments.run(),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The lattice (whole unless pruned here)", about = None, long_about = None)]
struct LatticeArguments {
    /// Prune it to the paths that cost this much or less
    #[arg(long, value_name = "COST", allow_hyphen_values = true)]
    max_cost: Option<f64>,

    /// Prune it to the paths that cost at most this much more than the best
    #[arg(long, value_name = "COST")]
    beam: Option<f64>,

    /// Fail after generating this many arcs; 0 for no limit [default: 5000000]
    #[arg(long, value_name = "N")]
    max_arcs: Option<usize>,

    /// Follow φ arcs while building it, so that it has none
    #[arg(long)]
    expand: bool,
}

impl LatticeArguments {
    fn options(&self) -> Result<LatticeOptions> {
        let Self { max_cost, beam, max_arcs, expand } = *self;
        let options = LatticeOptions { max_cost, beam, max_arcs, expands: expand, timeout: None };
        options.check()?;
        Ok(options)
    }
}

fn lattice_of_file(
    model: &Model,
    path: &Path,
    options: &LatticeOptions,
) -> Result<ComposedLattice> {
    model.lattice_of(&input_lattice::read(path)?, options).map_err(|error| error.in_file(path))
}
