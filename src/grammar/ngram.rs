//! N-gram models as φ machines.
