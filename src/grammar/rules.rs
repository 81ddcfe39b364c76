//! Weighted rewrite rules.
