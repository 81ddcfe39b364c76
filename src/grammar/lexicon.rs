//! Word lists as minimal acceptors.
