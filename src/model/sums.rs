//! Sums over the lattice of a word.

use serde::Serialize;

use super::{Candidate, MAX_K, Model};
use crate::fst::Fst;
use crate::lattice::{Algorithm, ComposedLattice, InputLattice, LatticeOptions, Sweep};
use crate::semiring::{FromCost, Semiring};
use crate::{Error, Options, Result, Stats, Status};

/// A mass counts as covered when no more than this is missing, since sums are rounded.
const MASS_TOLERANCE: f64 = 1e-9;

/// The results for one word with their probabilities. See [`Model::probabilities`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distribution {
    /// In the order of a lookup: by the cost of the cheapest path, not by probability.
    pub results: Vec<WeighedCandidate>,
    /// Whether the search for the results was exact and complete.
    pub status: Status,
    /// Whether the sums are over a lattice that the lookup's cutoffs have pruned.
    pub pruned: bool,
    /// How much work the search did.
    pub stats: Stats,
}

/// A result and its probability.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WeighedCandidate {
    /// The result, as a lookup gives it.
    #[serde(flatten)]
    pub candidate: Candidate,
    /// The sum of exp(−cost) over the paths that write it, divided by the sum over all paths.
    pub probability: f64,
}

impl Model {
    /// The sum over all paths of `word`, which must be finitely many. For other algorithms, cycles
    /// and cutoffs, sum its [`lattice`](Self::lattice). If the last stage is a finite lexicon, no
    /// lattice is stored.
    ///
    /// ```
    /// # #[cfg(feature = "builtin")] {
    /// use phifst::semiring::{Log, Tropical};
    ///
    /// let model = phifst::Model::load("en")?;
    /// let (Log(all), Tropical(best)) = (model.pathsum("teh")?, model.pathsum("teh")?);
    /// assert!(all < best);
    /// # }
    /// # Ok::<(), phifst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If paths can go round a cycle, or if the sum would take too much memory.
    pub fn pathsum<W: FromCost>(&self, word: &str) -> Result<W> {
        match self.sweep(word, &LatticeOptions::new())? {
            Some(sweep) => sweep.sum(W::from_cost),
            None => self.lattice(word, &LatticeOptions::new())?.pathsum(Algorithm::Auto),
        }
    }

