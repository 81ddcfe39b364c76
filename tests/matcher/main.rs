//! The matcher and the scanner, against lookups, enumeration and the aho-corasick crate.

mod cascades;
mod matching;
#[cfg(feature = "cli")]
mod scan_command;
mod scanning;
