//! Training a model from word pairs.