    /// The paths of `word`, if they can be summed without their lattice. Of `options`, only the
    /// limits on size and time count.
    pub(crate) fn sweep(&self, word: &str, options: &LatticeOptions) -> Result<Option<Sweep<'_>>> {
        let input = InputLattice::of_word(self.cascade(), self.prepare(word).text())?;
        Ok(Sweep::new(self.engine(), &input, options.limits()))
    }

    /// The paths of `word` through the cascade. The word is normalized and folded as for a lookup;
    /// the outputs are as the last stage writes them.
    ///
    /// # Errors
    ///
    /// If a limit makes no sense, if the lattice has too many arcs or takes too long, or if it is
    /// to be pruned and has a cycle of negative cost.
    pub fn lattice(&self, word: &str, options: &LatticeOptions) -> Result<ComposedLattice> {
        let mut options = options.clone();
        options.check()?;
        let limits = options.limits();
        if options.beam_width().is_some() {
            // The search finds the best cost much sooner than the lattice's own exploration.
            let timed = Options { timeout: options.timeout, ..Options::new() };
            let unlimited = timed.max_cost(f64::INFINITY).max_cost_per_char(f64::INFINITY);
            let lookup = self.lookup_with(word, &unlimited.k(1).approximate(f64::INFINITY))?;
            if let Some(best) = lookup.results.first().filter(|best| !best.fallback) {
                options = options.around(best.cost);
            }
        }
        InputLattice::of_word(self.cascade(), self.prepare(word).text())?.through(
            self.engine(),
            &options,
            &limits,
        )
    }

    /// The paths of all strings of the acceptor `input` through the cascade, its costs included.
    ///
    /// Each label is a text that is normalized, folded and cut into symbols as a word is. A ρ arc
    /// is a wild card: it reads any symbol that the model or `input` names and its state does not.
    ///
    /// # Errors
    ///
    /// If `input` is no acceptor, and as [`lattice`](Self::lattice).
    pub fn lattice_of(&self, input: &Fst, options: &LatticeOptions) -> Result<ComposedLattice> {
        let prepare = |text: &str| self.prepare(text).text().to_owned();
        let limits = options.limits();
        InputLattice::of_acceptor(self.cascade(), input, prepare, &limits)?.through(
            self.engine(),
            options,
            &limits,
        )
    }

    /// The results of a lookup, each with p(output | word). The sums are over the word's lattice,
    /// pruned to the lookup's cutoffs if it has any. The lattice may be cyclic.
    ///
    /// # Errors
    ///
    /// As [`lookup_with`](Self::lookup_with) and [`lattice`](Self::lattice), and if the sum
    /// diverges.
    pub fn probabilities(&self, word: &str, options: &Options) -> Result<Distribution> {
        let lookup = self.lookup_with(word, options)?;
        let mut distribution = Distribution {
            results: Vec::new(),
            status: lookup.status,
            pruned: false,
            stats: lookup.stats,
        };
        self.weigh(
            word,
            options,
            lookup.results.into_iter().map(Ok),
            f64::INFINITY,
            &mut distribution,
        )?;
        Ok(distribution)
    }

    /// As [`probabilities`](Self::probabilities), but with as many results as it takes for their
    /// probabilities to add up to `mass`, or until there are no more. A `k` in `options` is a limit.
    ///
    /// # Errors
    ///
    /// Unless `mass` is above 0 and at most 1, and as [`probabilities`](Self::probabilities).
    pub fn covering(&self, word: &str, mass: f64, options: &Options) -> Result<Distribution> {
        if !(mass > 0.0 && mass <= 1.0) {
            return Err(Error::usage(format!(
                "the mass must be above 0 and at most 1, not {mass}"
            )));
        }
        let mut searcher = self.searcher();
        let mut results = searcher.results(word, options)?;
        let mut distribution = Distribution {
            results: Vec::new(),
            status: Status::Complete,
            pruned: false,
            stats: Stats::default(),
        };
        let limited = results.by_ref().take(options.k.unwrap_or(MAX_K).min(MAX_K));
        self.weigh(word, options, limited, mass - MASS_TOLERANCE, &mut distribution)?;
        if distribution.results.is_empty() {
            // The model may fall back to the input.
            return self.probabilities(word, options);
        }
        Ok(Distribution { status: results.status(), stats: results.stats(), ..distribution })
    }

    /// Moves `candidates` into `distribution` until they cover `mass`.
    fn weigh(
        &self,
        word: &str,
        options: &Options,
        candidates: impl Iterator<Item = Result<Candidate>>,
        mass: f64,
        distribution: &mut Distribution,
    ) -> Result<()> {
        let mut candidates = candidates.peekable();
        let Some(Ok(best @ Candidate { fallback: false, .. })) = candidates.peek() else {
            let unweighed = |candidate| WeighedCandidate { candidate, probability: 0.0 };
            distribution.results =
                candidates.map(|found| found.map(unweighed)).collect::<Result<_>>()?;
            return Ok(());
        };
        let (word, options) = (self.prepare(word), self.complete(options));
        let max_cost = Some(options.cutoff(word.text()).to_f64());
        let Options { beam, timeout, .. } = options;
        let pruning =
            LatticeOptions { max_cost, beam, timeout, ..LatticeOptions::new() }.around(best.cost);
        let (input, limits) =
            (InputLattice::of_word(self.cascade(), word.text())?, pruning.limits());
        let lattice = input.through(self.engine(), &pruning, &limits)?;
        distribution.pruned = lattice.is_pruned();
        let (total, mut covered) = (lattice.total(limits.deadline)?, 0.0);
        let restore: &dyn Fn(String) -> String = &|output| word.restore(output);
        let restore = word.was_folded().then_some(restore);
        for candidate in candidates {
            let candidate = candidate?;
            let share = lattice.total_of(&candidate.output, restore, limits.deadline)?;
            let probability = share.ratio(&total).unwrap_or_default().min(1.0);
            distribution.results.push(WeighedCandidate { candidate, probability });
            covered += probability;
            if covered >= mass {
                break;
            }
        }
        Ok(())
    }
}
