//! Whole-machine operations that keep or remove φ arcs.
