//! The composed lattice and sums over it.
