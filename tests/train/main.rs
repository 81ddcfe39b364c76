//! Training, scoring and the reader of pairs.
#![cfg(feature = "train")]

#[cfg(feature = "cli")]
mod command_line;
mod context;
mod evaluation;
mod language;
mod learning;
mod pairs;
