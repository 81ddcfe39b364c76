//! Matching on the fly.
