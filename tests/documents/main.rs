//! Marked-up documents, many files, and the language server.
#![cfg(all(feature = "cli", feature = "builtin"))]

mod files;
mod formats;
mod generated;
#[cfg(feature = "lsp")]
mod lsp;
mod support;
mod tei;
mod xml;
