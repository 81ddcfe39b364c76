//! Sums over the lattice of a word.
