//! Exact k-best lookup in lazy cascades of weighted finite-state transducers with failure arcs.
//!
//! A [`Model`] is a list of stages, each reading what the one before it wrote. A lookup composes
//! them with the word on demand and finds the cheapest outputs:
//!
//! ```
//! # #[cfg(feature = "builtin")] {
//! let model = phifst::Model::load("en")?;
//! let lookup = model.lookup("recieve", 3)?;
//! assert_eq!(lookup.results[0].output, "receive");
//! # }
//! # Ok::<(), phifst::Error>(())
//! ```
//!
//! Models also come from files, from bytes, or from stages built in memory:
//!
//! ```
//! use phifst::Model;
//! use phifst::grammar::{Editor, Lexicon};
//!
//! let words = Lexicon::new().words(["unto", "love", "heaven"]).build()?;
//! let edits = Editor::new().max_edits(2).alphabet_of(&words).build()?;
//! let model = Model::builder().stage("edits", edits).stage("words", words).build()?;
//! assert_eq!(model.lookup("heauen", 1)?.results[0].output, "heaven");
//! # Ok::<(), phifst::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | set limits, cache answers, take results one by one | [`Options`], [`Searcher`] |
//! | check or rewrite running text | [`Checker`], [`Normalizer`] |
//! | match as symbols arrive, or find spans in a long text | [`Matcher`], [`Scanner`] |
//! | sum over all paths, or get probabilities | [`Model::pathsum`], [`lattice`], [`semiring`] |
//! | build stages | [`grammar`], [`fst::FstBuilder`], or your own [`fst::ArcIter`] |
//!
//! # Cargo features
//!
//! With `default-features = false` the crate builds, opens and searches models, and no more.
//!
//! | feature | adds |
//! | --- | --- |
//! | `formats` | manifests, text files and other tools' machines |
//! | `workbooks` | Excel and OpenDocument files, wherever a table is read |
//! | `builtin` | the models `en` and `early-modern-en` |
//! | `markup` | XML, HTML, Markdown and TeX for [`Checker`] and [`Normalizer`] |
//! | `parallel` | batches on all cores |
//! | `train` | models learned from word pairs |
//! | `tagger` | the variable-order CRF tagger |
//! | `cli`, `server`, `lsp` | the `phifst` program, and its `serve` and `lsp` commands |

// The core's helpers serve optional parts too, so only the full build can tell which are unused.
#![cfg_attr(
    not(all(feature = "builtin", feature = "lsp", feature = "server", feature = "tagger")),
    allow(dead_code, unused_imports)
)]

mod cascade;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
#[cfg(feature = "formats")]
pub mod formats;
pub mod fst;
pub mod grammar;
pub mod lattice;
#[cfg(feature = "lsp")]
mod lsp;
mod matcher;
mod model;
#[cfg(feature = "cli")]
mod project;
mod prose;
mod search;
pub mod semiring;
#[cfg(feature = "server")]
mod server;
mod storage;
#[cfg(feature = "tagger")]
pub mod tagger;
mod text;
#[cfg(feature = "train")]
pub mod train;
mod warning;

/// Has the tutorial's programs run as tests.
#[cfg(all(doctest, feature = "builtin"))]
#[doc = include_str!("../docs/tutorial-programmer.md")]
struct Tutorial;

pub use cascade::Tokens;
pub use error::{Error, ErrorKind, Result, Setting};
pub use matcher::{Match, Matcher, ScanOptions, Scanner};
pub use model::sums::{Distribution, WeighedCandidate};
pub use model::{Candidate, Lookup, Model, ModelBuilder, Results, Searcher};
#[cfg(feature = "markup")]
pub use prose::document::{DocumentOptions, DocumentWarning, NormalizedDocument, TeiOutput};
pub use prose::{Alternative, Decision, Misspelling, NormalizedText, NormalizedWord};
pub use prose::{Checker, Normalizer};
pub use search::{Options, StageShare, Stats, Status, Strategy};
pub use text::Normalization;
#[cfg(feature = "markup")]
pub use text::markup::Markup;
pub use text::tokenizer::word_spans;
pub use warning::{Warning, with_warning_handler};
