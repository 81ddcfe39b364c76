//! Sums, posteriors and operations on machines with φ arcs, against enumeration of their paths.

mod algorithms;
mod cascades;
#[cfg(feature = "cli")]
mod command_line;
mod cycles;
mod graphs;
mod input_lattices;
mod machines;
mod posteriors;
mod whole_machines;
mod without_lattice;
