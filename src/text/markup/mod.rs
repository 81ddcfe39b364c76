//! The prose of a marked-up document, and the way back into its source.
//!
//! A reader turns the source into [`Run`]s: stretches of plain prose, each piece of which knows the
//! bytes that it came from. A writer turns changed words into [`Splice`]s on those bytes. The
//! source is never serialized anew, so whatever no splice touches stays as it was.

mod builder;
mod elements;
mod escape;
mod html;
mod kind;
mod language;
mod markdown;
mod reader;
mod role;
mod run;
mod splice;
mod tei;
mod tex;
mod vocabulary;
mod xml;

pub use kind::Markup;
pub(crate) use reader::Reader;
pub(crate) use role::Selection;
pub(crate) use run::{Access, Run, Section};
pub(crate) use splice::{Change, Edits, replace, spliced};
pub(crate) use tei::{Attribution, add_choices, add_norms};
pub(crate) use xml::Source;
