//! Sums over all paths of a weighted graph with failure (φ) arcs, without expanding them.
//!
//! A [`Lattice`] is such a graph. [`Lattice::pathsum`] sums it in any
//! [`Semiring`](crate::semiring::Semiring), and [`ForwardBackward`] gives each arc's posterior.
//! [`Model::lattice`](crate::Model::lattice) gives the lattice of a word through a cascade.

mod best_path;
mod builder;
mod chain_walk;
mod compose;
mod composed;
mod forest;
mod graph;
mod order;
mod output;
mod posteriors;
#[cfg(feature = "cli")]
mod printed;
mod reduce;
mod shape;
mod sum;
mod topology;

pub use builder::LatticeBuilder;
pub use compose::LatticeOptions;
pub use composed::ComposedLattice;
pub use graph::{Lattice, LatticeArc};
pub use posteriors::ForwardBackward;
pub use sum::Algorithm;
pub use topology::ArcId;

pub(crate) use compose::{InputLattice, Sweep};
#[cfg(feature = "cli")]
pub(crate) use printed::SemiringName;
