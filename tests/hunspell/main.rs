//! Hunspell dictionaries. `compare.py`, beside this, holds the verdicts to libhunspell's.
#![cfg(all(feature = "builtin", feature = "cli"))]

mod command_line;
mod damage;
mod fuzz_checks;
mod search;
mod suggestions;
mod support;
mod verdicts;
