//! Files as people keep them and as other tools write them: each is read rightly, or refused.
//!
//! The scripts in `tests/fixtures/files` say how its files were made.

#![cfg(feature = "cli")]

mod growth;
mod layouts;
mod lists;
mod other_tools;
mod pairs;
mod reading;
mod reports;
#[allow(dead_code)]
#[path = "../formats/support.rs"]
mod support;
mod table_options;
