//! Word lists, with or without counts.
