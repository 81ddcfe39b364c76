//! `phifst pathsum`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::{LatticeArguments, lattice_of_file};
use crate::cli::Outcome;
use crate::cli::batch::{Answerer, Answers, WordArguments};
use crate::cli::tsv::Field;
use crate::lattice::{Algorithm, ComposedLattice, LatticeOptions, SemiringName};
use crate::{Error, Model, Result};

const DEFAULT_TOLERANCE: f64 = 1e-9;

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// A compiled model, a manifest, a speller archive, a stage file, or a built-in's name
    model: PathBuf,

    #[command(flatten)]
    words: WordArguments,

    /// Sum over the strings of this acceptor instead of words; `<rho>` is a wild card
    #[arg(long, value_name = "FILE", conflicts_with = "words")]
    input_lattice: Option<PathBuf>,

    /// What to compute
    #[arg(long, default_value = "log")]
    semiring: SemiringArgument,

    /// How to compute it; the values are the same
    #[arg(long, default_value = "auto")]
    algorithm: AlgorithmName,

    /// The relative error at which shortest-distance stops [default: 1e-9]
    #[arg(long, value_name = "ERROR")]
    tolerance: Option<f64>,

    #[command(flatten)]
    lattice: LatticeArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SemiringArgument {
    /// −ln Σ exp(−cost)
    Log,
    /// Σ exp(−cost)
    Real,
    /// The least cost
    Tropical,
    /// The number of paths
    Count,
    /// Whether there is a path
    Boolean,
}

impl From<SemiringArgument> for SemiringName {
    fn from(argument: SemiringArgument) -> Self {
        match argument {
            SemiringArgument::Log => Self::Log,
            SemiringArgument::Real => Self::Real,
            SemiringArgument::Tropical => Self::Tropical,
            SemiringArgument::Count => Self::Count,
            SemiringArgument::Boolean => Self::Boolean,
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum AlgorithmName {
    /// Choose from the lattice's sparsity
    Auto,
    /// Replace φ arcs by the arcs that they stand for
    Expand,
    /// Copy each fallback's sums per symbol
    Memo,
    /// Subtract what a state hides from its fallback's sum
    Ring,
    /// Update a tree of partial sums, without subtraction
    General,
    /// The same, with the failure trees split in advance
    StaticSplit,
    /// For cyclic lattices: iterate to a tolerance
    ShortestDistance,
    /// For small cyclic lattices: Lehmann's exact closure
    Closure,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let (algorithm, options) = (self.algorithm()?, self.lattice.options()?);
        let model = Model::load(&self.model)?;
        let worker =
            Worker { model: &model, options: &options, semiring: self.semiring.into(), algorithm };
        let Some(path) = &self.input_lattice else { return self.words.answer_all(|| worker) };
        let lattice = lattice_of_file(&model, path, &options)?;
        let line =
            worker.line(&path.to_string_lossy(), &lattice).map_err(|error| error.in_file(path))?;
        Ok(io::stdout().write_all(line.as_bytes())?)
    }

    fn algorithm(&self) -> Result<Algorithm> {
        Ok(match (self.algorithm, self.tolerance) {
            (AlgorithmName::ShortestDistance, tolerance) => {
                let tolerance = tolerance.unwrap_or(DEFAULT_TOLERANCE);
                Algorithm::ShortestDistance { tolerance }.checked()?
            }
            (_, Some(_)) => {
                return Err(Error::usage("--tolerance is for --algorithm shortest-distance"));
            }
            (AlgorithmName::Auto, _) => Algorithm::Auto,
            (AlgorithmName::Expand, _) => Algorithm::Expand,
            (AlgorithmName::Memo, _) => Algorithm::Memo,
            (AlgorithmName::Ring, _) => Algorithm::Ring,
            (AlgorithmName::General, _) => Algorithm::General,
            (AlgorithmName::StaticSplit, _) => Algorithm::StaticSplit,
            (AlgorithmName::Closure, _) => Algorithm::Closure,
        })
    }
}

#[derive(Clone, Copy)]
struct Worker<'a> {
    model: &'a Model,
    options: &'a LatticeOptions,
    semiring: SemiringName,
    algorithm: Algorithm,
}

impl Worker<'_> {
    fn line(&self, input: &str, lattice: &ComposedLattice) -> Result<String> {
        let remark = if lattice.is_pruned() { "\tpruned" } else { "" };
        Ok(format!(
            "{}\t{}{remark}\n",
            Field(input),
            lattice.printed_sum(self.semiring, self.algorithm, None)?
        ))
    }
}

impl Answerer for Worker<'_> {
    fn answer(&mut self, word: &str, answers: &mut Answers) -> Result<()> {
        let needs_lattice =
            self.algorithm != Algorithm::Auto || *self.options != LatticeOptions::new();
        let line = match if needs_lattice { None } else { self.model.sweep(word, self.options)? } {
            Some(sweep) => format!("{}\t{}\n", Field(word), sweep.printed_sum(self.semiring)?),
            None => self.line(word, &self.model.lattice(word, self.options)?)?,
        };
        answers.data.extend(line.bytes());
        Ok(())
    }

    fn refuse(&mut self, word: &str, _: &Error, answers: &mut Answers) {
        answers.data.extend(format!("{}\tnan\n", Field(word)).bytes());
    }
}
