//! Sums over all corrections of a word: in the built-in semirings, and in one of our own.
//!
//!     cargo run --example pathsum -- teh

use phifst::fst::Cost;
use phifst::lattice::{Algorithm, LatticeOptions};
use phifst::semiring::{Count, FromCost, Log, Semiring};
use phifst::{Model, Options};

/// The expectation semiring: a probability, and that probability times the cost.
#[derive(Clone, PartialEq)]
struct Expectation {
    probability: f64,
    weighted_cost: f64,
}

impl Semiring for Expectation {
    fn zero() -> Self {
        Self { probability: 0.0, weighted_cost: 0.0 }
    }

    fn one() -> Self {
        Self { probability: 1.0, weighted_cost: 0.0 }
    }

    fn plus(&self, other: &Self) -> Self {
        Self {
            probability: self.probability + other.probability,
            weighted_cost: self.weighted_cost + other.weighted_cost,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            probability: self.probability * other.probability,
            weighted_cost: self.probability * other.weighted_cost
                + self.weighted_cost * other.probability,
        }
    }
}

impl FromCost for Expectation {
    fn from_cost(cost: Cost) -> Self {
        let probability = (-cost.to_f64()).exp();
        Self { probability, weighted_cost: probability * cost.to_f64() }
    }
}

fn main() -> phifst::Result<()> {
    let word = std::env::args().nth(1).unwrap_or_else(|| "teh".to_owned());
    let model = Model::load("en")?;
    let lattice = model.lattice(&word, &LatticeOptions::new())?;
    let Count(paths) = lattice.pathsum(Algorithm::Auto)?;
    let Log(total) = lattice.pathsum(Algorithm::Auto)?;
    println!("{word} has {paths} paths, with a total cost of {total:.3}");
    if paths > 0 {
        let Expectation { probability, weighted_cost } = lattice.pathsum(Algorithm::Auto)?;
        println!("their entropy is {:.3} nats", weighted_cost / probability - total);
    }
    for result in model.covering(&word, 0.95, &Options::new())?.results {
        println!("{:.4}\t{}", result.probability, result.candidate.output);
    }
    Ok(())
}
