//! Other tools' files, ordinary text files, and damaged files.
//!
//! `tests/fixtures/formats/make.sh` made the fixtures and recorded each tool's own answers.

#![cfg(feature = "cli")]

mod arpa;
mod att;
mod binaries;
mod bytes;
mod damage;
mod export;
mod fuzz_checks;
mod limits;
mod projection;
mod support;
mod text;
