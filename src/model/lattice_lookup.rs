//! The k best outputs for a lattice of inputs.
//!
//! The input is composed with the cascade as far as the paths within some width of the best one
//! reach. That lattice has all those paths, so the ordinary search finds in it exactly the results
//! within the width. While they are fewer than k, the width grows and both are done again.

use std::time::Instant;

use super::{Lookup, Model};
use crate::fst::{Arc, ArcIter, Fst, FstBuilder, Label};
use crate::lattice::{ComposedLattice, LatticeOptions};
use crate::{Error, ErrorKind, Options, Result, Stats, Status};

/// A lattice grows exponentially with its width, so the width grows slowly: by this much, or by
/// this share once that is more.
const LEAST_WIDENING: f64 = 2.0;
const WIDENING_SHARE: f64 = 0.25;
/// Makes the default cap on steps the default cap on a lattice's arcs.
const ARCS_PER_STEP: u64 = 5;

impl Model {
    /// The best results for all strings of the acceptor `input` together, its own costs included.
    /// It is read as for [`lattice_of`](Self::lattice_of), and may be cyclic.
    ///
    /// The results are exact and in the order of a lookup. They are as the last stage writes them,
    /// since there is no one input whose case they could take, or to fall back to. The search is
    /// [truncated](Status::Truncated) once it has composed five arcs for each of its steps.
    ///
    /// ```
    /// # #[cfg(feature = "builtin")] {
    /// use phifst::grammar::Lexicon;
    ///
    /// let readings = Lexicon::new().words(["rnodem", "rnodern"]).build()?;
    /// let lookup = phifst::Model::load("en")?.lookup_lattice(&readings, &phifst::Options::new().k(3))?;
    /// assert_eq!(lookup.results.len(), 3);
    /// # }
    /// # Ok::<(), phifst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `options` ask for an explanation or a cutoff per character, and as
    /// [`lattice_of`](Self::lattice_of). A lattice that grows too large truncates the lookup
    /// instead.
    pub fn lookup_lattice(&self, input: &Fst, options: &Options) -> Result<Lookup> {
        if options.explain {
            return Err(Error::usage("the results for an input lattice cannot be explained"));
        } else if options.max_cost_per_char.is_some_and(f64::is_finite) {
            return Err(Error::usage(
                "an input lattice has no one length for a cutoff per character",
            ));
        }
        let options =
            Options { max_cost_per_char: None, approximate: None, ..self.complete(options) };
        options.check()?;
        // Without a timeout the clock is not read, since WebAssembly has none.
        let (began, mut width) = (options.timeout.map(|timeout| (Instant::now(), timeout)), 0.0);
        let mut found =
            Lookup { results: Vec::new(), status: Status::Complete, stats: Stats::default() };
        loop {
            let timeout = began.map(|(start, timeout)| timeout.saturating_sub(start.elapsed()));
            let round = Options { timeout, ..options.clone() };
            let best = found.results.first().map(|best| best.cost);
            let lattice = match self.lattice_of(input, &pruning(&round, best, width)) {
                Err(error) if error.kind() == ErrorKind::Limit => {
                    return Ok(Lookup { status: Status::Truncated, ..found });
                }
                lattice => lattice?,
            };
            let round = if lattice.is_pruned() { round.beam(width) } else { round };
            found.update(self.writer_of(&lattice)?.lookup_with("", &round)?);

            let Some(best) = found.results.first() else { return Ok(found) };
            let widest = options.beam.unwrap_or(f64::INFINITY);
            let is_cut_off =
                width >= widest || options.max_cost.is_some_and(|most| best.cost + width >= most);
            let has_enough = found.results.len() >= options.k.unwrap_or(1);
            if has_enough || is_cut_off || !lattice.is_pruned() || found.status != Status::Complete
            {
                return Ok(found);
            }
            width = widest.min(width + LEAST_WIDENING.max(WIDENING_SHARE * width));
        }
    }

    /// A model that reads nothing and writes the outputs of `lattice`, which has no φ arcs.
    fn writer_of(&self, lattice: &ComposedLattice) -> Result<Self> {
        let paths = lattice.to_fst()?;
        let mut builder = FstBuilder::like(&paths);
        for state in paths.states() {
            builder.add_state();
            builder.set_final(state, paths.final_cost(state));
            for arc in paths.arcs(state) {
                builder.add_arc(state, Arc::new(Label::EPSILON, arc.output, arc.cost, arc.target));
            }
        }
        builder.set_start(paths.start());
        Self::builder().tokens(self.cascade().tokens()).stage("lattice", builder.build()?).build()
    }
}

fn pruning(options: &Options, best: Option<f64>, width: f64) -> LatticeOptions {
    let max_arcs =
        usize::try_from(options.step_cap().saturating_mul(ARCS_PER_STEP)).unwrap_or(usize::MAX);
    let Options { max_cost, timeout, .. } = *options;
    let pruning = LatticeOptions { max_cost, timeout, ..LatticeOptions::new() };
    let pruning = pruning.beam(width).max_arcs(max_arcs).expand(true);
    best.map_or(pruning.clone(), |best| pruning.around(best))
}

impl Lookup {
    /// Both lists begin the exact one, so the longer is kept.
    fn update(&mut self, wider: Self) {
        if wider.results.len() >= self.results.len() {
            self.results = wider.results;
        }
        self.status = wider.status;
        self.stats.steps += wider.stats.steps;
        self.stats.pushes += wider.stats.pushes;
    }
}
