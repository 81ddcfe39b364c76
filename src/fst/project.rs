//! Inversion and projection.
